"""Private. The drawing methods of a matrix and a `Canvas`: framebuf's, with a strip's colors.

Every matrix loads this, so the work is done in modules that load on first use.
A painter draws the shapes: `_stencil` on MicroPython, and `_brush` where there is no framebuf.
"""

from . import _kernels, _platform
from ._base.checks import integer, width_of
from ._pixels import Pixels

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from .color import Color

# Written inside a function, these tuples would be allocated in every call.
_TEXTS, _NO_ARRAYS = (str, bytes), (list, tuple, str)
_loaded_placing: "Any" = None  # The module of `_placer()`.


def coordinate(name: str, value: "Any", size: int) -> int:
    """Checks an x or y, which counts from the end if negative, and returns it as 0 or more."""
    if not isinstance(value, int):
        if not hasattr(value, "__index__"):
            raise TypeError(f"{name} must be a whole number; for an area use window()")
        value = value.__index__()
    if not -size <= value < size:
        raise IndexError(f"{name} {value} out of range; use 0 to {size - 1}")
    return value % size


def _placer() -> "Any":
    global _loaded_placing
    if _loaded_placing is None:  # Kept, because running an import statement again allocates.
        from . import _placing

        _loaded_placing = _placing
    return _loaded_placing


class Drawable(Pixels):
    """Pixels in rows from the top left, with a `width` and a `height`."""

    width: int
    height: int
    _painter: "Any" = None

    def _index_of(self, place: "tuple[Any, ...]") -> int:
        """The pixel that `[x, y]` names."""
        if len(place) != 2:
            raise TypeError("a matrix takes [x, y] or [index]")
        x, y = place
        width = self.width
        if not (type(x) is type(y) is int and 0 <= x < width and 0 <= y < self.height):
            x, y = coordinate("x", x, width), coordinate("y", y, self.height)
        return y * width + x

    def _home(self) -> "tuple[Pixels, Sequence[int] | None]":
        """Whose buffer really holds the pixels, and the place of each. None if no one's does."""
        return self, range(self._count)

    def _exchange(self, start: int, stop: int, outward: bool) -> None:
        """As `_push`, or as `_pull` unless `outward`, for the pixels from `start` to `stop`."""

    def _paint(self, x: int, y: int, across: int = 0, down: int = 0) -> "Any":
        """Checks a shape's numbers, and returns the painter."""
        if not (
            isinstance(x, int)
            and isinstance(y, int)
            and isinstance(across, int)
            and isinstance(down, int)
        ):
            raise TypeError("positions and sizes must be whole numbers; use int() or round()")
        if self._painter is None:
            if _platform.implementation == "micropython":
                from ._stencil import Stencil

                self._painter = Stencil(self)
            else:
                from ._brush import Brush

                self._painter = Brush(self, *self._home())
        return self._painter

    def text(
        self,
        text: str,
        x: int,
        y: int,
        color: "Color",
        *,
        font: "Any" = None,
        align: str = "left",
    ) -> None:
        """Writes one line of `text` in `color`, with its top row at `y`.

        - `font`: a `Font`, or a name or a path for one. Without it, ASCII is written in cells of
          8 by 8 pixels.
        - `align`: with "left" the text begins at `x`, with "center" its middle is there, and with
          "right" it ends just before.
        """
        if not isinstance(text, _TEXTS):
            raise TypeError("text must be a string; use str()")
        if font is not None:
            _placer().open_font(font).draw(self, text, x, y, color, align)
            return
        painter = self._paint(x, y)
        if align != "left":
            x = _placer().first_cell(text, x, align)
        painter.begin(color).text(text, x, y, 1)
        painter.finish()

    def pixel(self, x: int, y: int, color: "Color | None" = None) -> "Any":
        """Sets the pixel at `x`, `y` to `color`, or without `color` returns it.

        Outside the picture it does nothing, and returns None. Unlike `matrix[x, y] = color`, it
        builds no tuple.
        """
        try:
            inside = 0 <= x < self.width and 0 <= y < self.height
        except TypeError:
            raise TypeError("x and y must be whole numbers")
        if inside:
            if color is None:
                return self[y * self.width + x]
            self[y * self.width + x] = color
        return None

    def hline(self, x: int, y: int, width: int, color: "Color") -> None:
        """Draws `width` pixels in `color`, from `x`, `y` to the right."""
        self.rect(x, y, width, 1, color, True)

    def vline(self, x: int, y: int, height: int, color: "Color") -> None:
        """Draws `height` pixels in `color`, from `x`, `y` down."""
        self.rect(x, y, 1, height, color, True)

    def fill_rect(self, x: int, y: int, width: int, height: int, color: "Color") -> None:
        """Fills `width` by `height` pixels with `color`, from the top left at `x`, `y`."""
        self.rect(x, y, width, height, color, True)

    def line(self, x1: int, y1: int, x2: int, y2: int, color: "Color") -> None:
        """Draws a line in `color` from `x1`, `y1` to `x2`, `y2`."""
        self._paint(x1, y1, x2, y2).begin(color).line(x1, y1, x2, y2, 1)
        self._painter.finish()

    def rect(
        self, x: int, y: int, width: int, height: int, color: "Color", fill: bool = False
    ) -> None:
        """Draws a rectangle in `color`, `width` by `height`, with its top left at `x`, `y`.

        With `fill` it is solid.
        """
        self._paint(x, y, width, height).begin(color).rect(x, y, width, height, 1, fill)
        self._painter.finish()

    def ellipse(
        self, x: int, y: int, x_radius: int, y_radius: int, color: "Color", fill: bool = False
    ) -> None:
        """Draws an ellipse in `color` about `x`, `y`, with `x_radius` and `y_radius`.

        With `fill` it is solid.
        """
        surface = self._paint(x, y, x_radius, y_radius).begin(color)
        if x_radius or y_radius:
            surface.ellipse(x, y, x_radius, y_radius, 1, fill)
        else:
            surface.rect(x, y, 1, 1, 1, True)  # Older firmware hangs if both radii are 0.
        self._painter.finish()

    def poly(self, x: int, y: int, corners: "Any", color: "Color", fill: bool = False) -> None:
        """Draws a closed polygon in `color`. With `fill` it is solid.

        `corners` is an `array("h")` of each corner's x and y in turn, counted from `x`, `y`.
        """
        if isinstance(corners, _NO_ARRAYS):
            raise TypeError("corners must be an array, such as array('h', [x1, y1, x2, y2])")
        self._paint(x, y).begin(color).poly(x, y, corners, 1, fill)
        self._painter.finish()

    def blit(
        self, image: "Any", x: int = 0, y: int = 0, key: "Color" = -1, palette: "Any" = None
    ) -> None:
        """Draws `image` with its top left at `x`, `y`.

        - `image`: one of the kinds below.
        - `key`: a color that is left out, or -1 for none.
        - `palette`: the color for each value of an image that is no canvas or matrix. Without it,
          the values are RGB565.

        | `image` | works on | `palette` | `key` |
        | --- | --- | --- | --- |
        | a `Canvas` or a matrix | all | none | any color |
        | (buffer, width, height, format) | all; MicroPython from 1.25 | a row of RGB565 | RGB565 |
        | a `framebuf.FrameBuffer` | MicroPython | a row of RGB565 | RGB565 |
        | a `displayio.Bitmap` | CircuitPython | a `displayio.Palette` | 0xRRGGBB |

        A tuple may end in a stride, and its palette is such a tuple too. Its format is framebuf's
        number: 0 to 6 for MONO_VLSB, RGB565, GS4_HMSB, MONO_HLSB, MONO_HMSB, GS2_HMSB and GS8. The
        transparent entries of a `displayio.Palette` are left out, and so is a canvas's white on an
        RGB matrix.
        """
        if isinstance(image, Pixels):
            _placer().paste(self, image, x, y, key, palette)
        elif isinstance(key, int):
            self._paint(x, y).blit(image, x, y, key, palette)
        else:
            raise TypeError("key must be a whole number: one of the image's values, or -1")

    def scroll(self, right: int, down: int) -> None:
        """Moves the picture by `right` and `down` pixels, which may be negative.

        As in framebuf, what it uncovers keeps its old colors.
        """
        width, channels = width_of(self), self._channels
        height = self._count // width
        integer("right", right, -65535, 65535)
        integer("down", down, -65535, 65535)
        size, rows = (width - abs(right)) * channels, height - abs(down)
        if size > 0:
            move = _kernels.load("drawing").move
            self._pull()
            for row in range(rows):
                y = height - 1 - row if down > 0 else row
                to = (y * width + max(right, 0)) * channels
                move(self._buffer, to, to - (down * width + right) * channels, size)
            self._push()
