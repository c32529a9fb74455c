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
_LEAST_PULSE_S = 100e-9  # Anything shorter is ringing or a glitch, which the timing shows.
# Shares of the swing. The gap between them keeps noise on a slow edge from making pulses.
_FALLS_AT, _RISES_AT = 0.4, 0.6
# From the sheets: an input may be 0.5 V above the supply, and is low up to 1.5 V.
_PAST_SUPPLY_V, _MOST_LOW_V = 0.5, 1.5
_LEAST_LOW_V = -0.25  # No driver pulls below ground. This much may be the instrument's offset.
# Where even the weakest pulse holds this share of the high, the edges are not to blame.
_EVEN_SHARE = 0.85


@dataclass(frozen=True)
class Volts:
    """What an oscilloscope saw of a line's levels.

    `low_v` and `high_v` are the medians of its low and its high samples, and `weakest_v` is that
    of the lowest pulse. So overshoot does not count, and a pulse must hold a level for half of its
    width.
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
    is_low = samples_v < low_v + _FALLS_AT * (high_v - low_v)
    # A sample between the two thresholds takes the level of the last clear one.
    last_clear = np.maximum.accumulate(np.where(is_high | is_low, np.arange(samples_v.size), 0))
    levels = is_high[last_clear]
    # This goes by the lower threshold, to include a pulse that is too weak to count as a rise.
    pulses_v = _pulse_medians(samples_v, ~is_low, least_samples=_LEAST_PULSE_S * rate_hz)
    weakest_v = min(pulses_v, default=high_v)
    return levels.view(np.uint8), Volts(*(round(v, 3) for v in (low_v, high_v, weakest_v)))


def _pulse_medians(
    samples_v: NDArray[np.float64], in_pulse: NDArray[np.bool_], least_samples: float
) -> Iterator[float]:
    """Of each pulse that the ends of the record do not cut."""
    flips = np.flatnonzero(in_pulse[1:] != in_pulse[:-1]) + 1
    flips = flips[int(in_pulse[0]) :]
    for rise, fall in zip(flips[::2], flips[1::2], strict=False):
        if fall - rise >= least_samples:
            yield float(np.median(samples_v[rise:fall]))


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
    return not _LEAST_LOW_V <= volts.low_v <= _MOST_LOW_V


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
    elif volts.high_v < variant.vih_v and volts.weakest_v > _EVEN_SHARE * volts.high_v:
        yield (
            f"Low data level: highs reach {volts.high_v:.2f} V, and {needs}. Many strips work "
            "below that, and some then flicker. Use a level shifter, such as a 74AHCT125."
        )
    elif min(volts.high_v, volts.weakest_v) < variant.vih_v:
        yield (
            f"Weak pulses: some hold only {volts.weakest_v:.2f} V, and {needs}. Suspect slow "
            "edges, from a two-way level shifter, a large resistor or a long wire."
        )
