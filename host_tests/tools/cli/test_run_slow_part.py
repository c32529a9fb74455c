"""A part that takes its bits at 400 kHz."""

import pytest

from support.datasheets import SLOW, SLOW_NAME
from support.firmware import shared_pico

STOCK = """
import machine, neopixel
leds = neopixel.NeoPixel(machine.Pin(2), 1, timing=TIMING)
leds[0] = (16, 32, 48)
leds.write()
"""
OWN = f"""
from sk6812 import Strip
strip = Strip(2, 1, variant={SLOW_NAME!r})
strip[0] = (16, 32, 48)
strip.show()
strip.wait()
"""


@pytest.fixture
def run(cli, tmp_path):
    def run(timing, *options):
        (tmp_path / "main.py").write_text(STOCK.replace("TIMING", timing))
        return cli("run", tmp_path / "main.py", *options).out

    return run


@pytest.mark.parametrize("timing", ["0", "(500, 2000, 1200, 1300)"])
def test_the_stock_drivers_slow_timing_gets_the_slow_part(run, timing):
    said = run(timing)
    assert "102030" in said and SLOW_NAME in said and "try --variant" not in said


@pytest.mark.parametrize(("more", "color"), [("", "102030"), (", variant='SK6812'", "ffffff")])
def test_so_does_the_drop_ins_unless_it_names_a_part(cli, tmp_path, more, color):
    drop_in = "machine\nimport sk6812.compat.micropython_neopixel as neopixel"
    source = STOCK.replace("machine, neopixel", drop_in).replace("TIMING", "0" + more)
    (tmp_path / "main.py").write_text(source)
    assert color in cli("run", tmp_path / "main.py").out


def test_the_summary_names_the_part_that_shows_the_stock_drivers_slow_bits(run):
    first = run("0", "--variant", "any")
    assert "ffffff" in first and f"try --variant {SLOW_NAME}." in first
    second = run("0", "--variant", SLOW_NAME)
    assert "102030" in second and "try --variant" not in second


def test_the_sheets_own_pulses_pass(run):
    said = run("(500, 2000, 1200, 1300)", "--variant", SLOW_NAME, "--board", "esp32")
    assert "102030" in said and "margin 150 ns" in said and "Timing: pass" in said


@pytest.mark.parametrize("timing", ["1", "(2000, 8000, 5000, 5000)"])
def test_other_pulses_get_no_such_hint(run, timing):
    assert "400 kHz" not in run(timing)


@pytest.mark.parametrize(
    "options", [{}, {"board": "esp32"}, {"board": "pico-2"}, {"firmware": "circuitpython"}]
)
def test_a_strip_drives_it_inside_the_sheet(sk6812_sim, options):
    source = OWN.replace("(2,", "(__import__('board').GP2,") if "firmware" in options else OWN
    run = sk6812_sim.exec(source, **options)
    widths = [run.timing.pulses[pulse].mean_ns for pulse in ("T0H", "T0L", "T1H", "T1L")]
    assert run.frames[0] == [(16, 32, 48)] and SLOW.margin(*widths) >= SLOW.margin_ns


@pytest.mark.firmware
def test_real_firmware_sends_the_pulses_that_the_manual_gives():
    pico = shared_pico("mp1.28")
    probe = pico.watch(2)
    pico.exec(OWN)
    pulses = probe.check(SLOW_NAME).pulses
    widths = [round(pulses[pulse].mean_ns) for pulse in ("T0H", "T0L", "T1H", "T1L")]
    assert probe.frames == [b"\x20\x10\x30"] and widths == [480, 2000, 1200, 1280]
