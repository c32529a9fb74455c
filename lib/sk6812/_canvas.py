"""Private. `draw.Canvas`, in a module of its own so that `Layers` loads none of `draw`'s code."""

from ._base.checks import integer
from ._drawable import Drawable
from ._pixels import Pixels

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Canvas(Drawable):
    """Pixels of the same shape as `strip` with no LEDs behind them, to draw on as on a matrix.

    It has the `channels`, `width` and `height` of `strip`. One that is no matrix counts as one row.
    Effects and patterns see on it the points of a `Points` or a `Ring` too.

    With `width` or `height`, it is a plain rectangle of that size, and has no points.
    """

    def __init__(
        self, strip: Pixels, *, width: "int | None" = None, height: "int | None" = None
    ) -> None:
        count = checked(strip)._count
        self.width = getattr(strip, "width", count)
        self.height = getattr(strip, "height", 1)
        if width is not None or height is not None:
            self.width = integer("width", self.width if width is None else width, 1, 65535)
            self.height = integer("height", self.height if height is None else height, 1, 65535)
            count = self.width * self.height
            if count > 65535:
                raise ValueError(f"a canvas of {count} pixels; use at most 65535")
        elif hasattr(strip, "_geometry"):
            self._shaped: "Any" = strip
            self._geometry = strip._geometry
            self._is_scattered = getattr(strip, "_is_scattered", False)
        super().__init__(count, strip._channels)

    @property
    def points(self) -> "Any":
        """The `points` of the `Points` or the `Ring` whose shape it has."""
        return self._shaped.points

    def __getitem__(self, index: "Any") -> "Any":
        return super().__getitem__(self._index_of(index) if isinstance(index, tuple) else index)

    def _assign(self, index: "Any", color: "Any") -> None:
        if isinstance(index, tuple):
            self[self._index_of(index)] = color
        else:
            super()._assign(index, color)


def checked(strip: Pixels) -> Pixels:
    if not isinstance(strip, Pixels):
        raise TypeError("draw on a Strip, a Parallel, a layout or a Canvas")
    return strip
