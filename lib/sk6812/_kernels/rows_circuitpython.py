"""Private. Rows of 16-bit numbers, in which CircuitPython calculates with a piece of a frame.

ulab's `+=`, `-=` and `*=` take a fiftieth of the time of a loop in Python. Its other operators and
its assignments make a new array, and take three to ten times as long as those. So rows are only
changed in place, and are copied and cleared as plain memory.

All strips share the rows' memory, as CircuitPython has no threads or callbacks.
"""

from ulab import numpy

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_MOST_PIXELS = 256  # In a piece. A channel's bytes then add up to a 16-bit number.
_buffers = [bytearray()] * 4  # Three rows, and zeros.
_workspaces: "dict[Any, Any]" = {}


def constant(value: int) -> "Any":
    """`value` as an operand, wrapped to 16 bits. ulab would convert an int for each operation."""
    return numpy.full(1, value & 0xFFFF, dtype=numpy.uint16)


class Row:
    """`width` numbers in `words`, which wrap around. `high` has the high byte of each."""

    def __init__(self, buffer: bytearray, width: int) -> None:
        self.memory = memoryview(buffer)[: 2 * width]
        self.words = numpy.frombuffer(self.memory, dtype=numpy.uint16)
        self.high = numpy.frombuffer(self.memory, dtype=numpy.uint8)[1::2]


class Workspace:
    """Three `rows` for pieces of `width` bytes. A subclass adds views, which are slow to make.

    A piece enters and leaves through `bytes`, which lies over the second row.
    Each of the `buffers` has room for one more pixel after its row.
    """

    def __init__(self, buffers: "list[bytearray]", width: int, channels: int) -> None:
        self.width = width
        self.rows = [Row(buffer, width) for buffer in buffers]
        self._memory = self.rows[1].memory[:width]
        self.bytes = numpy.frombuffer(self._memory, dtype=numpy.uint8)
        self._zeros = memoryview(_buffers[3])[: 2 * width]
        self._zero_bytes = self._zeros[:width]

    def load(self, piece: memoryview) -> None:
        """Puts the bytes of `piece` in the first row, with zeros after them."""
        first = self.rows[0]
        if len(piece) == self.width:
            self._memory[:] = piece
        else:
            self._memory[:] = self._zero_bytes
            self._memory[: len(piece)][:] = piece
        first.memory[:] = self._zeros
        words = first.words
        words += self.bytes

    def store(self, piece: memoryview, moves: "Any") -> None:
        """Fills `piece`. Each of `moves` is a part of `bytes`, and what goes there."""
        self._memory[:] = self._zero_bytes
        for target, source in moves:
            target += source
        piece[:] = self._memory[: len(piece)]


def workspace(kind: "Any", size: int, channels: int) -> "Any":
    """The `Workspace` of that `kind` for a frame of `size` bytes, cut into even pieces."""
    pixels = size // channels
    pieces = (pixels - 1) // _MOST_PIXELS + 1
    # Rounded up to 16 pixels, so that there are few widths to keep.
    width = ((pixels - 1) // pieces // 16 + 1) * 16 * channels
    key = kind, width, channels
    if key not in _workspaces:
        needed = 2 * (width + channels)
        if len(_buffers[0]) < needed:
            _workspaces.clear()
            _buffers[:] = [bytearray()] * 4  # The old ones may be in the way.
            _buffers[:] = [bytearray(needed) for _ in range(4)]
        _workspaces[key] = kind(_buffers[:3], width, channels)
    return _workspaces[key]
