"""What `check` holds a signal to besides a built-in timing: a threshold, and a profile's part."""

import json

import pytest

from support import captures, scopes
from support.signals import INSIDE_ALL, MICROPYTHON_STOCK, sampled, signal

PIXEL = bytes.fromhex("201030")
PROFILE = """
board = "pico"

[strips.desk]
pin = 2
count = 1
order = "RGB"

[strips.desk.variant]
name = "clone"
t0h_ns = [350, 450]
t0l_ns = [800, 900]
t1h_ns = [750, 850]
t1l_ns = [400]
vih_v = 2.7
"""
SHELF = '[strips.shelf]\npin = 3\ncount = 1\nvariant = "SK6812"\n'


@pytest.fixture
def check(cli, tmp_path):
    def run(line, *options, profile=None):
        (tmp_path / "scope.csv").write_text(scopes.plain(line))
        if profile:
            (tmp_path / "lights.toml").write_text(profile)
            options = (*options, "--profile", tmp_path / "lights.toml")
        return cli("check", tmp_path / "scope.csv", *options)

    return run


# The sheets' VIH is 3.4 V for the older parts, 3.5 V for the P8 and 2.3 V for the HV.
@pytest.mark.parametrize(
    ("variant", "high_v", "code"),
    [
        ("SK6812", 3.36, 1),
        ("SK6812", 3.44, 0),
        ("SK6812RGBWP8-BW-A", 3.44, 1),
        ("SK6812RGBWP8-BW-A", 3.52, 0),
        ("SK6812MINI-KA-HV", 2.28, 1),
        ("SK6812MINI-KA-HV", 3.28, 0),
    ],
)
def test_a_high_must_reach_the_parts_threshold(check, variant, high_v, code):
    outcome = check(scopes.trace([PIXEL], high_v, noise_v=0), "--variant", variant)
    assert outcome.code == code
    assert ("Use a level shifter" in outcome.out) == bool(code)


def test_with_no_variant_3_3_volts_fail_though_the_12_volt_part_takes_them(check):
    outcome = check(scopes.trace([PIXEL], 3.28), "--colors")
    assert outcome.code == 1
    for text in ("102030", "accepted by: SK6812MINI-KA-HV, WS2812B-V5\n", "highs are too low"):
        assert text in outcome.out


def test_they_fail_too_where_the_pulses_suit_a_5_volt_part_that_takes_them(check):
    outcome = check(scopes.trace([PIXEL], 3.28, widths=(300, 970, 640, 630), noise_v=0))
    assert outcome.code == 1 and "highs are too low" in outcome.out


def test_json_has_the_volts_and_each_verdict_counts_them(check):
    result = json.loads(check(scopes.trace([PIXEL], 3.44, noise_v=0), "--json").out)
    levels = {"low_v": 0, "high_v": 3.44, "weakest_v": 3.44, "needed_v": 3.4, "verdict": "pass"}
    assert (result["verdict"], result["volts"]) == ("pass", levels)
    assert (result["variants"]["SK6812"], result["variants"]["any"]) == ("pass", "fail")


def test_a_logic_analyzers_file_has_no_volts(cli, tmp_path):
    (tmp_path / "line.vcd").write_bytes(captures.vcd(sampled(signal([PIXEL]), 100e6)))
    assert json.loads(cli("check", tmp_path / "line.vcd", "--json").out)["volts"] is None


FIVE = scopes.trace([PIXEL])


@pytest.mark.parametrize(
    ("line", "code", "cause"),
    [
        (FIVE.with_volts(FIVE.volts / 10), 1, "Tiny highs"),
        (FIVE.with_volts(FIVE.volts * 10), 3, "Highs past the supply"),
        (FIVE.with_volts(FIVE.volts - 1.8), 3, "Lows off ground"),
        (FIVE.with_volts(FIVE.volts * 0.66 + 2), 3, "Lows off ground"),
        (scopes.trace([b"\0\xff\xff"], tau_ns=200), 1, "Weak pulses"),
        (scopes.trace([b"\0\0\xff"], tau_ns=350), 1, "Weak pulses"),
    ],
)
def test_a_wrong_probe_coupling_or_shifter_is_named(check, line, code, cause):
    outcome = check(line, "--variant", "SK6812")
    assert (outcome.code, cause in outcome.out) == (code, True)


STOCK = scopes.trace([PIXEL], 3.28, MICROPYTHON_STOCK)


def test_a_profile_gives_its_own_limits_threshold_and_order(check):
    outcome = check(STOCK, profile=PROFILE)
    assert outcome.code == 0
    assert "201030" in outcome.out
    assert "inside the limits of variant 'clone'" in outcome.out


def test_a_signal_outside_a_profiles_own_limits_fails(check):
    profile = PROFILE.replace('"clone"', r'"cl\u001b[2Jone\nPASS"').replace("750, ", "600, ")
    outcome = check(scopes.trace([PIXEL], widths=INSIDE_ALL), profile=profile)
    assert outcome.code == 1
    assert "T0H too short" in outcome.out
    assert "Give the driver the same variant" in outcome.out
    assert "\x1b[2J" not in outcome.out
    assert "\nPASS" not in outcome.out


def test_strip_picks_the_part_and_order_overrides_the_profiles(check):
    outcome = check(STOCK, "--strip", "shelf", "--order", "BGR", profile=PROFILE + SHELF)
    assert (outcome.code, "301020" in outcome.out, "'SK6812'" in outcome.out) == (1, True, True)


def test_strips_of_one_part_need_no_name(check):
    profile = 'board = "pico"\n' + SHELF + SHELF.replace("shelf", "door").replace("3", "4")
    assert check(FIVE, profile=profile).code == 0


@pytest.mark.parametrize(
    ("options", "profile", "message"),
    [
        ((), PROFILE + SHELF, "give --strip, one of desk, shelf"),
        (("--strip", "door"), PROFILE, "no strip 'door'; use one of desk"),
        (("--variant", "SK6812"), PROFILE, "not both"),
        (("--strip", "desk"), None, "give --profile too"),
        ((), 'board = "pico"', "no strip"),
    ],
)
def test_an_unclear_choice_of_part_is_refused(check, options, profile, message):
    outcome = check(STOCK, *options, profile=profile)
    assert (outcome.code, message in outcome.err) == (2, True)
