"""What is learned by reading a project: its firmware, and all the modules that it lacks."""

import shlex

import pytest

from sk6812_tools.sim.firmware import guess_firmware

MICRO, CIRCUIT = "micropython", "circuitpython"
SAYS_FIRMWARE = "import sys\nprint(sys.implementation.name)\nfound = sys.implementation.name\n"


@pytest.fixture
def project(tmp_path):
    """Writes the files, and returns the path of the first."""

    def write(files):
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_bytes(text.encode() if isinstance(text, str) else text)
        return tmp_path / next(iter(files))

    return write


@pytest.mark.parametrize(
    ("text", "firmware"),
    [
        ("from sk6812 import Strip", MICRO),
        ("import time, board", CIRCUIT),
        ("import time; import board as b", CIRCUIT),
        ("import time as t, \\\n  board", CIRCUIT),
        ("from board import GP2", CIRCUIT),
        ("def main():\n\timport board", CIRCUIT),
        ("if __name__ == '__main__':\n  import board", CIRCUIT),
        ("from rainbowio import colorwheel", CIRCUIT),
        ("from adafruit_led_animation.color import RED", CIRCUIT),
        ("try:\n  import board\nexcept ImportError:\n  print('no');  raise", CIRCUIT),
        ("import board\ntry:\n  import machine\nexcept ImportError:\n  pass", CIRCUIT),
        ('"""\nimport board\n"""', MICRO),
        ("import boards, keyboard", MICRO),
        ("import machine\ndef unused():\n  import board", MICRO),
        ("import machine, adafruit_ticks", MICRO),
        ("try:\n  import board\nexcept ImportError:\n  import machine", MICRO),
        ("import sys\nif sys.implementation.name != 'micropython':\n  import board", MICRO),
        ("import board\nif", MICRO),
    ],
)
def test_the_surest_import_tells_the_firmware(text, firmware):
    assert guess_firmware(text) == firmware


@pytest.mark.parametrize(
    ("files", "firmware"),
    [
        ({"main.py": "def main():\n  import board\nmain()"}, CIRCUIT),
        ({"main.py": "import board", "board.py": "LEDS = 2"}, MICRO),
        ({"main.py": "from board import LEDS", "lib/board/__init__.py": "LEDS = 2"}, MICRO),
        ({"main.py": "import board, digitalio", "board.py": ""}, CIRCUIT),
        ({"main.py": "import leds", "leds.py": "import board".encode("utf-16")}, CIRCUIT),
        ({"main.py": "import a.b", "a/b.py": "from . import c", "a/c.py": "import board"}, CIRCUIT),
        ({"main.py": "import a", "a.py": "import b", "b.py": "import a"}, MICRO),
        ({"main.py": "import a", "a.py": "if __name__ == '__main__': import board"}, MICRO),
        ({"main.py": "", "unused.py": "import board"}, MICRO),
        ({"code.py": ""}, CIRCUIT),
        ({"code.py": "import machine"}, MICRO),
    ],
)
def test_the_command_and_the_fixture_guess_alike(cli, sk6812_sim, project, files, firmware):
    script = project(files)
    script.write_text(script.read_text() + "\n" + SAYS_FIRMWARE)
    outcome = cli("run", script)
    assert (outcome.code, outcome.out.split()[0]) == (0, firmware)
    assert sk6812_sim.run(script).globals["found"] == firmware


NEEDY = {
    "main.py": """
import display
from umqtt.simple import MQTTClient
import machine, sys
try:
    import optional
except ImportError:
    pass
sys.path.append("/apps")
import clock
def later():
    import ir_remote
    return machine.TouchPad(4)
later()
if hasattr(machine, "DAC"):
    machine.DAC(25)
print("ran")
""",
    "boot.py": "import webrepl_cfg",
    "display.py": "import ssd1306\nfrom sensors import light\nimport utime, ujson",
    "lib/sensors/light.py": "from . import bus\nimport bh1750",
    "lib/sensors/bus.py": "from machine import I2S, Pin",
    "apps/clock.py": "import ds3231",
    "unused.py": "import numpy",
}
NEEDS = [
    "webrepl_cfg",
    "ssd1306",
    "machine.I2S",
    "bh1750",
    "umqtt",
    "ds3231",
    "ir_remote",
    "machine.TouchPad",
]


def test_one_run_names_every_stub_and_the_next_gets_through(cli, project):
    script = project(NEEDY)
    first = cli("run", script)
    assert "  bh1750 (lib/sensors/light.py, line 2)" in first.err.splitlines()
    option = shlex.split(first.err.splitlines()[-1].partition(": ")[2])
    assert option == ["--stub", ",".join(NEEDS)]
    second = cli("run", script, *option)
    assert (second.code, second.out.split()[0]) == (0, "ran")


