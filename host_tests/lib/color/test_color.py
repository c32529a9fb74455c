import colorsys
import itertools
import math
import warnings
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import ImageColor

from sk6812 import color
from sk6812.host import black_body
from support.effort import THOROUGH
from support.firmware import CIRCUITPYTHONS, shared_pico

levels = st.integers(0, 255)
rgb = st.tuples(levels, levels, levels)
colors = rgb | st.tuples(levels, levels, levels, levels)
shares = st.floats(0, 1)


def channels(number):
    return number >> 16 & 255, number >> 8 & 255, number & 255, number >> 24


def test_every_css_name_is_pillows_color():
    assert len(ImageColor.colormap) == 148
    for name in list(ImageColor.colormap):
        assert color.parse(name) == ImageColor.getrgb(name), name


@pytest.mark.parametrize(
    "written",
    ["#ff8c00", "FF8C00", " 0xFf8c00\r\n", "Dark Orange", "dark_orange", "DARK-ORANGE", 0xFF8C00,
     [255, 140, 0], b"\xff\x8c\0", (255.0, 140.9, 0), "255, 140, 0", "rgb(255,140,0)"],
)  # fmt: skip
def test_a_color_reads_the_same_however_it_is_written(written):
    assert color.parse(written) == (255, 140, 0)


def test_short_hex_doubles_its_digits_and_long_hex_starts_with_white():
    assert color.parse("#f80") == (255, 136, 0)
    assert color.parse("#40102030") == color.parse(0x40102030) == (16, 32, 48, 64)


@pytest.mark.parametrize(
    "bad",
    ["", "255", "#12345", "reddish", "red:ff0000", "500K", "k", "²k", "x" * 10000, "1,2", "1,2,300",
     "1,,2", -1, 1 << 32, (1, 2), (1, 2, 3, 4, 5), (0, 0, 256), (0, 0, float("nan"))],
)  # fmt: skip
def test_a_wrong_color_is_refused_in_a_short_line(bad):
    with pytest.raises(ValueError, match=r"^.{0,99}; use .{1,50}$"):
        color.parse(bad)


@pytest.mark.parametrize("bad", [None, 0.5, True, {}, ("1", 2, 3)])
def test_what_is_no_color_is_a_type_error(bad):
    with pytest.raises(TypeError, match="color"):
        color.parse(bad)


@given(colors)
def test_hex_round_trips(value):
    assert color.parse(color.to_hex(value)) == value


@given(st.floats(-720, 720), shares, shares)
def test_hsv_matches_colorsys(hue, saturation, value):
    expected = 255 * np.array(colorsys.hsv_to_rgb(hue % 360 / 360, saturation, value))
    assert color.hsv(hue, saturation, value) == pytest.approx(expected, abs=0.501)


def nearest(number):
    return math.floor(number + Fraction(1, 2))


def test_each_whole_hue_is_rounded_exactly_with_halves_going_up():
    corners = [(1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 1, 1), (0, 0, 1), (1, 0, 1), (1, 0, 0)]
    for hue in range(-360, 721):
        sector, past = divmod(hue % 360, 60)
        pairs = zip(corners[sector], corners[sector + 1], strict=True)
        expected = tuple(nearest(255 * (a + (b - a) * Fraction(past, 60))) for a, b in pairs)
        assert color.hsv(hue) == color.hsv(float(hue), 1, 1) == expected


def test_a_hue_just_under_zero_is_red():
    assert color.hsv(-1e-20) == (255, 0, 0)


@given(rgb)
def test_to_hsv_matches_colorsys_and_round_trips(value):
    hue, saturation, level = colorsys.rgb_to_hsv(*(part / 255 for part in value))
    assert color.to_hsv(value) == pytest.approx((360 * hue, saturation, level), abs=1e-6)
    assert color.hsv(*color.to_hsv(value)) == value


