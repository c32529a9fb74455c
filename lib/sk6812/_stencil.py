"""Private. The painter on MicroPython, which draws with `framebuf`.

`framebuf` has no format with 24-bit colors. So a shape is drawn on a stencil, and the pixels that
it covers then get the true color.
"""

from . import _kernels
from ._base.checks import width_of
from ._pixels import Pixels

try:
    from framebuf import RGB565, FrameBuffer
except ImportError:
    raise ImportError("this firmware has no framebuf to draw with; set matrix[x, y] instead")

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .color import Color

_SEQUENCES = tuple, list  # Written inside a function, the tuple would be allocated in every call.
_loops = _kernels.load("drawing")


def _check_picture(name: str, picture: "Any") -> None:
    """From MicroPython 1.25, a picture may also be (buffer, width, height, format[, stride])."""
    if isinstance(picture, FrameBuffer):
        return
    is_parts = isinstance(picture, _SEQUENCES) and 4 <= len(picture) <= 5
    if not (is_parts and isinstance(picture[1], int)):
        kinds = "a Canvas, a matrix or a FrameBuffer" if name == "image" else "a FrameBuffer"
        raise TypeError(f"{name} must be {kinds}, not {type(picture).__name__}")


class Stencil:
    """Draws on one matrix or canvas. Draw a shape between `begin` and `finish`."""

    def __init__(self, matrix: "Any") -> None:
        self._matrix = matrix
        self._ink = Pixels(1, matrix._channels)
        self._data = bytearray(2 * matrix._count)
        width = width_of(matrix)
        self._frame = FrameBuffer(self._data, width, matrix._count // width, RGB565)

    def begin(self, color: "Color") -> "Any":
        """Notes `color`, and returns an empty `FrameBuffer` on which to draw with the color 1."""
        self._ink[0] = color
        self._frame.fill(0)
        return self._frame

    def finish(self) -> None:
        """Gives the noted color to the pixels that were drawn on the stencil."""
        matrix = self._matrix
        matrix._pull()
        _loops.stamp(matrix._buffer, self._data, self._ink._buffer, matrix._channels, matrix._count)
        matrix._push()

    def blit(self, image: "Any", x: int, y: int, key: int, palette: "Any") -> None:
        """Draws the image on the stencil, and copies the colors that land there to the matrix."""
        _check_picture("image", image)
        if palette is not None:
            _check_picture("palette", palette)
        matrix, frame = self._matrix, self._frame
        matrix._pull()
        # A pixel that still has the background is taken as not drawn. The image may contain that
        # color too, so a second pass with another background picks those pixels up.
        for background in (0, 0xFFFF):
            frame.fill(background)
            frame.blit(image, x, y, key, palette)
            _loops.expand(matrix._buffer, self._data, background, matrix._channels, matrix._count)
        matrix._push()
