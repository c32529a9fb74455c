"""What allocating costs. It follows the search in MicroPython's `gc_alloc`, which can be long.

The heap is a row of 16-byte blocks. A search for room starts where the last request for *one* block
was met, or at a block that has been freed before that. So a loop that makes only larger objects,
such as tuples of three, searches further on each turn, until the heap is full and collected. One
tuple can then take over 0.5 ms.

Nothing here knows which objects live on. The loaded code is taken to stay, and all else to be
garbage.
"""

from array import array
from collections.abc import Callable, Mapping
from typing import Any

BLOCK_BYTES, WORD_BYTES = 16, 4

_FREE, _USED = b"\0", b"\1"
# From `micropython.mem_info(1)` on the emulated Pico. Code lies among what its compiler has freed:
# for each 100 blocks there are about five single holes, and a longer gap.
_CODE = (_USED * 20 + _FREE) * 5 + _FREE * 24
_BLOCKS_AT_BOOT = 150
_LEAST_ROOM_BLOCKS = 400
_MOST_CODE = 0.6


def _blocks(size_bytes: int) -> int:
    return -(-size_bytes // BLOCK_BYTES)


def size_bytes(value: Any) -> int:
    """What the contents of a text or a container take on a board. 0 for anything else."""
    if type(value) is str:
        return len(value)
    if isinstance(value, bytes | bytearray | array | memoryview):
        return memoryview(value).nbytes  # A subclass's own `__len__` must not run for this.
    if type(value) in (tuple, list, set):
        return WORD_BYTES * len(value)
    return 2 * WORD_BYTES * len(value) if type(value) is dict else 0


class Allocator:
    """Calls `charge` with the cycles that each request takes.

    CircuitPython's heap `grows` only when a collection frees too little, and so stays about twice
    the size of what lives in it.
    """

    def __init__(
        self,
        prices: Mapping[str, float],
        charge: Callable[[float], None],
        capacity_bytes: int,
        grows: bool,
    ) -> None:
        self._prices, self._charge = prices, charge
        self._capacity, self._grows = capacity_bytes // BLOCK_BYTES, grows
        self.clear()

    def clear(self) -> None:
        self.live_blocks: float = _BLOCKS_AT_BOOT
        self._sweep()

    def _sweep(self) -> None:
        live = round(self.live_blocks)
        code = _CODE * -(-live // _CODE.count(_USED))
        size = min(2 * live, self._capacity) if self._grows else self._capacity
        self._blocks = bytearray(code.ljust(max(size, len(code) + _LEAST_ROOM_BLOCKS), _FREE))
        self._search_start = 0

    def load_code(self, expressions: int) -> None:
        """Takes in a module. Compiling it leaves the heap much as a collection does."""
        added = expressions * self._prices["bytes_per_expression"] / BLOCK_BYTES
        # A program that compiles without end must be dropping its older code.
        self.live_blocks = min(self.live_blocks + added, _MOST_CODE * self._capacity)
        self._sweep()

    def collect(self) -> None:
        swept = self._blocks.rfind(_USED)
        self._charge(self.live_blocks * self._prices["mark"] + swept * self._prices["sweep"])
        self._sweep()

    def allocate_block(self) -> None:
        """As `allocate` for one block, in a third of the time. Most requests are for a float."""
        if self._blocks[self._search_start : self._search_start + 1] == _FREE:
            self._blocks[self._search_start] = 1
            self._search_start += 1
            self._charge(self._prices["allocate"])
        else:
            self.allocate(BLOCK_BYTES)

    def allocate(self, size_bytes: int) -> range:
        """Returns the blocks that it took. Where they do not fit, it takes none."""
        count = _blocks(size_bytes)
        self._charge(self._prices["allocate"] + (count - 1) * self._prices["further_block"])
        if (start := self._search(count)) < 0:
            self.collect()
            if (start := self._search(count)) < 0:
                return range(0)
        self._blocks[start : start + count] = _USED * count
        if count == 1:
            self._search_start = start + 1
        return range(start, start + count)

    def _search(self, count: int) -> int:
        start = self._blocks.find(_FREE * count, self._search_start)
        end = len(self._blocks) if start < 0 else start
        self._charge((end - self._search_start) * self._prices["search"])
        return start

    def free(self, blocks: range) -> None:
        if blocks:
            self._blocks[blocks.start : blocks.stop] = _FREE * len(blocks)
            self._search_start = min(self._search_start, blocks.start)

    def make(self, value: Any) -> None:
        """Allocates what `value` takes: a tuple is one piece, and others keep their items apart."""
        size = size_bytes(value)
        if type(value) is tuple:
            self.allocate(2 * WORD_BYTES + size)
            return
        self.allocate_block()
        if size and not isinstance(value, memoryview):
            self.allocate(size)


class Lease:
    """Takes blocks for the time of a `with` statement."""

    def __init__(self, allocator: Allocator, size_bytes: int) -> None:
        self._allocator, self._size_bytes = allocator, size_bytes

    def __enter__(self) -> None:
        self._blocks = self._allocator.allocate(self._size_bytes)

    def __exit__(self, *_: object) -> None:
        self._allocator.free(self._blocks)
