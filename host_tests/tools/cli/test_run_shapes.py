"""`sk6812 run` draws the colors from the pin at the places that layouts or `--shape` give."""

import re

import numpy as np
import pytest
from PIL import Image, ImageSequence

from sk6812_tools.cli._script_run import Options, ScriptRun
from sk6812_tools.sim.settings import Settings
from support.pages import blocks

IMPORTS = """
from sk6812 import Strip
from sk6812.layout import *
from sk6812.parallel import Parallel
"""
# Each pixel's red is its number, from 1.
NUMBER = """
for i in range(len(m)):
    m[i] = (i + 1, 0, 0)
m.show()
m.wait()
"""


class Pictures(dict):
    """A view that keeps the red of each panel's LEDs by their x and y, under the panel's label."""

    def show(self, panel, time_ns, colors, number):
        places = np.round(panel.shape.place(len(colors), 1000), 1).tolist()
        self[panel.label] = dict(zip(map(tuple, places), colors[:, 0].tolist(), strict=False))

    def remove(self, panel):
        del self[panel.label]


def rows(*lines):
    return {(x, y): red for y, line in enumerate(lines) for x, red in enumerate(line) if red != -1}


def numbered(width, height):
    return rows(*np.arange(1, width * height + 1).reshape(height, width).tolist())


@pytest.fixture
def start(tmp_path):
    def start(source, shape=None, profile=None, gif=None, **settings):
        script, toml = tmp_path / "main.py", tmp_path / "p.toml"
        script.write_text(IMPORTS + source)
        toml.write_text(profile or "")
        options = Options(
            script=script,
            settings=Settings(**settings),
            profile=profile and toml,
            shape=shape,
            gif=gif,
        )
        return ScriptRun(options, in_terminal=False)

    return start


@pytest.fixture
def draw(start):
    def draw(source, **options):
        run, pictures = start(source, **options), Pictures()
        run.display.add_view(pictures)
        run.run()
        assert not run.failure()
        return pictures

    return draw


@pytest.mark.parametrize(
    ("layout", "pins"),
    [
        ("Matrix(Strip(2, 12), 4, 3, serpentine=True, vertical=True)", "2"),
        ("Matrix(Strip(2, 12), 3, 4, origin='bottom-right', rotate=90, tile=(3, 2))", "2"),
        ("Matrix(Segment(Reversed(Strip(2, 30)), 6, step=2), 4, 3)", "2"),
        ("Matrix(Mirrored(Strip(2, 24)), 4, 3)", "2"),
        ("Matrix(Joined(Strip(5, 7), Strip(3, 5, order='GRBW')), 4, 3)", "3, 5"),
        ("Matrix(Parallel.on_pins([9, 3, 2], [2, 4, 6]), 4, 3)", "2, 3, 9"),
        ("Tiled([[Matrix(Strip(4, 3), 1, 3), Matrix(Strip(2, 9), 3, 3, rotate=180)]])", "2, 4"),
    ],
)
def test_a_matrix_looks_as_it_was_drawn_however_it_is_wired(draw, layout, pins):
    [(label, picture)] = draw(f"m = {layout}" + NUMBER).items()
    assert label.startswith(f"GPIO {pins} (4x3 matrix") and picture == numbered(4, 3)


@pytest.mark.parametrize(
    ("strip", "settings"),
    [
        ("Strip(2, 6)", {"board": "esp32"}),
        ("Strip(SPI(1, sck=Pin(14), mosi=Pin(13)), 6)", {"board": "esp32"}),
        ("Strip(board.GP2, 6)", {"firmware": "circuitpython"}),
        ("Parallel.on_pins([board.GP7, board.GP2], 3)", {"firmware": "circuitpython"}),
    ],
)
def test_layouts_are_followed_on_other_boards_and_buses(draw, strip, settings):
    head = "import board" if "board." in strip else "from machine import SPI, Pin"
    source = f"{head}\nm = Matrix({strip}, 3, 2, vertical=True)" + NUMBER
    assert list(draw(source, **settings).values()) == [numbered(3, 2)]


def test_a_pixel_without_an_led_is_a_hole(draw):
    pictures = draw("m = Matrix(Mapped(Strip(2, 3), [2, None, 0, 1]), 2, 2)" + NUMBER)
    assert pictures == {"GPIO 2 (2x2 matrix)": rows([1, -1], [3, 4])}


def test_a_ring_begins_on_the_right_and_runs_clockwise_as_its_points_do(draw):
    pictures = draw("m = Ring(Strip(2, 4), 1, reverse=True)" + NUMBER)
    assert pictures == {"GPIO 2 (ring)": {(1.4, 0.7): 1, (0.7, 1.4): 2, (0, 0.7): 3, (0.7, 0): 4}}


def test_points_are_at_their_places(draw):
    pictures = draw("m = Points(Reversed(Strip(2, 3)), [(7, 7), (2, 2), (7, 2)])" + NUMBER)
    assert pictures == {"GPIO 2 (points)": rows([2, 3], [-1, 1])}


def test_the_colors_are_those_on_the_pin(draw):
    source = "m = Matrix(Strip(2, 2), 1, 2)\nm[0, 1] = (0, 9, 0)\nm.show()\nm[0, 0] = 0xFFFFFF"
    assert draw(source, order="RGB") == {"GPIO 2 (1x2 matrix)": rows([0], [9])}


