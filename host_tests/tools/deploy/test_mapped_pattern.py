"""A pattern from the user's file on a mapped tree, from the profile to what a board then plays."""

import ast

import numpy as np
import pytest

from support.deploy_targets import Drive

PROFILE = """
board = "pico"
strips.string = { pin = 2, count = 3 }
layouts.tree = { kind = "map", file = "tree.csv" }
player = { file = "mine.py", effect = "axes", depth = 0.5, fade_ms = 0 }
"""
SOURCE = """
from sk6812.pattern import pattern, rgb

@pattern(depth=1.0)
def axes(p):
    return rgb(p.x, p.y * p.depth, p.z)
"""
TREE = "x,y,z\n-50,20,0\n50,-20,30\n0,0,150\n"
COLORS = pytest.approx(np.array([(0, 127.5, 0), (255, 0, 51), (127.5, 63.75, 255)]), abs=3)

# The Unix port has no pins, so plain pixels stand in for the strip.
ON_UNIX = """
from sk6812 import _platform, profile
_platform.known_chip = "pc"  # A Pico needs no module to find that out, and so was given none.
from sk6812._pixels import Pixels
from sk6812.player import open_player
class Unwired(Pixels):
    busy = False
    def show(self):
        print(list(self))
profile.open_strip = lambda name: Unwired(3, 3)
player = open_player()
player.effect.draw(0)
player.strip.show()
"""


@pytest.fixture(autouse=True)
def _project(profile):
    profile.write_text(PROFILE)
    profile.with_name("mine.py").write_text(SOURCE)
    profile.with_name("tree.csv").write_text(TREE)


@pytest.mark.parametrize("flags", [[], ["--minimal"]], ids=["whole", "minimal"])
def test_the_simulator_plays_it_from_the_drive(cli, profile, sk6812_sim, tmp_path_factory, flags):
    drive = Drive(cli, profile, tmp_path_factory.mktemp("CIRCUITPY"))
    assert drive.deploy(*flags).err == ""
    assert "tree.csv" not in drive.files()
    run = sk6812_sim.run(drive.root / "code.py", firmware="circuitpython", frames=1)
    assert np.array(run.frames[0]) == COLORS
    assert run.globals["open_player"].__code__.co_filename.startswith(str(drive.root))


def test_micropython_plays_it_from_the_least_of_the_compiled_library(deploy, flash_board):
    pytest.importorskip("mpy_cross", reason="the 'mpy' extra is not installed")
    assert deploy("--minimal", "--mpy").err == ""
    files = flash_board.files()
    assert "lib/sk6812/pattern/__init__.mpy" in files
    assert not any(path.startswith("lib/sk6812/stream/") for path in files)
    assert np.array(ast.literal_eval(flash_board.run(ON_UNIX))) == COLORS
