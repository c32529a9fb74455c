"""Private. What strips, lanes and layouts share: a row of colors that acts like a list."""

from . import kernels

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence
    from typing import Any

    Color = int | Sequence[float]

core = kernels.load("core")


def check_count(count: int) -> int:
    if not isinstance(count, int):
        raise TypeError("count must be a whole number of pixels")
    if not 1 <= count <= 65535:
        raise ValueError(f"count {count} out of range; use 1 to 65535")
    return count


def _is_number(value: "Any") -> bool:
    # NumPy's scalars have no dimensions.
    return isinstance(value, (int, float)) or getattr(value, "ndim", 1) == 0


def _channel(value: "Any") -> int:
    try:
        if 0 <= value < 256:
            return int(value)
    except TypeError:
        raise TypeError(f"color value {value!r} is no number; use 0 to 255")
    raise ValueError(f"color value {value} out of range; use 0 to 255")


class Pixels:
    """`_buffer` holds R, G, B and, with four `channels`, W for each pixel in turn.

    Code that works on `_buffer` in bulk calls `_pull()` before it reads and `_push()` after
    it writes, so that it serves a layout, whose pixels belong to other strips, as well.
    """

    def __init__(self, count: int, channels: int) -> None:
        self._buffer = bytearray(count * channels)
        self._count = count
        self.channels = channels
        self._no_white = channels == 3
        self._color_bits = 8 * channels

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
        if isinstance(index, slice):
            return [self[i] for i in range(*index.indices(self._count))]
        buffer, at = self._buffer, self._position(index) * self.channels
        if self._no_white:
            return buffer[at], buffer[at + 1], buffer[at + 2]
        return buffer[at], buffer[at + 1], buffer[at + 2], buffer[at + 3]

    if TYPE_CHECKING:

        def __setitem__(self, index: "int | slice", color: "Any") -> None: ...

    else:
        __setitem__ = core.set_pixel

    def _position(self, index: "Any") -> int:
        if not isinstance(index, int):
            if not hasattr(index, "__index__"):
                raise TypeError(f"pixel index {index!r} is no whole number or slice")
            index = index.__index__()
        count = self._count
        if not -count <= index < count:
            raise IndexError(f"pixel {index} out of range; use 0 to {count - 1}")
        return index + count if index < 0 else index

    def _assign(self, index: "Any", color: "Any") -> None:
        """Every assignment that `set_pixel` finds unusual or wrong."""
        if isinstance(index, slice):
            self._assign_slice(range(*index.indices(self._count)), color)
            return
        channels = self.channels
        at = self._position(index) * channels
        if _is_number(color):
            color = self._unpack(color)
        elif color is None or isinstance(color, (str, dict, set)):
            raise TypeError(f"{color!r} is no color; use (r, g, b) or 0xRRGGBB")
        if not 3 <= len(color) <= channels:
            need = "3; for white use order='GRBW'" if channels == 3 else "3 or 4"
            raise ValueError(f"color has {len(color)} values, but this strip takes {need}")
        red, green, blue = _channel(color[0]), _channel(color[1]), _channel(color[2])
        buffer = self._buffer
        if channels == 4:
            buffer[at + 3] = _channel(color[3]) if len(color) == 4 else 0
        buffer[at], buffer[at + 1], buffer[at + 2] = red, green, blue

    def _unpack(self, color: "Any") -> "tuple[int, ...]":
        if not 0 <= color < 1 << self._color_bits:
            raise ValueError(f"color {color} out of range; use 0 to 0x" + "FF" * self.channels)
        if isinstance(color, float):
            raise TypeError(f"{color} is no color; use (r, g, b) or 0xRRGGBB")
        color = int(color)
        return (color >> 16 & 255, color >> 8 & 255, color & 255, color >> 24)[: self.channels]

    def _assign_slice(self, span: range, colors: "Any") -> None:
        channels = self.channels
        single = _is_number(colors[0] if isinstance(colors, tuple) and colors else colors)
        # Staged, so that a bad color halfway changes nothing.
        staged = Pixels(1 if single else len(span), channels)
        given = 0
        for color in (colors,) if single else colors:
            if given < staged._count:
                staged[given] = color
            given += 1
            if given > staged._count:
                break
        if given != staged._count:
            raise ValueError(f"the slice needs {len(span)} colors; a strip never resizes")
        start = 0
        for i in span:
            core.copy(self._buffer, i * channels, staged._buffer, start, channels)
            start += 0 if single else channels

    def fill(self, color: "Color") -> None:
        """Sets every pixel to `color`."""
        core.set_pixel(self, 0, color)
        core.repeat(self._buffer, self.channels, self._count * self.channels)

    def clear(self) -> None:
        """Sets every pixel to black."""
        self.fill(0)

    def load(self, data: "bytes | bytearray | memoryview", offset: int = 0) -> None:
        """Copies R, G, B(, W) bytes in, from pixel `offset` on."""
        if not isinstance(data, (bytes, bytearray)):
            view = None if isinstance(data, (str, list, tuple, int)) else memoryview(data)
            if view is None or len(bytes(view[:1])) > 1:
                raise TypeError("data must be bytes, a bytearray or a memoryview of bytes")
        if not isinstance(offset, int):
            raise TypeError("offset must be a whole number of pixels")
        channels, size = self.channels, len(data)
        if size % channels:
            raise ValueError(f"{size} bytes are no whole pixels; give {channels} for each")
        if not 0 <= offset <= self._count - size // channels:
            raise IndexError(f"{size // channels} pixels from {offset} do not fit in {self._count}")
        core.copy(self._buffer, offset * channels, data, 0, size)