@pytest.mark.parametrize("kelvin", [1000, 1500, 2200, 2700, 3333, 4000, 6500, 10000, 15000])
def test_kelvin_matches_plancks_law(kelvin):
    with warnings.catch_warnings(action="ignore"):
        colour = pytest.importorskip("colour")
        xyz = colour.sd_to_XYZ(colour.sd_blackbody(kelvin))
        light = colour.XYZ_to_sRGB(xyz / xyz[1], apply_cctf_encoding=False).clip(0)
        light /= light.max()
        encoded = colour.cctf_encoding(light)
    assert color.kelvin(kelvin, linear=True) == pytest.approx(255 * light, abs=1.5)
    assert color.parse(f"{kelvin} K") == pytest.approx(255 * encoded, abs=2)


@pytest.mark.parametrize("linear", [False, True])
def test_kelvin_is_its_formula_at_each_50_and_within_a_step_between(linear):
    for kelvin in [*range(15000, 999, -50), *np.arange(1000, 15000, 7.3).tolist()]:
        light = np.array(black_body(kelvin))
        curved = np.where(light <= 0.0031308, 12.92 * light, 1.055 * light ** (1 / 2.4) - 0.055)
        expected = np.floor(255 * (light if linear else curved) + 0.5)
        assert abs(expected - color.kelvin(kelvin, linear)).max() <= bool(kelvin % 50), kelvin


@given(colors, colors, st.integers(0, 1000), st.sampled_from([tuple, list, bytes, color.to_hex]))
def test_blend_is_rounded_exactly_with_halves_going_up(first, second, permille, form):
    pairs = itertools.zip_longest(first, second, fillvalue=0)
    expected = tuple(nearest(a + (b - a) * Fraction(permille, 1000)) for a, b in pairs)
    assert color.blend(form(first), second, permille / 1000) == expected


def test_blend_takes_ints_and_cuts_floats_as_parse_does():
    assert color.blend(0x102030, 0x305070) == (0x20, 0x38, 0x50)
    assert color.blend(0x40102030, (0x30, 0x50, 0x70)) == (0x20, 0x38, 0x50, 0x20)
    assert color.blend((10.9, 0, 0), (20.9, 0, 0)) == (15, 0, 0)


@pytest.mark.parametrize("kind", [bool, np.uint8, np.int16, np.float32, Fraction])
def test_other_kinds_of_number_give_plain_ints(kind):
    zero, one = kind(0), kind(1)
    found = [
        color.hsv(one, one, one),
        color.blend((one, one, zero), (zero, zero, one), one),
        color.kelvin(np.int16(6500), one),
    ]
    assert found == [(255, 4, 0), (0, 0, 1), color.kelvin(6500, True)]
    assert {type(value) for each in found for value in each} == {int}


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("hue", lambda bad: color.hsv(bad, bad, bad)),
        ("value", lambda bad: color.hsv(0, bad, bad)),
        ("saturation", lambda bad: color.hsv(0, bad)),
        ("kelvin", color.kelvin),
        ("amount", lambda bad: color.blend(None, None, bad)),
        ("color value", lambda bad: color.blend((0, 0, bad), (0, 0, 0))),
        ("color value", lambda bad: color.blend((0, 0, 0), (bad, 0, 0))),
        ("color value", lambda bad: color.blend((0, 0, 0, bad), 0)),
    ],
)
def test_the_first_wrong_number_is_named(name, call):
    for bad in math.nan, math.inf, -1_000_000_001, 1 << 40:
        with pytest.raises(ValueError, match=f"^{name} {bad} out of range; use"):
            call(bad)
    for bad in None, "1", (1,), 1j:
        with pytest.raises(TypeError, match=f"^{name} must be a number$"):
            call(bad)


