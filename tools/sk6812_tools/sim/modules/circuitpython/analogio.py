"""`analogio`."""

from types import SimpleNamespace
from typing import Any

from ...analog import find_converter
from .peripheral import Peripheral, on_board
from .port import CircuitPythonPort


class AnalogIn(Peripheral):
    reference_voltage = 3.3

    def __init__(self, pin: Any) -> None:
        platform = self._platform
        converter = find_converter(platform.name, platform.pin_numbers)
        number = platform.check_pin(pin)
        if number not in converter.pins:
            raise ValueError("Invalid pin")
        self._held = platform.claim_pins(pin)
        self._input, self._bits = platform.sim.pins.analog(number), converter.bits
        self._input.is_open = True

    @property
    def value(self) -> int:
        self._check_open()
        return self._input.read_u16(self._bits)

    def deinit(self) -> None:
        if self._held:
            self._input.is_open = False
        super().deinit()


def analogio_module(platform: CircuitPythonPort) -> SimpleNamespace:
    return SimpleNamespace(AnalogIn=on_board(AnalogIn, platform))
