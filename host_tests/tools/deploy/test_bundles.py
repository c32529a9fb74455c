"""The zip files, and circup's verdict on its own."""

import json
import os
import re
import subprocess
import sys
import zipfile

import pytest

from sk6812 import __version__
from support.littlefs_board import PICO_W_BLOCKS, image_kb


def unzip(path, folder):
    with zipfile.ZipFile(path) as archive:
        archive.extractall(folder)
        return archive.namelist()


def test_the_zip_for_thonny_holds_all_that_a_board_needs(cli, profile, tmp_path, unix_port):
    assert cli("bundle", profile, "--app", "demo", "--out", tmp_path / "a/b").code == 0
    board = tmp_path / "board"
    names = unzip(tmp_path / f"a/b/sk6812-{__version__}-micropython.zip", board)
    assert {name.split("/")[0] for name in names} == {"lib", "examples", "main.py"}
    assert all(name.endswith(".py") and "circuitpython" not in name for name in names)
    code = f"import sys\nsys.path[:] = {[str(board), str(board / 'lib')]}\nimport main\n"
    assert unix_port.run(code + "print(main.profile.settings()['pin'])") == "5"


def bundled(cli, folder, firmware, *arguments):
    """A zip's files, and the sentence on its room, which the command prints too."""
    result = cli("bundle", *arguments, "--out", folder)
    with zipfile.ZipFile(folder / f"sk6812-{__version__}-{firmware}.zip") as archive:
        assert archive.comment.decode() in result.out
        return {name: archive.read(name) for name in archive.namelist()}, archive.comment.decode()


def stated_kb(sentence):
    return int(re.search(r"up to ([\d,]+) KB", sentence)[1].replace(",", ""))


@pytest.mark.parametrize("flash_board", [PICO_W_BLOCKS], indirect=True)
def test_without_a_profile_the_zip_fits_a_pico_w_with_every_effect(cli, tmp_path, flash_board):
    files, room = bundled(cli, tmp_path, "micropython")
    assert "848 KB drive of a Raspberry Pi Pico W" in room
    assert {"examples/rainbow.py", "lib/sk6812/effects/fire.py"} <= files.keys()
    assert not [name for name in files if "pattern" in name or "own_pulses" in name]
    files = {name: data for name, data in files.items() if name.startswith("lib/")}
    assert 0.85 * stated_kb(room) <= image_kb(files) <= stated_kb(room)
    flash_board.put(files | {"main.py": bytes(32 * 1024)})


def test_the_zip_for_circuitpython_fits_a_pico_w_too(cli, tmp_path):
    fatfs = pytest.importorskip("fatfs", reason="the 'emulate' extra is not installed")
    files, room = bundled(cli, tmp_path, "circuitpython")
    assert "508 KB drive of a Raspberry Pi Pico W" in room
    drive = fatfs.create_extended_partition(fatfs.RamDisk(bytearray(508 * 1024), sector_size=512))
    drive.mkfs()
    drive.mount()
    for name, data in files.items():
        drive.makedirs("/" + name.rpartition("/")[0], exist_ok=True)
        drive.write_file("/" + name, data)
        assert drive.stat("/" + name)["size"] == len(data)
    drive.unmount()


@pytest.mark.parametrize(
    ("drive_kb", "comments", "effects"),
    [(2000, True, True), (1300, False, True), (400, False, False)],
)
def test_the_zip_shrinks_to_the_profiles_board(cli, profile, drive_kb, comments, effects):
    board = f'chip = "rp2040"\npins = [5]\ndrive_bytes = {drive_kb * 1024}'
    profile.with_name("own.toml").write_text(board)
    profile.write_text(profile.read_text().replace("pico", "own.toml"))
    files, room = bundled(cli, profile.parent, "micropython", profile)
    assert (b'"""' in files["lib/sk6812/strip.py"]) == comments == ("compact" not in room)
    assert ("lib/sk6812/effects/fire.py" in files) == effects == ("only" not in room)
    assert image_kb(files, drive_kb // 4) <= stated_kb(room) < drive_kb


def test_patterns_go_before_the_effects_do(cli, profile):
    board = f'chip = "rp2040"\npins = [5]\ndrive_bytes = {PICO_W_BLOCKS * 4096}'
    profile.with_name("own.toml").write_text(board)
    profile.write_text(profile.read_text().replace("pico", "own.toml"))
    files, room = bundled(cli, profile.parent, "micropython", profile)
    assert "but sk6812.measure, sk6812.pattern and the media effects" in room
    assert "lib/sk6812/effects/fire.py" in files and "lib/sk6812/pattern/__init__.py" not in files


def test_a_board_too_small_for_any_zip_is_refused(cli, profile, tmp_path):
    profile.with_name("own.toml").write_text('chip = "rp2040"\npins = [5]\ndrive_bytes = 102_400')
    profile.write_text(profile.read_text().replace("pico", "own.toml"))
    result = cli("bundle", profile, "--out", tmp_path / "dist")
    assert result.code == 1 and "too much for the 100 KB drive" in result.err
    assert not (tmp_path / "dist").exists()


def test_a_bundle_holds_no_password_and_repeats_exactly(cli, profile, tmp_path, monkeypatch):
    monkeypatch.setenv("SK6812_WIFI_PASSWORD", "hunter22")
    profile.write_text(profile.read_text() + '[receiver]\nwifi = "home"\n')
    for folder in "ab":
        assert cli("bundle", profile, "--out", tmp_path / folder).code == 0
    for path in (tmp_path / "a").iterdir():
        assert path.read_bytes() == (tmp_path / "b" / path.name).read_bytes()
        unzip(path, tmp_path / "all")
    assert "open_receiver" in (tmp_path / "all/code.py").read_text()
    files = [path for path in tmp_path.glob("all/**/*") if path.is_file()]
    assert not any(b"hunter22" in path.read_bytes() for path in files)


@pytest.mark.skipif(sys.platform != "linux", reason="moves circup's folders by XDG variables")
def test_circup_installs_from_the_bundle(cli, tmp_path):
    pytest.importorskip("appdirs", reason="circup is not installed")
    assert cli("bundle", "--out", tmp_path).code == 0
    # As circup keeps the release that it has downloaded from the repository maker/sk6812.
    cache, drive = tmp_path / "data/circup", tmp_path / "CIRCUITPY"
    unzip(tmp_path / f"sk6812-py-{__version__}.zip", cache / "maker/sk6812-py")
    (cache / "bundle_config.json").write_text(json.dumps({"sk6812": "maker/sk6812"}))
    (cache / "circup.json").write_text(json.dumps({"maker/sk6812": [__version__]}))
    (drive / "lib").mkdir(parents=True)
    (drive / "boot_out.txt").write_text(
        "Adafruit CircuitPython 10.0.0 on 2025-10-01; Raspberry Pi Pico with rp2040\n"
        "Board ID:raspberry_pi_pico\n"
    )
    folders = {f"XDG_{kind}_HOME": str(tmp_path / kind.lower()) for kind in ("DATA", "CACHE")}

    def circup(*arguments):
        program = [sys.executable, "-c", "import circup; circup.main()"]
        command = [*program, "--offline", "--path", drive, *arguments]
        return subprocess.check_output(command, env=os.environ | folders, cwd=tmp_path, text=True)

    assert "Installed 'sk6812'" in circup("install", "sk6812")
    assert (drive / "lib/sk6812/_backends/circuitpython_pio.py").exists()
    assert not list(drive.rglob("*_viper.py"))
    assert f"sk6812=={__version__}" in circup("freeze")
