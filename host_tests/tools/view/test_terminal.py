import io
import re
import time

import numpy as np
import pytest
from rich.console import Console
from rich.text import Text

from sk6812_tools.errors import InputError
from sk6812_tools.view import Shape, TerminalView, parse_shape
from sk6812_tools.view.shapes import Panel

RED, GREEN, BLUE, OFF = (255, 0, 0), (0, 255, 0), (0, 0, 255), (0, 0, 0)


def terminal(width=80, height=24, file=None, color_system="truecolor"):
    return Console(
        file=file or io.StringIO(),
        force_terminal=True,
        color_system=color_system,
        legacy_windows=False,
        width=width,
        height=height,
        _environ={},
    )


def draw(colors, shape="strip", **size):
    """The title, and the color of each LED on the screen by its column and half or whole row."""
    console = terminal(**size)
    view = TerminalView(shape, console)
    view.show(2, 1.5e9, colors)
    console.print(view)
    title, *lines = Text.from_ansi(console.file.getvalue().rstrip("\n")).split()
    assert len(lines) + 1 < console.height
    assert all(len(line) <= console.width for line in lines)
    leds = {}
    for y, line in enumerate(lines):
        for x, character in enumerate(line.plain):
            style = line.get_style_at_offset(console, x)
            rows = {"▀": [2 * y, 2 * y + 1], "▄": [2 * y + 1], " ": []}.get(character, [y])
            for row, color in zip(rows, (style.color, style.bgcolor), strict=False):
                if color:
                    leds[x, row] = tuple(color.triplet)
    return title.plain, leds


def test_each_led_is_a_dot_in_true_color():
    title, leds = draw([RED, GREEN, BLUE])
    assert title == "GPIO 2: 3 RGB LEDs, frame 1 at 1.50 s"
    assert leds == {(0, 0): RED, (2, 0): GREEN, (4, 0): BLUE}


def test_the_dimmest_level_can_be_told_from_an_unlit_led():
    _, leds = draw([(1, 0, 0), OFF])
    assert leds[0, 0][0] > 60 > leds[2, 0][0] > 0


def test_a_serpentine_matrix_turns_back():
    _, leds = draw([RED, OFF, OFF, GREEN, OFF, BLUE], "3x2-serpentine")
    assert (leds[0, 0], leds[4, 1], leds[0, 1]) == (RED, GREEN, BLUE)


