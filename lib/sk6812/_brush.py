"""Private. The painter where there is no `framebuf`: on CircuitPython, and on CPython.

In plain Python, a pass over a whole matrix takes far longer than a shape does. So this touches only
the pixels that change, and where it can, it writes them straight into the strip.
"""

from ._base.checks import width_of
from ._kernels import copy
from ._pixels import Pixels
from ._shapes import Shapes

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import Any

    from .color import Color

_glyphs: "dict[int, bytes]" = {}  # Those that have been drawn.


def _lie_in_runs(places: "Sequence[int]", starts: range, length: int, pitch: int) -> bool:
    """Whether from each of `starts`, `length` pixels that are `pitch` apart follow the wire."""
    for start in starts:
        first, last = places[start], places[start + (length - 1) * pitch]
        step = 1 if last > first else -1
        for i in range(1, length):
            if places[start + i * pitch] != first + i * step:
                return False
    return True


class Brush(Shapes):
    """Draws on one matrix or canvas. Draw a shape between `begin` and `finish`.

    Its pixels lie at `places` in `home`. Without `places`, as for a matrix on several strips, they
    are set through the matrix.
    """

    def __init__(self, matrix: "Any", home: Pixels, places: "Sequence[int] | None") -> None:
        width, count = width_of(matrix), matrix._count
        height = count // width
        super().__init__(width, height)
        self._matrix, self._home, self._places = matrix, home, places
        self._ink = Pixels(1, matrix._channels)
        self._in_rows = self._in_columns = False
        if places:
            self._in_rows = _lie_in_runs(places, range(0, width * height, width), width, 1)
            self._in_columns = _lie_in_runs(places, range(width), height, width)

    def begin(self, color: "Color") -> "Brush":
        """Notes `color`, which the shapes then get whatever their `value`."""
        self._ink[0] = color
        return self

    def finish(self) -> None:
        """A shape is already in place."""

    def glyph(self, code: int) -> bytes:
        if code not in _glyphs:
            from .effects._font import columns

            _glyphs[code] = b"\0" + columns(chr(code))
        return _glyphs[code]

    def paint(self, pixels: "Iterable[int]", value: int) -> None:
        places, ink = self._places, self._ink._buffer
        if not places:
            for pixel in pixels:
                self._matrix.load(ink, pixel)
            return
        buffer, channels = self._home._buffer, len(ink)
        red, green, blue, white = ink[0], ink[1], ink[2], ink[-1]
        for pixel in pixels:
            at = places[pixel] * channels
            buffer[at] = red
            buffer[at + 1] = green
            buffer[at + 2] = blue
            if channels == 4:
                buffer[at + 3] = white

    def paint_box(self, left: int, top: int, right: int, bottom: int, value: int) -> None:
        """Each row or column that follows the wire is filled by one copy."""
        places, ink, width = self._places, self._ink._buffer, self.width
        corner, across, down = top * width + left, right - left, bottom - top
        starts = range(corner, bottom * width, width)
        if not places:
            for start in starts:
                self._matrix.load(ink * across, start)
            return
        if self._in_rows and across > 2:
            run, span = ink * across, across - 1
        elif self._in_columns and down > 2:
            run, span, starts = ink * down, (down - 1) * width, range(corner, corner + across)
        else:
            for start in starts:
                self.paint(range(start, start + across), value)
            return
        buffer, channels, size = self._home._buffer, len(ink), len(run)
        for start in starts:
            copy(buffer, min(places[start], places[start + span]) * channels, run, 0, size)

    def blit(self, image: "Any", x: int, y: int, key: int, palette: "Any") -> None:
        """Draws a `displayio.Bitmap`, or the tuple that framebuf takes for a picture."""
        from ._packed import colors_of, picture_of

        picture = picture_of("image", image)
        color_of = colors_of(palette, key)
        left, right = max(x, 0), min(x + picture.width, self.width)
        top, bottom = max(y, 0), min(y + picture.height, self.height)
        if left >= right or top >= bottom:
            return
        # All is read first, so that a value that the palette lacks changes nothing.
        rows = [
            [color_of(picture[column - x, row - y]) for column in range(left, right)]
            for row in range(top, bottom)
        ]
        home, places = self._home, self._places or range(self._matrix._count)
        for row, colors in enumerate(rows, top):
            for pixel, color in enumerate(colors, row * self.width + left):
                if color is not None:
                    home[places[pixel]] = color
