"""A profile's maps, and a pattern from the user's own file, on real firmware."""

import ast
import math

import numpy as np
import pytest

from sk6812_tools.deploy.payload import PROFILE_PATH, read_app
from sk6812_tools.plan import make_plan
from sk6812_tools.profiles import compile_profile, load_profile
from support.effort import THOROUGH
from support.firmware import boot, image_path

MAPS = """
board = "pico"
strips.string = { pin = 2, count = 500, order = "RGB" }
layouts.tree = { kind = "map", file = "tree.csv", of = "string" }
strips.panel = { pin = 3, count = 3, order = "RGB" }
layouts.star = { kind = "map", file = "ledmap.json", of = "panel" }
"""
PLAYER = """
[player]
file = "mine.py"
target = "tree"
fade_ms = 0
effect = { name = "axes", depth = 0.5 }
"""
AXES = """
from sk6812.pattern import control, pattern, rgb

@pattern(depth=control(1, 0, 1))
def axes(p):
    return rgb(p.x, p.y * p.depth, p.z)
"""
TREE = [((500 - i) * math.cos(i / 5), (500 - i) * math.sin(i / 5), 4 * i) for i in range(500)]
OPEN = """
import gc
def free():
    gc.collect()
    return gc.mem_free()
at_first = free()
from sk6812.layout import Points, open_layout
star, _ = open_layout("star"), open_layout("string")
before = free()
tree = open_layout("tree")
allocated = before - gc.mem_free()
print((allocated, at_first - free(), tree.points[7], tree.points[-1]))
"""


@pytest.fixture
def load(tmp_path):
    def load(text):
        (tmp_path / "tree.csv").write_text("".join(f"{x},{y},{z}\n" for x, y, z in TREE))
        (tmp_path / "ledmap.json").write_text('{"width": 2, "map": [2, -1, 0, 1]}')
        (tmp_path / "mine.py").write_text(AXES)
        (tmp_path / "profile.toml").write_text(text)
        return load_profile(tmp_path / "profile.toml")

    return load


@pytest.mark.firmware
def test_maps_open_in_little_ram_and_a_grid_reaches_its_leds(load):
    profile = load(MAPS)
    pico = boot("mp1.28", {PROFILE_PATH: compile_profile(profile)})
    allocated, kept, eighth, last = ast.literal_eval(pico.exec(OPEN))
    assert [*eighth, *last] == pytest.approx([*TREE[7], *TREE[-1]], abs=0.03)
    assert allocated < 500 * (6 + 3) + 2000  # Its places and colors, and little garbage.
    assert make_plan(profile).ram_bytes == pytest.approx(kept, rel=0.12)
    probe = pico.watch(3)
    pico.exec("star[1, 1] = 0x010203\nstar.show()\nstar.wait()")
    assert probe.frames == [b"\0\0\0\1\2\3\0\0\0"]


# CircuitPython compiles the library from source, which takes the emulator minutes.
@pytest.mark.parametrize("image", ["mp1.28", "mp1.25", "cp10"] if THOROUGH else ["mp1.28"])
def test_a_deployed_tree_plays_the_users_pattern_at_power_on(image, load):
    path = image_path(image)
    pytest.importorskip("rp2040py", reason="the 'emulate' extra is not installed")
    from sk6812_tools.emulator import load_image
    from sk6812_tools.emulator.contents import deployed_files

    files = deployed_files(load_image(path), load(MAPS + PLAYER), read_app("player"))
    pico = boot(image, files, library=False, repl=False)
    probe = pico.watch(2)
    pico.run_until(lambda: len(probe.frames) >= 2)
    shares = (np.array(TREE) - np.min(TREE, axis=0)) / np.ptp(TREE, axis=0)
    colors = np.frombuffer(probe.frames[0], np.uint8).reshape(-1, 3)
    assert colors == pytest.approx(255 * shares * (1, 0.5, 1), abs=3)
