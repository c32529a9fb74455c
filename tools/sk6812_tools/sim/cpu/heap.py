"""What allocating costs. It follows the search in MicroPython's `gc_alloc`, which can be long.

The heap is a row of 16-byte blocks. A search starts where the last request for *one* block was met,
so a loop that makes only larger objects, such as tuples of three, searches further on each turn,
until the heap is full and collected. With the library loaded, one tuple can take over 0.5 ms.

Nothing here knows which objects live on. The loaded code is taken to stay, with a few single holes
in it, and all else to be garbage.
"""

from array import array
from collections.abc import Callable, Mapping
from typing import Any

_BLOCK_BYTES, _WORD_BYTES = 16, 4
# From `micropython.mem_info(1)` on the emulated Pico: before any code, and after the library's.
_BLOCKS_AT_BOOT = 350
_BLOCKS_FOR_EACH_HOLE = 20
_LEAST_ROOM_BLOCKS = 400


def _blocks(size_bytes: int) -> int:
    return -(-size_bytes // _BLOCK_BYTES)


def size_bytes(value: Any) -> int:
    """What the contents of a text or a container take on a board. 0 for anything else."""
    if isinstance(value, str | bytes | bytearray):
        return len(value)
    if isinstance(value, array | memoryview):
        return len(value) * value.itemsize
    if type(value) in (tuple, list, set):
        return _WORD_BYTES * len(value)
    return 2 * _WORD_BYTES * len(value) if type(value) is dict else 0


class Heap:
    """Calls `charge` with the cycles that each request takes.

    `capacity_bytes` is None for CircuitPython's heap, which grows only when a collection frees too
    little, and so stays about twice the size of what lives in it.
    """

    def __init__(
        self,
        prices: Mapping[str, float],
        charge: Callable[[float], None],
        capacity_bytes: int | None,
    ) -> None:
        self._prices, self._charge, self._capacity_bytes = prices, charge, capacity_bytes
        self.clear()

    def clear(self) -> None:
        self.live_blocks = float(_BLOCKS_AT_BOOT)
        self._sweep()

    def _sweep(self) -> None:
        self._used = self.live_blocks
        self._search_start = 0.0
        if self._capacity_bytes is None:
            self._end = 2 * self.live_blocks
        else:
            self._end = max(
                self._capacity_bytes / _BLOCK_BYTES, self.live_blocks + _LEAST_ROOM_BLOCKS
            )

    def load_code(self, expressions: int) -> None:
        """Takes in a module. Compiling it leaves the heap much as a collection does."""
        self.live_blocks += expressions * self._prices["bytes_per_expression"] / _BLOCK_BYTES
        self._sweep()

    def collect(self) -> None:
        self._charge(self.live_blocks * self._prices["mark"] + self._used * self._prices["sweep"])
        self._sweep()

    def search(self) -> None:
        """Finds room for more than one block, as for a call's frame, which is freed again."""
        self._charge((self._used - self._search_start) * self._prices["search"])

    def allocate(self, blocks: int) -> None:
        if self._used + blocks > self._end:
            self.collect()
        self._charge(self._prices["allocate"] + (blocks - 1) * self._prices["further_block"])
        if blocks > 1:
            self.search()
            self._used += blocks
        elif self._search_start < self.live_blocks:  # It fills the next hole.
            self._search_start += _BLOCKS_FOR_EACH_HOLE
        else:
            self.search()
            self._search_start = self._used = self._used + 1

    def make(self, value: Any) -> None:
        """Allocates what `value` takes: a tuple is one piece, and others keep their items apart."""
        size = size_bytes(value)
        if type(value) is tuple:
            self.allocate(_blocks(2 * _WORD_BYTES + size))
            return
        self.allocate(1)
        if size and not isinstance(value, memoryview):
            self.allocate(_blocks(size))
