"""SK6812 LEDs on MicroPython and CircuitPython. Extras are imported by name."""

from .strip import Strip
from .variants import Variant

__all__ = ["Strip", "Variant"]
__version__ = "0.1.0"
