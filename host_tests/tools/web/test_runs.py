"""`sk6812 run --web` as a process: its runs, restarts and end."""

import os
import socket
import time
from contextlib import ExitStack, closing

import pytest
from PIL import Image

from support.live_view import Client, LiveView

pytestmark = pytest.mark.skipif(os.name == "nt", reason="sends POSIX signals")

PROFILE = 'board = "pico"\n[strips.desk]\npin = 2\ncount = {}\n'
LIGHTS = """
from sk6812.profile import open_strip
import shades
strip = open_strip("desk")
strip.fill(shades.COLOR)
strip.show()
"""


@pytest.fixture
def start(tmp_path):
    """Runs `source` as main.py. Returns the command and a page of it."""
    with ExitStack() as closers:

        def start(source, *options):
            (tmp_path / "main.py").write_text(source, "utf-8")
            (tmp_path / "temp").mkdir()
            view = LiveView(tmp_path, "main.py", *options, TMPDIR=str(tmp_path / "temp"))
            closers.callback(view.close)
            return view, closers.enter_context(closing(Client(view.url)))

        yield start


def test_each_file_that_the_run_needs_restarts_it_whatever_became_of_the_run(start, tmp_path):
    profile, shades = tmp_path / "p.toml", tmp_path / "shades.py"
    profile.write_text(PROFILE.format(1))
    (tmp_path / "select.py").write_text("raise SystemExit('the PC must use its own')")
    _, page = start(LIGHTS, "--profile", "p.toml")
    page.until_error("shades")

    shades.write_text("COLOR = (")
    page.until_error("SyntaxError")

    (tmp_path / "new").write_text("COLOR = (1, 2, 3)")
    (tmp_path / "new").replace(shades)
    page.until(lambda: page.phase == "ended")
    assert page.levels == [bytes((1, 2, 3))] and page.parts["status"]["verdict"] == "pass"

    profile.write_text(PROFILE.format('"many"'))
    page.until_error("count")
    assert page.levels == []

    profile.write_text(PROFILE.format(2))
    page.until(lambda: page.levels == [bytes((1, 2, 3)) * 2])


def test_a_script_that_never_yields_or_ends_its_process_is_replaced_too(start, tmp_path):
    stuck = "open('data', 'w').close()\nprint('stuck')\nsum(range(10**15))"
    view, page = start(stuck, "--board", "pico")
    page.until_printed("stuck")
    assert list((tmp_path / "temp").glob("**/data"))

    (tmp_path / "main.py").write_text("import json\njson.codecs.sys.modules['os']._exit(7)")
    page.until_error("ended with the code 7")
    assert page.parts["output"] == ""

    out, _ = view.ctrl_c()
    assert view.process.returncode == 0 and out.count("main.py changed; restarting.") == 1
    assert list((tmp_path / "temp").iterdir()) == []


def test_inputs_reach_the_script_and_stay_as_they_are_over_a_restart(start, tmp_path):
    source = """
from machine import ADC, Pin
button, knob = Pin(14, Pin.IN, Pin.PULL_UP), ADC(26)
print("at first", button.value(), knob.read_u16())
button.irq(lambda pin: print("now", pin.value()))
"""
    _, page = start(source, "--adc", "26=0.25")
    page.until(lambda: "inputs" in page.parts)
    assert page.parts["inputs"] == {
        "buttons": [{"pin": 14, "label": "GPIO 14"}],
        "sliders": [{"pin": 26, "label": "GPIO 26", "level": 0.25}],
    }
    page.send(pin=26, level=1)
    for held in True, False, True:
        page.send(pin=14, held=held)
    page.until_printed("now 0\nnow 1\nnow 0\n")
    (tmp_path / "main.py").write_text(source + "\n")
    page.until_printed("at first 0 65535")


def test_inputs_that_the_next_board_lacks_are_left_behind(start, tmp_path):
    (tmp_path / "p.toml").write_text(PROFILE.format(1))
    _, page = start("import machine\nmachine.ADC(26)", "--profile", "p.toml")
    page.until(lambda: page.phase == "ended")
    assert page.send(pin=26, level=1) == 200
    (tmp_path / "p.toml").write_text(PROFILE.format(1).replace("pico", "esp32-c3-devkitm-1"))
    page.until(lambda: page.phase == "failed")
    assert "line 2, in <module>" in page.parts["run"]["error"]


