import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from sk6812 import variants
from sk6812_tools.plan import Wiring
from sk6812_tools.plan.power import feed_pixels, pixel_ma

# The sheet: 8 mA for each of R, G and B, 16.5 for W, and 0.29 idle.
PART, COLOR_A, IDLE_A = variants.get("SK6812RGBWP8-BW-A"), 0.0405, 0.00029


def worst_drop_and_current(feeds, amps, ohms_per_pixel):
    """Solves the ladder of resistors by nodal analysis."""
    count = len(amps)
    links = np.diff(np.eye(count), axis=0)
    conductance = links.T @ links / ohms_per_pixel
    conductance[feeds] = np.eye(count)[feeds]
    loads = np.array(amps)
    loads[feeds] = 0
    drops = np.linalg.solve(conductance, loads)
    return drops.max(), np.abs(np.diff(drops)).max(initial=0) / ohms_per_pixel


@given(st.integers(1, 250), st.sampled_from([30, 60, 144]), st.sampled_from([0.2, 0.4, 1, 3]))
def test_full_white_stays_within_half_a_volt_and_three_amps(count, density, ohms):
    feeds = feed_pixels(count, PART, pixel_ma(PART, "GRBW"), Wiring(density, ohms), None)
    drop, amps = worst_drop_and_current(feeds, [COLOR_A + IDLE_A] * count, ohms / density)
    assert drop <= 0.5 and amps <= 3


@given(st.integers(30, 250), st.integers(1, 30), st.floats(0, 1))
def test_under_max_ma_any_lit_run_stays_within_half_a_volt(count, lit, place):
    amps = np.full(count, IDLE_A)
    first = round(place * (count - lit))
    amps[first : first + lit] += COLOR_A
    feeds = feed_pixels(count, PART, pixel_ma(PART, "GRBW"), Wiring(), amps.sum() * 1000)
    assert worst_drop_and_current(feeds, amps, 0.4 / 60)[0] <= 0.5


def test_a_second_feed_comes_only_where_one_would_not_do():
    # 60 pixels: 40.79 mA × 6.67 mΩ × 60 × 61 / 2 = 0.498 V.
    assert feed_pixels(60, PART, pixel_ma(PART, "GRBW"), Wiring(), None) == [0]
    assert feed_pixels(61, PART, pixel_ma(PART, "GRBW"), Wiring(), None) == [0, 60]
    assert feed_pixels(100, PART, pixel_ma(PART, "GRBW"), Wiring(), 500) == [0]
