"""The LEDs that a clip is made for."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sk6812.host import NOWHERE, front_view, link_count, linked_leds


@dataclass(frozen=True, eq=False)
class Target:
    """A strip, a layout or a canvas, as `pixels` that drive no pin.

    `map_leds` is for a map that numbers its LEDs: the LED of each pixel, or `NOWHERE`.
    """

    pixels: Any
    map_leds: NDArray[np.uint16] | None = None

    @property
    def count(self) -> int:
        return len(self.pixels)

    @property
    def size(self) -> tuple[int, int]:
        """Its width and height. What is no matrix is one row."""
        width = getattr(self.pixels, "width", self.count)
        return width, self.count // width

    def suits(self, width: int, height: int) -> bool:
        """Whether a clip of that size fills it. A board has points sample any picture."""
        if height == 1:
            return width == self.count
        return (width, height) == self.size or self.points is not None

    @cached_property
    def signature(self) -> object:
        """Equal for targets that get the same clip of any file."""
        points = None if self.points is None else self.points.tobytes()
        return self.size, self.pixels.channels, points, self.wire_places.tobytes()

    @cached_property
    def points(self) -> NDArray[np.float64] | None:
        """On a `Points` layout, each LED's x and y from the front, with neighbors about 1 apart."""
        view = front_view(self.pixels)
        return None if view is None else np.array(view)

    @cached_property
    def wire_places(self) -> NDArray[np.int64]:
        """How far along the wire each pixel's LED is, or -1 if it has none.

        A line is taken as it is: whoever reverses or joins strips has said what the order is.
        """
        if self.map_leds is not None:
            return np.where(self.map_leds == NOWHERE, -1, self.map_leds.astype(np.int64))
        if not (hasattr(self.pixels, "width") and link_count(self.pixels)):
            return np.arange(self.count)
        strips: dict[int, list[tuple[int, int]]] = {}
        for pixel, strip, led in linked_leds(self.pixels):
            strips.setdefault(id(strip), []).append((led, pixel))
        places, first = np.full(self.count, -1), 0
        for pairs in strips.values():
            pairs.sort()
            for led, pixel in pairs:
                if places[pixel] < 0:  # A mirrored pixel has two LEDs, and follows the first.
                    places[pixel] = first + led - pairs[0][0]
            first = int(places.max()) + 1
        return places
