"""What the pins read. rp2040py does not feed a pin's output back to its input, as a pad does."""

from collections import deque
from collections.abc import Iterable, Sequence
from typing import Any

from rp2040py.gpio_pin import FUNCTION_PIO0, FUNCTION_PIO1, GPIOPinState

from .pio import CYCLE_NS, ClockedPio

_IO_BANK0 = 0x40014  # rp2040py keys its peripherals by the address of their 4 KB page.
_GPIO_STRIDE = 8  # Each pin has a STATUS and a CTRL register there.
_DRIVEN = {GPIOPinState.LOW: False, GPIOPinState.HIGH: True}
_PIO_FUNCTIONS = FUNCTION_PIO0, FUNCTION_PIO1


class Pad:
    """One pin's input: a short if there is one, else the chip's output, else an outside signal."""

    def __init__(self, pin: Any, clock: Any, pios: Sequence[ClockedPio]) -> None:
        self._pin, self._clock, self._pios = pin, clock, pios
        self._short: bool | None = None
        self._outside: bool | None = None
        self._level: bool | None = None
        self._sampled = False
        self._flips_ns: deque[float] = deque()
        self._feedback = clock.create_alarm(self.refresh)
        self._player = clock.create_alarm(self._flip)
        pin.add_listener(self._on_output)

    def short(self, level: bool | None) -> None:
        self._short = level
        self.refresh()

    def play(self, times_ns: Iterable[float]) -> None:
        self._flips_ns = deque(self._clock.nanos + float(time_ns) for time_ns in times_ns)
        self._outside = False
        self.refresh()
        self._await_flip()

    def set_sampled(self, sampled: bool) -> None:
        """Says whether a state machine reads this pin, and so needs each of its edges."""
        self._sampled = sampled
        self.refresh()

    def refresh(self) -> None:
        """Brings the input up to date, and wakes any state machine that waits for it."""
        levels = self._short, _DRIVEN.get(self._pin.value), self._outside
        level = next((level for level in levels if level is not None), None)
        if level == self._level:
            return
        self._level = level
        for pio in self._pios:
            pio.catch_up()
        if level is None:
            self._pin.release_input()
        else:
            self._pin.set_input_value(level)
        for pio in self._pios:
            pio.arm()

    def _on_output(self, _state: GPIOPinState, _before: GPIOPinState) -> None:
        # Following every edge of every strip would slow the many runs in which nothing reads them.
        if self._sampled or self._pin.function_select not in _PIO_FUNCTIONS:
            # Between two cycles, so that it does not matter which block is stepped first.
            self._feedback.schedule(CYCLE_NS / 2)

    def _await_flip(self) -> None:
        self._player.cancel()
        if self._flips_ns:
            self._player.schedule(max(0, self._flips_ns.popleft() - self._clock.nanos))

    def _flip(self) -> None:
        self._outside = not self._outside
        self.refresh()
        self._await_flip()


class Pads:
    """The pads of the GPIOs in `numbers`. It takes IO_BANK0's place on the bus."""

    def __init__(self, mcu: Any, pios: Sequence[ClockedPio], numbers: Iterable[int]) -> None:
        self._pios = pios
        self._pads = {number: Pad(mcu.gpio[number], mcu.clock, pios) for number in numbers}
        self._sampled: set[int] = set()
        self._bank, mcu.peripherals[_IO_BANK0] = mcu.peripherals[_IO_BANK0], self
        for pio in pios:
            pio.on_control = self._find_sampled

    def __getitem__(self, number: int) -> Pad:
        if number not in self._pads:
            raise ValueError(f"this board has no free GPIO {number}")
        return self._pads[number]

    def read_uint32(self, offset: int) -> int:
        self._refresh_at(offset)
        return self._bank.read_uint32(offset)

    def write_uint32(self, offset: int, value: int) -> None:
        self.write_uint32_atomic(offset, value, 0)

    def write_uint32_atomic(self, offset: int, value: int, kind: int) -> None:
        self._bank.write_uint32_atomic(offset, value, kind)
        self._refresh_at(offset)

    def follow_reset(self) -> None:
        """The chip has let go of its pins. Shorts and outside signals stay."""
        self._sampled.clear()
        for pad in self._pads.values():
            pad.set_sampled(False)

    def _refresh_at(self, offset: int) -> None:
        if pad := self._pads.get(offset // _GPIO_STRIDE):
            pad.refresh()

    def _find_sampled(self) -> None:
        sampled = {pin for pio in self._pios for pin in pio.pins_read()} & self._pads.keys()
        for number in sampled ^ self._sampled:
            self._pads[number].set_sampled(number in sampled)
        self._sampled = sampled
