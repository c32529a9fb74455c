"""SK6812 LEDs on MicroPython and CircuitPython."""

__version__ = "0.1.0"
