"""The simulator's estimate of a frame's time is close to the firmware's."""

import pytest
from benchmarks.estimates import LOOPS, compare, measure

from support.effort import THOROUGH

QUICK = ("own_pio", "integer_hsv", "float_hsv")  # The last runs on CircuitPython.


@pytest.mark.firmware
@pytest.mark.parametrize(
    "loop", [each for each in LOOPS if THOROUGH or each.stem in QUICK], ids=lambda loop: loop.stem
)
def test_a_loop_is_estimated_within_a_small_factor(loop):
    comparison = compare(loop, measure(loop, span_ms=500 if THOROUGH else 0))
    assert comparison.is_within(1.5 if loop.stem in QUICK else 2), comparison
