"""Runs, white dies and inverted lines, from a profile or a script to what the commands say."""

import json

import numpy as np
import pytest

from sk6812_tools.cli._script_run import Options, ScriptRun
from sk6812_tools.errors import InputError
from sk6812_tools.plan import make_plan
from sk6812_tools.profiles import compile_profile, load_profile
from sk6812_tools.sim.settings import Settings
from sk6812_tools.sim.testing import Bench
from sk6812_tools.view.light import emitted
from support.light import P8, black_body, uv_distance
from support.pages import blocks

RUNS = 'order = [["GRB", 1], ["RGBW", 2]]'
FROM_PROFILE = "from sk6812.profile import open_strip\ns = open_strip()\n"
SHOW = "\ns.fill((1, 2, 3, 4))\ns.show()\ns.wait()"
SHOWN = [[(1, 2, 3, 0), (1, 2, 3, 4), (1, 2, 3, 4)]]


@pytest.fixture
def profile(tmp_path):
    def profile(lines, board="pico", count=3, pins="pin = 4"):
        path = tmp_path / "profile.toml"
        path.write_text(f'board = "{board}"\n[strips.desk]\n{pins}\ncount = {count}\n{lines}\n')
        return load_profile(path)

    return profile


@pytest.fixture
def sim():
    with Bench() as bench:
        yield bench


@pytest.mark.parametrize(
    "lines",
    [
        RUNS,
        'order = [["grb", "1"], ["rgbw", 2.0]]',
        'order = [{ order = "GRB", count = 1 }, { order = "RGBW", count = 2 }]',
        RUNS + "\ninvert = true",
    ],
)
@pytest.mark.parametrize("board", ["pico", "esp32-devkitc"])
def test_a_profiles_leds_show_what_was_set(sim, profile, lines, board):
    run = sim.exec(FROM_PROFILE + SHOW, profile=profile(lines, board))
    assert (run.frames, run.timing.verdict, run.timing.ragged_frames) == (SHOWN, "pass", 0)


@pytest.mark.parametrize("firmware", ["micropython", "circuitpython"])
@pytest.mark.parametrize("invert", [False, True])
def test_a_script_tells_the_simulator_of_its_wiring(sim, firmware, invert):
    script = (
        f"from sk6812 import Strip\ns = Strip(2, 3, order=[('GRB', 1), ('RGBW', 2)], {invert=})"
    )
    run = sim.exec(script + SHOW, firmware=firmware)
    assert (run.frames, run.timing.verdict) == (SHOWN, "pass")


@pytest.mark.parametrize("invert", [False, True])
def test_a_script_that_is_wrong_about_the_inverter_lights_nothing_right(sim, invert):
    script = f"from sk6812 import Strip\ns = Strip(2, 3, order='GRBW', {invert=})"
    run = sim.exec(script + SHOW + "\ns.show()\ns.wait()", invert=not invert)
    assert run.timing.verdict == "fail" and [(1, 2, 3, 4)] * 3 not in run.frames


def test_a_script_may_add_the_inverter_to_a_profiles_strip(sim, profile):
    script = FROM_PROFILE.replace("open_strip()", "open_strip(invert=True)") + SHOW
    assert sim.exec(script, profile=profile(RUNS)).frames == SHOWN


def test_the_gates_resistor_holds_a_pin_that_circuitpython_lets_go(sim):
    script = "from sk6812 import Strip\ns = Strip(2, 3, order='GRBW', invert=True)" + SHOW
    run = sim.exec(script + "\ns.deinit()", firmware="circuitpython")
    assert (run.timing.verdict, run.timing.ragged_frames) == ("pass", 0)


def test_run_and_check_take_runs_as_an_option(cli, tmp_path):
    script, vcd = tmp_path / "raw.py", tmp_path / "line.vcd"
    script.write_text(
        "import neopixel, machine\nn = neopixel.NeoPixel(machine.Pin(2), 1, bpp=4)\n"
        "n.buf = bytearray(range(1, 8))\nn.write()"
    )
    assert "02010300 04050607" in cli("run", script, "--order", "grb:1, RGBW:1", "--vcd", vcd).out
    found = cli("check", vcd, "--order", "GRB:1,RGBW:1")
    assert "1 frame of 2 pixels" in found.out and "02010300 04050607" in found.out
    assert "inside a pixel of GRB:1,GRB:1" in cli("run", script, "--order", "GRB:1,GRB:1").out


def test_check_finds_pixels_of_five_bytes(cli, tmp_path):
    script, vcd = tmp_path / "five.py", tmp_path / "line.vcd"
    script.write_text("from sk6812 import Strip\ns = Strip(2, 7, order='RGBWC')" + SHOW)
    cli("run", script, "--vcd", vcd)
    assert json.loads(cli("check", vcd, "--json").out)["order"] == "RGBWC"


class LastPicture:
    def show(self, panel, time_ns, colors, number):
        self.light = emitted(colors, len(colors))


