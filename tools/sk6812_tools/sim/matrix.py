"""An ESP32's GPIO matrix, after `gpio_reg.h` and `gpio_sig_map.h` in ESP-IDF."""

from collections.abc import Callable
from dataclasses import dataclass

from .clock import Clock
from .pins import Override, Pins


@dataclass(frozen=True)
class Layout:
    """Where one chip has GPIO_FUNC0_OUT_SEL_CFG, and how it numbers its signals."""

    address: int
    cpu_signal: int
    """SIG_GPIO_OUT_IDX. It is the top bit of OUT_SEL, and OUT_INV_SEL is the next."""
    mosi_signals: dict[int, int]
    """By the number that MicroPython gives the bus."""


class Matrix:
    """Each pin's OUT_SEL_CFG, which connects it to the CPU or to a MOSI, inverted or not.

    `bus` gives the owner of a line for the number of an SPI bus. Other addresses only keep words.
    """

    def __init__(
        self, layout: Layout, clock: Clock, pins: Pins, bus: Callable[[int], object]
    ) -> None:
        self._layout, self._clock, self._pins = layout, clock, pins
        self._owners = {signal: bus(number) for number, signal in layout.mosi_signals.items()}
        self._invert = 2 * layout.cpu_signal
        self._other_words: dict[int, int] = {}

    def read(self, address: int) -> int:
        gpio = (address - self._layout.address) // 4
        if gpio not in self._pins.numbers:
            return self._other_words.get(address, 0)
        line = self._pins[gpio]
        signals = (signal for signal, owner in self._owners.items() if owner is line.owner)
        inverted = line.overrides[0] == Override.INVERT
        return next(signals, self._layout.cpu_signal) | self._invert * inverted

    def write(self, address: int, value: int) -> None:
        gpio = (address - self._layout.address) // 4
        if gpio not in self._pins.numbers:
            self._other_words[address] = value
            return
        line, signal = self._pins[gpio], value & self._invert - 1
        if signal == self._layout.cpu_signal:
            line.take(output=line.is_output)
        else:  # MOSI rests low, and so does any signal that is not modeled.
            line.hand_to(self._owners.get(signal, self))
            line.drive(0, line.is_output, self._clock.now_ns)
        line.override(Override.INVERT if value & self._invert else Override.NONE)
