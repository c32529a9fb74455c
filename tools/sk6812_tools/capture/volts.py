"""A line's voltage: from samples to highs and lows, and whether a part can read those highs."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sk6812.variants import Variant

from ..wire.report import Verdict

# A 3.3 V line still counts as data through a 10x probe that the oscilloscope takes for 1x.
_LEAST_SWING_V = 0.25
# Noise alone, split in the middle, has a swing of 1.4 times its usual step from sample to sample.
_LEAST_SWING_IN_STEPS = 3
# Extremes that last no longer than one zero's high, all together, are spikes.
_SPIKES_S = 200e-9
# Shares of the swing. The gap between them keeps noise on a slow edge from making pulses.
_FALLS_AT, _RISES_AT = 0.4, 0.6
# From the sheets: an input may be 0.5 V outside the supply, and is low up to 1.5 V.
_PAST_SUPPLY_V, _MOST_LOW_V = 0.5, 1.5


@dataclass(frozen=True)
class Volts:
    """What an oscilloscope saw of a line's levels.

    `low_v` and `high_v` are the medians of its low and its high samples, so that overshoot does
    not count. `weakest_v` is the peak of the lowest pulse.
    """

    low_v: float
    high_v: float
    weakest_v: float

    def verdict(self, variant: Variant) -> Verdict:
        """Whether every high reaches the `vih_v` of `variant`.

        Levels that no working line has make it inconclusive: the oscilloscope is then set wrong.
        """
        if _is_off_ground(self) or _is_past_supply(self, variant):
            return "inconclusive"
        return "pass" if min(self.high_v, self.weakest_v) >= variant.vih_v else "fail"


def digitize(
    samples_v: NDArray[np.float64], rate_hz: float
) -> tuple[NDArray[np.uint8], Volts] | None:
    """A 0 or 1 for each sample, and the line's levels. None for a line that carries only noise."""
    found = _two_levels(samples_v, int(min(_SPIKES_S * rate_hz, samples_v.size // 100)))
    if found is None:
        return None
    low_v, high_v = found
    is_high = samples_v > low_v + _RISES_AT * (high_v - low_v)
    is_clear = is_high | (samples_v < low_v + _FALLS_AT * (high_v - low_v))
    # A sample between the two thresholds takes the level of the last clear one.
    last_clear = np.maximum.accumulate(np.where(is_clear, np.arange(is_clear.size), 0))
    levels = is_high[last_clear]
    rises = np.flatnonzero(levels[1:] > levels[:-1]) + 1
    # From one rise to the next there is one pulse. The end of the record may cut the last short.
    peaks = np.maximum.reduceat(samples_v, rises)[: rises.size - int(levels[-1])]
    weakest_v = float(peaks.min()) if peaks.size else high_v
    return levels.view(np.uint8), Volts(*(round(v, 3) for v in (low_v, high_v, weakest_v)))


def _two_levels(samples_v: NDArray[np.float64], spikes: int) -> tuple[float, float] | None:
    """A line may idle for all but a thousandth of a record, so no percentile finds its high."""
    ends = [spikes, samples_v.size - 1 - spikes]
    bottom_v, top_v = np.partition(samples_v, ends)[ends]
    if top_v - bottom_v < _LEAST_SWING_V:
        return None
    is_upper = samples_v > (bottom_v + top_v) / 2
    low_v, high_v = float(np.median(samples_v[~is_upper])), float(np.median(samples_v[is_upper]))
    step_v = float(np.median(np.abs(np.diff(samples_v))))
    is_data = high_v - low_v >= max(_LEAST_SWING_V, _LEAST_SWING_IN_STEPS * step_v)
    return (low_v, high_v) if is_data else None


def _is_off_ground(volts: Volts) -> bool:
    return not -_PAST_SUPPLY_V <= volts.low_v <= _MOST_LOW_V


def _is_past_supply(volts: Volts, variant: Variant) -> bool:
    return volts.high_v > variant.supply_v[1] + _PAST_SUPPLY_V


def level_causes(volts: Volts, variant: Variant) -> Iterator[str]:
    """Why the levels do not pass, in the form of `likely_causes`."""
    needs = f"the part needs {variant.vih_v:g} V"
    if _is_off_ground(volts):
        yield (
            f"Lows off ground: the line rests at {volts.low_v:.2f} V. Set the channel to DC "
            "coupling, and join the grounds of the probe, the board and the strip."
        )
    elif _is_past_supply(volts, variant):
        yield (
            f"Highs past the supply: {volts.high_v:.2f} V would harm the part. Check the probe's "
            "1x or 10x setting, and that the file holds volts."
        )
    elif volts.high_v < min(variant.vih_v, 1):
        yield (
            f"Tiny highs: they reach {volts.high_v:.2f} V, and {needs}. The probe may be at 10x "
            "where the oscilloscope expects 1x."
        )
    elif volts.high_v < variant.vih_v:
        yield (
            f"Low data level: highs reach {volts.high_v:.2f} V, and {needs}. Many strips work "
            "below that, and some then flicker. Use a level shifter, such as a 74AHCT125."
        )
    elif volts.weakest_v < variant.vih_v:
        yield (
            f"Weak pulses: some peak at only {volts.weakest_v:.2f} V, and {needs}. Suspect slow "
            "edges, from a two-way level shifter, a large resistor or a long wire."
        )