@pytest.mark.parametrize(("order", "kelvin"), [("CWA", 2200), ("CWA", 5000), ("GRBCW", 3500)])
def test_white_dies_are_drawn_in_the_color_of_their_mix(tmp_path, order, kelvin):
    script = tmp_path / "white.py"
    script.write_text(
        f"from sk6812 import Strip\ns = Strip(2, 2, order=[('GRB', 1), ({order!r}, 1)])\n"
        f"s.white_die = {kelvin}\ns[:] = [0xFF, (0, 0, 0, 255)]\ns.show()\ns.wait()"
    )
    run, picture = ScriptRun(Options(script=script, settings=Settings())), LastPicture()
    run.display.add_view(picture)
    run.run()
    assert picture.light[0].tolist() == [0, 0, 1]
    assert uv_distance(picture.light[1], black_body(kelvin)) < 0.008
    assert np.max(picture.light[1]) > 0.9


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (['order = [["GRB", 1]]'], "order: the runs of order add up to 1 pixels, but count is 3"),
        (['order = ["GRB", 3]'], "order: .*GRB.* is no run; write"),
        (['order = [[3, "GRB"]]'], "order: "),
        (['order = "GRB:1,RGB:2"'], r"order: .* write runs as \[\["),
        (["order = []"], "order: order has 0 runs"),
        (['order = "WWA"'], "order: .* arrange WCA"),
        (['order = "WCA"\nlanes = 2'], "order: lanes take one order"),
        (['invert = "maybe"'], "invert: "),
        (['invert = true\nbackend = "bitstream"'], "invert: backend 'bitstream' cannot invert"),
        (["invert = true", "esp32-devkitc", 1000], "invert: an esp32 inverts only through SPI"),
    ],
)
def test_a_profile_is_refused_at_the_key_that_is_wrong(profile, arguments, words):
    with pytest.raises(InputError, match="strips.desk." + words):
        profile(*arguments)


def test_a_boards_own_pixel_can_lead_a_strip(sim, tmp_path):
    path = tmp_path / "profile.toml"
    path.write_text(f'board = "rp2040-zero"\n[strips.onboard]\ncount = 3\n{RUNS}')
    assert sim.exec(FROM_PROFILE + SHOW, profile=path).on(16).frames == SHOWN


FORMAT_3 = """
FORMAT = 3
BOARD = 'pico'
NAMES = ('desk',)
STRIPS = (('desk', 4, 3, {'invert': True, 'order': (('GRB', 1), ('RGBW', 2))}),)
SUPPLIES = {}
SECTIONS = {}
"""


def test_a_compiled_profile_of_format_3_opens(sim):
    run = sim.start()
    run.sim.importer.sources["sk6812_profile"] = FORMAT_3
    run.sim.exec(FROM_PROFILE + SHOW)
    run.sim.run_ms(10)
    assert run.frames == SHOWN


@pytest.mark.parametrize(
    ("lines", "number"), [(RUNS, 3), ("invert = true", 3), ("invert = false", 1)]
)
def test_only_a_profile_that_needs_it_has_the_new_format(profile, lines, number):
    assert f"FORMAT = {number}" in compile_profile(profile(lines))


def test_plan_counts_each_runs_bits_and_dies(profile):
    lines = f'variant = "{P8}"\norder = [["GRB", 100], ["RGBWC", 100], ["WWW", 100]]'
    (strip,) = make_plan(profile(lines, count=300)).strips
    # By the P8's sheet: 8 mA for a color, 16.5 for a white and 0.29 idle; a bit takes 1.2 us or so.
    assert strip.worst_ma == pytest.approx(100 * (24 + 40.5 + 49.5 + 3 * 0.29))
    assert 8800 * 1.2 < strip.frame_us < 8800 * 1.25 + 2000


def test_plan_names_the_runs_and_the_transistor(cli, profile):
    printed = cli("plan", profile(RUNS + "\ninvert = true").path).out
    assert (
        "3 pixels in the runs GRB:1,RGBW:2" in printed and "inverted, for a transistor" in printed
    )
    assert make_plan(profile("invert = true", "esp32-devkitc")).strips[0].blocks


@pytest.mark.parametrize("code", blocks("wiring.md", "python"))
def test_the_pages_programs_light_legal_frames(sim, code):
    run = sim.exec(code)
    assert run.timing.verdict == "pass" and any(map(any, run.frames[-1]))


@pytest.mark.parametrize("text", blocks("wiring.md", "toml"))
def test_the_pages_profiles_light_legal_frames(sim, tmp_path, text):
    (tmp_path / "page.toml").write_text(text)
    script = FROM_PROFILE + SHOW.replace(", 4)", ")")
    assert sim.exec(script, profile=tmp_path / "page.toml").timing.verdict == "pass"


@pytest.mark.parametrize(("variant", "is_open"), [("WS2805", True), ("WS2815", False)])
def test_plan_says_where_the_chip_does_not_decide_the_voltage(cli, profile, variant, is_open):
    assert ("12 V or 24 V" in cli("plan", profile(f'variant = "{variant}"').path).out) == is_open
