import re
import subprocess
import sys
from contextlib import contextmanager

import pytest
from PIL import Image

from support.firmware import image_path

pytest.importorskip("rp2040py", reason="the 'emulate' extra is not installed")

SK6812 = (sys.executable, "-m", "sk6812_tools")
PROFILE = """
board = "pico"
strips.desk = { pin = 5, count = 2, variant = "SK6812RGBW" }
layouts.post = { kind = "matrix", width = 1, height = 2 }
"""
APP = """
from sk6812.profile import open_strip
strip = open_strip("desk")
strip[:] = [(1, 2, 3, 4), (250, 0, 0, 9)]
strip.show()
strip.wait()
print("[bold]lit")
"""
STOCK = """
import machine, neopixel
pixels = neopixel.NeoPixel(machine.Pin(3), 1)
pixels[0] = 255, 0, 0
pixels.write()
"""


@contextmanager
def emulating(*options):
    """The command in a process of its own. Yields its URL, and a function that stops it."""
    command = [*SK6812, "emulate", image_path("mp1.28"), "--port", "0", "--seconds", "200"]
    with subprocess.Popen([*command, *options], stdout=subprocess.PIPE, text=True) as process:

        def stop():
            process.terminate()
            return process.communicate(timeout=60)[0], process.returncode

        try:
            banner = process.stdout.readline() + process.stdout.readline()
            yield re.search(r"socket://127\.0\.0\.1:\d+", banner)[0], stop
        finally:
            process.kill()


def call(*command):
    return subprocess.run(command, capture_output=True, text=True, check=True, timeout=300).stdout


@pytest.fixture
def project(tmp_path, monkeypatch):
    (tmp_path / "desk.toml").write_text(PROFILE)
    (tmp_path / "app.py").write_text(APP)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.skipif(sys.platform == "win32", reason="terminate() is no signal on Windows")
@pytest.mark.firmware
def test_mpremote_treats_it_as_a_board_and_stopping_it_writes_the_files(project):
    (project / "stock.py").write_text(STOCK)
    with emulating("--gif", "a.gif", "--vcd", "a.vcd", "--variant", "SK6812") as (url, stop):
        mpremote = (sys.executable, "-m", "mpremote", "connect", url)
        call(*mpremote, "cp", "stock.py", ":")
        assert (
            call(*mpremote, "exec", "import stock, time; time.sleep_ms(2); print(6 * 7)") == "42\n"
        )
        output, code = stop()
    assert code == 0
    assert "ff0000" in output
    assert "GPIO 3: 1 frame, OUTSIDE the limits of variant 'SK6812'" in output
    assert "GPIO3" in (project / "a.vcd").read_text()
    with Image.open(project / "a.gif") as picture:
        assert picture.convert("RGB").getextrema()[0][1] > 240


@pytest.mark.parametrize(("name", "seconds"), [("mp1.28", 0.6), ("cp10", 4.5)])
def test_an_app_and_a_profile_light_the_profiles_leds(cli, project, name, seconds):
    options = ("--profile", "desk.toml", "--app", "app.py", "--port", 0, "--seconds", seconds)
    outcome = cli("emulate", image_path(name), *options)
    assert outcome.code == 0
    assert "[bold]lit" in outcome.out
    assert "GPIO 5 (post): 2 RGBW LEDs" in outcome.out and "01020304 fa000009" in outcome.out
    assert "inside the limits of variant 'SK6812RGBW'" in outcome.out


@pytest.mark.parametrize(("order", "seen"), [("GRB", "ff0000"), ("RGB", "00ff00")])
@pytest.mark.firmware
def test_a_folders_main_runs_and_a_wrong_order_looks_wrong(cli, tmp_path, order, seen):
    (tmp_path / "main.py").write_text(STOCK)
    options = ("--files", tmp_path, "--order", order, "--port", 0, "--seconds", 0.1)
    assert seen in cli("emulate", image_path("mp1.25"), *options).out


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (("--pin", 30), "no GPIO 30"),
        (("--variant", "APA102"), "APA102"),
        (("--order", "RGG"), "RGG"),
        (("--shape", "cube"), "cube"),
        (("--seconds", "nan"), "no duration"),
        (("--files", "app.py"), "use --app"),
        (("--app", "gone.py"), "no such file"),
        (("--gif", "no/a.gif"), "no folder"),
        (("--profile", "pico-2.toml"), "rp2350"),
    ],
)
@pytest.mark.firmware
def test_a_bad_option_is_one_line_and_exit_code_2(cli, project, options, cause):
    (project / "pico-2.toml").write_text(PROFILE.replace("pico", "pico-2"))
    outcome = cli("emulate", image_path("mp1.28"), "--port", 0, "--seconds", 0.01, *options)
    assert (outcome.code, outcome.err.count("\n")) == (2, 1)
    assert cause in outcome.err
