"""Learns where a script's layouts put its LEDs, by wrapping the constructor that they all share.

So the library needs no hook, and a board pays nothing for the picture.
"""

import functools
from collections.abc import Callable
from typing import Any

from sk6812.host import LAYOUT_MODULE, strip_lanes

from ..profiles.placement import Lanes, Placement, placement_of
from .simulator import Simulator


def watch(sim: Simulator, on_placement: Callable[[Placement], object]) -> None:
    """Reports each matrix, ring and set of points that the board makes from now on."""

    def wrap(name: str, module: Any) -> None:
        if name != LAYOUT_MODULE:
            return
        plain = module.Layout.__init__

        @functools.wraps(plain)
        def init(layout: Any, *arguments: Any, **options: Any) -> None:
            plain(layout, *arguments, **options)
            if placement := placement_of(layout, functools.partial(_lanes, sim)):
                on_placement(placement)

        module.Layout.__init__ = init

    sim.importer.on_import.append(wrap)


def _lanes(sim: Simulator, strip: Any) -> Lanes:
    try:
        return [(sim.platform.pin_number(pin), count) for pin, count in strip_lanes(strip)]
    except (TypeError, ValueError):  # The strip was given an SPI bus, which owns the pin.
        [(bus, count)] = strip_lanes(strip)
        return [(line.number, count) for line in sim.pins.lines.values() if line.owner is bus]
