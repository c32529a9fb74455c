"""A program runs from exactly the files of `--minimal` as it does with the whole library."""

import contextlib
import random
import shutil
import sys

import pytest

from sk6812_tools.deploy.payload import apps, read_app
from sk6812_tools.deploy.room import Littlefs, taken_bytes
from sk6812_tools.deploy.target import Firmware
from sk6812_tools.paths import FIRMWARE
from sk6812_tools.profiles import load_profile
from sk6812_tools.sim import Simulator, Stop
from support import wireless
from support.effort import THOROUGH
from support.firmware import boot, image_path
from support.minimal import PLATFORMS, deployed, random_profile
from support.packets import ART_POLL, artnet_frame, ddp, e131_frame

PICO = Firmware("MicroPython", (1, 28, 0), "rp2040", 0x306 | 4 << 10)
APPS = "player", "receiver", "demo", "lamp", "selftest"
SCRIPTS = sorted(apps().keys() - {"identify", "lamp", "receiver"})
PACKETS = [ddp(bytes(range(36))), *e131_frame(bytes(36)), *artnet_frame(bytes(36)), ART_POLL]


def observed(files, platform, folder, duration_ms):
    """The frames on GPIO 2, and the library's loaded modules, with `files` on the drive."""
    for path, data in files.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_bytes(data)
    air = wireless.Air()
    air.joined = True

    def stop():
        raise Stop

    with Simulator(platform) as sim:
        sim.importer.factories["socket"] = lambda: wireless.Socket(air)
        sim.importer.factories["network"] = lambda: wireless.Network(air)
        for name in "wifi", "socketpool":
            sim.importer.factories[name] = lambda: wireless.Wifi(air)
        probe, loaded = sim.watch(2), set()
        sim.importer.on_import.append(lambda name, _: loaded.add(name))
        sim.after_ms(duration_ms / 2, lambda: air.sockets and list(map(air.deliver, PACKETS)))
        sim.after_ms(duration_ms, stop)
        with contextlib.suppress(Stop):
            for name in "boot.py", PLATFORMS[platform][1].main_file:
                if name in files:
                    sim.run_file(folder / name)
            sim.run_ms(2)
        is_own = sys.modules["sk6812"].__file__.startswith(str(folder))
        assert is_own == ("lib/sk6812/__init__.py" in files)
        return probe.frames, {name for name in loaded if name.startswith("sk6812")}


def assert_closed(path, platform, app, folder, duration_ms=100):
    """Without a library on its drive, the simulator takes the whole one."""
    files = deployed(load_profile(path), PLATFORMS[platform][1], read_app(app))
    others = {name: data for name, data in files.items() if not name.startswith("lib/sk6812/")}
    frames, loaded = observed(files, platform, folder / "minimal", duration_ms)
    assert (frames, loaded) == observed(others, platform, folder / "whole", duration_ms)
    return frames


@pytest.mark.parametrize("seed", range(120 if THOROUGH else 4))
def test_an_app_runs_with_a_random_profile(seed, tmp_path):
    app, platform = APPS[seed % len(APPS)], list(PLATFORMS)[seed % len(PLATFORMS)]
    path = random_profile(random.Random(seed), platform, app, tmp_path)
    assert assert_closed(path, platform, app, tmp_path) or app == "receiver", path.read_text()


@pytest.mark.parametrize("platform", list(PLATFORMS)[: 3 if THOROUGH else 1])
@pytest.mark.parametrize("name", ["tree_show", "tree", "weather_clock"][: 3 if THOROUGH else 1])
def test_the_player_runs_with_an_example_profile(name, platform, tmp_path):
    path = shutil.copytree(FIRMWARE / "examples", tmp_path / "examples") / f"{name}.toml"
    path.write_text(path.read_text().replace('"pico"', f'"{PLATFORMS[platform][0]}"'))
    assert assert_closed(path, platform, "player", tmp_path, 40)


@pytest.mark.parametrize("platform", list(PLATFORMS)[: 1 + THOROUGH])
@pytest.mark.parametrize("app", SCRIPTS if THOROUGH else ["matrix"])
def test_every_ready_made_script_runs(app, platform, profile, tmp_path):
    profile.write_text(profile.read_text().replace("pin = 5", "pin = 2"))
    assert assert_closed(profile, platform, app, tmp_path, 1600 if app == "power_limit" else 100)


