"""The voltages that a board's ADCs measure, as levels from 0 to 1, which is full scale."""

from bisect import bisect_right
from collections.abc import Sequence

from .clock import Clock

Source = int | str
"""A GPIO number, or the name of an input that has no GPIO."""


class Trace:
    """Straight lines through `points`, each a time in ns and a level. It is flat beyond them."""

    def __init__(self, points: Sequence[tuple[float, float]]) -> None:
        self._times_ns = [time_ns for time_ns, _ in points]
        self._levels = [level for _, level in points]

    def level_at(self, time_ns: float) -> float:
        times, levels = self._times_ns, self._levels
        after = bisect_right(times, time_ns)
        if after in (0, len(times)):
            return levels[max(0, after - 1)]
        share = (time_ns - times[after - 1]) / (times[after] - times[after - 1])
        return levels[after - 1] + share * (levels[after] - levels[after - 1])


class AnalogInput:
    """One input of an ADC. It rests at half scale, as a knob in the middle does."""

    def __init__(self, clock: Clock) -> None:
        self.trace = Trace([(0, 0.5)])
        self.is_open = False
        """Whether the script has set it up."""
        self._clock = clock

    @property
    def level(self) -> float:
        return self.trace.level_at(self._clock.now_ns)

    def convert(self, bits: int) -> int:
        """One reading of a converter with that many `bits`."""
        self._clock.poll()
        return min(int(self.level * (1 << bits)), (1 << bits) - 1)
