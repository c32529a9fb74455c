"""A pattern's controls, and the globals that should have been controls."""

import pytest

from sk6812.pattern import control, pattern
from support import float_patterns
from support.pattern_pairs import (
    HEADER,
    compiled,
    float_picture,
    gaps,
    matrix,
    picture,
    source,
    variables_of,
)

CONTROLS = "size=control(2, 0, 9), gain=1.0, flip=False, tint='gold', colors='heat'"
BODY = """
    x = 1 - p.x if p.flip else p.x
    if p.y > 0.4:
        return palette(p.colors, x, p.gain)
    return mix("black", p.tint, wave(p.radius * p.size + p.t))
"""
WITH_GLOBAL = f"""{HEADER}
LEVEL, OTHER, SIZES = 0.2, 1, [0.4]
def helper(): return SIZES[0]
@pattern
def example(p): return rgb(LEVEL, helper(), p.x)
"""


@pytest.fixture
def effect():
    return compiled(BODY, CONTROLS)(matrix())


@pytest.mark.parametrize(
    "change",
    [{"size": 0.7}, {"gain": 0.5}, {"flip": True}, {"tint": (9, 200, 40)}, {"colors": "ocean"}],
)
def test_a_control_works_from_the_constructor_and_while_it_plays(effect, change):
    before = picture(effect, 700)
    [(name, value)] = change.items()
    setattr(effect, name, value)
    after = picture(effect, 700)
    assert getattr(effect, name) == value and after != before
    assert after == picture(type(effect)(matrix(), **change), 700)
    expected = float_picture(source(BODY, CONTROLS), float_patterns.grid(7, 5), 700, **change)
    assert max(gaps(after, expected)) <= 3


def test_two_effects_of_one_pattern_have_their_own_controls(effect):
    before = picture(effect, 0)
    other = type(effect)(matrix(), colors="ocean")
    other.size = 5
    assert picture(other, 0) != before == picture(effect, 0)


def test_it_lists_its_controls(effect):
    listed = {each.name: (each.kind, each.default) for each in effect.options()}
    assert listed == {
        "size": ("number", 2),
        "gain": ("number", 1.0),
        "flip": ("flag", False),
        "tint": ("color", "gold"),
        "colors": ("palette", "heat"),
    }
    assert [(each.least, each.most) for each in effect.options() if each.name == "size"] == [(0, 9)]


@pytest.mark.parametrize(
    ("name", "value"),
    [("size", 10), ("size", "2"), ("gain", float("nan")), ("tint", "glod"), ("colors", "haet")],
)
def test_a_refused_value_changes_nothing(effect, name, value):
    before = picture(effect, 0)
    with pytest.raises((TypeError, ValueError), match=f"{name}|{value}"):
        setattr(effect, name, value)
    assert picture(effect, 0) == before


def test_an_unknown_control_is_refused_with_the_known_ones(effect):
    with pytest.raises(TypeError, match="example has no control 'sise'; it has colors, flip,"):
        type(effect)(matrix(), sise=1)


@pytest.mark.parametrize("controls", [{"x": 1}, {"draw": 1}, {"_a": 1}, {"a": None}, {"a": 1e5}])
def test_the_decorator_refuses_a_bad_name_or_default(controls):
    with pytest.raises((TypeError, ValueError), match=next(iter(controls))):
        pattern(**controls)


@pytest.mark.parametrize(("numbers", "name"), [((5, 0, 1), "default"), ((0, 1, 0), "most")])
def test_a_range_has_to_hold_its_default(numbers, name):
    with pytest.raises(ValueError, match=name):
        control(*numbers)


@pytest.mark.parametrize(("change", "name"), [("LEVEL = 1", "LEVEL"), ("SIZES[0] = 1", "SIZES")])
@pytest.mark.parametrize("next_ms", [100, 16_000])
def test_a_global_that_changes_is_not_frozen_in_silence(change, name, next_ms):
    variables = variables_of(WITH_GLOBAL)
    effect = variables["example"](matrix())
    before = picture(effect, 100)
    exec(change, variables)
    with pytest.raises(RuntimeError, match=rf"use a control, as in @pattern\({name}=...\)"):
        effect.draw(next_ms)
    assert picture(variables["example"](matrix()), 100) != before


def test_a_global_that_it_does_not_use_may_change():
    variables = variables_of(WITH_GLOBAL)
    effect = variables["example"](matrix())
    before = picture(effect, 0)
    variables["OTHER"] = 2
    assert picture(effect, 0) == picture(effect, 16_000) == before


@pytest.mark.parametrize("body", ["hsv(K * 300 + p.t * 10)", "rgb(wave(p.t + p.x) * K, 0, 0)"])
@pytest.mark.parametrize("value", [0.9, 0.21, 0.1])
def test_micropython_notices_a_change_in_a_fraction(body, value, each_unix_port):
    printed = each_unix_port.run(
        f"K = 0.2\n{source(body)}from sk6812._pixels import Pixels\n"
        f"effect = example(Pixels(9, 3))\nK = {value}\n"
        "try:\n    effect.draw(0)\nexcept RuntimeError as error:\n    print(error)"
    )
    assert "the global K changed" in printed


def test_a_global_is_not_blamed_for_a_number_that_differs_in_each_call():
    variables = variables_of(f"n, hues = 0, iter(range(9))\n{source('hsv(next(hues) * 40 + p.x)')}")
    effect = variables["example"](matrix())
    before = picture(effect, 0)
    variables["n"] = 1
    assert picture(effect, 0) == before
