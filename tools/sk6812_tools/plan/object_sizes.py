"""The heap that a simulated board's LED objects would take on a real one.

The simulator runs the shipped code, so their buffers have the sizes that a board's would have.
"""

from array import array
from collections.abc import Iterable, Iterator
from contextlib import suppress

import numpy as np

# A board's heap is made of 16-byte blocks. An attribute takes two words, in a table with gaps.
_BLOCK_BYTES = 16
_WORD_BYTES = 4
_ATTRIBUTE_BYTES = 10


def piece_sizes(roots: Iterable[object]) -> Iterator[int]:
    """The bytes of each root, and of each buffer and object of the library that it leads to."""
    waiting = list(roots)
    root_ids = set(map(id, waiting))
    seen: set[int] = set()
    while waiting:
        item = waiting.pop()
        if type(item) in (int, float, str) or id(item) in seen:
            continue
        seen.add(id(item))
        if isinstance(item, memoryview):
            with suppress(ValueError):  # It has been released.
                waiting.append(item.obj)
        elif isinstance(item, np.ndarray) and item.base is not None:
            waiting.append(item.base)
        elif isinstance(item, bytes | bytearray | array | np.ndarray):
            yield 2 * _BLOCK_BYTES + memoryview(item).nbytes  # type: ignore[arg-type]
        elif type(item) in (list, tuple):
            yield _BLOCK_BYTES + _WORD_BYTES * len(item)  # type: ignore[arg-type]
            waiting += item  # type: ignore[arg-type]
        elif type(item) is dict or id(item) in root_ids or _is_the_librarys(item):
            values = _values(item)
            yield _BLOCK_BYTES + _ATTRIBUTE_BYTES * len(values)
            waiting += values


def _is_the_librarys(item: object) -> bool:
    return any(kind.__module__.startswith("sk6812.") for kind in type(item).__mro__)


def _values(item: object) -> list[object]:
    """Reads no property, because that would run the board's code."""
    fields = dict(item if isinstance(item, dict) else getattr(item, "__dict__", {}))
    # CircuitPython's PixelBuf has its second buffer only when dimmed. Its stand-in always has.
    if fields.get("_PixelBuf__brightness") == 1:
        del fields["_PixelBuf__colors"]
    return list(fields.values())
