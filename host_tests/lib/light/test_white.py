"""White extraction, correction and white point, against colour-science."""

import numpy as np
import pytest

from support.light import P8, black_body, delta_e, light, uv_distance

DIES = [("warm", 3000), ("neutral", 4500), ("cool", 6500), (2700, 2700), (9000, 9000)]
GRAYS = [(value,) * 3 for value in range(256)]
COLORS = np.random.default_rng(6).integers(0, 256, (300, 3))


@pytest.mark.parametrize("kelvin", [1000, 1500, 2000, 2700, 4000, 6500, 10_000, 15_000])
def test_a_white_point_is_that_black_body(bench, kelvin):
    frame = bench.send([(255, 255, 255)], white_point=kelvin)
    assert frame[0] == pytest.approx(255 * black_body(kelvin), abs=1)


@pytest.mark.parametrize(("die", "kelvin"), DIES)
@pytest.mark.parametrize("gamma", [1, 2.2])
def test_exact_white_gives_the_light_that_rgb_would(bench, die, kelvin, gamma):
    frame = bench.send(COLORS, order="GRBW", white="exact", white_die=die, gamma=gamma)
    wanted = 255 * (COLORS / 255) ** gamma
    assert abs(light(frame, kelvin) - wanted).max() < 1
    # All the white that fits is used: another step would overshoot in some channel.
    assert (frame[:, :3] <= 1).any(axis=1).all()
    if gamma == 1:
        assert delta_e(light(frame, kelvin), wanted).mean() < 0.2


@pytest.mark.parametrize(("die", "kelvin"), DIES)
@pytest.mark.parametrize("mode", ["exact", "brightest"])
def test_no_die_tints_a_gray(bench, die, kelvin, mode):
    frame = bench.send(GRAYS, order="GRBW", white=mode, white_die=die)
    lights = light(frame, kelvin)
    # Half a step of rounding either way, and the fit of the black body.
    assert np.ptp(lights, axis=1).max() < 1.5
    assert uv_distance(lights[64:], (1, 1, 1)).max() < 0.002
    assert frame[-1, 3] == 255


@pytest.mark.parametrize(("die", "kelvin"), DIES)
def test_brightest_white_is_all_that_a_neutral_can_be(bench, die, kelvin):
    frame = bench.send([(255, 255, 255)], order="GRBW", white="brightest", white_die=die)
    # The die's weakest channel sets the bound.
    assert light(frame, kelvin)[0] == pytest.approx(
        [255 * (1 + black_body(kelvin).min())] * 3, abs=1
    )


def test_brightest_adds_only_neutral_light(bench):
    added = light(bench.send(COLORS, order="GRBW", white="brightest", white_die="warm"), 3000)
    added -= COLORS
    assert added.min() > -1 and np.ptp(added, axis=1).max() < 1.3


@pytest.mark.parametrize("mode", ["exact", "brightest"])
def test_saturated_colors_take_no_white(bench, mode):
    colors = [(255, 0, 0, 0), (0, 200, 90, 0), (255, 255, 0, 0)]
    assert bench.send(colors, order="GRBW", white=mode).tolist() == list(map(list, colors))


@pytest.mark.parametrize("brightness", [1, 0.2, 0.6])
def test_a_neutral_die_takes_the_least_of_the_three(bench, brightness):
    options = {"order": "WBGR", "white": "exact", "white_die": (1, 1, 1), "brightness": brightness}
    frame = bench.send([(255, 255, 255), (250, 100, 50)], **options)
    assert frame == pytest.approx(np.array([(0, 0, 0, 255), (200, 50, 0, 50)]) * brightness)


def test_white_that_was_set_is_kept_and_no_light_is_lost(bench):
    colors = [(200, 200, 200, 200), (255, 255, 255, 255), (0, 0, 0, 77)]
    frame = bench.send(colors, order="GRBW", white="exact", white_die="warm")
    assert frame[:, 3].tolist() == [255, 255, 77]
    assert abs(light(frame, 3000) - light(colors, 3000)).max() < 1


@pytest.mark.parametrize("mode", ["exact", "brightest"])
@pytest.mark.parametrize(("point", "die"), [(2700, 6500), (6500, 2700), (1500, 3000), (3000, 3000)])
def test_extraction_keeps_the_white_point(bench, mode, point, die):
    frame = bench.send(GRAYS[128:], order="GRBW", white=mode, white_die=die, white_point=point)
    assert uv_distance(light(frame, die), black_body(point)).max() < 0.002


def test_a_white_point_like_the_die_lights_the_die_alone(bench):
    frame = bench.send(GRAYS, order="GRBW", white="exact", white_die=3000, white_point=3000)
    assert frame.tolist() == [[0, 0, 0, value] for value in range(256)]


def test_correction_evens_out_dies_of_unequal_strength(bench):
    strengths = np.array([1, 1.45, 1.1, 1.6])
    options = {"white": "exact", "white_die": "warm", "correction": tuple(1 / strengths)}
    frame = bench.send(COLORS, order="GRBW", **options)
    assert abs(light(frame * strengths, 3000) - COLORS).max() < 1.3


@pytest.mark.parametrize("correction", [0xFFB0F0, "#FFb0f0", [1, 176 / 255, 240 / 255]])
def test_correction_is_what_white_becomes(bench, correction):
    frame = bench.send([(255, 255, 255, 255)], order="GRBW", correction=correction)
    assert frame.tolist() == [[0xFF, 0xB0, 0xF0, 0xFF]]


def test_a_channel_corrected_to_zero_stays_dark(bench):
    options = {"order": "GRBW", "white": "exact", "keep_lit": True}
    assert bench.send([(9, 9, 9, 9)], correction=(1, 1, 1, 0), **options).tolist() == [[9, 9, 9, 0]]
    assert not bench.send([(0, 9, 0, 0)], correction=(1, 0, 1), **options).any()


def test_the_p8_has_a_cool_die(bench):
    assert bench.strip(1, variant=P8).white_die == "cool"
    assert bench.strip(1, variant=P8, white_die="Warm").white_die == "warm"
    assert bench.strip(1, variant="SK6812RGBW").white_die == "neutral"
