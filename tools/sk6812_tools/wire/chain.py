"""A chain of LEDs, as the datasheets describe it."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from sk6812 import variants
from sk6812.variants import Variant

from .edges import Pairing
from .frames import variant_threshold_ns
from .orders import Colors, Framing, GivenOrder

_MOST_PIXELS = 65_535


class Chain:
    """Each pixel keeps the first bits that reach it and passes on the rest; a reset latches.

    A low too short to be a reset does not latch, so the next frame runs on down the chain. A
    pixel that got only some of its bits keeps its color. With `count=None` the chain grows to
    the longest frame, up to 65,535 pixels. `variant` is the part, and `order` replaces its own.

    `colors` has a row of R, G, B(, W) for each pixel, and goes on with cool white and amber if the
    order has them. Every latch replaces it with a new array, and calls `on_latch(time_ns, colors)`
    with the time at which the reset was complete.
    """

    def __init__(
        self,
        count: int | None = None,
        variant: str | Variant = "any",
        order: GivenOrder | None = None,
        on_latch: Callable[[float, Colors], object] | None = None,
    ) -> None:
        if count is not None and not 1 <= count <= _MOST_PIXELS:
            raise ValueError(f"count {count} out of range; use 1 to {_MOST_PIXELS}")
        self.variant = variants.get(variant)
        self._framing = Framing(order or self.variant.order)
        self.order = self._framing.order
        self.on_latch = on_latch
        self.colors: Colors = np.zeros((count or 0, len(self._framing.columns)), np.uint8)
        self.latch_count = 0
        self._room_bits = self._framing.bits(count or _MOST_PIXELS)
        self._threshold_ns = variant_threshold_ns(self.variant)
        self._reset_ns = self.variant.reset_us * 1000
        self._pairing = Pairing()
        self._held = bytearray()  # One byte for each bit since the last latch.
        self._last_fall_ns = -np.inf

    @property
    def holds_a_pixel(self) -> bool:
        """Whether a whole pixel's bits are waiting for a reset."""
        return self._framing.pixels(len(self._held)) > 0

    def feed(self, times_ns: ArrayLike) -> None:
        """Takes the `times_ns` of the next flips of the data line, which starts low."""
        rises, falls = self._pairing.feed(times_ns)
        if rises.size:
            bits = falls - rises > self._threshold_ns
            stops = np.flatnonzero(rises[1:] - falls[:-1] > self._reset_ns) + 1
            first = 0
            for stop in [*stops.tolist(), rises.size]:
                self._stay_low_until(rises[first])
                self._held += bits[first:stop][: self._room_bits - len(self._held)].tobytes()
                self._last_fall_ns = float(falls[stop - 1])
                first = stop
        if self._pairing.open_rise_ns is not None:
            self._stay_low_until(self._pairing.open_rise_ns)

    def advance(self, now_ns: float) -> None:
        """Learns that there was no further flip before `now_ns`."""
        if self._pairing.open_rise_ns is None:
            self._stay_low_until(now_ns)

    def _stay_low_until(self, time_ns: float) -> None:
        if not self._held or time_ns - self._last_fall_ns <= self._reset_ns:
            return
        bits = np.frombuffer(self._held, np.uint8, len(self._held) // 8 * 8)
        fresh = self._framing.to_colors(np.packbits(bits).tobytes())
        self._held = bytearray()
        self.colors = np.concatenate((fresh, self.colors[len(fresh) :]))
        self.latch_count += 1
        if self.on_latch:
            self.on_latch(self._last_fall_ns + self._reset_ns, self.colors)
