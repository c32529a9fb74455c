"""Pins, `digitalio` and `busio.SPI`, as CircuitPython has them and Blinka imitates them."""

import enum
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any, Self

from ..pins import Line
from .pulses import shift_out

if TYPE_CHECKING:
    from ..platforms.circuitpython import CircuitPython

Direction = enum.Enum("Direction", "INPUT OUTPUT")
Pull = enum.Enum("Pull", "UP DOWN")
DriveMode = enum.Enum("DriveMode", "PUSH_PULL OPEN_DRAIN")


class Pin:
    """`microcontroller.Pin`."""

    def __init__(self, number: int, name: str) -> None:
        self._number, self._name = number, name

    def __repr__(self) -> str:
        return f"board.{self._name}"


class Peripheral:
    """Holds its pins from its creation until `deinit()`."""

    _platform: "CircuitPython"
    _held: list[Line] | None = None

    def _check_open(self) -> list[Line]:
        if self._held is None:
            raise ValueError(
                "Object has been deinitialized and can no longer be used. Create a new object."
            )
        return self._held

    def deinit(self) -> None:
        lines, self._held = self._held, None
        self._platform.release_pins(lines or [])

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.deinit()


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
        self._line.take(output=False)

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


def digitalio(platform: "CircuitPython") -> SimpleNamespace:
    return SimpleNamespace(
        DigitalInOut=type("DigitalInOut", (DigitalInOut,), {"_platform": platform}),
        Direction=Direction,
        Pull=Pull,
        DriveMode=DriveMode,
    )


class SPI(Peripheral):
    """`busio.SPI`. Only MOSI moves."""

    def __init__(self, clock: Any, MOSI: Any = None, MISO: Any = None) -> None:
        platform = self._platform
        given = {"sck": clock, "mosi": MOSI, "miso": MISO}
        pins = {role: pin for role, pin in given.items() if pin is not None}
        if len(pins) < 2:
            raise ValueError("Must provide MISO or MOSI pin")
        platform.check_spi_pins({role: platform.check_pin(pin) for role, pin in pins.items()})
        self._held = platform.claim_pins(*pins.values())
        self._mosi = None if MOSI is None else self._held[1]
        if self._mosi:
            self._mosi.latch = 0
            self._mosi.take(output=True)
            self._mosi.owner = self
        self._locked = False
        self._request_hz, self._phase = 250_000, 0

    def try_lock(self) -> bool:
        self._platform.sim.clock.poll()
        taken = self._held is not None and not self._locked
        self._locked |= taken
        return taken

    def unlock(self) -> None:
        self._locked = False

    def _check_lock(self) -> None:
        self._check_open()
        if not self._locked:
            raise RuntimeError("Function requires lock")

    def configure(
        self, *, baudrate: int = 100_000, polarity: int = 0, phase: int = 0, bits: int = 8
    ) -> None:
        self._check_lock()
        if bits != 8:
            raise NotImplementedError("the simulator's SPI sends 8 bits")
        self._request_hz, self._phase = baudrate, phase

    @property
    def frequency(self) -> int:
        self._check_open()
        return self._platform.reported_spi_clock(self._request_hz)

    def write(self, buffer: Any, start: int = 0, end: int | None = None) -> None:
        self._check_lock()
        if not self._mosi:
            raise ValueError("No mosi pin")
        platform, data = self._platform, memoryview(buffer)[start:end]
        clock_hz = platform.spi_clock(self._request_hz)
        pauses = platform.spi_pauses(clock_hz, self._phase, data.nbytes)
        line = self._mosi if self._mosi.owner is self else None
        shift_out(platform.sim.clock, line, data, clock_hz, **pauses)
