import json

import pytest
from PIL import Image

from sk6812_tools.sim import Simulator
from support.datasheets import EVERY_VARIANT

PULSES = ("T0H", "T0L", "T1H", "T1L")


def rows(outcome):
    return {row["variant"]: row for row in json.loads(outcome.out)["variants"]}


def test_by_default_every_variant_has_its_promised_margin_on_a_pico(cli):
    outcome, promises = cli("timing", "--json"), EVERY_VARIANT
    assert (outcome.code, rows(outcome).keys()) == (0, promises.keys())
    for name, row in rows(outcome).items():
        margin_ns = promises[name].margin(*(row["pulses_ns"][pulse] for pulse in PULSES))
        assert row["margin_ns"] == margin_ns >= promises[name].margin_ns
        assert row["reset_us"] > promises[name].reset_us == row["reset_over_us"]


def test_the_table_fits_80_columns_with_every_name_and_limit_whole(cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    words = cli("timing").out.split()
    assert set(words) >= {*EVERY_VARIANT, "150–450", "800–20000", "1200–1850", ">280"}


@pytest.mark.parametrize(
    ("options", "platform", "clock_hz", "backend"),
    [
        (("--board", "pico-2"), "rp2350", 150_000_000, None),
        (("--clock", "133"), "rp2040", 133_000_000, None),
        (("--clock", "48MHz", "--circuitpython"), "circuitpython-rp2040", 48_000_000, None),
        (("--board", "esp32-devkitc"), "esp32", None, None),
        (("--board", "esp32-devkitc", "--backend", "spi"), "esp32", None, "spi"),
        (("--board", "esp32-s3-devkitc-1", "--circuitpython"), "circuitpython-esp32s3", None, None),
    ],
)
def test_the_widths_are_those_on_that_boards_simulated_pin(
    cli, options, platform, clock_hz, backend
):
    row = rows(cli("timing", "--variant", "any", "--json", *options))["any"]
    with Simulator(platform, clock_hz=clock_hz) as sim:
        from sk6812 import Strip

        probe = sim.watch(4)
        with Strip(4, 1, backend=backend) as strip:
            strip[0] = 0x5A5A5A
            strip.show()
        measured = probe.check("any").pulses
    for name in PULSES:
        assert row["pulses_ns"][name] == pytest.approx(measured[name].least_ns, abs=1)


@pytest.mark.parametrize(
    "widths", [(400, 850, 800, 450), ("400,850,800,450",), ("(400, 850, 800, 450)",)]
)
def test_micropythons_stock_widths_fail_for_sk6812(cli, widths):
    outcome = cli("timing", *widths, "--variant", "sk6812", "--json")
    row = rows(outcome)["SK6812"]
    assert (outcome.code, row["violations"], row["margin_ns"]) == (1, ["T1H too long"], -50)


def test_without_a_variant_four_widths_fail_only_if_no_part_accepts_them(cli):
    outcome = cli("timing", 300, 900, 600, 600)
    assert outcome.code == 0
    assert "SK6812MINI-KA-HV: T1H too short" in outcome.out
    assert "Inside those of SK6812, SK6812MINI, SK6812B-3535" in outcome.out
    assert cli("timing", 800, 1700, 1600, 900).code == 1


def test_the_period_and_a_given_reset_are_judged_too(cli):
    outcome = cli("timing", 300, 850, 700, 500, "--variant", "any", "--reset-us", 280, "--json")
    assert rows(outcome)["any"]["violations"] == ["period too short", "reset too short"]


def test_a_clock_with_no_legal_timing_says_which_would_do(cli):
    outcome = cli("timing", "--clock", "2MHz", "--variant", "any")
    assert (outcome.code, "use 48 MHz" in outcome.err) == (1, True)


def test_a_variant_without_a_timing_leaves_the_others_in_the_table(cli):
    # At 5 MHz a cycle is 200 ns, and no multiple of that is a one of 650 to 750 ns.
    found = rows(cli("timing", "--clock", "5", "--json"))
    assert "no legal" in found["any"]["error"]
    assert found["SK6812MINI-KA-HV"]["pulses_ns"]["T1H"] == 800
    assert "any: no legal" in cli("timing", "--clock", "5").out


def test_the_plot_marks_an_edge_red_only_outside_its_window(cli, tmp_path):
    def red_pixels(*widths):
        cli("timing", *widths, "--variant", "SK6812", "--plot", tmp_path / "plot.png")
        with Image.open(tmp_path / "plot.png") as image:
            colors = image.convert("RGB").getcolors(1 << 20)
        return sum(count for count, color in colors if color == (193, 39, 45))

    assert red_pixels() == 0 < red_pixels(400, 850, 800, 450)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((400, 850, 800), "four widths"),
        ((0.4, 0.85, 0.8, 0.45), "in ns"),
        ((400, 850, 800, "nan"), "four widths"),
        ((400, 850, 800, 450, "--board", "pico"), "either"),
        (("--reset-us", 50), "four widths"),
        (("--clock", "fast"), "133MHz"),
        (("--clock", "5GHz"), "1 to 1000 MHz"),
        (("--board", "uno"), "unknown board"),
        (("--variant", "APA102"), "unknown variant"),
        (("--backend", "smoke"), "backend"),
        (("--plot", "plot.txt"), ".png"),
    ],
)
def test_bad_arguments_get_one_line_and_exit_code_2(cli, arguments, message):
    outcome = cli("timing", *arguments)
    assert (outcome.code, outcome.err.count("\n")) == (2, 1)
    assert message in outcome.err
