"""Strips with several white dies. colour-science says what their light is."""

import numpy as np
import pytest

from support.light import black_body, colour_science, rows, uv_distance

KELVIN = {"A": 1900, "W": 3000, "C": 6500}


def kelvin_of(levels, order, dies=KELVIN):
    """The color temperature of white dies of equal luminance, at those levels."""
    colour = colour_science()
    xyz = 0
    for die, level in zip(order, levels, strict=True):
        if die in dies:
            xy = colour.UCS_uv_to_xy(colour.temperature.CCT_to_uv_Planck1900(dies[die]))
            xyz = xyz + level * colour.xy_to_XYZ(xy)
    return colour.temperature.uv_to_CCT_Ohno2013(colour.xy_to_UCS_uv(colour.XYZ_to_xy(xyz)))[0]


@pytest.mark.parametrize("gamma", [1, 2.2])
@pytest.mark.parametrize("order", ["WCA", "AWC"])
def test_each_pixel_takes_the_temperature_of_its_color(bench, order, gamma):
    from sk6812.color import kelvin

    wanted = [1900, 2000, 2200, 2700, 3000, 3500, 4000, 5000, 6000, 6500]
    strip = bench.lit([kelvin(each) for each in wanted], order=order, gamma=gamma)
    pixels = rows(bench.wire(strip), 3)
    assert [kelvin_of(pixel, order) for pixel in pixels] == pytest.approx(wanted, rel=0.04)
    assert pixels.sum(axis=1) == pytest.approx(255, abs=3)


@pytest.mark.parametrize("order", ["CAW", "RGBWC", "CWBRG"])
@pytest.mark.parametrize("kelvin", [3000, 3500, 4500, 5500, 6500])
def test_w_has_the_temperature_that_white_die_names(bench, order, kelvin):
    strip = bench.lit([(0, 0, 0, 255)], order=order, gamma=2.2)
    strip.white_die = kelvin
    frame = bench.wire(strip)
    assert kelvin_of(frame, order) == pytest.approx(kelvin, rel=0.04)
    assert sum(frame) == pytest.approx(255, abs=2)


@pytest.mark.parametrize(
    ("order", "white_die", "frame"),
    [
        ("RGBWC", "warm", [1, 2, 3, 200, 0]),
        ("RGBWC", 2000, [1, 2, 3, 200, 0]),
        ("GRBCW", "cool", [2, 1, 3, 200, 0]),
        ("RGBWC", 15000, [1, 2, 3, 0, 200]),
        ("RGBWC", (1, 0.9, 0.8), [1, 2, 3, 100, 100]),
    ],
)
def test_two_whites_go_no_further_than_either_die(bench, order, white_die, frame):
    assert list(bench.wire(bench.lit([(1, 2, 3, 200)], order=order, white_die=white_die))) == frame


@pytest.mark.parametrize("white_die", [3300, 4104, 5900])
def test_two_whites_add_up_to_w_at_every_level(bench, white_die):
    strip = bench.lit([(0, 0, 0, w) for w in range(256)], order="RGBWC", white_die=white_die)
    assert rows(bench.wire(strip), 5).sum(axis=1).tolist() == list(range(256))


def test_extraction_counts_on_the_warm_die_when_a_warmer_white_is_asked_for(bench):
    strip = bench.lit([(200, 200, 200, 0)], order="RGBWC", white="exact", white_die=2000)
    *rgb, warm, cool = bench.wire(strip)
    assert warm > 150 and not cool
    assert uv_distance(np.array(rgb) + warm * black_body(3000), [1, 1, 1]) < 0.004


def test_a_variant_gives_the_dies_own_temperatures(bench):
    from sk6812 import Variant

    part = Variant("mine", order="RGBWC", white_k=(2200, 5000))
    frame = bench.wire(bench.lit([(0, 0, 0, 255)], variant=part, white_die=3000))
    assert kelvin_of(frame, "RGBWC", {"W": 2200, "C": 5000}) == pytest.approx(3000, rel=0.04)


@pytest.mark.parametrize(
    "white_k", [(3000, 3000), (6500, 3000), (3000,), (1500, 6500), (900, 3000, 6500), "warm"]
)
def test_temperatures_that_cannot_be_mixed_are_refused(white_k):
    from sk6812 import Variant

    with pytest.raises(ValueError, match="white_k must be"):
        Variant("mine", white_k=white_k)


def test_white_point_is_the_temperature_of_white(bench):
    strip = bench.lit([(255, 255, 255)], order="WCA", white_point=2500)
    assert kelvin_of(bench.wire(strip), "WCA") == pytest.approx(2500, rel=0.04)


def test_red_lights_the_warmest_die_and_blue_the_coolest(bench):
    strip = bench.lit([(90, 0, 0), (0, 0, 70), (0, 0, 0)], order="WCA")
    assert list(bench.wire(strip)) == [0, 0, 90, 0, 70, 0, 0, 0, 0]


@pytest.mark.parametrize("order", ["W", "WWW"])
def test_one_white_shows_the_largest_value_of_a_color(bench, order):
    colors = [(0, 0, 0, w) for w in range(256)] + [(9, 0, 0, 0), (1, 8, 2, 3), (1, 2, 7, 0)]
    levels = [*range(256), 9, 8, 7]
    assert (
        list(bench.wire(bench.lit(colors, order=order))) == np.repeat(levels, len(order)).tolist()
    )


def test_white_dies_follow_brightness_and_the_correction_of_w_alone(bench):
    options = {"brightness": 0.5, "correction": (1, 0.2, 0.2, 0.5), "white": "exact"}
    assert list(bench.wire(bench.lit([(200, 200, 200)], order="WWW", **options))) == [50] * 3
