"""How the LEDs of one chain are arranged."""

import re
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..errors import InputError
from .projection import project

SHAPE_HELP = "How the LEDs are arranged: strip, ring, or a matrix such as 16x8 or 16x8-serpentine."

_LONGEST_SIDE = 256
_MATRIX = re.compile(
    r"(?:matrix[\s:,=-]*)?([0-9]{1,9})\s*[x×*]\s*([0-9]{1,9})(?:[\s:,-]*(serpentine|zigzag))?"
)


@dataclass(frozen=True)
class Shape:
    """A strip runs to the right and a ring clockwise from the top.

    A matrix starts at the top left and goes row by row. If `serpentine`, every second row runs
    backward. `of_points` makes any other shape.
    """

    kind: Literal["strip", "ring", "matrix", "points"] = "strip"
    width: int = 0
    height: int = 0
    serpentine: bool = False
    points: tuple[tuple[float, float], ...] = ()  # As `place` gives them.
    space: tuple[tuple[float, float, float], ...] = ()  # Of a map in space: as given, with z up.

    @classmethod
    def of_points(cls, points: ArrayLike) -> "Shape":
        """An LED at each (x, y), with y down, or at each (x, y, z), seen from the side, z up."""
        flat, given = project(points), np.array(points, np.float64)
        space = given.tolist() if np.ptp(given, axis=0)[2:].any() else ()
        return cls(
            "points", points=tuple(map(tuple, flat.tolist())), space=tuple(map(tuple, space))
        )

    def count(self, sent: int) -> int:
        """How many LEDs there are to draw, when colors were sent for `sent`."""
        return {"matrix": self.width * self.height, "points": len(self.points)}.get(self.kind, sent)

    def place(self, sent: int, wrap: int) -> NDArray[np.float64]:
        """The x and y of each LED, from 0, with neighbors 1 apart. A strip wraps after `wrap`."""
        if self.kind == "points":
            return np.array(self.points)
        index = np.arange(self.count(sent))
        if self.kind == "ring" and sent > 1:
            angle = 2 * np.pi * index / sent
            points = np.column_stack((np.sin(angle), -np.cos(angle))) / (2 * np.sin(np.pi / sent))
            return points - points.min(axis=0)
        row, column = np.divmod(index, self.width if self.kind == "matrix" else wrap)
        if self.serpentine:
            column = np.where(row % 2, self.width - 1 - column, column)
        return np.column_stack((column, row)).astype(np.float64)


class Panel(NamedTuple):
    """LEDs that are drawn together. Panels come in the order of their `pin`."""

    pin: int
    label: str
    shape: Shape


def panel_of(pin: int | Panel, shape: Shape) -> Panel:
    """A pin's own panel, which has `shape`, or else the panel that is given."""
    return pin if isinstance(pin, Panel) else Panel(pin, f"GPIO {pin}", shape)


def parse_shape(shape: str | Shape) -> Shape:
    """Reads "strip", "ring", "16x8" or "16x8-serpentine", in any letter case."""
    if isinstance(shape, Shape):
        return shape
    text = shape.strip().lower()
    if text in ("strip", "ring"):
        return Shape("ring" if text == "ring" else "strip")
    match = _MATRIX.fullmatch(text)
    if not match:
        raise InputError(
            f"unknown shape {shape!r}; use strip, ring, or a matrix such as 16x8 or 16x8-serpentine"
        )
    width, height = int(match[1]), int(match[2])
    if not (0 < width <= _LONGEST_SIDE and 0 < height <= _LONGEST_SIDE):
        raise InputError(f"cannot draw {width}x{height}; use sides of 1 to {_LONGEST_SIDE}")
    return Shape("matrix", width, height, serpentine=bool(match[3]))
