"""Private. Layouts with one dimension."""

from .._base.checks import flag, integer
from ._base import NOWHERE, Layout, check_source, place_array

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import Any

    from .._pixels import Pixels
    from ._points import Geometry

_int = int  # A board finds a global 5 us sooner than a built-in name.


class Segment(Layout):
    """A part of `strip`.

    - `start`: its first pixel.
    - `count`: how many it has. By default, all that follow.
    - `step`: from one pixel to the next. 2 takes every other.
    """

    def __init__(
        self, strip: "Pixels", start: int, count: "int | None" = None, *, step: int = 1
    ) -> None:
        length = check_source(strip)
        integer("start", start, 0, length - 1)
        integer("step", step, 1, 65535)
        most = (length - start + step - 1) // step
        count = most if count is None else integer("count", count, 1, most)
        super().__init__(count, [(strip, 0, range(start, start + count * step, step))])


class Reversed(Layout):
    """`strip` from its far end."""

    def __init__(self, strip: "Pixels") -> None:
        count = check_source(strip)
        super().__init__(count, [(strip, 0, range(count - 1, -1, -1))])


class Mirrored(Layout):
    """Half as long as `strip`: each pixel lights both halves. Pixel 0 is at the two ends."""

    def __init__(self, strip: "Pixels") -> None:
        length = check_source(strip)
        count = (length + 1) // 2
        # A middle pixel is in the near half only, or each further mirror would double its links.
        far = range(length - 1, count - 1, -1)
        parts = [(strip, 0, range(count)), (strip, 0, far)]
        super().__init__(count, parts if len(far) else parts[:1])


class Joined(Layout):
    """`strips` one after another. It has a white channel only if they all do."""

    def __init__(self, *strips: "Pixels") -> None:
        if not strips:
            raise ValueError("nothing to join; give one strip or more")
        parts, count = [], 0
        for strip in strips:
            length = check_source(strip)
            parts.append((strip, count, range(length)))
            count += length
        super().__init__(count, parts)


class Mapped(Layout):
    """The pixels of `strip` at `indexes`, in that order. An index of `None` has no LED."""

    def __init__(self, strip: "Pixels", indexes: "Iterable[int | None]") -> None:
        last = check_source(strip) - 1
        places = place_array(())
        if indexes is None or isinstance(indexes, (str, int, float)):
            raise TypeError("indexes must be a list of the strip's pixels, such as [2, 0, 1]")
        for index in indexes:
            if len(places) == 65535:
                raise ValueError("too many indexes; the most is 65535")
            places.append(NOWHERE if index is None else integer("index", index, 0, last))
        super().__init__(len(places), [(strip, 0, places)])


class Ring(Layout):
    """`strip` as a circle, on which an index past either end goes round.

    - `start`: the pixel of `strip` at which the circle begins.
    - `reverse`: goes round the other way.
    """

    def __init__(self, strip: "Pixels", start: int = 0, *, reverse: bool = False) -> None:
        count = check_source(strip)
        integer("start", start, 0, count - 1)
        flag("reverse", reverse)
        if reverse:
            head, tail = range(start, -1, -1), range(count - 1, start, -1)
        else:
            head, tail = range(start, count), range(start)
        parts = [(strip, 0, head), (strip, len(head), tail)]
        super().__init__(count, parts if len(tail) else parts[:1])

    def _position(self, index: "Any") -> int:
        if index.__class__ is not _int and not isinstance(index, int):
            if not hasattr(index, "__index__"):
                return super()._position(index)
            index = index.__index__()
        return index % self._count

    def index_at(self, degrees: float) -> int:
        """The index of the pixel that is nearest to an angle of `degrees` from pixel 0."""
        if isinstance(degrees, str) or degrees is None:
            raise TypeError("degrees must be a number")
        return int((degrees % 360 * self._count + 180) // 360) % self._count

    @property
    def points(self) -> "Sequence[tuple[float, ...]]":
        """The (x, y) of each pixel on a circle of radius 1, with pixel 0 at (1, 0)."""
        from ._points import circle

        return circle(self._count)

    def _geometry(self) -> "Geometry":
        """The shape, for patterns. It is computed anew in each call, so that a ring keeps none."""
        from ._points import circle_geometry

        return circle_geometry(self._count)
