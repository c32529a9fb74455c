"""Which lines of a script its computing goes to, found by sampling as virtual time is charged."""

import sys
from collections import Counter
from types import FrameType
from typing import NamedTuple

from ..compiler import SPEND

SAMPLE_NS = 97_000
"""No round number, so that the samples do not keep step with a loop."""
_LONGEST_CHECK_NS = 1_000_000
_IN_BULK = ("sk6812.effects", "sk6812.pattern", "sk6812.draw", "sk6812.player", "sk6812._output")


class Line(NamedTuple):
    file: str
    number: int
    draws_in_bulk: bool
    """Whether the time went to an effect, a pattern or a whole picture's drawing."""


class Sampler:
    """Adds up the nanoseconds of each line. The library's go to the line that called it.

    Busy waiting is left out. It comes in two kinds, and the meter reports what tells them:

    - `while not done: ...` does no arithmetic from one sample to the next.
    - `while now() - start < 20: ...` produces nothing between two reads of a clock or pin.
    """

    def __init__(self) -> None:
        self.has_calculated = False
        self.products = 0
        """How often code has stored an item, or called a function that has a result to keep."""
        self._products_at_read = 0
        self._lines: Counter[Line] = Counter()
        self._in_doubt: Counter[Line] = Counter()  # Since the last read.

    def lines(self) -> Counter[Line]:
        """The times so far."""
        return self._lines + self._in_doubt if self._was_working() else self._lines.copy()

    def sample(self, duration_ns: int) -> None:
        """Gives `duration_ns` to the line that is running."""
        if not self.has_calculated:
            return
        self.has_calculated = in_bulk = False
        frame: FrameType | None = sys._getframe(1)
        while frame and SPEND not in frame.f_builtins:
            in_bulk = in_bulk or frame.f_globals.get("__name__", "").startswith(_IN_BULK)
            frame = frame.f_back
        if frame:
            self._in_doubt[Line(frame.f_code.co_filename, frame.f_lineno, in_bulk)] += duration_ns

    def note_product(self) -> None:
        self.products += 1
        self.has_calculated = True

    def note_read(self) -> bool:
        """A clock or pin is being read. Returns whether the program has worked since the last."""
        if was_working := self._was_working():
            self._lines.update(self._in_doubt)
        self._in_doubt.clear()
        self._products_at_read = self.products
        return was_working

    def _was_working(self) -> bool:
        return self.products > self._products_at_read or self._in_doubt.total() > _LONGEST_CHECK_NS
