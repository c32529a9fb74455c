"""Private. The pulses of `machine.bitstream` on the RP2040, whose loop is too coarse to ignore."""

from .._pio import LEAST_PERIOD_NS
from ..timing import Timing
from .blocking import shortest_one_ns

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..variants import Variant

# In cycles, as counted on emulated firmware. The loop polls its clock every 6, so a high lasts
# 3 and a low 5 more than a multiple of 6. Fetching the next byte adds 32 to a low.
_POLL, _SHORTEST_HIGH, _SHORTEST_LOW, _BYTE_PAUSE = 6, 21, 23, 32


def _around(cycles: float, shortest: int) -> "tuple[int, int]":
    """The two lengths nearest to `cycles` that the loop can make."""
    below = shortest + max(0, int((cycles - shortest) // _POLL)) * _POLL
    return below, below + _POLL


def _best_bit(
    variant: "Variant", high_ns: "tuple[int, int]", low_ns: "tuple[int, int]", cycle_ns: float
) -> "tuple[int, int]":
    """The cycles of a high and a low. Where a limit must give, it is that of the low."""
    least_high, most_high = high_ns[0] / cycle_ns, min(high_ns[1], 2 * high_ns[0] + 300) / cycle_ns
    least_low, most_low = low_ns[0] / cycle_ns, low_ns[1] / cycle_ns - _BYTE_PAUSE
    # The period must reach `least`, and should reach what newer chips need.
    least, wanted = (
        variant.period_ns[0] / cycle_ns,
        max(variant.period_ns[0], LEAST_PERIOD_NS) / cycle_ns,
    )
    found = []
    first = _around(least_high, _SHORTEST_HIGH)[0]
    for high in range(first, max(first, int(most_high)) + _POLL + 1, _POLL):
        high_margin = min(high - least_high, most_high - high)
        middle = least_low + min(high_margin, (most_low - least_low) / 2)
        for low in _around(middle, _SHORTEST_LOW) + _around(wanted - high, _SHORTEST_LOW):
            margin = min(high_margin, low - least_low, most_low - low)
            period = high + low
            needs = min(high_margin, 0), period >= least, margin >= 0, period >= wanted
            found.append((needs, margin, -period, high, low))
    _, _, _, high, low = max(found)
    return high, low


def plan(variant: "Variant", clock_hz: int, request: "Any") -> "tuple[Any, Timing]":
    """The four times to ask for, unless `request` has them already, and the pulses they make."""
    if variant._preferred and not request:
        kept = plan(variant, clock_hz, plan(variant._preferred, clock_hz, None)[0])
        if kept[1].legal:
            return kept
    mhz, cycle_ns = clock_hz // 1_000_000, 1e9 / clock_hz
    if not request:
        one_ns = shortest_one_ns(variant), variant.t1h_ns[1]
        cycles = _best_bit(variant, variant.t0h_ns, variant.t0l_ns, cycle_ns)
        cycles += _best_bit(variant, one_ns, variant.t1l_ns, cycle_ns)  # type: ignore[assignment]
        # A bit comes out 4 to 9 cycles shorter than asked for, so ask for more in each low.
        request = tuple(-(-(n + more) * 1000 // mhz) for n, more in zip(cycles, (0, _POLL) * 2))
    made = []
    for at in (0, 2):
        high, low = (mhz * time // 1000 for time in request[at : at + 2])
        period = (high + low) // _POLL * _POLL - 4
        high = max(high + (_SHORTEST_HIGH - high) % _POLL, _SHORTEST_HIGH)
        made += [high * cycle_ns, max(period - high, _SHORTEST_LOW) * cycle_ns]
    t0h, t0l, t1h, t1l = made
    pause_ns = _BYTE_PAUSE * cycle_ns
    timing = Timing(variant, t0h, t0l, t1h, t1l)
    between_bytes = Timing(variant, t0h, t0l + pause_ns, t1h, t1l + pause_ns)
    timing.margin_ns = min(timing.margin_ns, between_bytes.margin_ns)
    timing.legal = timing.legal and between_bytes.legal
    return request, timing
