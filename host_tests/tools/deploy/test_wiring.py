"""`--minimal` copies the modules for runs, white dies and `invert` only where they can be used."""

import pytest

from sk6812_tools.deploy import library
from sk6812_tools.deploy.imports import read_imports
from sk6812_tools.deploy.payload import needed_by
from sk6812_tools.profiles import load_profile

MIXED = {"_output/mixed.py", "_output/run.py", "_output/whites.py", "_kernels/dies_viper.py"}
INVERTED = {"_backends/inverted.py", "_backends/rp2_inverted.py"}


@pytest.mark.parametrize(
    ("call", "lines", "wanted"),
    [
        ("Strip(2, 8)", "", set()),
        ("Strip(2, 8, order='grbw', variant='SK6812RGBW')", "order = 'RGB'", set()),
        ("Strip(2, 8, order=ORDER)", "", MIXED),
        ("Strip(2, 8, order=[('GRB', 8)])", "", MIXED),
        ("open_strip(order='WCA')", "", MIXED),
        ("Strip(2, 8, variant='ws2805')", "", MIXED),
        ("Strip(2, 8, invert=True)", "", INVERTED),
        ("Strip(**json.load(file))", "", MIXED | INVERTED),
        ("open_strip()", "variant = 'SK6812WWA'", MIXED),
        ("open_strip()", "invert = true", INVERTED),
    ],
)
def test_a_board_gets_the_wiring_that_it_can_ask_for(tmp_path, call, lines, wanted):
    path = tmp_path / "profile.toml"
    path.write_text(f"board = 'pico'\n[strips.desk]\npin = 2\ncount = 8\n{lines}")
    names = read_imports("main.py", f"from sk6812 import Strip\n{call}".encode()).names
    copied = needed_by(names, load_profile(path), library.sources_for("MicroPython", "rp2040"))
    assert {path.removeprefix("sk6812/") for path in copied} & (MIXED | INVERTED) == wanted
