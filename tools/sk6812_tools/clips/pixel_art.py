"""Finds the cells of pixel art that was saved enlarged, from where its colors change."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image

_MOST_CELLS = 1024  # Along the longer side.
# Where an enlargement is not whole, programs put a border at the nearest pixel, or at the one
# before or after it.
_ROUNDINGS = (0.0, -0.4999, 0.4999)
_MOST_MISFIT = 1.5  # In pixels. One factor must explain both sides, but for the rounding of each.
# Many a small sprite would pass for a smaller one that was enlarged. So the odds against luck must
# be this high, or else the art must be dense: nearly every border shows.
_ODDS = 100
_DENSE, _LEAST_DENSE_CELLS = 0.85, 8
_LEAST_FACTOR = 1.2


class Cells(NamedTuple):
    """For each column and each row of cells, one of the picture's that shows it."""

    columns: NDArray[np.intp]
    rows: NDArray[np.intp]

    @property
    def size(self) -> tuple[int, int]:
        return len(self.columns), len(self.rows)

    def pick(self, frame: Image.Image) -> Image.Image:
        """`frame` with one pixel for each cell."""
        if frame.size == self.size:
            return frame
        return Image.fromarray(np.asarray(frame)[np.ix_(self.rows, self.columns)])


def _starts(edges: NDArray[np.intp], length: int, count: int) -> NDArray[np.intp] | None:
    """A pixel for each of `count` equal cells in `length`, or None if an edge is inside a cell."""
    if not len(edges) < count <= length:
        return None
    factor = length / count
    for rounding in _ROUNDINGS:
        borders = np.rint((edges - rounding) / factor)
        are_near = np.abs(edges - rounding - borders * factor) <= 0.500001
        if are_near.all() and (np.diff(borders, prepend=0, append=count) > 0).all():
            return np.append(0, edges)[np.searchsorted(borders, np.arange(count), "right")]
    return None


class Edges:
    """The columns and the rows that differ from the one before, in any of `frames`."""

    def __init__(self, frames: Iterable[Image.Image]) -> None:
        across = down = np.zeros(1, bool)
        for frame in frames:
            self.size = frame.size
            pixels = np.asarray(frame)
            colors = pixels.view(np.uint32)[..., 0] * (pixels[..., 3] > 0)  # Clear has no color.
            across = across | (colors[:, 1:] != colors[:, :-1]).any(axis=0)
            down = down | (colors[1:] != colors[:-1]).any(axis=1)
            if across.all() and down.all():
                break
        self._x, self._y = np.flatnonzero(across) + 1, np.flatnonzero(down) + 1
        self._distinct = len(np.union1d(self._x, self._y))

    def cells(self, size: tuple[int, int]) -> Cells | None:
        """The cells, if the picture could be an enlargement of one of `size`."""
        columns = _starts(self._x, self.size[0], size[0])
        rows = None if columns is None else _starts(self._y, self.size[1], size[1])
        return None if columns is None or rows is None else Cells(columns, rows)

    def evident_cells(self) -> Cells | None:
        """The fewest square cells that fit, if too many edges lie on their borders for luck."""
        longer = max(self.size)
        for count in range(1, min(int(longer / _LEAST_FACTOR), _MOST_CELLS) + 1):
            factor = longer / count
            width, height = (max(round(side / factor), 1) for side in self.size)
            misfit = max(abs(self.size[0] - width * factor), abs(self.size[1] - height * factor))
            if misfit < _MOST_MISFIT and self._would_be_evident(width, height, factor):
                cells = self.cells((width, height))
                if cells:
                    return cells
        return None

    def _would_be_evident(self, width: int, height: int, factor: float) -> bool:
        # By luck, one edge in `factor` lies on a border, and each smaller count had its chance.
        count = max(width, height)
        if self._distinct * math.log(factor) >= math.log(count * _ODDS):
            return True
        shown = len(self._x) + len(self._y)
        return count >= _LEAST_DENSE_CELLS and shown >= _DENSE * (width + height - 2)

    def shows_all(self, cells: Cells) -> bool:
        """Whether every border between `cells` is an edge."""
        return cells.size == (len(self._x) + 1, len(self._y) + 1)

    def whole_cells(self) -> Cells:
        """The largest squares of whole pixels that have one color each. They may be pixels."""
        side = math.gcd(*self.size, *self._x, *self._y)
        return Cells(np.arange(0, self.size[0], side), np.arange(0, self.size[1], side))