@pytest.mark.parametrize(("width", "height", "across"), [(32, 8, 2), (40, 22, 2), (64, 32, 1)])
def test_a_matrix_is_solid_squares_without_gaps(width, height, across):
    colors = [(RED, GREEN, BLUE)[led % 3] for led in range(width * height)]
    _, leds = draw(colors, f"{width}x{height}")
    assert leds == {
        (x, y): colors[y * width + x // across]
        for x in range(width * across)
        for y in range(height)
    }


def test_a_strip_leaves_the_rows_that_it_does_not_need_to_a_matrix():
    console = terminal()
    view = TerminalView(console=console)
    view.show(Panel(2, "panel", parse_shape("20x20")), 0, [RED] * 400)
    view.show(3, 0, [BLUE])
    console.print(view)
    lines = Text.from_ansi(console.file.getvalue()).plain.splitlines()
    assert lines[1:21] == ["█" * 40] * 20 and lines[22:] == ["●"]


@pytest.mark.parametrize("shape", ["strip", "ring"])
@pytest.mark.parametrize("count", [1, 2, 3, 12, 24, 41, 60, 144, 300, 1024, 3000])
def test_every_led_has_a_cell_of_its_own(shape, count):
    title, leds = draw([RED] * count, shape)
    assert len(leds) == count
    assert "shown" not in title


@pytest.mark.parametrize("count", [8, 12, 16, 24])
def test_a_ring_is_the_same_in_a_mirror(count):
    _, leds = draw([RED] * count, "ring")
    right, bottom = np.max(list(leds), axis=0)
    assert set(leds) == {(right - x, y) for x, y in leds} == {(x, bottom - y) for x, y in leds}


def test_points_are_drawn_at_their_places():
    _, leds = draw([RED, GREEN, BLUE], Shape.of_points([(5, 5), (0, 0), (5, 0)]))
    assert leds == {(2, 1): RED, (0, 0): GREEN, (2, 0): BLUE}


@pytest.mark.parametrize("count", [1, 2, 50, 3000])
@pytest.mark.parametrize(("width", "height"), [(80, 24), (64, 60), (200, 4)])
def test_points_in_space_shrink_to_the_terminal(count, width, height):
    shape = Shape.of_points(np.random.default_rng(count).random((count, 3)))
    title, leds = draw([RED] * count, shape, width=width, height=height)
    assert len(leds) == count or f"({len(leds):,} shown)" in title
    assert leds


@pytest.mark.parametrize("points", [[], [1, 2], [(1, 2), (1, 2, 3)], [(0, float("nan"))], "ab"])
def test_what_is_no_list_of_points_is_refused(points):
    with pytest.raises(InputError, match="cannot draw these points"):
        Shape.of_points(points)


def test_leds_that_do_not_fit_are_counted():
    title, leds = draw([RED] * 5000, width=70, height=6)
    assert f"({len(leds)} shown)" in title


@pytest.mark.parametrize("count", [1, 1024])
def test_each_terminal_gets_codes_of_its_own_color_depth(count):
    for color_system, blue in [
        ("standard", "34"),
        ("256", "38;5;21"),
        ("truecolor", "38;2;0;0;255"),
    ]:
        console = terminal(color_system=color_system)
        view = TerminalView(console=console)
        view.show(2, 0, [BLUE] * count)
        console.print(view)
        assert f"\x1b[{blue}" in console.file.getvalue()


def test_a_terminal_without_unicode_gets_colored_blanks():
    console = terminal(file=io.TextIOWrapper(io.BytesIO(), "ascii", write_through=True))
    with TerminalView(console=console) as view:
        view.show(2, 0, [RED])
    assert b"\x1b[48;2;255;0;0m " in console.file.buffer.getvalue()


def test_a_frame_is_drawn_while_the_program_waits_and_the_cursor_comes_back():
    console = terminal()
    with TerminalView(console=console) as view:
        assert view.is_live
        view.show(2, 0, [RED])
        view.show(2, 1, [BLUE])
        deadline = time.monotonic() + 30
        while "38;2;0;0;255m" not in console.file.getvalue():
            assert time.monotonic() < deadline
            time.sleep(0.01)
    assert re.findall(r"\x1b\[\?25([hl])", console.file.getvalue())[-1] == "h"


def test_a_pipe_gets_the_last_colors_as_text():
    console = Console(file=io.StringIO(), _environ={})
    with TerminalView(console=console) as view:
        assert not view.is_live
        view.show(5, 0, np.zeros((10, 4)))
        view.show(5, 2e9, [(1, 2, 3, 4)] * 10)
    title, *listing = console.file.getvalue().splitlines()
    assert title == "GPIO 5: 10 RGBW LEDs, frame 2 at 2.00 s"
    assert " ".join(listing).split() == ["01020304"] * 8 + ["and", "2", "more"]


@pytest.mark.parametrize("text", ["16x8-serpentine", " 16 X 8 Zigzag", "matrix:16×8,serpentine"])
def test_a_shape_may_be_spelled_as_people_do(text):
    assert parse_shape(text) == Shape("matrix", 16, 8, serpentine=True)


@pytest.mark.parametrize("text", ["", "cube", "0x8", "257x256", "8x", "9" * 5000 + "x1"])
def test_a_bad_shape_is_refused(text):
    with pytest.raises(InputError, match="use "):
        parse_shape(text)


def test_the_cursor_rests_on_a_line_of_its_own_where_an_echo_cannot_wrap():
    console = terminal()
    with TerminalView("strip", console) as view:
        view.show(2, 0, [RED] * 40)
        view._live.refresh()
        with view._live._lock:
            assert console.file.getvalue().endswith("\n")
    assert not console.file.getvalue().removesuffix("\x1b[?25h").endswith("\n\n")
