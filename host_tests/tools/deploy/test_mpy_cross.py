"""An mpy-cross that can write corrupt code is refused, wherever it would compile for a board."""

import subprocess
import sys

import pytest

from sk6812_tools.emulator import Image
from sk6812_tools.emulator.contents import deployed_files
from sk6812_tools.errors import InputError

mpy_cross = pytest.importorskip("mpy_cross", reason="the 'mpy' extra is not installed")
pytestmark = pytest.mark.usefixtures("small_library")


@pytest.fixture
def install(monkeypatch):
    """Makes mpy-cross give another version, in the words of mpy-cross/main.c."""
    run = mpy_cross.run

    def pretend(version):
        banner = f"MicroPython {version} on 2025-04-15; mpy-cross emitting mpy v6.3"

        def run_that(*arguments, **options):
            if "--version" not in arguments:
                return run(*arguments, **options)
            return subprocess.Popen([sys.executable, "-c", f"print({banner!r})"], **options)

        monkeypatch.setattr(mpy_cross, "run", run_that)

    return pretend


@pytest.mark.parametrize("flags", [[], ["--mpy"]])
@pytest.mark.parametrize(
    "version", ["v1.9.4", "v1.24.1", "v1.25.0", "v1.26.0-preview.7", "8deecec"]
)
def test_an_old_one_is_refused_before_anything_is_written(
    deploy, flash_board, install, version, flags
):
    install(version)
    assert 'pip install --upgrade "mpy-cross>=1.26"' in deploy(*flags, code=2).err
    assert flash_board.files() == {}
    deploy("--no-mpy")


@pytest.mark.parametrize("version", ["v1.26.0", "v1.26.1-dirty", "v1.27.0-preview.3", "v2.0.0"])
def test_a_new_one_compiles(deploy, flash_board, install, version):
    install(version)
    deploy()
    assert "lib/sk6812/strip.mpy" in flash_board.files()


def test_the_emulator_refuses_an_old_one_too(install):
    install("v1.25.0")
    with pytest.raises(InputError, match=r"mpy-cross v1\.25\.0 is installed"):
        deployed_files(Image("MicroPython", "1.28.0", b""), None, None)


@pytest.mark.parametrize("board", ["drive"], indirect=True)
def test_circuitpython_needs_none(install, board):
    install("v1.25.0")
    assert board.deploy().err == ""
