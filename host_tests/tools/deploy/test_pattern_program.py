"""A program with a pattern gets the compiler, even where a board gets the least of the library."""

import zipfile

import pytest

from sk6812 import __version__
from sk6812_tools.deploy import bundles
from support.deploy_targets import Drive

PATTERN = """
from sk6812.pattern import pattern, rgb

@pattern
def ramp(p):
    return rgb(p.x, 0.2, 0)
"""
COLORS = [(0, 51, 0), (255, 51, 0)]
ON_THE_STRIP = """
from sk6812.profile import open_strip
strip = open_strip()
ramp(strip).draw(0)
strip.show()
"""
# The Unix port has no pins.
IN_MEMORY = """
from sk6812.draw import Pixels
pixels = Pixels(2, 3)
ramp(pixels).draw(0)
"""


@pytest.fixture
def app(tmp_path):
    return tmp_path / "app.py"


def test_a_minimal_deployment_to_circuitpython_has_it_only_while_it_is_needed(
    cli, profile, app, sk6812_sim, tmp_path
):
    drive = Drive(cli, profile, tmp_path / "CIRCUITPY")
    app.write_text(PATTERN + ON_THE_STRIP)
    drive.deploy("--minimal", "--app", app)
    run = sk6812_sim.run(drive.root / "code.py", firmware="circuitpython")
    assert list(map(tuple, run.frames[0])) == COLORS
    assert run.globals["pattern"].__code__.co_filename.startswith(str(drive.root))
    drive.deploy("--minimal", "--app", "playlist")
    assert [path for path in drive.files() if "pattern" in path] == []


def test_a_minimal_deployment_to_micropython_has_it(deploy, flash_board, app):
    app.write_text(PATTERN + IN_MEMORY)
    deploy("--minimal", "--no-mpy", "--app", app)
    # A Pico needs no module to find out what its chip is, and so was given none.
    flash_board.run("from sk6812 import _platform\n_platform.known_chip = 'pc'")
    assert flash_board.run("import main\nprint(list(main.pixels))") == str(COLORS)


@pytest.fixture
def _smallest_bundles(monkeypatch):
    forms = bundles._forms
    monkeypatch.setattr(bundles, "_forms", lambda *arguments: list(forms(*arguments))[-1:])


@pytest.mark.usefixtures("_smallest_bundles")
@pytest.mark.parametrize("firmware", ["micropython", "circuitpython"])
@pytest.mark.parametrize("place", ["app", "own file"])
def test_the_smallest_bundle_has_it(cli, profile, app, sk6812_sim, tmp_path, firmware, place):
    player = '[player]\nfile = "app.py"\nfade_ms = 0' if place == "own file" else ""
    profile.write_text(profile.read_text() + player)
    app.write_text(PATTERN if player else PATTERN + ON_THE_STRIP)
    assert cli("bundle", profile, "--app", "player" if player else app, "--out", tmp_path).code == 0
    board = tmp_path / "board"
    with zipfile.ZipFile(tmp_path / f"sk6812-{__version__}-{firmware}.zip") as archive:
        assert b"only the modules" in archive.comment
        assert "lib/sk6812/pattern/__init__.py" in archive.namelist()
        archive.extractall(board)
    program = board / ("main.py" if firmware == "micropython" else "code.py")
    run = sk6812_sim.run(program, firmware=firmware, frames=1)
    assert list(map(tuple, run.frames[0])) == COLORS
    opener = run.globals["open_player" if player else "open_strip"]
    assert opener.__code__.co_filename.startswith(str(board))
