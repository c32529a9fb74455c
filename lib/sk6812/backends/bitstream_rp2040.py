"""The pulses of `machine.bitstream` on the RP2040, whose loop is too coarse to ignore."""

from ..timing import Timing
from .blocking import shortest_one_ns

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..variants import Variant

# In cycles, as counted on emulated firmware. The loop polls its clock every 6, so a high lasts
# 3 and a low 5 more than a multiple of 6. Fetching the next byte adds 32 to a low.
_POLL, _SHORTEST_HIGH, _SHORTEST_LOW, _BYTE_PAUSE = 6, 21, 23, 32


def _best_bit(
    variant: "Variant", high_ns: "tuple[int, int]", low_ns: "tuple[int, int]", cycle_ns: float
) -> "tuple[int, int]":
    """The cycles of a high and a low. Where a limit must give, it is that of the low."""
    least, most = variant.period_ns
    pause_ns = _BYTE_PAUSE * cycle_ns
    longest = int(min(most, max(1300, least + least // 4)) / cycle_ns)
    best = None
    for high in range(_SHORTEST_HIGH, max(longest - _SHORTEST_LOW, _SHORTEST_HIGH) + 1, _POLL):
        high_margin = min(high * cycle_ns - high_ns[0], high_ns[1] - high * cycle_ns)
        if best and best[0][0] >= 0 > high_margin:
            break
        for low in range(_SHORTEST_LOW, max(longest - high, _SHORTEST_LOW) + 1, _POLL):
            period_ns, width = (high + low) * cycle_ns, low * cycle_ns
            margin = min(high_margin, width - low_ns[0], low_ns[1] - width - pause_ns)
            # Newer chips sold under an old name need a period of 1200 ns.
            needs = (min(high_margin, 0), period_ns >= least, margin >= 0, period_ns >= 1200)
            if not best or (needs, margin) > best[:2]:
                best = needs, margin, (high, low)
    return best[2]  # type: ignore[index]


def plan(variant: "Variant", clock_hz: int, request: "Any") -> "tuple[Any, Timing]":
    """The four times to ask for, unless `request` has them already, and the pulses they make."""
    mhz, cycle_ns = clock_hz // 1_000_000, 1e9 / clock_hz
    if not request:
        one_ns = shortest_one_ns(variant), variant.t1h_ns[1]
        cycles = _best_bit(variant, variant.t0h_ns, variant.t0l_ns, cycle_ns)
        cycles += _best_bit(variant, one_ns, variant.t1l_ns, cycle_ns)  # type: ignore[assignment]
        # A bit comes out 4 to 9 cycles shorter than asked for.
        request = tuple(-(-(n + more) * 1000 // mhz) for n, more in zip(cycles, (0, 6, 0, 6)))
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
