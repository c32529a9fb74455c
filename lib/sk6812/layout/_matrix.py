"""Private. Layouts with two dimensions. Their pixels run in rows from the top left."""

from .._base.checks import flag, integer, width_of
from .._drawable import Drawable, coordinate
from .._indexing import position
from ._base import Layout, check_count, check_source, loops, place_array
from ._lines import Segment

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from .._pixels import Pixels
    from ._base import Color, Part

ORIGINS = ("top-left", "top-right", "bottom-left", "bottom-right")

# A board finds a global much sooner than a built-in name or an inherited method.
_index_of, _plot, _isinstance, _tuple = Drawable._index_of, loops.plot, isinstance, tuple


def _along(x: int, y: int, width: int, height: int, vertical: bool, serpentine: bool) -> int:
    """How far along the wire the cell at `x`, `y` lies, if the wire starts at the top left."""
    if vertical:
        x, y, width = y, x, height
    return y * width + (width - 1 - x if serpentine and y & 1 else x)


class _Grid(Layout, Drawable):
    """A layout in rows, with `width` and `height`. `grid[x, y]` is one pixel."""

    def __init__(self, width: int, height: int, parts: "Sequence[Part]") -> None:
        self.width, self.height = width, height
        super().__init__(width * height, parts)
        # The `_places` for a store by x and y, which goes past `__setitem__`. So there are none if
        # a subclass has its own.
        self._cell_places = self._places if type(self).__setitem__ is loops.store else None

    def pixel(self, x: int, y: int, color: "Color | None" = None) -> "Any":
        if color is None or not _plot(self, x, y, color):
            return Drawable.pixel(self, x, y, color)
        return None

    def _position(self, index: "Any") -> int:
        if _isinstance(index, _tuple):
            index = _index_of(self, index)
            if index < self._count:  # It is, unless a user has assigned `width` or `height`.
                return index
        return position(index, self._count)

    def _home(self) -> "tuple[Pixels, Sequence[int] | None]":
        return (self._first_strip if self._places else self), self._places

    def _exchange(self, start: int, stop: int, outward: bool) -> None:
        loops.transfer(self, self._links, start, stop, outward)

    def row(self, y: int) -> Layout:
        """Row `y`, from the left, as a layout."""
        return Segment(self, coordinate("y", y, self.height) * self.width, self.width)

    def column(self, x: int) -> Layout:
        """Column `x`, from the top, as a layout."""
        return Segment(self, coordinate("x", x, self.width), step=self.width)

    def window(self, x: int, y: int, width: int, height: int) -> "_Grid":
        """The `width` by `height` pixels whose top left is at `x`, `y`, as a matrix."""
        integer("x", x, 0, self.width - 1)
        integer("y", y, 0, self.height - 1)
        integer("width", width, 1, self.width - x)
        integer("height", height, 1, self.height - y)
        places = place_array(range(width * height))
        for i in range(width * height):
            places[i] = (y + i // width) * self.width + x + i % width
        return _Grid(width, height, [(self, 0, places)])

    def __repr__(self) -> str:
        return f"<Matrix of {self.width} by {self.height} pixels>"


def grid_of(strip: "Pixels", width: int, places: "Sequence[int]") -> _Grid:
    """A matrix with the pixels at `places` in `strip`, row by row. A hole is at `NOWHERE`."""
    return _Grid(width, len(places) // width, [(strip, 0, places)])


class Matrix(_Grid):
    """The first `width` * `height` pixels of `strip`, as a picture: `matrix[x, y]`.

    - `serpentine`: every other row, or column, is wired backwards.
    - `vertical`: the wire runs in columns.
    - `origin`: where the wire enters: "top-left", "top-right", "bottom-left" or "bottom-right".
    - `rotate`: turns the picture clockwise by 0, 90, 180 or 270 degrees.
    - `tile`: the (width, height) of each of several equal panels, chained from `origin`.
    - `tile_serpentine`, `tile_vertical`: as `serpentine` and `vertical`, for the chain of panels.

    The attributes `width` and `height` are those of the picture, so a `rotate` of 90 or 270 swaps
    them. x counts from the left and y from the top. With one index, pixels run in rows.

    The drawing methods clip what falls outside.
    """

    def __init__(
        self,
        strip: "Pixels",
        width: int,
        height: int,
        *,
        serpentine: bool = False,
        vertical: bool = False,
        origin: str = "top-left",
        rotate: int = 0,
        tile: "Sequence[int] | None" = None,
        tile_serpentine: bool = False,
        tile_vertical: bool = False,
    ) -> None:
        length = check_source(strip)
        count = integer("width", width, 1, 65535) * integer("height", height, 1, 65535)
        if count > length:
            raise ValueError(f"{width} by {height} needs {count} pixels; the strip has {length}")
        flag("serpentine", serpentine)
        flag("tile_serpentine", tile_serpentine)
        flag("vertical", vertical)
        flag("tile_vertical", tile_vertical)
        if origin not in ORIGINS:
            raise ValueError("unknown origin; use one of " + ", ".join(ORIGINS))
        if rotate not in (0, 90, 180, 270):
            raise ValueError(f"cannot rotate by {rotate!r}; use 0, 90, 180 or 270")
        if tile is None:
            tile = width, height
        if not isinstance(tile, (tuple, list)) or len(tile) != 2:
            raise TypeError("tile must be the (width, height) of one panel")
        across = integer("tile width", tile[0], 1, width)
        down = integer("tile height", tile[1], 1, height)
        if width % across or height % down:
            raise ValueError(f"tiles of {across} by {down} do not fill {width} by {height}")

        turned = rotate in (90, 270)
        mirror_x = (rotate in (90, 180)) != origin.endswith("right")
        mirror_y = (rotate in (180, 270)) != origin.startswith("bottom")
        columns, rows = width // across, height // down
        places = place_array(range(count))
        for i in range(count):
            x, y = (i // height, i % height) if turned else (i % width, i // width)
            x = width - 1 - x if mirror_x else x
            y = height - 1 - y if mirror_y else y
            panel = _along(x // across, y // down, columns, rows, tile_vertical, tile_serpentine)
            inside = _along(x % across, y % down, across, down, vertical, serpentine)
            places[i] = panel * across * down + inside
        if turned:
            width, height = height, width
        super().__init__(width, height, [(strip, 0, places)])

    # Named again, as each class that a board searches in vain adds to the time of a store.
    __setitem__, pixel = _Grid.__setitem__, _Grid.pixel


class Tiled(_Grid):
    """Matrices side by side, each wired in its own way, as one matrix with `width` and `height`.

    `rows` is a list of lists of matrices, from the top left: `Tiled([[a, b], [c, d]])`. Those in a
    row must be equally high, and the rows equally wide.
    """

    def __init__(self, rows: "Sequence[Sequence[_Grid]]") -> None:
        if not isinstance(rows, (tuple, list)) or not rows:
            raise TypeError("Tiled takes a list of rows, such as [[left, right]]")
        parts: "list[Part]" = []
        width = top = 0
        for row in rows:
            if not isinstance(row, (tuple, list)) or not row:
                raise TypeError("Tiled takes a list of rows, such as [[left, right]]")
            if not all(isinstance(panel, _Grid) for panel in row):
                raise TypeError("each tile must be a matrix")
            if not all(width_of(panel) * panel.height == panel._count for panel in row):
                raise ValueError("a tile's width or height was changed; create it anew")
            width = width or sum(panel.width for panel in row)
            height, left = row[0].height, 0
            check_count(width * (top + height))
            for panel in row:
                if panel.height != height:
                    raise ValueError(f"tiles {height} and {panel.height} high share a row")
                for y in range(height):
                    places = range(y * panel.width, (y + 1) * panel.width)
                    parts.append((panel, (top + y) * width + left, places))
                left += panel.width
            if left != width:
                raise ValueError(f"rows are {width} and {left} wide; make them equal")
            top += height
        super().__init__(width, top, parts)
