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


class Profile:
    """`lines` has the nanoseconds of computing between the first frame and the latest.

    The library's time goes to the script's line that called it. Busy waiting is left out: that is
    a short stretch between two reads of a clock or pin, in which no item is stored.
    """

    def __init__(self) -> None:
        self.lines: Counter[Line] = Counter()
        self.span_ns = 0
        """The time from the first frame to the latest."""
        self.has_stored = False
        """For the meter to set at each `x[i] = value`."""
        self._since_read: list[tuple[Line, int]] = []
        self._since_read_ns = 0
        self._since_frame: Counter[Line] = Counter()
        self._first_frame_ns: int | None = None

    def sample(self, duration_ns: int) -> None:
        """Gives `duration_ns` to the line that is running."""
        frame: FrameType | None = sys._getframe(1)
        in_bulk = False
        while frame and SPEND not in frame.f_builtins:
            in_bulk = in_bulk or frame.f_globals.get("__name__", "").startswith(_IN_BULK)
            frame = frame.f_back
        if frame:
            line = Line(frame.f_code.co_filename, frame.f_lineno, in_bulk)
            self._since_read.append((line, duration_ns))
            self._since_read_ns += duration_ns
            if self._since_read_ns > _LONGEST_CHECK_NS:
                self._keep()
                self.has_stored = True  # The rest of this stretch is no waiting either.

    def note_read(self) -> None:
        if self.has_stored:
            self._keep()
        self._since_read.clear()
        self._since_read_ns, self.has_stored = 0, False

    def note_frame(self, now_ns: int) -> None:
        if self.has_stored:
            self._keep()
        if self._first_frame_ns is None:
            self._first_frame_ns = now_ns
        else:
            self.lines += self._since_frame
        self._since_frame.clear()
        self.span_ns = max(self.span_ns, now_ns - self._first_frame_ns)

    def _keep(self) -> None:
        for line, duration_ns in self._since_read:
            self._since_frame[line] += duration_ns
        self._since_read.clear()
        self._since_read_ns = 0
