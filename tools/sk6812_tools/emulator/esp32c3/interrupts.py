"""The interrupt matrix, after `interrupt_core0_reg.h` and `interrupts.h`. All are by level."""

from collections.abc import Callable
from enum import IntEnum

from .clock import Clock
from .registers import WORD_MASK, Field, Peripheral

_MAC_INTR_MAP = 0x000  # The first of the sources' maps, each of which holds a line of the CPU.
_LINE = Field(4, 0)
_INTR_STATUS_0 = 0x0F8
_INTR_STATUS_1 = 0x0FC
_CPU_INT_ENABLE = 0x104
_CPU_INT_PRI_0 = 0x114
_CPU_INT_THRESH = 0x194


class Source(IntEnum):
    SPI2 = 19
    UART0 = 21
    RMT = 28
    TG0_T0_LEVEL = 32
    TG1_T0_LEVEL = 34
    SYSTIMER_TARGET0 = 37
    FROM_CPU_INTR0 = 50


class InterruptMatrix(Peripheral):
    """`line` is the CPU's line that should interrupt it now, or 0."""

    def __init__(self, clock: Clock) -> None:
        super().__init__()
        self.line = 0
        self._clock = clock
        self._raised: set[int] = set()
        self._on_read[_INTR_STATUS_0] = lambda: self._status() & WORD_MASK
        self._on_read[_INTR_STATUS_1] = lambda: self._status() >> 32

    def reset(self) -> None:
        super().reset()
        self._choose()

    def write(self, offset: int, value: int) -> None:
        self.words[offset] = value
        if self._raised:
            self._choose()

    def input(self, source: int) -> Callable[[int], None]:
        """A function that raises `source` while it is given anything but 0."""

        def request(flags: int) -> None:
            if bool(flags) != (source in self._raised):
                self._raised ^= {source}
                self._choose()

        return request

    def inputs(self, first: int, count: int) -> Callable[[int], None]:
        """A function that gives each of `count` sources in a row one bit of its argument."""
        requests = [self.input(first + index) for index in range(count)]

        def request(flags: int) -> None:
            for index, each in enumerate(requests):
                each(flags >> index & 1)

        return request

    def _status(self) -> int:
        return sum(1 << source for source in self._raised)

    def _choose(self) -> None:
        """The highest priority wins, and then the lowest line. Line 0 and priority 0 mean off."""
        words = self.words
        self.line, least = 0, max(words[_CPU_INT_THRESH], 1)
        for line in sorted(_LINE.of(words[_MAC_INTR_MAP + 4 * each]) for each in self._raised):
            priority = words[_CPU_INT_PRI_0 + 4 * line]
            if line and words[_CPU_INT_ENABLE] >> line & 1 and priority >= least:
                self.line, least = line, priority + 1
        if self.line:
            self._clock.end_slice()
