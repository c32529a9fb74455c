"""A profile's clips reach the drive, or are refused before anything is written."""

import re
import zipfile

import numpy as np
import pytest
from PIL import Image

from support.littlefs_board import PICO_W_BLOCKS

PROFILE = """
board = "pico-w"
strips.panel = { pin = 2, count = 1024 }
layouts.sign = { kind = "matrix", width = 32, height = 32 }
player.effects = [{ name = "clip", file = "My Show.png" }]
"""
on_a_pico_w = pytest.mark.parametrize("flash_board", [PICO_W_BLOCKS], indirect=True)


@pytest.fixture
def show(profile):
    """Saves an animation of noise, of which each frame takes 3 KB however it is coded."""
    profile.write_text(PROFILE)

    def save(count):
        noise = np.random.default_rng(count).integers(0, 256, (count, 32, 32, 3), np.uint8)
        first, *others = map(Image.fromarray, noise)
        first.save(profile.with_name("My Show.png"), save_all=True, append_images=others)

    return save


def clips(paths):
    return [path for path in paths if path.endswith(".clip")]


@on_a_pico_w
def test_a_clip_too_large_is_refused_and_one_of_the_size_named_fits(deploy, flash_board, show):
    show(300)
    error = deploy(code=1).err
    assert flash_board.files() == {}
    assert "to_ms" in error and "SD card" in error and error.count("\n") == 1
    size, room = map(int, re.search(r'"My Show.png" takes (\d+) KB.* for (\d+) KB', error).groups())
    assert 900 <= size <= 930

    # The second has no room beside the first, which must go before it is written.
    for count in int(room / size * 300) - 3, int(room / size * 300) - 12:
        show(count)
        deploy()
        (path,) = clips(flash_board.files())
        code = f"""
from sk6812._pixels import Pixels
from sk6812.effects import Clip
print(Clip(Pixels(1024, 3), "/{path}").length_ms)"""
        assert int(flash_board.run(code)) == 100 * count


@on_a_pico_w
def test_a_clip_and_its_code_go_with_the_profile_that_named_it(deploy, flash_board, show, profile):
    def media():
        found = (
            re.search(r"effects/(clip|clock|layers|text)\.|(\.clip)$", path)
            for path in flash_board.files()
        )
        return {match[1] or match[2] for match in found if match}

    show(2)
    deploy("--minimal")
    assert media() == {"clip", ".clip"}
    profile.write_text(PROFILE.replace('{ name = "clip", file = "My Show.png" }', '"fire"'))
    deploy("--minimal")
    assert media() == set()
    app = profile.with_name("app.py")
    for naming in "find('Clock')", "Clock":
        app.write_text(f"import sk6812.effects\nprint(sk6812.effects.{naming}.__name__)")
        deploy("--minimal", "--app", app)
        assert (media(), flash_board.run("import main")) == ({"clock"}, "Clock")
    code = "from sk6812.effects import find\ntry: find('text')\nexcept ImportError as e: print(e)"
    assert flash_board.run(code).endswith("deploy it, or use package-media.json")


def test_a_zip_holds_the_clip_or_is_not_written(cli, profile, show, tmp_path):
    show(300)
    result = cli("bundle", profile, "--out", tmp_path / "dist")
    assert result.code == 1 and '"My Show.png" takes 9' in result.err
    assert not (tmp_path / "dist").exists()
    board = 'chip = "rp2040"\npins = [2]\ndrive_bytes = 2_048_000\ncircuitpy_bytes = 1_024_000'
    profile.with_name("own.toml").write_text(board)
    profile.write_text(PROFILE.replace("pico-w", "own.toml"))
    result = cli("bundle", profile, "--out", tmp_path / "dist")
    assert result.code == 0 and "under CircuitPython the 1,000 KB drive" in result.err
    (written,) = (tmp_path / "dist").glob("*python.zip")
    assert written.name.endswith("-micropython.zip")
    show(2)
    assert cli("bundle", profile, "--out", tmp_path / "dist").code == 0
    for path in (tmp_path / "dist").glob("*python.zip"):
        names = zipfile.ZipFile(path).namelist()
        assert len(clips(names)) == 1 and "lib/sk6812/effects/clip.py" in names
