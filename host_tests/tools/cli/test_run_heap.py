"""The summary warns where a script's LEDs and imports would not fit the board's heap."""

import re

import pytest

from sk6812_tools.plan import make_plan
from sk6812_tools.profiles import load_profile
from support.effort import THOROUGH
from support.firmware import shared_pico

NO_FIT, TIGHT = "does NOT fit the heap", "The heap is tight"
STRIP = "from sk6812 import Strip\nstrip = Strip(2, {})\n"
LANES = "from sk6812.parallel import Parallel\nstrip = Parallel(2, 8, {})\n"
STOCK = "import machine, neopixel\nstrip = neopixel.NeoPixel(machine.Pin(2), {})\n"
PATTERNS = "import sk6812.pattern\n"
ADAFRUIT = "import board, neopixel\nstrip = neopixel.NeoPixel(board.GP2, 32_000, {})\n"


@pytest.fixture
def run(cli, tmp_path):
    def run(source, *options):
        (tmp_path / "main.py").write_text(source)
        outcome = cli("run", tmp_path / "main.py", *options)
        assert outcome.code == 0, outcome
        return next((line for line in outcome.out.splitlines() if " heap" in line), "")

    return run


@pytest.mark.firmware
@pytest.mark.parametrize(
    ("fitting", "too_much"),
    [
        (STRIP.format(25_000), STRIP.format(37_000)),
        (STOCK.format(59_000), STOCK.format(82_000)),
        *[(PATTERNS + STRIP.format(10_000), PATTERNS + STRIP.format(26_000))] * THOROUGH,
    ],
    ids=["strip", "stock", *["patterns"] * THOROUGH],
)
def test_firmware_runs_what_draws_no_warning_and_fails_on_what_does(run, fitting, too_much):
    assert run(fitting) == "" and NO_FIT in run(too_much)
    shared_pico("mp1.28").exec(fitting)
    with pytest.raises(Exception, match="MemoryError"):
        shared_pico("mp1.28").exec(too_much)


@pytest.mark.parametrize(
    ("source", "options", "words"),
    [
        (STRIP.format(30_000), "", TIGHT),
        (STRIP.format(20_000) + "other = Strip(3, 20_000)", "", NO_FIT),
        (STRIP.format(37_000), "--board pico-2", ""),
        (STRIP.format(2000), "--board esp8266", NO_FIT),
        (PATTERNS + STRIP.format(13_000), "", TIGHT),
        (LANES.format(2000), "", ""),
        (STRIP.replace("(2", "(__import__('board').GP2").format(13_000), "--firmware cp", ""),
        (LANES.replace("(2", "(__import__('board').GP2").format(2400), "--firmware cp", NO_FIT),
        (LANES.format(4500), "", NO_FIT),
        (
            STRIP.format(18_000)
            + "from sk6812.layout import *; m = Matrix(strip, 180, 100, serpentine=True)",
            "",
            NO_FIT,
        ),
        ("def main():\n" + re.sub("(?m)^", " ", STRIP.format(37_000)) + "\nmain()", "", NO_FIT),
        (ADAFRUIT.format("auto_write=False"), "", ""),
        (ADAFRUIT.format("auto_write=False, brightness=0.5"), "", NO_FIT),
    ],
)
def test_the_warning_follows_the_pixels_and_the_board(run, source, options, words):
    said = run(source, *options.split())
    assert words in said and bool(said) == bool(words)


def test_what_a_script_has_let_go_of_does_not_count(run):
    source = """
import time
from sk6812 import Strip
from sk6812.draw import Canvas
strip = Strip(2, 8000)
for _ in range(20):
    canvas = Canvas(strip)
    canvas.cycle = canvas
    time.sleep_ms(30)
"""
    assert run(source) == ""


def test_a_projects_own_module_counts(run, tmp_path):
    (tmp_path / "clip.py").write_text(f"FRAMES = {bytes(250_000)!r}")
    assert run("") == "" and NO_FIT in run("import clip")


@pytest.mark.parametrize(
    "strip",
    [
        "count = 31_000",
        "count = 3000; lanes = 8; max_ma = 30_000",
        'count = 16_384; [layouts.panel]; kind = "matrix"; of = "wall"; width = 128; height = 128'
        "; serpentine = true",
    ],
)
def test_a_profiles_figure_is_that_of_plan(run, tmp_path, strip):
    path = tmp_path / "profile.toml"
    path.write_text('board = "pico"\n[strips.wall]\npin = 2\n' + strip.replace("; ", "\n"))
    opener = "layout import open_layout" if "layouts" in strip else "profile import open_strip"
    said = run(f"from sk6812.{opener} as start\nstrip = start()", "--profile", path)
    used, heap = map(int, re.search(r"about (\d+) KB of the board's (\d+) KB", said).groups())
    plan = make_plan(load_profile(path))
    assert heap * 1000 == plan.heap_bytes
    assert used * 1000 == pytest.approx(plan.ram_bytes, rel=0.05)