def test_the_line_keeps_the_stubs_that_were_given_and_what_they_replace_is_not_read(cli, project):
    said = cli("run", project(NEEDY), "--stub", "webrepl_cfg,display").err
    assert said.endswith(" display,webrepl_cfg,umqtt,ds3231,ir_remote,machine.TouchPad\n")


def test_the_fixture_names_them_too(sk6812_sim, project):
    with pytest.raises(ImportError) as failure:
        sk6812_sim.run(project(NEEDY))
    assert failure.value.__notes__[-1].endswith(f"stubs={NEEDS}")


def test_a_compiled_or_uninstalled_library_is_missing_but_an_installed_one_is_not(cli, project):
    text = "import board, glow, adafruit_pixelbuf, adafruit_pioasm, adafruit_absent"
    script = project({"code.py": text, "lib/glow.mpy": b"C\x06"})
    assert cli("run", script).err.endswith("--stub glow,adafruit_absent\n")


@pytest.mark.parametrize("text", ["import absent", "1 / 0\nimport absent, other"])
def test_there_is_no_list_for_one_module_or_for_another_error(cli, project, text):
    outcome = cli("run", project({"main.py": text}))
    assert outcome.code == 1 and "Also missing" not in outcome.err


def test_pins_of_another_board_are_named_at_once_and_get_spare_ones(cli, project):
    text = """
import board, digitalio, neopixel
button, bus = digitalio.DigitalInOut(board.BUTTON_A), board.STEMMA_I2C()
neopixel.NeoPixel(board.D6, 1).fill(0x010203)
"""
    script = project({"code.py": text})
    option = cli("run", script).err.split()[-2:]
    assert option == ["--stub", "board.BUTTON_A,board.STEMMA_I2C,board.D6"]
    outcome = cli("run", script, *option)
    assert outcome.code == 0 and "010203" in outcome.out


def test_a_stub_serves_as_a_number_and_as_a_class(sk6812_sim):
    source = "import sensor, time\ntime.sleep_ms(sensor.read())\nfound = isinstance(1, sensor.Kind)"
    assert sk6812_sim.exec(source, stubs=["sensor"]).globals["found"] is False


def test_a_stub_for_umqtt_leaves_the_projects_own_mqtt_alone(sk6812_sim, project):
    wrapper = "from umqtt.simple import MQTTClient\nTOPIC = 'lamp'"
    script = project({"main.py": "from mqtt import TOPIC", "mqtt.py": wrapper})
    assert sk6812_sim.run(script, stubs=["umqtt"]).globals["TOPIC"] == "lamp"


@pytest.mark.parametrize("marker", [{"app/__init__.py": ""}, {}])
def test_what_a_projects_own_package_lacks_is_stubbed_alone(cli, project, marker):
    leds = "from .secrets import SSID\nimport app.keys.cloud, ssd1306\nprint('lit')"
    script = project({"main.py": "import app.leds", "app/leds.py": leds} | marker)
    said = cli("run", script).err
    assert "ImportError: no module named 'app.secrets'\nPut app/secrets.py beside" in said
    assert said.endswith(" --stub app.secrets,app.keys,ssd1306\n")
    outcome = cli("run", script, *said.split()[-2:])
    assert (outcome.code, outcome.out.split()[0]) == (0, "lit")


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("from umqtt.simple import MQTTClient", "Put umqtt/simple.py beside the script"),
        ("import board\nboard.NEOPIXEL", "qtpy-rp2040, rp2040-zero"),
        ("import board\nboard.D99", "no pin D99. --stub board.D99 gives a spare pin"),
    ],
)
def test_the_advice_names_what_would_help(cli, project, text, advice):
    assert advice in cli("run", project({"main.py": text})).err


def test_a_stub_for_one_name_leaves_the_others(sk6812_sim, project):
    text = "import uctypes, app\nfound = app.COUNT, repr(app.Screen), repr(uctypes.addressof)"
    script = project({"main.py": text, "app/__init__.py": "COUNT = 8\nclass Screen: pass"})
    count, screen, address = sk6812_sim.run(script, stubs=["app.Screen", "uctypes.x"]).globals[
        "found"
    ]
    assert (count, screen) == (8, "<stub app.Screen>") and "stub" not in address


@pytest.mark.parametrize("text", ["import board\nboard.D1", "from neopixel import Neopixel"])
def test_a_projects_own_module_is_not_taken_for_the_firmwares(cli, project, text):
    said = cli("run", project({"main.py": text, "board.py": "", "neopixel.py": ""})).err
    assert "Error: " in said.splitlines()[-1]
