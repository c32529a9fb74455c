"""What all MicroPython boards share."""

from types import SimpleNamespace
from typing import Any

from ..modules.language import language_modules
from ..modules.micropython import buffers
from ..modules.micropython.bundled.ntptime import ntptime_module
from ..modules.micropython.bundled.requests import requests_module
from ..modules.micropython.bundled.sensors import sensor_modules
from ..modules.micropython.framebuf import framebuf_module
from ..modules.micropython.machine import machine_module
from ..modules.micropython.machine.pin import Pin, make_pin_class, remove_handlers
from ..modules.micropython.neopixel import neopixel_module
from ..modules.micropython.network import network_module
from ..modules.micropython.port import MicroPythonPort
from ..modules.micropython.thread import thread_module
from ..modules.micropython.time import time_module
from ..platform import Factories


def _nothing(*_: object, **__: object) -> None:
    pass


class MicroPython(MicroPythonPort):
    """A chip extends `machine` and `modules`, and overrides what differs in `MicroPythonPort`."""

    pin_base: type[Pin] = Pin

    def power_on(self) -> None:
        super().power_on()
        self.pin_class = make_pin_class(self, self.pin_base)

    def modules(self) -> Factories:
        modules = language_modules(self) | {
            "framebuf": framebuf_module,
            "machine": self.machine,
            "neopixel": lambda: neopixel_module(self.sim),
            "time": lambda: time_module(self.sim, self.epoch_year),
        }
        if self.chip != "esp8266":
            modules["_thread"] = lambda: thread_module(self)
        if self.has_wifi:
            modules["network"] = lambda: network_module(self)
        return modules

    def bundled_modules(self) -> Factories:
        """As in `boards/manifest.py` of each port."""
        sim = self.sim
        modules = sensor_modules(sim)
        if self.has_wifi:
            modules["ntptime"] = lambda: ntptime_module(self)
            modules["requests"] = modules["urequests"] = lambda: requests_module(sim)
            # Many a boot.py starts this console. Here nobody can log in to it.
            modules["webrepl"] = lambda: SimpleNamespace(start=_nothing, stop=_nothing)
        return modules

    def script_builtins(self) -> dict[str, Any]:
        return super().script_builtins() | {"bytearray": buffers.bytearray}

    def script_modules(self) -> dict[str, Any]:
        return {"array": buffers.array_module(), "struct": buffers.struct_module()}

    def machine(self) -> SimpleNamespace:
        """Builds the `machine` module."""
        return machine_module(self, self.pin_class)

    def pin_number(self, pin: Any) -> int:
        # The firmware asks for this very type, and so refuses an object of a script's subclass.
        return pin._line.number if type(pin) is self.pin_class else super().pin_number(pin)

    def soft_reset(self) -> None:
        self.stop_timers()
        remove_handlers(self.pin_class)
