"""Private. Tints, dithering and the power limit, on lanes too long for a copy of their frame."""

from array import array

from .. import _kernels
from .._kernels.job import SCALE, SIZE
from .._platform import const
from .stage import Stage, loops

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_ONE = const(1 << 22)  # A scale of 1.

_direct = _kernels.load("direct")


class DirectPass:
    """Does the work of the `Stage` called `inner`, straight from the pixels to the lanes' words.

    The limit must know the frame's current first, so that is added up in a pass that stores
    nothing. To the limit this looks like a `Stage`, whose `shrink` is put off until the painting.
    `spreader` is that of lanes_micropython.py.
    """

    bytewise = False
    lit = scratch = None

    def __init__(self, inner: Stage, spreader: "Any") -> None:
        self.inner, self.limit, self.job = inner, inner.limit, inner.job
        self.kernels = self.direct = self
        self._spreader = spreader
        # Twice the words of `runs`. Joining them needs no second buffer, as zeros would.
        self._work: array[int] = spreader.runs + spreader.runs

    def render(self, wire: bytearray, pixels: bytearray) -> None:
        self.inner.next_frame()
        if not self.limit:
            return self._paint(wire, pixels, _ONE)
        self.job[SIZE] = len(pixels)
        _direct.add_up(pixels, self.inner.tables, self.job, self._work)
        scale = self._allowed_scale(wire)
        # A callback or the other core may draw between the passes. Painting adds the frame up
        # again, so the limit has the last word on the bytes that are really sent.
        allowed = self._paint_and_check(wire, pixels, scale)
        # Over 1/16 more light is worth painting again. Any excess is shrunk where it lies.
        if allowed > scale + (scale >> 4):
            scale = allowed
            allowed = self._paint_and_check(wire, pixels, scale)
        if allowed < scale:
            self.job[SCALE] = loops.portion(_ONE, allowed, scale)
            _direct.shrink(wire, self.job, self._spreader.runs)

    def _allowed_scale(self, wire: bytearray) -> int:
        """The scale that the limit gives to the sums in `job`."""
        self.job[SCALE] = _ONE
        self.limit.apply(wire, self)
        return self.job[SCALE]

    def shrink(self, wire: bytearray, job: "array[int]") -> None:
        """The limit calls this once it has put its scale in `job`, which is all that we need."""

    def _paint_and_check(self, wire: bytearray, pixels: bytearray, scale: int) -> int:
        self._paint(wire, pixels, scale)
        self.limit.claim = self.limit.last_claim  # A supply must not count this frame twice.
        return self._allowed_scale(wire)

    def _paint(self, wire: bytearray, pixels: bytearray, scale: int) -> None:
        spreader = self._spreader
        tables, job, work = self.inner.tables, self.job, self._work
        table, order, runs = spreader.table_for(None), spreader.order, spreader.runs
        job[SCALE] = scale
        done = 0
        while done < spreader.length:
            free = spreader.wait_for_room(done)
            _direct.paint(wire, pixels, tables, job, work, table, order, runs, done, free)
            done = free

    def dim(self, wire: bytearray, share: int) -> None:
        """Dims the last frame where it is, as the pixels may have changed since."""
        self._spreader.wait_for_room(self._spreader.length)
        self.job[SCALE] = _ONE
        self._dim_scale(wire, share)
        if self.job[SCALE] < _ONE:
            _direct.shrink(wire, self.job, self._spreader.runs)

    _dim_scale: "Any" = Stage.dim
