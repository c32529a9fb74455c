"""The board's pins: who drives each, its level, and the listeners that hear its edges."""

from collections.abc import Callable, Iterable
from enum import IntEnum
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .analog import AnalogInput, Source
from .clock import NEVER_NS, Clock

Times = NDArray[np.float64]
_NO_TIMES: Times = np.empty(0)


class Listener(Protocol):
    """Hears one pin. The line starts low, and flips at each time that it is fed."""

    def feed(self, times_ns: Times) -> None: ...

    def advance(self, now_ns: float) -> None: ...


class Override(IntEnum):
    """What becomes of a signal on its way to the pad. The values are those of an RP2."""

    NONE, INVERT, LOW, HIGH = range(4)

    def of(self, signal: int) -> int:
        return (signal, 1 - signal, 0, 1)[self]


class Line:
    """One pin. `owner` is None while the CPU drives it, else the peripheral that does.

    Either gives a signal and says whether to drive it. Both pass an override, and make `level`.
    """

    def __init__(self, number: int, clock: Clock) -> None:
        self.number = number
        self.level = 0
        self.owner: object = None
        self.latch = 0
        """The level that the CPU has written, which shows while the pin is its output."""
        self.is_output = False
        self.pull: int | None = None
        self.outside: int | None = None
        """The level at which something off the board, such as a sensor, holds the pin."""
        self.presses = 0
        """How many buttons hold the pin against its pull, whatever that is at the time."""
        self.short: int | None = None
        """The level that PIO and the chip's registers read, whatever drives the pin."""
        self.listeners: list[Listener] = []
        self.on_edges: Callable[[bool, bool], None] | None = None
        """The pin's interrupt. It is told whether the pin rose, and whether it fell."""
        self.overrides = Override.NONE, Override.NONE
        """Those of the signal, and of whether it is driven. `override` changes them."""
        self._clock = clock
        self._signal = self._enabled = 0
        self._made_input = False
        self._flips: list[float] = []
        self._batches: list[Times] = []
        self._planned = _NO_TIMES
        self._last_ns = 0.0

    @property
    def resting_level(self) -> int:
        """The level while the chip does not drive the pin."""
        if self.presses:
            return int(not self.pull)
        return (self.pull or 0) if self.outside is None else self.outside

    @property
    def is_driven(self) -> bool:
        """Whether the chip drives the pin."""
        return bool(self.overrides[1].of(self._enabled))

    @property
    def pad_level(self) -> int:
        """The level that the chip's input sees."""
        return self.level if self.short is None else self.short

    @property
    def is_input(self) -> bool:
        """Whether the script has set the pin up to be read."""
        wanted = self._made_input or self.pull is not None or self.on_edges is not None
        return wanted and not self.is_output and self.owner is None

    def write(self, level: int) -> None:
        """Sets the CPU's output latch, which reaches the pin only if the CPU owns it."""
        self.latch = level
        self.settle()

    def take(self, *, output: bool) -> None:
        """Gives the pin to the CPU, and cuts off any pulse train."""
        self.hand_to(None)
        self.is_output, self._made_input = output, False
        self.settle()

    def hand_to(self, owner: object) -> None:
        """Selects the pin's function, which ends its overrides. The owner then calls `drive`."""
        self.owner, self._planned = owner, _NO_TIMES
        self.overrides = Override.NONE, Override.NONE

    def override(self, signal: Override, enable: Override = Override.NONE) -> None:
        """Sets the overrides, from now until the pin's function is next selected."""
        self._record_due(self._clock.now_ns)
        self.overrides = signal, enable
        self.drive(self._signal, self._enabled, self._clock.now_ns)

    def make_input(self) -> None:
        """Gives the pin to the CPU, for a script that means to read it."""
        self.take(output=False)
        self._made_input = True

    def settle(self) -> None:
        """Applies a change to `latch`, `is_output`, `pull`, `outside` or `presses`."""
        if self.owner is None:
            self.drive(self.latch, self.is_output, self._clock.now_ns)

    def drive(self, signal: int, enabled: int, time_ns: float) -> None:
        """The owner's output from `time_ns` on."""
        self._signal, self._enabled = signal, enabled
        level = self.overrides[0].of(signal) if self.is_driven else self.resting_level
        if level == self.level:
            return
        self.level = level
        if self._flips and time_ns <= self._flips[-1]:
            self._flips.pop()  # Two writes in one instant: the later one wins.
        else:
            self._flips.append(max(time_ns, self._last_ns))

    def flip(self, times_ns: Times) -> None:
        """Records edges of the owner's signal that have already happened."""
        self._signal ^= len(times_ns) & 1
        if len(times_ns) and self.is_driven and self.overrides[0] <= Override.INVERT:
            self._close_batch()
            self._batches.append(times_ns)
            self.level ^= len(times_ns) & 1

    def play(self, highs_ns: ArrayLike, lows_ns: ArrayLike) -> float:
        """Starts a pulse train now, in the background. Returns the time at which it ends.

        Each pulse is a high and then a low. To block, follow with `clock.sleep(end - now)`.
        """
        widths = np.column_stack((highs_ns, lows_ns)).astype(np.float64).ravel()
        times = self._clock.now_ns + np.concatenate(([0.0], np.cumsum(widths)))
        # A high or low of no length is no pulse: flips at the same instant cancel in pairs.
        instants, counts = np.unique(times[:-1], return_counts=True)
        if self._signal and len(instants):
            counts[0] += 1
        self._planned = instants[counts & 1 == 1]
        return float(times[-1])

    def _close_batch(self) -> None:
        if self._flips:
            self._batches.append(np.array(self._flips, np.float64))
            self._flips = []

    def _record_due(self, now_ns: int) -> None:
        if len(self._planned):
            due = int(np.searchsorted(self._planned, now_ns, "right"))
            self.flip(self._planned[:due])
            self._planned = self._planned[due:]

    def collect(self, now_ns: int) -> Times:
        """Takes the edges that the listeners have yet to hear."""
        self._record_due(now_ns)
        self._close_batch()
        if not self._batches:
            return _NO_TIMES
        times = self._batches[0] if len(self._batches) == 1 else np.concatenate(self._batches)
        self._batches = []
        self._last_ns = float(times[-1])
        return times

    def peek(self, now_ns: int) -> Times:
        """The edges that `collect` will give."""
        times = self.collect(now_ns)
        if len(times):
            self._batches.append(times)
        return times


