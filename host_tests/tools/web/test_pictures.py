"""The frames and the frame rate that go to the page."""

import numpy as np
import pytest

from sk6812_tools.view.shapes import Panel, Shape
from sk6812_tools.web.pictures import Pictures

FIRST, SECOND = Panel(2, "GPIO 2", Shape()), Panel(10, "GPIO 10", Shape())
RED, WHITE = np.array([[255, 0, 0]], np.uint8), np.array([[0, 0, 0, 255]], np.uint8)


def test_shapes_are_sent_when_they_change_and_frames_keep_their_order():
    pictures = Pictures()
    pictures.show(SECOND, 0, WHITE, 1)
    pictures.show(FIRST, 0, RED, 1)
    parts = pictures.take_changes()
    assert [shape["label"] for shape in parts["shapes"]] == ["GPIO 2", "GPIO 10"]
    red, white = {"channels": 3, "levels": "/wAA"}, {"channels": 4, "levels": "AAAA/w=="}
    assert parts["frames"] == [red, white]
    assert pictures.take_changes() == {}
    pictures.show(FIRST, 1, RED, 2)
    assert list(pictures.take_changes()) == ["frames"]
    pictures.remove(FIRST)
    assert pictures.take_changes() == {"shapes": parts["shapes"][1:], "frames": [white]}


@pytest.mark.parametrize("interval_ms", [2, 40, 5000])
def test_the_rate_is_that_of_the_latest_frames_and_falls_to_zero_when_they_stop(interval_ms):
    pictures = Pictures()
    times_ms = [*range(0, 1000, 100), *range(1000, 12_000, interval_ms)]
    for number, time_ms in enumerate(times_ms, 1):
        pictures.show(FIRST, time_ms * 1e6, RED, number)
    assert pictures.fps((time_ms + interval_ms) * 1e6) == pytest.approx(1000 / interval_ms)
    assert pictures.fps((time_ms + 60_000) * 1e6) == 0
