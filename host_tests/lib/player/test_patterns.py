"""Patterns in the player, judged against the same functions in floats."""

import numpy as np
import pytest

from support import float_patterns
from support.ports import simulated

DAY_MS = 86_400_000
# Neither has a period that divides a power of two, or a whole number of days.
SOURCE = """
from sk6812.pattern import hsv, pattern, rgb, sin

@pattern(speed=1.0)
def swell(p):
    return rgb(sin(p.x * 3 + p.t * p.speed) * 0.5 + 0.5, p.x, 0)

@pattern
def wheel(p):
    return hsv(p.x * 90 + p.t * 37)
"""
SETUP = """
from sk6812.layout import Segment
from sk6812.player import Player, Zones
strip = Strip({pin}, 4, order="RGB")
player = Player(strip, fps=10)
strip.wait()
"""
# The player reads the clock through one name, so a year can pass on any port. This one wraps.
A_YEAR = """
from sk6812.player import Player, _loop
now_ms = 0
_loop.ticks_ms = lambda: now_ms & 0x3FFFFFFF
from sk6812.draw import Pixels

class Line(Pixels):
    busy = False
    def show(self):
        pass

strip = Line(4, 3)
player = Player(strip)
player.{start}
player.step()
for _ in range(365):
    now_ms += 86_400_000
    player.step()
    print(*strip._buffer)
"""


def floats(name, time_ms, count=4, **controls):
    pixels = [None] * count
    float_patterns.load(SOURCE)[name].draw(pixels, float_patterns.grid(count), time_ms, **controls)
    return np.array(pixels).ravel()


@pytest.fixture(params=["rp2040", "circuitpython-rp2040"])
def board(request):
    with simulated(request.param) as board:
        board.run(SOURCE + SETUP.format(pin="board.GP2" if "circuit" in request.param else 2))
        board.probe = board.watch(2)
        yield board


def assert_shows(board, pictures):
    board.run("strip.wait()")
    shown = np.array([list(frame.data) for frame in board.probe.decode()])
    assert shown == pytest.approx(np.array(pictures), abs=3)


@pytest.mark.parametrize(
    ("call", "speed"),
    [
        ("play(swell)", 1),
        ("play(swell, speed=3)", 3),
        ("play(swell(strip, speed=2))", 2),
        ("playlist([dict(name=swell, speed=4)], fade_ms=0)", 4),
    ],
)
def test_it_plays_as_a_class_with_controls_or_ready_made(board, call, speed):
    board.run(f"player.{call}; player.run(300)")
    assert_shows(board, [floats("swell", 100 * n, speed=speed) for n in range(4)])
    assert board.value("(player.name, player.effect.speed)") == ("swell", speed)


def test_a_control_set_in_play_shows_in_the_next_frame(board):
    board.run("player.play(swell); player.run(100); player.effect.speed = 5")
    board.run("time.sleep(0.1); player.step()")
    assert_shows(board, [floats("swell", 0), floats("swell", 100), floats("swell", 200, speed=5)])


def test_a_wrong_control_is_named_and_the_last_pattern_plays_on(board):
    board.run("player.play(wheel)")
    assert "no control 'sped'; it has speed" in board.error("player.play(swell, sped=2)")
    board.run("player.run(100)")
    assert_shows(board, [floats("wheel", 0), floats("wheel", 100)])


def test_both_patterns_keep_moving_in_a_cross_fade(board):
    board.run("player.play(swell, speed=4); player.run(0)")
    board.run("player.play(wheel, fade_ms=400); player.run(400)")
    fade = [
        floats("swell", 100 * n, speed=4) * (1 - n / 4) + floats("wheel", 100 * n) * n / 4
        for n in range(5)
    ]
    assert_shows(board, [floats("swell", 0), *fade])


def test_a_playlist_starts_each_anew_between_built_in_effects(board):
    entries = "[dict(name=swell, speed=4), dict(name='solid', color=(1, 2, 3)), wheel]"
    board.run(f"player.playlist({entries}, duration_ms=190, fade_ms=0); player.run(700)")
    first = [floats("swell", time_ms, speed=4) for time_ms in (0, 100, 30, 130)]
    solid = [[1, 2, 3] * 4] * 2
    assert_shows(board, [*first[:2], *solid, floats("wheel", 20), floats("wheel", 120), *first[2:]])


def test_each_zone_has_its_own_x_and_controls(board):
    board.run("""
        left, right = Player(Segment(strip, 0, 2)), Player(Segment(strip, 2, 2))
        left.play(swell)
        right.play(swell, speed=6)
        Zones(left, right, fps=10).run(200)
    """)
    halves = [(floats("swell", ms, 2), floats("swell", ms, 2, speed=6)) for ms in (0, 100, 200)]
    assert_shows(board, [np.concatenate(pair) for pair in halves])


def test_it_keeps_time_for_weeks_across_the_wrap_of_the_clock_and_as_it_fades_out(board):
    board.run("""
        from sk6812._base.clock import WRAP, sleep_ms, ticks_ms
        player.play(wheel)
        for day in range(30):
            began = ticks_ms()
            player.step()
            sleep_ms(86_400_000 - (ticks_ms() - began & WRAP))
        player.step()
        player.fade_to(0, 400)
        player.run(200)
    """)
    days = [floats("wheel", day * DAY_MS) for day in range(31)]
    fade = [floats("wheel", 30 * DAY_MS + 100 * n) * (1 - n / 4) for n in range(3)]
    assert_shows(board, days + fade)


@pytest.mark.parametrize("start", ["play(swell)", "playlist([swell], fade_ms=0)"])
def test_on_micropython_it_keeps_time_for_a_year(each_unix_port, start):
    lines = each_unix_port.run(SOURCE + A_YEAR.format(start=start)).split("\n")
    shown = np.array([line.split() for line in lines], int)
    expected = np.array([floats("swell", day * DAY_MS) for day in range(1, 366)])
    assert shown == pytest.approx(expected, abs=3)