class Pins:
    """All lines, by GPIO number. `on_first_edge(line)` runs before a line's first edge is heard."""

    def __init__(self, clock: Clock, numbers: Iterable[int]) -> None:
        self.numbers = frozenset(numbers)
        self.lines: dict[int, Line] = {}
        self.analog_inputs: dict[Source, AnalogInput] = {}
        self.on_first_edge: Callable[[Line], None] | None = None
        self._clock = clock
        self._seen: set[int] = set()

    def __getitem__(self, number: int) -> Line:
        if number not in self.lines:
            if number not in self.numbers:
                raise ValueError(f"this chip has no GPIO {number}")
            self.lines[number] = Line(number, self._clock)
        return self.lines[number]

    def analog(self, source: Source) -> AnalogInput:
        """What an ADC measures at `source`."""
        return self.analog_inputs.setdefault(source, AnalogInput(source, self._clock))

    def levels(self) -> int:
        """Every pin's level, as one bit for each GPIO number."""
        return sum(line.pad_level << number for number, line in self.lines.items())

    def next_interrupt_ns(self) -> int:
        return NEVER_NS

    def run_until(self, now_ns: int) -> None:
        for line in list(self.lines.values()):
            times = line.collect(now_ns)
            if len(times):
                self._announce(line, times)
            for listener in line.listeners:
                listener.advance(now_ns)

    def _announce(self, line: Line, times: Times) -> None:
        if self.on_first_edge and line.number not in self._seen:
            self._seen.add(line.number)
            self.on_first_edge(line)
        for listener in line.listeners:
            listener.feed(times)
        if line.on_edges:
            both = len(times) > 1
            line.on_edges(both or line.level == 1, both or line.level == 0)
