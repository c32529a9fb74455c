"""`analogio`."""

from types import SimpleNamespace
from typing import Any

from .peripheral import Peripheral, on_board
from .port import CircuitPythonPort


class AnalogIn(Peripheral):
    reference_voltage = 3.3

    def __init__(self, pin: Any) -> None:
        self._held = self._platform.claim_pins(pin)
        self._input = self._platform.sim.pins.analog[self._held[0].number]
        self._input.is_open = True

    @property
    def value(self) -> int:
        self._check_open()
        return self._input.convert(16)


def analogio_module(platform: CircuitPythonPort) -> SimpleNamespace:
    return SimpleNamespace(AnalogIn=on_board(AnalogIn, platform))
