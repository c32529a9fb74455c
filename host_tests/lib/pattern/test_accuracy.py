"""Seeded random patterns, and the examples, against Python's floats."""

import pytest

from sk6812.pattern import _program
from sk6812_tools.paths import FIRMWARE
from support import float_patterns, random_patterns
from support.effort import THOROUGH
from support.pattern_pairs import float_picture, gaps, matrix, picture, variables_of

SEEDS = range(1000 if THOROUGH else 120)
EXAMPLES = (FIRMWARE / "examples/patterns.py").read_text()
NAMES = [each.function.__name__ for each in float_patterns.load(EXAMPLES)["PATTERNS"]]


@pytest.fixture(scope="module")
def tame():
    return [random_patterns.make(seed) for seed in SEEDS]


@pytest.fixture(scope="module")
def wild():
    return [random_patterns.make(seed, is_wild=True) for seed in SEEDS]


@pytest.fixture(params=["CPython", "viper", "32-bit viper", "plain MicroPython"])
def draw(request, capsys):
    """Runs sources on one kind of Python, and returns the frames that it printed."""

    def draw(sources):
        if request.param == "CPython":
            exec(random_patterns.script(sources), {})
            return capsys.readouterr().out
        script = random_patterns.script(sources, is_viper="viper" in request.param)
        port = "unix_port_32" if "32-bit" in request.param else "unix_port"
        return request.getfixturevalue(port).run(script, heap="16M", timeout_s=600)

    return draw


def test_random_patterns_are_within_three_steps(draw, tame):
    assert random_patterns.compare(tame, draw(tame)) > 0.85


def test_overflow_and_division_by_zero_neither_crash_nor_write_out_of_bounds(draw, wild):
    frames = draw(wild).splitlines()  # The script itself checks the bytes round each buffer.
    assert len(frames) == len(wild)
    assert len(set(frames)) > len(wild) / 2


def test_the_comparison_notices_a_picture_that_is_four_steps_off(tame):
    frames = [
        color
        for time_ms in random_patterns.TIMES_MS
        for color in float_picture(tame[0], float_patterns.grid(5, 4), time_ms)
    ]
    assert random_patterns.compare(tame[:1], repr(frames)) > 0
    with pytest.raises(AssertionError, match="ms, pixel"):
        random_patterns.compare(tame[:1], repr([(r + 4, *rest) for r, *rest in frames]))


def test_the_unix_port_compiles_viper_and_cpython_does_not(each_unix_port):
    printed = each_unix_port.run("from sk6812.pattern import _program\nprint(_program._IS_VIPER)")
    assert printed == "True" and not _program._IS_VIPER


@pytest.mark.parametrize("name", NAMES)
def test_an_example_is_within_three_steps_and_moves(name):
    effect = variables_of(EXAMPLES.replace("__name__", "''"))[name](matrix(16, 16))
    found, pictures = [], set()
    for time_ms in (137, 1406, 15_999, 47_321):
        frame = picture(effect, time_ms)
        found += gaps(frame, float_picture(EXAMPLES, float_patterns.grid(16, 16), time_ms, name))
        pictures.add(tuple(frame))
    # A pixel that lies on an edge may fall on either side, and a palette moves in steps of 3.
    assert sum(each > 3 for each in found) <= 2 and len(pictures) > 2
