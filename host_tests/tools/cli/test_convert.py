"""`sk6812 convert` writes a whole clip or font beside its input, and says what it made."""

import gzip
import subprocess
import sys

import numpy as np
import pytest

from sk6812_tools.clips.format import decode, describe
from sk6812_tools.fonts import convert_bdf
from support.media import art, fseq, saved, show

SHOW = show(4, 24)
PROFILE = """
board = "pico"
strips.all = { pin = 2, count = 6 }
layouts.sign = { kind = "matrix", width = 2, height = 2, serpentine = true }
layouts.edge = { kind = "segment", start = 4 }
"""
GLYPH = "STARTCHAR {0}\nENCODING {0}\nDWIDTH 2 0\nBBX 1 1 0 0\nBITMAP\n80\nENDCHAR\n"
FONT = (
    "STARTFONT 2.1\nFONTBOUNDINGBOX 1 1 0 0\nCHARS 2\n"
    f"{GLYPH.format(65)}{GLYPH.format(66)}ENDFONT\n"
).encode()


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = {
        "show.fseq": fseq(SHOW, 50, packing="zstd"),
        "cut.fseq": fseq(SHOW)[:-1],
        "icon.png": saved(art(4, 4)),
        "p.toml": PROFILE.encode(),
        "tiny.bdf": FONT,
        "packed.bdf.gz": gzip.compress(FONT),
    }
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    return tmp_path


def channels(path):
    return [pixels.ravel().tolist() for pixels, _ in decode(path.read_bytes())]


def test_a_sequence_alone_gives_all_its_channels(cli, folder):
    outcome = cli("convert", "show.fseq")
    size = (folder / "show.clip").stat().st_size
    assert outcome.out == f"Wrote show.clip: 8 RGB pixels, 4 frames in 0.2 s, {size} bytes.\n"
    assert channels(folder / "show.clip") == SHOW.tolist()


def test_the_options_of_a_profile_are_flags(cli, folder):
    flags = "--pixels 2 --start-channel 3 --channels 4 --from-ms 50 --to-ms 150 -o part.clip"
    assert "2 RGBW pixels" in cli("convert", "show.fseq", *flags.split()).out
    assert channels(folder / "part.clip") == SHOW[1:3, 2:10].tolist()


@pytest.mark.parametrize(
    ("flags", "order"), [([], [0, 1, 3, 2]), (["--no-wire-order"], [0, 1, 2, 3])]
)
def test_a_profile_gives_the_size_and_the_wiring(cli, folder, flags, order):
    assert cli("convert", "show.fseq", "--profile", "p.toml", "--target", "Sign", *flags).code == 0
    expected = SHOW.reshape(4, 8, 3)[:, order].reshape(4, -1)
    assert channels(folder / "show.clip") == expected.tolist()


def test_a_picture_is_fitted_to_a_size(cli, folder):
    (folder / "sd").mkdir()
    outcome = cli("convert", "icon.png", "--size", "16X8", "--out", "sd")
    assert "a still of 16 by 8 RGB pixels with transparency" in outcome.out
    assert cli("convert", "icon.png", "--size", "16x8", "--fit", "Cover").code == 0
    assert not describe((folder / "icon.clip").read_bytes()).has_alpha
    assert describe((folder / "sd/icon.clip").read_bytes()).has_alpha


@pytest.mark.parametrize(("name", "made"), [("show.fseq", "show.clip"), ("tiny.bdf", "tiny.font")])
@pytest.mark.parametrize("out", ["new/", "new/deeper/"])
def test_an_output_that_ends_in_a_slash_is_a_new_folder(cli, folder, name, made, out):
    assert cli("convert", name, "-o", out).code == 0
    assert [path.name for path in (folder / out).iterdir()] == [made]


def test_a_pause_is_not_called_a_still(cli, folder):
    (folder / "off.fseq").write_bytes(fseq(np.zeros((40, 6)), 50))
    assert "2 RGB pixels, 1 frame in 2 s" in cli("convert", "off.fseq").out


def test_a_warning_spells_an_option_as_a_flag(cli, folder):
    (folder / "dark.fseq").write_bytes(fseq(np.zeros((2, 3))))
    outcome = cli("convert", "dark.fseq")
    assert outcome.code == 0 and outcome.err.endswith("so check --start-channel\n")


@pytest.mark.parametrize(("name", "out"), [("tiny.bdf", "tiny"), ("packed.bdf.gz", "packed")])
def test_a_font(cli, folder, name, out):
    assert cli("convert", name, "--characters", "A").out.startswith(f"Wrote {out}.font: a font, ")
    data = (folder / f"{out}.font").read_bytes()
    assert data == convert_bdf("tiny.bdf", "A") != convert_bdf("tiny.bdf")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("none.gif", "none.gif: no such file"),
        (".", "no such file"),
        ("cut.fseq -o old.clip", "cut.fseq: this sequence is cut short"),
        ("p.toml", "p.toml: it is cut short, or is no sequence or picture"),
        ("old.clip", "old.clip is an input"),
        ("show.fseq -o ./show.fseq", "show.fseq is an input"),
        ("show.fseq --profile p.toml --target edge -o p.toml", "p.toml is an input"),
        ("cut.fseq -o new/", "this sequence is cut short"),
        ("show.fseq -o old.clip/", "old.clip is a file; name another folder"),
        ("show.fseq -o old.clip/new/", "cannot write old.clip"),
        ("show.fseq -o no/such.clip", "cannot write no"),
        ("show.fseq --start-channel 25", "so --start-channel 25 is past its end"),
        ("show.fseq --profile p.toml", 'say which it is for: "sign", "edge"'),
        ("show.fseq --target sign", "add --profile"),
        ("show.fseq --characters A", "is for a BDF font"),
        ("icon.png --size 16", "as in 32x8"),
        ("icon.png --size 256x256", "1 to 65,535 pixels"),
        ("icon.png --size 2x2 --pixels 4", "give one"),
        ("tiny.bdf --pixels 4", "a font takes only"),
    ],
)
def test_a_mistake_gets_one_line_and_changes_no_file(cli, folder, arguments, message):
    (folder / "old.clip").write_bytes(fseq(SHOW))
    before = {path: path.read_bytes() for path in folder.iterdir()}
    outcome = cli("convert", *arguments.split())
    assert (outcome.code, outcome.err.count("\n")) == (2, 1) and message in outcome.err
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


def test_a_profile_without_clips_loads_neither_pillow_nor_zstd():
    code = (
        "import sys, sk6812_tools.cli.convert, sk6812_tools.profiles as profiles\n"
        "profiles.load_profile('p.toml')\n"
        "print([name for name in sys.modules if name == 'PIL' or name.endswith('.zstd')])"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True)
    # From Python 3.14, the standard library's own shutil imports zstd.
    assert "PIL" not in loaded and "backports" not in loaded
