import json

import pytest

from sk6812_tools.sim import Simulator


@pytest.fixture
def plan(cli, tmp_path):
    def run(strip, *options, board="pico"):
        path = tmp_path / "profile.toml"
        path.write_text(f'board = "{board}"\n[strips.wall]\npin = 4\n' + strip.replace("; ", "\n"))
        return cli("plan", path, *options)

    return run


def whole(outcome):
    assert outcome.code == 0, outcome.err
    return json.loads(outcome.out)


def wall(outcome):
    return whole(outcome)["strips"][0]


def test_1024_rgbw_pixels_need_two_lines_for_30_fps(plan):
    strip = 'count = 1024; variant = "SK6812RGBWP8-BW-A"'
    # 32,768 bits of 1200 to 1250 ns, and a reset.
    assert 24.2 < wall(plan(strip, "--json"))["most_fps"] < 25.4
    assert "out of reach; 2 lines would do" in plan(strip, "--fps", 30).out
    assert "within reach" in plan(strip.replace("1024", "512; lanes = 2"), "--fps", 30).out


@pytest.mark.parametrize("fps", [30, 60, 144, 400])
def test_the_advised_line_is_the_longest_that_reaches_the_frame_rate(plan, fps):
    longest = wall(plan("count = 3000", "--fps", fps, "--json"))["pixels_per_line"]
    rates = [wall(plan(f"count = {n}", "--json"))["most_fps"] for n in (longest, longest + 1)]
    assert rates[0] >= fps > rates[1]


def test_a_frame_rate_that_one_pixel_cannot_reach_is_called_impossible(plan):
    assert "any number of lines" in plan("count = 1", "--fps", 5000).out


@pytest.mark.parametrize(("board", "platform"), [("pico", "rp2040"), ("esp32-devkitc", "esp32")])
def test_the_frame_time_is_what_the_library_reaches_on_the_simulated_pin(plan, board, platform):
    planned_us = wall(plan("count = 200", "--json", board=board))["frame_us"]
    with Simulator(platform) as sim:
        from sk6812 import Strip

        probe = sim.watch(4)
        with Strip(4, 200) as strip:
            strip.show()
            strip.show()
        first, second = probe.decode()
    assert planned_us == pytest.approx((second.start_ns - first.start_ns) / 1000, rel=0.04)


@pytest.mark.parametrize(("board", "slowdown"), [("pico", 1), ("esp32-devkitc", 2)])
def test_strips_go_out_together_on_pio_and_in_turn_elsewhere(plan, board, slowdown):
    found = whole(plan("count = 100; [strips.shelf]; pin = 18; count = 100", "--json", board=board))
    assert found["most_fps"] == pytest.approx(found["strips"][0]["most_fps"] / slowdown)


def test_currents_and_supply_follow_the_datasheet(plan):
    # The sheet: 8 mA for each of R, G and B, 16.5 for W, and 0.29 idle.
    found = wall(plan('count = 100; variant = "SK6812RGBWP8-BW-A"', "--json"))
    assert (found["idle_ma"], found["worst_ma"]) == pytest.approx((29, 4079))
    assert (found["supply_volts"], found["supply_amps"]) == (5, 5)


def test_max_ma_shrinks_the_supply_and_brightness_does_not(plan):
    def amps(option):
        return wall(plan(f"count = 100; {option}", "--json"))["supply_amps"]

    assert (amps("max_ma = 1000"), amps("brightness = 0.1"), amps("")) == (1.5, 7.5, 7.5)


def test_only_the_hv_part_takes_3_3_volt_data_and_it_needs_12_volts(plan):
    high_voltage = plan('count = 9; variant = "SK6812MINI-KA-HV"').out
    assert ("12 V, 0.5 A" in high_voltage, "within the sheet" in high_voltage) == (True, True)
    assert "must reach 3.4 V; use a level shifter" in plan('count = 9; variant = "SK6812"').out


@pytest.mark.parametrize(
    ("strip", "size"),
    [
        ("", 3 + 3),
        ('order = "GRBW"', 4 + 4),
        ("lanes = 4", 12 + 12),
        ("lanes = 5", 15 + 24),
        ("lanes = 4; dither = true", 12 + 12 + 12),
    ],
)
def test_ram_grows_by_the_pixels_and_the_wire_buffers(plan, strip, size):
    short, long = (wall(plan(f"count = {n}; {strip}", "--json"))["ram_bytes"] for n in (100, 101))
    assert long - short == size


def test_lanes_take_the_time_of_the_longest_and_the_current_of_all(plan):
    lanes = wall(plan("lanes = 3; count = [10, 300, 20]", "--json"))
    longest, total = (wall(plan(f"count = {n}", "--json")) for n in (300, 330))
    assert (lanes["frame_us"], lanes["worst_ma"]) == (longest["frame_us"], total["worst_ma"])
    assert [feeds[-1] for feeds in lanes["feed_pixels"]] == [0, 299, 0]


def test_more_lines_are_not_advised_where_the_cpu_is_the_limit(plan):
    assert "share them among several boards" in plan("count = 8000; lanes = 8", "--fps", 60).out


def test_strips_on_one_budget_need_one_supply_of_that_size(plan):
    strip = 'count = 100; supply = "brick"'
    text = f"{strip}; [strips.shelf]; pin = 18; {strip}; [supplies.brick]; max_ma = 4000"
    assert whole(plan(text, "--json"))["supplies"] == {"5": 5}
    assert "held to 4.00 A by supply 'brick'" in plan(text).out


def test_a_strip_larger_than_the_heap_is_said_not_to_fit(plan):
    assert "does NOT fit" in plan("count = 40000").out
    assert "it fits" in plan("count = 4000").out


def test_power_is_injected_more_often_on_thinner_copper(plan):
    def feeds(*options):
        return wall(plan('count = 300; variant = "SK6812"', "--json", *options))["feed_pixels"][0]

    # 37.9 mA a pixel: a feed reaches 62 pixels before half a volt is lost, so 3 spans of 100.
    assert feeds() == [0, 100, 200, 299]
    assert len(feeds("--ohms-per-meter", 2)) > 4


def test_the_assumptions_are_printed(plan):
    assert "144 pixels a meter, 0.4 ohms" in plan("count = 9", "--pixels-per-meter", 144).out


@pytest.mark.parametrize(
    "options",
    [("--fps", 0), ("--fps", "nan"), ("--pixels-per-meter", 0), ("--ohms-per-meter", "inf")],
)
def test_a_bad_option_is_one_line_and_exit_code_2(plan, options):
    outcome = plan("count = 9", *options)
    assert (outcome.code, outcome.err.count("\n")) == (2, 1)


def test_a_bad_profile_names_the_key(plan):
    outcome = plan("count = 0")
    assert (outcome.code, "count" in outcome.err) == (2, True)


@pytest.mark.parametrize(("option", "copies"), [("dither", 2), ("keep_lit", 3)])
def test_long_lanes_are_planned_with_a_copy_of_their_frame_only_if_they_keep_one(
    plan, option, copies
):
    short, long = (
        wall(plan(f"count = {count}; lanes = 16; {option} = true", "--json"))["ram_bytes"]
        for count in (1000, 1100)
    )
    assert long - short == copies * 16 * 100 * 3
