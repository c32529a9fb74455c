"""Private. Spreads a frame over lanes on MicroPython, four to a word, with the `lanes` kernels."""

from array import array

from .. import _kernels
from .._platform import const
from . import lanes

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_WIDTH = const(4)
_TABLE_BYTES = const(1024)
_RUN_WORDS = const(8)
_RUN_COUNT = const(7)  # The word that counts the runs, in a first record that is the kernel's own.
_STEP = const(16)  # The fewest pixels for which a call of the kernel is worth its fixed cost.
_UNCHANGED = bytes(range(256))

_loops = _kernels.load("lanes")


def heap_bytes(groups: "list[lanes.Group]", channels: int) -> int:
    """What the wire buffer and the spreader take."""
    return _TABLE_BYTES + _WIDTH * channels * sum(max(group.lengths) for group in groups)


def _runs(groups: "list[lanes.Group]", channels: int) -> "array[int]":
    """The stretches along each group in which the same lanes are lit, as the kernel lists them."""
    runs = array("i", bytes(4 * _RUN_WORDS))
    word = 0
    for group in groups:
        first = 0
        for end in sorted(set(group.lengths)):
            # The kernel always reads four lanes, so an unlit one gets the bytes of one that is lit.
            lit = [i for i, length in enumerate(group.lengths) if length >= end]
            mask = sum(1 << i for i in lit)
            starts = [group.starts[i if i in lit else lit[0]] * channels for i in range(_WIDTH)]
            runs.extend(array("i", [first, end, word, mask] + starts))
            first = end
        word += first * channels
    runs[_RUN_COUNT] = len(runs) // _RUN_WORDS - 1
    return runs


class Spreader(lanes.Spreader):
    """One look-up in `_table` both dims a byte and spreads its bits."""

    def __init__(self, groups: "list[lanes.Group]", order: bytes, backend: "Any") -> None:
        super().__init__(groups, order, backend)
        self.length = max(groups[0].lengths)
        # Little heap may be left. So the table comes before the garbage of `_runs`, and not from
        # zeros, which would need a second buffer. The first `spread` fills it.
        self._table = array("I", range(_TABLE_BYTES // 4))
        self.order, self.runs = order, _runs(groups, len(order))
        self._levels: Any = None  # Those that `_table` was made from.

    def spread(self, wire: "Any", source: bytearray, color_pass: "Any") -> None:
        order, channels, length = self.order, len(self.order), self.length
        table, runs, done = self.table_for(color_pass), self.runs, 0
        while done < length:  # Without `wait_for_room`, as time here delays the next frame.
            free = self._backend.bytes_sent() // channels
            if free == length or free - done >= _STEP:
                _loops.spread(wire, source, table, order, channels, runs, done, free)
                done = free

    def table_for(self, color_pass: "Any") -> "array[int]":
        levels = color_pass.levels if color_pass else _UNCHANGED
        if levels is not self._levels:
            _loops.make_table(self._table, levels)
            self._levels = levels
        return self._table

    def wait_for_room(self, done: int) -> int:
        """How many pixels of each lane DMA has read, once that is all, or well beyond `done`."""
        while True:
            free = self._backend.bytes_sent() // len(self.order)
            if free == self.length or free - done >= _STEP:
                return free
