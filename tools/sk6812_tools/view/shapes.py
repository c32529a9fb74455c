"""How the LEDs of one picture are arranged."""

from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..profiles.placement import Placement
from .projection import project


@dataclass(frozen=True)
class Shape:
    """A strip runs to the right and a ring clockwise from the top.

    A matrix starts at the top left and goes row by row. If `serpentine`, every second row runs
    backward. A shape of any kind that has `points` has its LEDs at those instead.
    """

    kind: Literal["strip", "ring", "matrix", "points"] = "strip"
    width: int = 0
    height: int = 0
    serpentine: bool = False
    points: tuple[tuple[float, ...], ...] = ()  # As `place` gives them.
    space: tuple[tuple[float, float, float], ...] = ()  # Of a map in space: as given, with z up.

    @classmethod
    def of_points(cls, points: ArrayLike) -> "Shape":
        """An LED at each (x, y), with y down, or at each (x, y, z), seen from the side, z up."""
        flat, given = project(points), np.array(points, np.float64)
        space = given.tolist() if np.ptp(given, axis=0)[2:].any() else ()
        return cls(
            "points", points=tuple(map(tuple, flat.tolist())), space=tuple(map(tuple, space))
        )

    @classmethod
    def of_placement(cls, placement: Placement) -> "Shape":
        """The shape of a layout's LEDs, in the order in which `placement` lists them."""
        if placement.kind == "matrix":
            return cls("matrix", *placement.size, points=placement.points)
        return replace(cls.of_points(placement.points), kind=placement.kind)

    def count(self, sent: int) -> int:
        """How many LEDs there are to draw, when colors were sent for `sent`."""
        return len(self.points) or self.width * self.height or sent

    def place(self, sent: int, wrap: int) -> NDArray[np.float64]:
        """The x and y of each LED, from 0, with neighbors 1 apart. A strip wraps after `wrap`."""
        if self.points:
            return np.array(self.points, np.float64)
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