def test_a_module_that_was_missing_from_a_package_restarts_it(start, tmp_path):
    (tmp_path / "lib/umqtt").mkdir(parents=True)
    _, page = start("import umqtt.simple")
    page.until_error("umqtt/simple.py")
    (tmp_path / "lib/umqtt/simple.py").write_text("print('arrived')")
    page.until_printed("arrived")


def test_a_button_stays_while_the_board_restarts_itself(start):
    source = """
import machine, time
if machine.Pin(14, machine.Pin.IN, machine.Pin.PULL_UP).value() == 0:
    print("held at boot")
time.sleep(0.6)
machine.reset()
"""
    _, page = start(source)
    page.until(lambda: page.parts.get("inputs", {}).get("buttons"))
    page.send(pin=14, held=True)
    page.until(lambda: not page.parts["inputs"]["buttons"] or "held" in page.parts["output"])
    assert page.parts["inputs"]["buttons"] == [{"pin": 14, "label": "GPIO 14"}]


def test_the_board_keeps_real_time_and_its_own_writes_restart_nothing(start, tmp_path):
    source = """
import os, time
from sk6812 import Strip
strip = Strip(2, 1)
name = input("name? ")
for step in range(20):
    with open("state.txt") as old, open("new.txt", "w") as new:
        new.write(old.read() + "x")
    os.rename("new.txt", "state.txt")
    strip.show()
    time.sleep_ms(50)
print("done,", name)
raise ValueError("on purpose")
"""
    (tmp_path / "drive").mkdir()
    (tmp_path / "drive" / "state.txt").touch()
    view, page = start(source, "--drive", "drive")
    page.until_printed("name? ")
    typed = time.monotonic()
    print("Zoë", file=view.process.stdin, flush=True)
    page.until_error("ValueError: on purpose")
    assert time.monotonic() - typed > 0.85
    assert page.parts["status"]["fps"] == pytest.approx(20, rel=0.1)
    assert any("20 frames" in line for line in page.parts["status"]["findings"])
    out, err = view.ctrl_c()
    assert "done, Zoë" in out and "restarting" not in out and "ValueError: on purpose" in err
    assert (tmp_path / "drive" / "state.txt").read_text() == "x" * 20


def test_ctrl_c_lets_the_script_tidy_up_and_writes_the_files(start, tmp_path):
    source = """
import time
from sk6812 import Strip
strip = Strip(2, 1)
strip.fill(0x00FF00)
strip.show()
try:
    time.sleep(0.1)
    print("ready")
    time.sleep(1000)
except KeyboardInterrupt:
    time.sleep(0.3)
    strip.clear()
    strip.show()
    print("tidied")
"""
    view, page = start(source, "--gif", "a.gif")
    page.until_printed("ready")
    out, err = view.ctrl_c()
    assert (view.process.returncode, err) == (0, "")
    assert "tidied" in out and "Timing: pass." in out
    with Image.open(tmp_path / "a.gif") as gif:
        assert gif.n_frames == 2


def test_a_run_does_not_outlive_a_command_that_is_killed(start):
    view, page = start("print('ready')\nwhile True: pass")
    page.until_printed("ready")
    view.process.kill()
    view.process.communicate(timeout=60)  # The run has the same pipes, which end only with it.
    assert view.process.returncode == -9


def test_the_serial_port_leads_to_the_script(start):
    view, page = start("print('ready')\nprint('got', input())", "--serial")
    page.until_printed("ready")
    with open(os.open(view.first_lines[0].split()[-1], os.O_WRONLY | os.O_NOCTTY), "w") as port:
        port.write("hello\n")
    page.until_printed("got hello")


def test_a_busy_port_or_a_bad_option_is_one_line_and_nothing_is_served(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        outcome = cli("run", "rainbow", "--web", "--web-port", port)
    assert (outcome.code, outcome.out) == (2, "")
    assert outcome.err.startswith(f"error: cannot serve on port {port}: it is in use;")
    outcome = cli("run", "rainbow", "--web", "--board", "abacus")
    assert (outcome.code, outcome.out) == (2, "") and "abacus" in outcome.err
