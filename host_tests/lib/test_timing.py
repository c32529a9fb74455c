import re
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sk6812 import Variant, variants
from sk6812.timing import Timing, solve
from support.datasheets import EVERY_VARIANT, NO_SHEET, VARIANTS

# The least margin at 125 MHz, and at any whole MHz from 48 to 250, as the design gives them.
MARGINS_NS = {
    "any": (46, 31),
    "SK6812": (110, 83),
    "SK6812RGBWP8-BW-A": (96, 80),
    "SK6812MINI-KA-HV": (96, 80),
}


def exact_widths(clock_hz, divider, cycles):
    head, body, tail = (Fraction(count * divider * 10**9, clock_hz) for count in cycles)
    return head, body + tail, head + body, tail


def solved_widths(name, clock_hz):
    timing = solve(variants.get(name), clock_hz)
    assert isinstance(timing.divider, int) and timing.divider >= 1
    assert all(1 <= count <= 16 for count in timing.cycles)
    widths = exact_widths(clock_hz, timing.divider, timing.cycles)
    reported = timing.t0h_ns, timing.t0l_ns, timing.t1h_ns, timing.t1l_ns
    assert reported == pytest.approx(widths, abs=0.002)
    return widths


@pytest.mark.parametrize(("name", "promise"), VARIANTS.items())
def test_every_whole_mhz_has_a_legal_timing(name, promise):
    for mhz in range(48, 251):
        t0h, t0l, t1h, _ = widths = solved_widths(name, mhz * 10**6)
        assert promise.margin(*widths) > 30, mhz
        assert 1200 <= t0h + t0l <= 1250, mhz
        assert t1h > 625, mhz
    assert promise.margin(*solved_widths(name, 125 * 10**6)) >= promise.margin_ns


@pytest.mark.parametrize("name", sorted(EVERY_VARIANT.keys() - {*VARIANTS, *NO_SHEET}))
def test_the_other_parts_are_legal_at_every_whole_mhz_too(name):
    for mhz in range(48, 251):
        assert EVERY_VARIANT[name].allows(*solved_widths(name, mhz * 10**6)), mhz


@pytest.mark.parametrize("least_ns", [1201, 1249, 1250, 1251])
def test_a_least_period_near_1250_ns_leaves_room_for_whole_clocks(least_ns):
    part = Variant("mine", period_ns=(least_ns, None))
    for mhz in (125, 133, 150):
        timing = solve(part, mhz * 10**6)
        assert timing.legal and timing.period_ns >= least_ns


@pytest.mark.parametrize(("name", "expected"), MARGINS_NS.items())
def test_margins_are_those_of_the_design(name, expected):
    margins = {
        mhz: VARIANTS[name].margin(*solved_widths(name, mhz * 10**6)) for mhz in range(48, 251)
    }
    assert (int(margins[125]), int(min(margins.values()))) == expected


def widest_margin(promise, clock_hz):
    """Tries every divider and every count of cycles. Lanes need two for the last phase."""
    best = -1
    for divider in range(1, clock_hz // 3_000_000):
        cycle_ns = divider * 10**9 / clock_hz
        for total in [total for total in range(3, 49) if 1200 <= total * cycle_ns <= 1250]:
            for head, body in product(range(1, 17), repeat=2):
                if 2 <= total - head - body <= 16 and (head + body) * cycle_ns > 625:
                    cycles = head, total - head, head + body, total - head - body
                    best = max(best, promise.margin(*(count * cycle_ns for count in cycles)))
    return best


@given(st.sampled_from([*MARGINS_NS, "SK6812RGBW"]), st.integers(48_000, 300_000))
def test_no_other_divider_and_cycles_give_a_wider_margin(name, khz):
    promise = VARIANTS[name]
    margin = promise.margin(*solved_widths(name, khz * 1000))
    assert float(margin) == pytest.approx(widest_margin(promise, khz * 1000))


def test_a_clock_with_no_legal_timing_names_one_that_would_do():
    with pytest.raises(ValueError, match="no legal any timing at 2000000 Hz; use 48 MHz"):
        solve(variants.get("any"), 2_000_000)
    tight = Variant("tight", t1h_ns=(700, 706))
    with pytest.raises(ValueError, match=r"use \d+ MHz") as caught:
        solve(tight, 48_000_000)
    mhz = int(re.search(r"use (\d+)", str(caught.value))[1])
    assert 700 <= solve(tight, mhz * 10**6).t1h_ns <= 706


def test_limits_that_no_clock_meets_are_called_that():
    with pytest.raises(ValueError, match="no clock from 48 to 250 MHz meets odd"):
        solve(Variant("odd", t0h_ns=(100, 110), t0l_ns=(100, 110)), 125_000_000)


def test_a_one_is_shorter_than_625_ns_only_where_the_sheet_demands_it():
    assert 450 <= solve(Variant("short", t1h_ns=(450, 600)), 125_000_000).t1h_ns <= 600


def test_the_stock_drivers_pulses_are_reported_as_outside():
    stock = Timing(variants.get("SK6812"), 400, 850, 800, 450)
    assert (stock.legal, stock.margin_ns) == (False, -50)
    assert repr(stock).startswith("<Timing OUTSIDE SK6812: zero 400/850 ns, one 800/450 ns")


def test_micropython_solves_as_the_host_does(unix_port):
    printed = unix_port.run(
        "from sk6812 import _pio, variants\n"
        f"for name in {list(MARGINS_NS)}:\n"
        "  for mhz in range(48, 251):\n"
        "    print(_pio.fit(variants.get(name), mhz * 1000000))\n"
    )
    solved = [solve(variants.get(n), mhz * 10**6) for n in MARGINS_NS for mhz in range(48, 251)]
    assert printed.splitlines() == [str((timing.divider, timing.cycles)) for timing in solved]