@pytest.mark.parametrize(
    "others",
    [
        "m.window(1, 0, 2, 2)",
        "Ring(strip)",
        "Points(Segment(strip, 0, 2), [(0, 0), (1, 1)])",
        "from sk6812.draw import Canvas\nMatrix(Canvas(m), 2, 3)",
        "m.show()\nm.wait()\nMatrix(strip, 2, 3)",
    ],
)
def test_a_part_a_ring_or_a_latecomer_does_not_move_the_leds(draw, others):
    source = f"strip = Strip(2, 6)\nm = Matrix(strip, 3, 2, serpentine=True)\n{others}" + NUMBER
    assert draw(source) == {"GPIO 2 (3x2 matrix)": numbered(3, 2)}


def test_of_equal_layouts_the_last_before_a_frame_is_drawn(draw):
    source = "m = Matrix(Matrix(Strip(2, 6), 2, 3), 2, 3, rotate=90)" + NUMBER
    assert draw(source) == {"GPIO 2 (3x2 matrix)": numbered(3, 2)}


def test_layouts_on_one_pin_are_panels_of_their_own_and_lit_leftovers_a_strip(draw):
    source = "m = Strip(2, 9)\nMatrix(m, 2, 2)\nRing(Segment(m, 5, 1))\nRing(Segment(m, 6, 1))"
    assert draw(source + NUMBER) == {
        "GPIO 2 (2x2 matrix)": numbered(2, 2),
        "GPIO 2 (ring from LED 5)": rows([6]),
        "GPIO 2 (ring from LED 6)": rows([7]),
        "GPIO 2 (the rest)": rows([5, 8, 9]),
    }


def test_a_layout_made_after_the_last_frame_still_arranges_it_and_the_whole_gif(draw, tmp_path):
    show = "import time\nfor i in range(3):\n m[i] = 0xFF0000\n m.show()\n time.sleep_ms(100)\n"
    strip, layout = "m = Strip(2, 6)\n", "Matrix(m, 3, 2, vertical=True)\n"
    gifs = []
    for source in (strip + layout + show, strip + show + layout):
        pictures = draw(source, gif=tmp_path / "a.gif")
        assert pictures == {"GPIO 2 (3x2 matrix)": rows([255, 255, 0], [255, 0, 0])}
        with Image.open(tmp_path / "a.gif") as gif:
            gifs.append([each.convert("RGB").tobytes() for each in ImageSequence.Iterator(gif)])
    assert gifs[0] == gifs[1] and len(gifs[0]) == 3


PROFILE = """
board = "pico"
strips.desk = {pin = 2, count = 6}
layouts.wide = {kind = "matrix", width = 3, height = 2, serpentine = true}
layouts.tall = {kind = "matrix", width = 2, height = 3}
"""


@pytest.mark.parametrize(("name", "size"), [("wide", (3, 2)), ("tall", (2, 3))])
def test_of_a_profiles_layouts_the_one_that_is_opened_is_drawn_under_its_name(draw, name, size):
    pictures = draw(f"m = open_layout({name!r})" + NUMBER, profile=PROFILE)
    assert pictures == {f"GPIO 2 ({name})": numbered(*size)}


def test_a_profiles_layout_serves_a_script_that_knows_of_none(draw):
    pictures = draw("m = Strip(2, 6)" + NUMBER, profile=PROFILE.rpartition("layouts.tall")[0])
    assert pictures == {"GPIO 2 (wide)": rows([1, 2, 3], [6, 5, 4])}


@pytest.mark.parametrize(
    ("shape", "picture"),
    [
        ("3x2-serpentine-vertical", numbered(3, 2)),
        ("3x2-vertical", rows([1, 5, 3], [4, 2, 6])),
        ("strip", rows([1, 4, 5, 2, 3, 6])),
    ],
)
def test_under_shape_wrong_wiring_looks_wrong(draw, shape, picture):
    source = "m = Matrix(Strip(2, 6), 3, 2, serpentine=True, vertical=True)" + NUMBER
    assert draw(source, shape=shape) == {"GPIO 2": picture}


def test_a_map_as_the_shape_may_skip_leds(draw, tmp_path):
    (tmp_path / "map.json").write_text('{"width": 2, "map": [1, 4, -1, 0]}')
    pictures = draw("m = Strip(2, 5)" + NUMBER, shape=str(tmp_path / "map.json"))
    assert pictures == {"GPIO 2": rows([2, 5], [-1, 1])}


def test_a_shape_spans_the_pins_only_if_it_takes_them_all_to_fill_it(draw):
    source = "m = Parallel(2, 2, 2)" + NUMBER
    assert draw(source, shape="2x2") == {"GPIO 2, 3": numbered(2, 2)}
    assert draw(source, shape="1x2") == {"GPIO 2": rows([1], [2]), "GPIO 3": rows([3], [4])}


@pytest.mark.parametrize("layout", ["Ring(s)", "Matrix(s, 2, 1)", "Points(s, [(0, 0), (1, 1)])"])
def test_following_a_layout_takes_none_of_the_boards_time(start, layout):
    source = f"s = Strip(2, 2)\nm = {layout}\nimport time\nnow = time.ticks_us()"
    runs = [start(source, shape, cpu="board") for shape in (None, "strip")]
    for run in runs:
        run.run()
    assert len({run.session.sim.globals["now"] for run in runs}) == 1


def test_the_manuals_matrix_can_be_read(draw):
    [source] = [code for code in blocks("layouts.md", "python") if '.text("Hi"' in code]
    [picture] = draw(source).values()
    lines = ["".join("#" if picture[x, y] else " " for x in range(8)).strip() for y in range(8)]
    assert re.fullmatch(r"(# +#/){3}#{4,}(/# +#){3}", "/".join(filter(None, lines)))  # An H.
