"""A recorder for one pin."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from sk6812.variants import Variant

from .checker import check
from .edges import Edges, Times, as_times
from .frames import Frame, decode
from .orders import GivenOrder
from .report import Report


class Probe:
    """Keeps every flip of a pin that starts low. `now_ns` returns the present time.

    Each read calls `now_ns` first, so a source may deliver its waiting flips from there.
    """

    def __init__(self, now_ns: Callable[[], float]) -> None:
        self._now_ns = now_ns
        self._batches: list[Times] = []
        self._first_level = self._level = 0
        self._start_ns = self._known_ns = float(now_ns())

    def feed(self, times_ns: ArrayLike) -> None:
        """Takes the `times_ns` of the next flips, in order."""
        times = as_times(times_ns, self._batches[-1][-1] if self._batches else -np.inf)
        if times.size:
            self._batches.append(times)
            self._level ^= times.size % 2

    def advance(self, now_ns: float) -> None:
        """Learns that there was no further flip before `now_ns`."""
        self._known_ns = max(self._known_ns, now_ns)

    def clear(self) -> None:
        """Forgets all that came before now."""
        self._start_ns = self._known_ns = float(self._now_ns())
        self._first_level = self._level
        self._batches = []

    @property
    def level(self) -> int:
        """The pin's present level."""
        self._now_ns()
        return self._level

    @property
    def edges(self) -> Edges:
        """The recording so far."""
        end_ns = max(self._now_ns(), self._known_ns)
        if len(self._batches) > 1:
            self._batches = [np.concatenate(self._batches)]
        times = self._batches[0] if self._batches else ()
        return Edges(times, self._first_level, self._start_ns, end_ns)

    @property
    def frames(self) -> list[bytes]:
        """The wire bytes of each frame, one that is still going out included."""
        return [frame.data for frame in self.decode()]

    def decode(self) -> list[Frame]:
        """The frames, with their times and pulses."""
        return decode(self.edges)

    def check(self, variant: str | Variant = "any", order: GivenOrder | None = None) -> Report:
        """Judges the recording against `variant`. `order` is as for `check`."""
        return check(self.edges, variant, order)
