"""Wi-Fi on an ESP32 with one core, and PSRAM: the safe path is taken, or the user is warned."""

import json
import zipfile

import pytest

from sk6812 import variants
from sk6812_tools.deploy.drive import DriveFiles
from sk6812_tools.deploy.fit import prepare
from sk6812_tools.deploy.payload import Choices
from sk6812_tools.deploy.target import Firmware
from sk6812_tools.profiles import load_profile
from sk6812_tools.profiles.glitches import avoid_glitches, fits_spi
from support.ports import simulated

# The refusal gives counts for pixels of three and of four bytes.
NAMES = [name for name in variants.names() if len(variants.get(name).order) <= 4]
RECEIVER = '[receiver]\nprotocol = "ddp"\ntarget = "s4"\n'


@pytest.fixture
def write(tmp_path):
    def write(chip="esp32c3", counts=(60,), more="", rest=RECEIVER):
        (tmp_path / "b.toml").write_text(f'chip = "{chip}"\nwifi = true\npins = ["4-7"]')
        strips = (
            f"[strips.s{i}]\npin = {i}\ncount = {n}\n{more}\n" for i, n in enumerate(counts, 4)
        )
        (tmp_path / "p.toml").write_text('board = "b.toml"\n' + "".join(strips) + rest)
        return tmp_path / "p.toml"

    return write


def backends(profile):
    return [strip.options.get("backend") for strip in profile.strips.values()]


@pytest.mark.parametrize(
    ("arguments", "firmware", "script", "chosen", "warnings"),
    [
        ({}, "MicroPython", b"", ["spi"], 1),
        ({"counts": (30, 60, 332, 1)}, "MicroPython", b"", [None, "spi", None, None], 3),
        ({"chip": "esp32s2", "counts": (9, 8, 7)}, "MicroPython", b"", ["spi", "spi", None], 3),
        ({}, "CircuitPython", b"", [None], 1),
        ({}, "MicroPython", b"screen = machine.SPI(1)", [None], 1),
        ({"more": 'backend = "bitstream"'}, "MicroPython", b"", ["bitstream"], 1),
        ({"more": 'backend = "spi"'}, "MicroPython", b"", ["spi"], 0),
        ({"rest": ""}, "MicroPython", b"import time, network", [None], 1),
        ({"rest": ""}, "MicroPython", b"import time  # no network", [None], 0),
        ({"rest": '[receiver]\nprotocol = "adalight"'}, "MicroPython", b"", [None], 0),
        ({"chip": "esp32s3"}, "MicroPython", b"", [None], 0),
    ],
)
def test_who_gets_spi_and_who_a_warning(write, arguments, firmware, script, chosen, warnings):
    profile, advice = avoid_glitches(load_profile(write(**arguments)), firmware, [script])
    assert (backends(profile), len(advice)) == (chosen, warnings)
    assert all("Wi-Fi" in line for line in advice)


@pytest.mark.parametrize("chip", ["esp32c3", "esp32c6"])
def test_a_strip_moves_to_spi_exactly_if_the_board_would_take_it(write, chip):
    with simulated(chip) as board:
        refusals = {n: board.error(f"Strip(4, 999, variant={n!r}, backend='spi')") for n in NAMES}
    for name, refusal in refusals.items():
        words = refusal.split()
        most = int(words[words.index(["RGB", "RGBW"][len(variants.get(name).order) - 3]) - 1])
        for count in (most, most + 1):
            profile = load_profile(write(chip, (count,), f'variant = "{name}"'))
            assert fits_spi(profile.strips["s4"], profile.board.chip) == (count == most), name


def test_plan_warns_of_a_receiver_and_cautions_any_other_profile(cli, write):
    plan = json.loads(cli("plan", write(counts=(400,)), "--json").out)
    assert "Wi-Fi can corrupt" in plan["warnings"][0] and not plan["cautions"]
    assert 'if you turn it on, set backend = "spi"' in cli("plan", write(rest="")).out
    assert "Wi-Fi can" not in cli("plan", write("esp32", rest="")).out
    assert "PSRAM" in cli("plan", write("rp2350", rest="")).out


def test_run_and_bundle_take_the_safe_path_on_micropython_only(cli, write, tmp_path):
    script = tmp_path / "main.py"
    script.write_text("from sk6812.profile import settings\nprint(settings().get('backend'))")
    for firmware, backend in (("micropython", "spi"), ("circuitpython", "None")):
        said = cli("run", script, "--profile", write(), "--firmware", firmware).out
        assert said.startswith(backend)
    assert "on CircuitPython" in cli("bundle", write(), "--out", tmp_path / "dist").err
    for firmware in ("micropython", "circuitpython"):
        with zipfile.ZipFile(next(tmp_path.glob(f"dist/*-{firmware}.zip"))) as archive:
            assert (b"'spi'" in archive.read("lib/sk6812_profile.py")) == (firmware[0] == "m")


@pytest.mark.parametrize(
    ("chip", "version", "rest", "warning"),
    [
        ("ESP32S2", "10.0.0", RECEIVER, "Wi-Fi can corrupt"),
        ("ESP32S2", "10.0.0", "", None),
        ("rp2350a", "9.2.8", "", "PSRAM"),
        ("rp2350a", "10.0.0", "", None),
    ],
)
def test_deploy_warns_where_there_is_no_safe_path(
    cli, write, tmp_path, chip, version, rest, warning
):
    drive = tmp_path / "CIRCUITPY"
    drive.mkdir()
    banner = f"Adafruit CircuitPython {version} on 2025-10-01; Board with {chip}\n"
    (drive / "boot_out.txt").write_text(banner)
    profile = write(chip.lower().removesuffix("a"), rest=rest)
    result = cli("deploy", profile, "--drive", drive, "--dry-run")
    assert result.code == 0
    assert warning in result.err if warning else not result.err


@pytest.mark.parametrize(("boot", "moves"), [("", True), ("card = machine.SDCard()", False)])
def test_deploy_takes_spi_unless_a_program_on_the_board_may_want_it(write, tmp_path, boot, moves):
    drive = tmp_path / "drive"
    drive.mkdir()
    (drive / "boot_out.txt").write_text("Adafruit CircuitPython 10.0.0 on 2025-10-01; X with y\n")
    (drive / "boot.py").write_text(boot)
    files = DriveFiles(drive)
    files.firmware = Firmware("MicroPython", (1, 28, 0), "esp32c3")
    plan = prepare(files, load_profile(write()), Choices(compiled=False, minimal=True))
    written = {step.path: step.data for step in plan.steps}
    assert (b"'spi'" in written["lib/sk6812_profile.py"]) == moves
    assert ("lib/sk6812/_backends/spi.py" in written) == moves
    assert any("Wi-Fi can corrupt" in warning for warning in plan.warnings)
