"""`CircuitPythonPort`: what CircuitPython's stand-ins ask of the chip that they run on."""

from collections import Counter
from typing import Any

from ....profiles import Board
from ...clock import Reset
from ...pins import Line
from ...platform import Platform

_NO_PINS = ("I2C", "SPI", "UART", "DISPLAY")  # What else `board` may have.


def names_of(board: Board) -> dict[str, int]:
    """The pins that the module `board` has there, beside those of the chip."""
    own = {"NEOPIXEL": "pin", "NEOPIXEL_POWER": "power_pin"}
    pixel = {name: (board.onboard or {}).get(key) for name, key in own.items()}
    return board.names | {name: pin for name, pin in pixel.items() if pin is not None}


class Pin:
    """`microcontroller.Pin`: only a name for a GPIO, which other objects then claim."""

    def __init__(self, number: int, name: str) -> None:
        self._number, self._name = number, name

    def __repr__(self) -> str:
        return f"board.{self._name}"


class CircuitPythonPort(Platform):
    """Knows the pins and who holds them. Those in `platforms/` fill in their names and SPI."""

    implementation = "circuitpython"
    pin_class: type[Pin] = Pin
    cpu_names: dict[str, int]
    """The names in `microcontroller.pin`."""
    board_names: dict[str, int]
    """The names in `board`."""

    def power_on(self) -> None:
        if board := self.sim.board:
            self.board_names = self.board_names | names_of(board)
        names = {n: name for name, n in reversed((self.board_names | self.cpu_names).items())}
        self.pins = {number: self.pin_class(number, name) for number, name in names.items()}
        self._claimed: set[int] = set()
        self._spares: dict[str, int] = {}

    # Pins

    def pin_number(self, pin: Any) -> int:
        if isinstance(pin, str):
            names = self.board_names | self.cpu_names
            if pin.upper() not in names:
                raise ValueError(f"this board has no pin {pin}")
            return names[pin.upper()]
        return pin._number if isinstance(pin, Pin) else super().pin_number(pin)

    def spare_pin(self, stub: str) -> Pin | None:
        module, _, name = stub.partition(".")
        if module != "board" or not name.isupper() or name.endswith(_NO_PINS):
            return None
        if name not in self._spares:
            # The fewer names a pin has, the less likely it is that the script uses it too.
            uses = Counter(self.board_names.values())
            free = [number for number in self.pins if number not in self._spares.values()]
            self._spares[name] = min(free or self.pins, key=lambda number: (uses[number], number))
        return self.pins[self._spares[name]]

    def check_pin(self, pin: Any) -> int:
        """The number of a pin object. CircuitPython takes no plain number."""
        if not isinstance(pin, Pin):
            raise TypeError(f"pin must be of type Pin, not {type(pin).__name__}")
        return pin._number

    def claim_pins(self, *pins: Any) -> list[Line]:
        for pin in pins:
            if self.check_pin(pin) in self._claimed:
                raise ValueError(f"{pin._name} in use")
        self._claimed |= {pin._number for pin in pins}
        return [self.sim.pins[pin._number] for pin in pins]

    def release_pins(self, lines: list[Line]) -> None:
        for line in lines:
            self._claimed.discard(line.number)
            line.pull = None
            line.take(output=False)

    def release_all_pins(self) -> None:
        lines = self.sim.pins.lines.values()
        self.release_pins(
            [each for each in lines if each.number in self._claimed or any(each.overrides)]
        )

    # SPI

    def check_spi_pins(self, numbers: dict[str, int]) -> None:
        """Raises unless one controller can use these pins, which are keyed by their roles."""

    def spi_clock(self, request_hz: int) -> float:
        """The clock that the bus has when it is asked for this one."""
        raise NotImplementedError

    def reported_spi_clock(self, request_hz: int) -> int:
        return int(self.spi_clock(request_hz))

    def spi_pauses(self, clock_hz: float, phase: int, size: int) -> dict[str, Any]:
        """The options of `shift_out` for a write of `size` bytes."""
        return {}

    # The clock, and resets

    def set_frequency(self, clock_hz: int) -> None:
        raise NotImplementedError("frequency is read-only for this board")

    def restart(self) -> None:
        self.sim.clock.halt(Reset)
