"""Private. What strips, lanes and layouts share: a row of colors that acts like a list."""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence
    from typing import Any

if sys.implementation.name == "micropython" and not TYPE_CHECKING:
    try:
        from . import core_viper as core
    except (SyntaxError, ValueError, ImportError):  # As in `kernels.load`.
        from . import core
else:
    from . import core as core


class Pixels:
    """`_buffer` holds R, G, B and, with four `channels`, W for each pixel in turn.

    Code that works on `_buffer` in bulk calls `_pull()` before it reads and `_push()` after
    it writes, so that it serves a layout, whose pixels belong to other strips, as well.
    """

    def __init__(self, count: int, channels: int) -> None:
        self._buffer = bytearray(count * channels)
        self._count = count
        self.channels = channels
        # For `set_pixel`, where each attribute costs time, and a literal is no object.
        self._shape = count << 3 | channels
        self._colors = (0, 0xFFFFFF) if channels == 3 else (0, 0xFFFFFFFF)

    def _pull(self) -> None:
        pass

    def _push(self) -> None:
        pass

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> "Iterator[tuple[int, ...]]":
        for i in range(self._count):
            yield self[i]

    def __getitem__(self, index: "Any") -> "Any":
        if type(index) is not int or not -self._count <= index < self._count:
            from .indexing import read

            return read(self, index)
        buffer, at = self._buffer, index * self.channels
        if self.channels == 3:
            return buffer[at], buffer[at + 1], buffer[at + 2]
        return buffer[at], buffer[at + 1], buffer[at + 2], buffer[at + 3]

    if TYPE_CHECKING:

        def __setitem__(self, index: "int | slice", color: "Any") -> None: ...

    else:
        __setitem__ = core.set_pixel

    def _assign(self, index: "Any", color: "Any") -> None:
        """Every assignment that `set_pixel` finds unusual or wrong."""
        if type(index) is int and -self._count <= index < 0:
            core.set_pixel(self, index + self._count, color)
        else:
            from .indexing import write

            write(self, index, color)

    def fill(self, color: "int | Sequence[float]") -> None:
        """Sets every pixel to `color`."""
        core.set_pixel(self, 0, color)
        core.repeat(self._buffer, self.channels, self._count * self.channels)

    def clear(self) -> None:
        """Sets every pixel to black."""
        self.fill(0)

    def load(self, data: "Any", offset: int = 0) -> None:
        """Copies R, G, B(, W) bytes in, from pixel `offset` on."""
        if type(data) is not bytes and type(data) is not bytearray:
            from .indexing import as_bytes

            data = as_bytes(data)
        channels, size = self.channels, len(data)
        room = self._count - size // channels
        if size % channels or not (isinstance(offset, int) and 0 <= offset <= room):
            from .errors import bad_data

            raise bad_data(self, size, offset)
        core.copy(self._buffer, offset * channels, data, 0, size)
