"""From a profile to the pin: a sequence's bytes are sent at the sequence's times."""

import zipfile

import numpy as np
import pytest

from sk6812_tools.deploy.payload import read_app
from sk6812_tools.profiles import load_profile
from support.deploy_targets import Drive
from support.effort import THOROUGH
from support.firmware import boot, image_path
from support.media import fseq, show

PROFILE = """
board = "pico"
strips.panel = { pin = 2, count = 6 }
layouts.sign = { kind = "matrix", width = 3, height = 2, serpentine = true }

[player]
effect = "clip"
file = "show.fseq"
start_channel = 101
"""
SHOW = show(5, 130)
PIXELS = SHOW[:, 100:118].reshape(5, 6, 3)


@pytest.fixture(autouse=True)
def _project(profile):
    profile.write_text(PROFILE)
    data = fseq(SHOW, 25, packing="zstd", ranges=[(90, 40)])
    profile.with_name("show.fseq").write_bytes(data)


def check(run):
    """It plays, and then begins again."""
    assert np.array_equal(run.frames, PIXELS[[0, 1, 2, 3, 4, 0, 1]])
    assert np.diff(run.times_ms) == pytest.approx(25, abs=2)


def test_through_run(cli, profile, sk6812_sim):
    outcome = cli("run", "player", "--profile", profile, "--frames", 7)
    assert (outcome.code, outcome.err) == (0, "") and "Timing: pass" in outcome.out
    check(sk6812_sim.exec(read_app("player").decode(), profile=profile, frames=7))


def test_through_deploy(cli, profile, sk6812_sim, tmp_path_factory):
    drive = Drive(cli, profile, tmp_path_factory.mktemp("CIRCUITPY"))
    assert drive.deploy("--minimal").err == ""
    assert "show.fseq" not in drive.files()
    check(sk6812_sim.run(drive.root / "code.py", firmware="circuitpython", frames=7))


def test_through_a_bundle(cli, profile, sk6812_sim, tmp_path_factory):
    out = tmp_path_factory.mktemp("dist")
    assert cli("bundle", profile, "--out", out).code == 0
    (path,) = out.glob("*micropython*.zip")
    with zipfile.ZipFile(path) as bundle:
        bundle.extractall(out / "board")
    check(sk6812_sim.run(out / "board/main.py", frames=7))


def test_the_next_entry_begins_as_the_sequence_ends(profile, sk6812_sim):
    listed = """effects = [
        { name = "clip", file = "show.fseq", start_channel = 101 },
        { name = "solid", color = "#010203", fade_ms = 0 },
    ]"""
    profile.write_text(PROFILE.partition("effect =")[0] + listed)
    run = sk6812_sim.exec(read_app("player").decode(), profile=profile, frames=6)
    assert np.array_equal(run.frames[:5], PIXELS) and run.frames[5] == [(1, 2, 3)] * 6


@pytest.mark.parametrize("image", ["mp1.28", "cp10"] if THOROUGH else ["mp1.28"])
def test_on_real_firmware_at_power_on(image, profile):
    path = image_path(image)
    pytest.importorskip("rp2040py", reason="the 'emulate' extra is not installed")
    from sk6812_tools.emulator import load_image
    from sk6812_tools.emulator.contents import deployed_files

    files = deployed_files(load_image(path), load_profile(profile), read_app("player"))
    pico = boot(image, files, library=False, repl=False)
    probe = pico.watch(2)
    pico.run_until(lambda: len(probe.frames) >= 7)
    on_the_wire = PIXELS[[0, 1, 2, 3, 4, 0, 1]][..., [1, 0, 2]]  # Green goes first.
    assert probe.frames[:7] == [frame.tobytes() for frame in on_the_wire]