def test_the_demo_takes_at_most_50_files_of_a_pico(profile):
    files = deployed(load_profile(profile), PICO, read_app("demo"))
    assert len(files) <= 50
    names = {path.rpartition("/")[2].removesuffix(".py") for path in files}
    assert names >= {"rainbow", "comet", "plasma", "twinkle", "fire", "errors"}
    assert not names & {"spi", "bitstream", "aurora", "stage", "_matrix"}


def test_a_minimal_player_leaves_half_of_a_pico_ws_drive_for_clips():
    pytest.importorskip("mpy_cross", reason="the 'mpy' extra is not installed")
    profile = load_profile(FIRMWARE / "examples/tree_show.toml")
    files = deployed(profile, PICO, read_app("player"), compiled=True)
    code = {path: data for path, data in files.items() if path not in profile.media}
    assert taken_bytes(Littlefs.on("rp2040"), code) < 848 * 1024 / 2


BOARDS = {"mp1.28": "pico", "cp10": "pico", "mp1.23_w": "pico-w", "mp1.27_c3": "esp32-c3-devkitm-1"}
WIFI = "wifi = 'home'\n"
# The demo, with each of its effects in turn. Then come a mistake, and what the board lacks.
AT_THE_REPL = """
import show as demo
strip, = demo.open_strips()
demo.dim([strip])
player = demo.Player(strip)
player.playlist(demo.SHOW, fade_ms=0)
for _ in demo.SHOW:
    player.run(1)
    player.skip()
for line in "strip[9] = 0", "strip.max_ma = 50", "player.play('aurora')", "from sk6812 import Ring":
    try:
        exec(line)
    except Exception as error:
        print(type(error).__name__, error)
"""


def files_for(image, path, app):
    """Those of a minimal deployment, once the profile at `path` names the board of `image`."""
    image_path(image)
    from sk6812_tools.emulator import load_image
    from sk6812_tools.emulator.contents import firmware_of

    firmware = firmware_of(load_image(image_path(image)))
    path.write_text(path.read_text().replace('"pico"', f'"{BOARDS[image]}"'))
    return deployed(load_profile(path), firmware, read_app(app), compiled=None)


@pytest.mark.parametrize("image", list(BOARDS)[: None if THOROUGH else 1])
def test_real_firmware_runs_the_demo_and_names_the_remedy_for_the_rest(image, profile):
    files = files_for(image, profile, "demo")
    files["show.py"] = files.pop("code.py" if image.startswith("cp") else "main.py")
    board = boot(image, files, library=False)
    probe = board.watch(5)
    mistake, *lacking = board.exec(AT_THE_REPL, 3600).splitlines()
    assert len(probe.frames) >= 5 and any(map(any, probe.frames))
    assert mistake == "IndexError pixel 9 out of range; use 0 to 1"
    assert len(lacking) == 3
    assert all(line.startswith("ImportError") and "without --minimal" in line for line in lacking)


@pytest.mark.parametrize(
    ("image", "app", "tables", "word"),
    [
        ("mp1.28", "receiver", "[receiver]\nprotocol = 'adalight'\neffect = 'fire'", ""),
        ("cp10", "receiver", "[receiver]\nprotocol = 'adalight'\neffect = 'comet'", ""),
        ("mp1.23_w", "receiver", f"[receiver]\n{WIFI}effect = 'rain'", "listening"),
        ("mp1.23_w", "lamp", f"[lamp]\n{WIFI}", "http://"),
        ("mp1.27_c3", "player", "max_ma = 40\n[player]\nlayers = ['noise', 'comet']", ""),
    ][: None if THOROUGH else 1],
    ids=lambda value: value if value in BOARDS or value in APPS else "",
)
def test_real_firmware_starts_an_app(image, app, tables, word, profile, monkeypatch):
    monkeypatch.setenv("SK6812_WIFI_PASSWORD", "any password")
    profile.write_text(profile.read_text() + tables)
    board = boot(image, files_for(image, profile, app), library=False, repl=False)
    probe = board.watch(5)

    def has_started():
        return probe.frames and word.encode() in board.received

    board.run_until(lambda: has_started() or b"Error" in board.received, 3600)
    assert has_started(), board.received
