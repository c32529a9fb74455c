"""Where a layout puts the LEDs of each pin, for drawing them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from sk6812.host import linked_leds, shape_of

from .model import Profile

Led = tuple[int, int]
"""A GPIO, and the number of an LED on it."""
Lanes = Sequence[tuple[int, int]]
"""The GPIO and the length of each line of a strip, in the order of its pixels."""


@dataclass(frozen=True)
class Placement:
    """Each of `leds`, which come in the order of their pins and wires, is at its one of `points`.

    `size` is the width and height of a matrix, and `name` is what a profile calls the layout.
    """

    kind: Literal["ring", "matrix", "points"]
    leds: tuple[Led, ...]
    points: tuple[tuple[float, ...], ...]
    size: tuple[int, int] = (0, 0)
    name: str = field(default="", compare=False)


def placement_of(layout: Any, lanes_of: Callable[[Any], Lanes]) -> Placement | None:
    """None for a layout that is only a line, or has no LED. `lanes_of` is asked of each strip."""
    shape = shape_of(layout)
    if shape is None:
        return None
    kind, points = shape
    lanes: dict[int, Lanes] = {}
    placed = []
    for pixel, strip, index in linked_leds(layout):
        if id(strip) not in lanes:
            lanes[id(strip)] = lanes_of(strip)
        if led := _led_at(index, lanes[id(strip)]):
            placed.append((led, points[pixel]))
    if not placed:
        return None
    leds, places = zip(*sorted(placed), strict=True)
    size = (layout.width, layout.height) if kind == "matrix" else (0, 0)
    return Placement(kind, leds, places, size)


def _led_at(index: int, lanes: Lanes) -> Led | None:
    for pin, count in lanes:
        if index < count:
            return pin, index
        index -= count
    return None


def placements(profile: Profile) -> list[Placement]:
    """Those of the profile's layouts, each after the layouts that it is made of."""
    lanes = {
        id(canvas): list(zip(strip.pins, strip.counts, strict=True))
        for name, strip in profile.all_strips.items()
        if (canvas := profile.canvases.get(name))
    }
    return [
        replace(placement, name=name)
        for name, layout in profile.layouts.items()
        if (placement := placement_of(layout, lambda canvas: lanes[id(canvas)]))
    ]
