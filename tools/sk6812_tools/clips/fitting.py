"""Lays a picture on a matrix or on points: its size, its margins, and the color of each LED."""

import math

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from .pixel_art import Cells, Edges

Size = tuple[int, int]

# Points lie between the cells of a matrix, so they sample a picture that is this much finer.
_FINENESS = 4
_LONGEST_FINE_SIDE = 512
_ON_GRID = 1 / 8  # Points that are all this near to a cell's middle are a matrix with holes.


def _scaled(picture: Size, frame: Size, fit: str, whole: bool = False) -> Size:
    """The size that a `picture` takes in `frame`. With `whole`, it grows only by a whole factor."""
    if fit == "stretch":
        return frame
    choose, to_whole = (min, math.floor) if fit == "contain" else (max, math.ceil)
    factor = choose(frame[0] / picture[0], frame[1] / picture[1])
    if whole and factor > 1:
        factor = to_whole(factor)
    return max(round(picture[0] * factor), 1), max(round(picture[1] * factor), 1)


def find_cells(edges: Edges, frame: Size, fit: str) -> Cells:
    """The picture's true pixels. Art that shows few of them was likeliest made for this `frame`."""

    def if_sure(cells: Cells | None) -> Cells | None:
        """At under twice their size, other cells often fit as well."""
        return cells if cells and not 1 < edges.size[0] / cells.size[0] < 2 else None

    width, height = _scaled(edges.size, frame, fit)
    filling = edges.cells((width, height))
    if cells := if_sure(filling):
        return cells
    evident = edges.evident_cells()
    if evident and edges.shows_all(evident):
        return evident
    half = None if width % 2 or height % 2 else edges.cells((width // 2, height // 2))
    return if_sure(half) or evident or filling or half or edges.whole_cells()


def _laid(picture: Image.Image, size: Size, frame: Size) -> NDArray[np.uint8]:
    """`picture` at `size`, in the middle of a clear `frame`, which crops it if need be."""
    shown = min(size[0], frame[0]), min(size[1], frame[1])
    left, top = (size[0] - shown[0]) // 2, (size[1] - shown[1]) // 2
    box = (
        left * picture.width / size[0],
        top * picture.height / size[1],
        (left + shown[0]) * picture.width / size[0],
        (top + shown[1]) * picture.height / size[1],
    )
    shrinks = size[0] < picture.width or size[1] < picture.height
    # Pillow weighs each color by its alpha when it averages, so a clear pixel adds no tint.
    part = picture.resize(shown, Image.Resampling.BOX if shrinks else Image.Resampling.NEAREST, box)
    laid = Image.new("RGBA", frame)
    laid.paste(part, ((frame[0] - shown[0]) // 2, (frame[1] - shown[1]) // 2))
    return np.array(laid)


class OnMatrix:
    """Fits each frame of a picture that has `edges` to a matrix of `size`."""

    def __init__(self, edges: Edges, size: Size, fit: str) -> None:
        self.work = size[0] * size[1]
        self._frame, self._cells = size, find_cells(edges, size, fit)
        self._size = _scaled(self._cells.size, size, fit, whole=True)

    def colors(self, frame: Image.Image) -> NDArray[np.uint8]:
        """R, G, B and alpha for each LED."""
        return _laid(self._cells.pick(frame), self._size, self._frame).reshape(-1, 4)


class OnPoints:
    """As `OnMatrix`, for the rectangle that holds `points`, which lie about 1 apart."""

    def __init__(self, edges: Edges, points: NDArray[np.float64], fit: str) -> None:
        width, height = size_of(points)
        self._cells = find_cells(edges, (width, height), fit)
        on_grid = bool((np.abs(points - np.rint(points)) <= _ON_GRID).all())
        fine = 1 if on_grid or max(width, height) * _FINENESS > _LONGEST_FINE_SIDE else _FINENESS
        self._frame = width * fine, height * fine
        self._size = _scaled(self._cells.size, self._frame, fit, whole=on_grid)
        self.work = self._frame[0] * self._frame[1]
        # An LED takes the mean of a square about it, unless the picture is coarser than the LEDs.
        across, down = self._cells.size
        side = fine if across * fine > self._size[0] or down * fine > self._size[1] else 1
        corners = np.floor((points + 0.5) * fine - side / 2 + 0.5).astype(int)
        rows, columns = np.divmod(np.arange(side * side), side)
        self._x = (corners[:, :1] + columns).clip(0, self._frame[0] - 1)
        self._y = (corners[:, 1:] + rows).clip(0, self._frame[1] - 1)

    def colors(self, frame: Image.Image) -> NDArray[np.uint8]:
        """R, G, B and alpha for each LED."""
        laid = _laid(self._cells.pick(frame), self._size, self._frame)
        squares = Image.fromarray(laid[self._y, self._x])  # A row for each LED.
        return np.array(squares.resize((1, squares.height), Image.Resampling.BOX)).reshape(-1, 4)


def size_of(points: NDArray[np.float64]) -> Size:
    """That of the matrix that would hold `points`."""
    width, height = np.floor(points.max(axis=0) + 1.5)
    return int(width), int(height)