@pytest.mark.parametrize("image", ["mp1.28", *(CIRCUITPYTHONS if THOROUGH else [])])
def test_a_boards_short_floats_give_the_same_colors(image):
    expression = """(
        [color.hsv(hue) for hue in range(-30, 400, 4)]
        + [color.hsv(hue * 37.25, 0.75, 0.625) for hue in range(20)]
        + [color.blend((255, 0, 15), 0x00FF0A, tenths / 10) for tenths in range(11)]
        + [color.kelvin(kelvin, kelvin & 1) for kelvin in (1000, 1925, 2700, 6525, 15000)])"""
    printed = shared_pico(image).exec(f"from sk6812 import color\nprint({expression})")
    assert printed.strip() == str(eval(expression))


def test_blend_is_linear_and_keeps_white():
    assert color.blend("red", "blue", 0) == (255, 0, 0)
    assert color.blend("red", "blue", 1) == (0, 0, 255)
    assert color.blend((200, 0, 40), (0, 100, 40, 80), 0.25) == (150, 25, 40, 20)


@pytest.mark.parametrize(
    "call",
    [
        lambda: color.hsv(0, 255, 255),
        lambda: color.hsv(float("inf")),
        lambda: color.kelvin(999),
        lambda: color.blend(0, 0, 50),
    ],
)
def test_a_number_out_of_range_names_the_range(call):
    with pytest.raises(ValueError, match="out of range; use"):
        call()


@given(st.lists(st.tuples(levels, colors), min_size=1, max_size=8, unique_by=lambda stop: stop[0]))
def test_a_palette_interpolates_as_numpy_does(stops):
    places, values = zip(*sorted(stops), strict=True)
    palette = color.Palette(list(values), [place / 255 for place in places])
    found = np.array([channels(entry) for entry in palette])
    for channel in range(4):
        expected = np.interp(range(256), places, [(*value, 0)[channel] for value in values])
        assert found[:, channel] == pytest.approx(expected, abs=0.51)


def test_two_stops_at_one_position_make_a_hard_edge():
    palette = color.Palette(["red", "red", "blue", "blue"], [0, 0.5, 0.5, 1])
    assert list(palette) == [0xFF0000] * 128 + [0x0000FF] * 128
    assert (palette[256], palette[-1]) == (0xFF0000, 0x0000FF)


def test_the_built_in_palettes_differ_and_are_shared():
    names = color.palette_names()
    assert len({tuple(color.palette(name)) for name in names}) == len(names) >= 12
    assert color.palette(" Heat ") is color.palette("heat")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([],), "1 to 256 colors"),
        (((255, 0, 0),), "is one color"),
        ((["red", "blue"], [1, 0]), "must rise"),
        ((["red", "blue"], [0]), "one for each"),
        ((["red", "blue"], [0, 255]), "position 255 out of range"),
    ],
)
def test_a_wrong_palette_is_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        color.Palette(*arguments)


def test_an_unknown_palette_points_to_the_list():
    with pytest.raises(ValueError, match=r"no palette is called 'hot'.*palette_names"):
        color.palette("hot")
    with pytest.raises(ValueError, match="no palette"):
        color.palette("")


def test_micropython_gives_the_same_colors(unix_port):
    expression = """[
        color.parse("Dark Orange"), color.parse("#f80"), color.parse("2700K"),
        color.parse("rgb(1, 2, 3)"), color.parse(0xFF102030), color.to_hex((1, 2, 3, 4)),
        color.hsv(-100, 0.5, 0.9), color.blend("red", "blue", 0.3), color.to_hsv("yellow"),
        [list(color.palette(name)) for name in color.palette_names()]]"""
    printed = unix_port.run(f"from sk6812 import color\nprint({expression})")
    assert printed == str(eval(expression))


@pytest.mark.parametrize("text", ["255 128 64", "rgb(255 128 64)", "RGB (255 , 128,64)"])
def test_values_apart_by_spaces_are_not_read_as_hex(text):
    assert color.parse(text) == (255, 128, 64)


@pytest.mark.parametrize("text", ["255 128", "1 2,3,4", "255,,0,0", "27 00K"])
def test_stray_separators_are_refused(text):
    with pytest.raises(ValueError, match="color"):
        color.parse(text)
