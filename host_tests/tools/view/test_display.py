import numpy as np
import pytest

from sk6812_tools.view.display import Display


@pytest.mark.parametrize(("period_ns", "pins"), [(1250, [2]), (50_000, [])])
def test_pixels_that_never_latch_are_judged_and_a_dimmed_light_is_not(period_ns, pins):
    rises = np.arange(100) * period_ns
    times = np.column_stack((rises, rises + period_ns / 4)).ravel()
    display = Display(lambda: times[-1])
    display.attach(lambda _, listener: listener.feed(times), 2)
    assert list(display.reports()) == pins
