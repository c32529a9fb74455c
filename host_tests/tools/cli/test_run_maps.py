"""`sk6812 run` draws the LEDs of a profile's maps at their points."""

import numpy as np
import pytest
from PIL import Image

# The LEDs are at the bottom right, the top left and the top right.
CORNERS = "[[9, 9], [0, 0], [9, 0]]"
PROFILE = 'board = "pico"\nlayouts.tree = {kind = "map", file = "map.json", of = "all"}\n'
PAINT = """
from sk6812.layout import open_layout
tree = open_layout("tree")
tree[:] = [0xFF0000, 0x00FF00, 0x0000FF] + [0] * (len(tree) - 3)
tree.show()
tree.wait()
"""


@pytest.fixture
def run(cli, tmp_path):
    def run(tables, *arguments, content=CORNERS, script=PAINT):
        (tmp_path / "map.json").write_text(content)
        (tmp_path / "main.py").write_text(script)
        (tmp_path / "p.toml").write_text(PROFILE + tables)
        gif = tmp_path / "out.gif"
        outcome = cli(
            "run", tmp_path / "main.py", "--profile", tmp_path / "p.toml", "--gif", gif, *arguments
        )
        assert outcome.code == 0, outcome.err
        with Image.open(gif) as picture:
            picture.seek(picture.n_frames - 1)
            return outcome.out, np.asarray(picture.convert("RGB")).astype(int)

    return run


def corners(picture):
    """For red, green and blue: whether it glows on the right, and at the bottom."""
    found = []
    for channel in range(3):
        glow = 2 * picture[..., channel] - picture.sum(axis=2)
        y, x = np.unravel_index(glow.argmax(), glow.shape)
        found.append((x > glow.shape[1] / 2, y > glow.shape[0] / 2))
    return found


@pytest.mark.parametrize(
    ("tables", "title"),
    [
        ("strips.all = {pin = 2, count = 3}", "GPIO 2 (tree): 3 RGB LEDs, frame 1 "),
        ("strips.all = {pins = [3, 2], count = [1, 2]}", "GPIO 2, 3 (tree): 3 RGB LEDs, frame 1 "),
        (
            "strips.a = {pin = 5, count = 2}\nstrips.b = {pin = 2, count = 1, order = 'GRBW'}\n"
            "layouts.all = {kind = 'joined', of = ['a', 'b']}",
            "GPIO 2, 5 (tree): 3 RGBW LEDs",
        ),
        (
            "strips.a = {pin = 2, count = 9}\nlayouts.back = {kind = 'reversed'}\n"
            "layouts.all = {kind = 'segment', of = 'back', start = 1, count = 3}",
            "GPIO 2 (tree): 3 RGB LEDs",
        ),
    ],
)
def test_a_map_is_one_picture_however_it_is_wired(run, tables, title):
    out, picture = run(tables)
    assert corners(picture) == [(True, True), (False, False), (True, False)]
    assert title in out and out.count("LEDs, frame") == 1


def test_a_grid_is_drawn_without_its_holes(run):
    script = PAINT.replace("[0xFF0000, 0x00FF00, 0x0000FF] +", "[0x00FF00, 255, 0, 0xFF0000] #")
    grid = '{"width": 2, "map": [1, 2, -1, 0]}'
    out, picture = run("strips.all = {pin = 2, count = 3}", content=grid, script=script)
    assert corners(picture) == [(True, True), (False, False), (True, False)]
    assert "ff0000 00ff00 0000ff\n" in out


def test_a_lit_led_outside_the_map_is_not_hidden(run):
    tables = "strips.a = {pin = 2, count = 4}\nlayouts.all = {kind = 'segment', start = 1}"
    out, _ = run(tables, script=PAINT + "tree.strips[0][0] = 0x070809\ntree.show()\ntree.wait()")
    assert "GPIO 2 (tree): 3" in out and "  070809\n" in out
    assert "GPIO 2 (the rest): 1 RGB LED, frame 2 " in out


def test_shape_overrides_the_maps(run):
    out, picture = run("strips.all = {pin = 2, count = 3}", "--shape", "strip")
    assert "(tree)" not in out and picture.shape[1] > 1.5 * picture.shape[0]
