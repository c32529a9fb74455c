"""Motion stays true however long a pattern runs, and `p.clock` changes pace without a jump."""

import ast

import numpy as np
import pytest

from support import float_patterns
from support.pattern_pairs import (
    compiled,
    float_picture,
    gaps,
    matrix,
    picture,
    source,
    worst_gap,
)

YEAR_MS = 365 * 86_400_000
PLACES = float_patterns.grid(7, 5)
ENDLESS = [
    "hsv(p.x * 100 + p.t * 36 * p.speed, 1, sin(p.y * 8 - p.t * 1.3) / 2 + 0.5)",
    "rgb(wave(p.t / 7 + p.x), triangle(p.t * 0.31 - p.y), cos(p.clock(p.speed) * 5))",
    "rgb(noise(p.x * 3, p.t * 0.4), noise(p.t), noise(p.x, p.y, -p.t / 3))",
    "rgb((p.t + p.x) % 3 / 3, p.t % 0.7, floor(p.t / 5) % 4 / 3)",
    "rgb(random(p.index, floor(p.t)), p.t // 60 % 2, min(p.t / 10, 1))",
    "rgb(wave(abs(p.t - 5) / 3), wave(max(p.t, 2) / 5), p.t > 30)",
    "rgb(p.t % 86400 / 86400, (p.t + 70000) % 86400 > 64800, p.t * 1000 % 20000 < 3000)",
]


@pytest.mark.parametrize("body", ENDLESS)
@pytest.mark.parametrize("start_ms", [0, 15_900, -40_000, YEAR_MS, 10 * YEAR_MS])
def test_the_picture_is_that_of_double_floats_at_any_age(body, start_ms):
    times_ms = [start_ms + 53 + 41 * frame for frame in range(5)]
    assert worst_gap(source(body, "speed=1.37"), times_ms) <= 2


def test_a_pace_for_each_pixel_is_as_smooth_after_a_year():
    effect = compiled("rgb(wave(p.t * (0.2 + p.x * 0.3)), 0, 0)")(matrix(9, 1))
    for start_ms in (0, YEAR_MS - 9000):  # Both cross the end of an epoch.
        frames = [picture(effect, start_ms + 20 * frame) for frame in range(1000)]
        for index, pace in ((0, 0.2), (3, 0.3125), (8, 0.5)):
            reds = [frame[index][0] for frame in frames]
            steepest = 255 * 3.1416 * pace * 0.02
            assert np.abs(np.diff(reds)).max() == pytest.approx(steepest, abs=1)
            assert (min(reds), max(reds)) == (0, 255)


@pytest.mark.parametrize("time_ms", [700, 3_600_000, YEAR_MS + 700])
def test_the_fraction_of_a_pace_for_each_pixel_never_sticks(time_ms):
    turns = "(p.t * (0.5 + p.x) + p.y)"
    by_floor = compiled(f"rgb(({turns} - floor{turns}) * p.y, 0, 0)")(matrix())
    by_modulo = compiled(f"rgb({turns} % 1 * p.y, 0, 0)")(matrix())
    assert max(gaps(picture(by_floor, time_ms), picture(by_modulo, time_ms))) <= 1


def test_a_frame_does_not_depend_on_the_frames_before_it():
    kind = compiled(ENDLESS[0], "speed=1")
    used = kind(matrix())
    for time_ms in (90_000, 5, YEAR_MS, 16_000, 15_999, -1, 2.5):
        assert picture(used, time_ms) == picture(kind(matrix()), time_ms)


@pytest.mark.parametrize("now_ms", [5_000, YEAR_MS + 777])
@pytest.mark.parametrize("speed", [3, 0, -0.25])
def test_a_clock_goes_on_from_where_it_was_at_the_new_pace(now_ms, speed):
    text = source("hsv(p.x * 90 + p.clock(p.speed) * 50)", "speed=1")
    effect = compiled("hsv(p.x * 90 + p.clock(p.speed) * 50)", "speed=1")(matrix())
    effect.draw(now_ms)
    effect.speed = speed
    for later_ms in (0, 400, 60_000):
        expected = float_picture(text, PLACES, now_ms + later_ms * speed)
        assert max(gaps(picture(effect, now_ms + later_ms), expected)) <= 1


def test_micropython_keeps_the_time_of_a_year(each_unix_port):
    text = source(ENDLESS[0], "speed=1.37")
    printed = each_unix_port.run(
        f"{text}from sk6812._pixels import Pixels\nstrip = Pixels(9, 3)\n"
        f"example(strip).draw({YEAR_MS + 5})\nprint(strip[:])"
    )
    expected = float_picture(text, float_patterns.grid(9), YEAR_MS + 5)
    assert max(gaps(ast.literal_eval(printed), expected)) <= 1
