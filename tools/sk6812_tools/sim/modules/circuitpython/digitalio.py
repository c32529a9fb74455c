"""`digitalio`."""

import enum
from types import SimpleNamespace
from typing import Any

from ...pins import Line
from .peripheral import Peripheral, on_board
from .port import CircuitPythonPort

Direction = enum.Enum("Direction", "INPUT OUTPUT")
Pull = enum.Enum("Pull", "UP DOWN")
DriveMode = enum.Enum("DriveMode", "PUSH_PULL OPEN_DRAIN")


class DigitalInOut(Peripheral):
    def __init__(self, pin: Any) -> None:
        self._held = self._platform.claim_pins(pin)
        self.switch_to_input()

    @property
    def _line(self) -> Line:
        return self._check_open()[0]

    def switch_to_input(self, pull: Pull | None = None) -> None:
        self._output = False
        self.pull = pull
        self._line.make_input()

    def switch_to_output(
        self, value: object = False, drive_mode: DriveMode = DriveMode.PUSH_PULL
    ) -> None:
        self._output, self.drive_mode = True, drive_mode
        self._line.latch = int(bool(value))
        self._line.take(output=drive_mode is DriveMode.PUSH_PULL or not value)
        self._platform.sim.clock.access()

    @property
    def direction(self) -> Direction:
        self._check_open()
        return Direction.OUTPUT if self._output else Direction.INPUT

    @direction.setter
    def direction(self, direction: Direction) -> None:
        if not isinstance(direction, Direction):
            raise ValueError("Invalid direction")
        self.switch_to_output() if direction is Direction.OUTPUT else self.switch_to_input()

    @property
    def value(self) -> bool:
        self._platform.sim.clock.poll()
        return bool(self._line.level)

    @value.setter
    def value(self, value: object) -> None:
        if self.direction is Direction.INPUT:
            raise AttributeError("Cannot set value when direction is input.")
        self.switch_to_output(value, self.drive_mode)

    @property
    def pull(self) -> Pull | None:
        return {1: Pull.UP, 0: Pull.DOWN, None: None}[self._line.pull]

    @pull.setter
    def pull(self, pull: Pull | None) -> None:
        if self._output:
            raise AttributeError("Pull not used when direction is output.")
        self._line.pull = None if pull is None else int(pull is Pull.UP)
        self._line.settle()


def digitalio_module(platform: CircuitPythonPort) -> SimpleNamespace:
    return SimpleNamespace(
        DigitalInOut=on_board(DigitalInOut, platform),
        Direction=Direction,
        Pull=Pull,
        DriveMode=DriveMode,
    )
