import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sk6812 import color, draw
from sk6812._pixels import Pixels
from sk6812.layout import Matrix, Reversed, Ring, Segment

amounts = st.floats(0, 1)


@st.composite
def strips(data, count=None, channels=None):
    strip = Pixels(count or data(st.integers(1, 40)), channels or data(st.integers(3, 4)))
    size = len(strip) * strip.channels
    strip.load(data(st.binary(min_size=size, max_size=size)))
    return strip


def values(strip):
    return np.array(list(strip), float)


@pytest.mark.parametrize("count", [1, 2, 3, 100, 65535])
def test_a_gradient_runs_evenly_from_end_to_end(count):
    strip = Pixels(count, 4)
    draw.gradient(strip, "red", (0, 10, 255, 77))
    expected = np.linspace((255, 0, 0, 0), (0, 10, 255, 77), count)
    assert abs(values(strip) - expected).max() < 0.57


@pytest.mark.parametrize("count", [2, 7, 256, 1000, 65535])
def test_a_palette_fills_the_strip_from_its_first_entry_to_its_last(count):
    strip = Pixels(count, 3)
    draw.palette_fill(strip, ["black", "red"])
    assert (strip[0], strip[-1]) == ((0, 0, 0), (255, 0, 0))
    assert abs(values(strip)[:, 0] - np.linspace(0, 255, count)).max() <= 1


def test_a_palette_repeats_from_an_offset():
    strip = Pixels(6, 3)
    draw.palette_fill(strip, color.Palette(["black", "red"]), offset=-56, length=4)
    assert [pixel[0] for pixel in strip] == [200, 8, 72, 136, 200, 8]


@given(strips(), amounts)
def test_fade_moves_that_share_of_the_way(strip, amount):
    goal = np.array((10, 200, 255, 0)[: strip.channels])
    expected = values(strip) + (goal - values(strip)) * amount
    draw.fade(strip, amount, (10, 200, 255))
    assert abs(values(strip) - expected).max() <= 2


def test_the_least_fade_arrives_and_none_changes_nothing():
    strip = Pixels(1, 3)
    strip[0] = (255, 0, 9)
    draw.fade(strip, 0, "blue")
    assert strip[0] == (255, 0, 9)
    for _ in range(255):
        draw.fade(strip, 1e-9, "blue")
    assert strip[0] == (0, 0, 255)


@given(strips(), amounts)
def test_blur_is_a_convolution_that_keeps_all_the_light(strip, amount):
    before = values(strip)
    padded = np.pad(before, ((1, 1), (0, 0)), mode="edge")
    expected = before + (padded[:-2] + padded[2:] - 2 * before) * amount / 4
    draw.blur(strip, amount)
    assert abs(values(strip) - expected).max() < 2.5
    assert (values(strip).sum(axis=0) == before.sum(axis=0)).all()


def test_blur_spreads_both_ways_on_a_matrix():
    matrix = Matrix(Pixels(12, 3), 4, 3, serpentine=True)
    matrix[1, 1] = (160, 0, 0)
    draw.blur(matrix)
    assert [pixel[0] for pixel in matrix] == [10, 20, 10, 0, 20, 40, 20, 0, 10, 20, 10, 0]


@given(strips(), st.integers(-(10**12), 10**12))
def test_rotate_is_numpys_roll(strip, steps):
    expected = np.roll(values(strip), steps, axis=0)
    draw.rotate(strip, steps)
    assert (values(strip) == expected).all()


@given(strips(9, 4), strips(9, 4), amounts)
def test_blend_mixes_two_pictures(strip, other, amount):
    expected = values(strip) + (values(other) - values(strip)) * amount
    draw.blend(strip, other, amount)
    assert abs(values(strip) - expected).max() <= (0 if amount in (0, 1) else 1.5)


@pytest.mark.parametrize(
    "operation",
    [
        lambda pixels: draw.gradient(pixels, "red", "blue"),
        lambda pixels: draw.palette_fill(pixels, "heat"),
        lambda pixels: draw.fade(pixels, 0.5),
        draw.blur,
        draw.rotate,
        lambda pixels: draw.blend(pixels, draw.Canvas(pixels)),
    ],
)
def test_on_a_layout_an_operation_reads_and_writes_the_strip_beneath(operation):
    strip, alone = Pixels(9, 3), Pixels(5, 3)
    layout = Reversed(Segment(strip, 2, 5))
    strip.load(bytes(i * i % 256 for i in range(27)))
    before, alone[:] = strip[:], strip[6:1:-1]
    operation(layout)
    operation(alone)
    assert strip[:] == before[:2] + alone[::-1] + before[7:] != before


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("draw.fade([0], 0.5)", "draw on a Strip"),
        ("draw.fade(strip, 128)", "amount 128 out of range"),
        ("draw.fade(strip, float('nan'))", "out of range"),
        ("draw.blur(strip, '1')", "amount must be a number"),
        ("draw.rotate(strip, 0.5)", "steps must be a whole number"),
        ("draw.gradient(strip, 'red', 'nope')", "'nope' is no color"),
        ("draw.gradient(strip, 0, (0, 0, 0, 9))", "this strip takes 3"),
        ("draw.palette_fill(strip, 'heat', length=0)", "length 0 out of range"),
        ("draw.palette_fill(strip, [(0, 0, 0, 9)])", "this strip is RGB"),
        ("draw.blend(strip, Pixels(4, 3))", "differ in length"),
        ("draw.Canvas(strip, width=0)", "width 0 out of range"),
        ("draw.Canvas(strip, height=1.5)", "height must be a whole number"),
        ("draw.Canvas(strip, width=256, height=256)", "65536 pixels; use at most 65535"),
        ("draw.blend(strip, Pixels(3, 4))", "differ in length or channels"),
    ],
)
def test_a_mistake_is_named_and_changes_nothing(call, message):
    strip = Pixels(3, 3)
    strip.load(b"abcdefghi")
    with pytest.raises((TypeError, ValueError), match=message):
        eval(call)
    assert strip._buffer == b"abcdefghi"


def test_a_canvas_of_a_given_size_is_a_plain_rectangle_with_the_strips_channels():
    canvas = draw.Canvas(Ring(Pixels(8, 4)), width=5, height=3)
    assert (canvas.width, canvas.height, len(canvas), canvas.channels) == (5, 3, 15, 4)
    assert not hasattr(canvas, "_geometry")
    assert len(draw.Canvas(Matrix(Pixels(12, 3), 4, 3), width=7)) == 21
