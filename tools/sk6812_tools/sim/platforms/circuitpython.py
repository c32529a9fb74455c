"""What all CircuitPython boards share."""

from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

from ..modules.circuitpython import buffers
from ..modules.circuitpython.adafruit_pixelbuf import adafruit_pixelbuf_module
from ..modules.circuitpython.analogio import analogio_module
from ..modules.circuitpython.atexit import ExitHandlers, atexit_module
from ..modules.circuitpython.board import board_module
from ..modules.circuitpython.busio import busio_module
from ..modules.circuitpython.digitalio import digitalio_module
from ..modules.circuitpython.keypad import keypad_module
from ..modules.circuitpython.microcontroller import microcontroller_module
from ..modules.circuitpython.neopixel import neopixel_module
from ..modules.circuitpython.neopixel_write import Writer, neopixel_write_module
from ..modules.circuitpython.port import CircuitPythonPort
from ..modules.circuitpython.pwmio import pwmio_module
from ..modules.circuitpython.rainbowio import rainbowio_module
from ..modules.circuitpython.rtc import rtc_module
from ..modules.circuitpython.socketpool import socketpool_module
from ..modules.circuitpython.supervisor import supervisor_module
from ..modules.circuitpython.time import time_module
from ..modules.circuitpython.ulab import numpy_module
from ..modules.circuitpython.wifi import wifi_module
from ..modules.language import language_modules
from ..platform import Factories


def parse_names(text: str, number: Callable[[str], int]) -> dict[str, int]:
    """Reads pairs such as "LED=PA23". `number` gives the GPIO for the right side of each."""
    return {name: number(pin) for name, pin in (pair.split("=") for pair in text.split())}


class CircuitPython(CircuitPythonPort):
    """A chip gives `neopixel_writer`, and the pin names and SPI of `CircuitPythonPort`."""

    version = (10, 0, 0)
    libraries = ("adafruit_",)

    def power_on(self) -> None:
        super().power_on()
        self._exit_handlers = ExitHandlers()
        self._writer = self.neopixel_writer()

    def neopixel_writer(self) -> Writer | None:
        """Makes what sends the frames of `neopixel_write`, if this board has that module."""
        return None

    def modules(self) -> Factories:
        sim = self.sim
        modules = language_modules(self) | {
            "adafruit_pixelbuf": adafruit_pixelbuf_module,
            "analogio": lambda: analogio_module(self),
            "atexit": lambda: atexit_module(self._exit_handlers),
            "board": lambda: board_module(self),
            "busio": lambda: busio_module(self),
            "digitalio": lambda: digitalio_module(self),
            "keypad": lambda: keypad_module(self),
            "microcontroller": lambda: microcontroller_module(self),
            "neopixel": lambda: neopixel_module(sim),
            "neopixel_write": lambda: neopixel_write_module(self._writer),
            "pwmio": lambda: pwmio_module(self),
            "rainbowio": rainbowio_module,
            "rtc": lambda: rtc_module(sim),
            "supervisor": lambda: supervisor_module(self),
            "time": lambda: time_module(sim),
            "ulab": lambda: SimpleNamespace(numpy=sim.module("ulab.numpy")),
            "ulab.numpy": numpy_module,
        }
        if self.has_wifi:
            modules["wifi"] = lambda: wifi_module(sim)
            modules["socketpool"] = lambda: socketpool_module(self)
        return modules

    def script_modules(self) -> dict[str, Any]:
        return {"array": buffers.array_module(), "struct": buffers.struct_module()}

    def finish(self) -> None:
        self._exit_handlers.run()

    def soft_reset(self) -> None:
        self.finish()
        self.reset_hardware()

    def reset_hardware(self) -> None:
        """Frees all that the last program held."""
        self.release_all_pins()
