"""The frame rate in the summary of `sk6812 run`, and the line that it blames."""

import re

import pytest

START = """import math, time
from sk6812 import Strip
strip = Strip(2, 60)
"""
FLOATS = """def level(i):
    return 9
while True:
    for i in range(60):
        x = level(i)
        x = math.sin(i * 0.1) * math.cos(x * 0.2) * math.sin(i / 7)  # \x1b[2J
        strip[i] = 7
    strip.show()
"""


@pytest.fixture
def summary(cli, tmp_path):
    def summary(source, *options):
        (tmp_path / "main.py").write_text(source)
        outcome = cli("run", tmp_path / "main.py", "--frames", 6, *options)
        assert (outcome.code, outcome.err) == (0, "")
        return outcome.out

    return summary


def rate_in(out, pin=2):
    return float(re.search(rf"GPIO {pin}: expect about (\S+) frames? a second", out)[1])


def test_it_names_the_costliest_line_and_points_to_patterns(summary):
    out = summary(START + FLOATS)
    assert re.search(r"Computing takes (9\d|100)% of the time, and line 9 of main.py alone", out)
    assert "\n  x = math.sin(i * 0.1) * math.cos(x * 0.2) * math.sin(i / 7)  # \\x1b[2J\n" in out
    assert "sk6812.pattern" in out and "sk6812.draw" in out
    assert "guess" not in out


def test_the_librarys_time_goes_to_the_line_that_called_it(summary):
    loop = "while True:\n    for i in range(60):\n        strip[i] = hsv(i * 6.5, 1, 0.5)\n"
    out = summary(START + "from sk6812.color import hsv\n" + loop + "    strip.show()")
    assert "line 7 of main.py" in out and "sk6812.pattern" in out


def test_an_effect_is_not_told_to_draw_in_bulk(summary):
    loop = "from sk6812.effects import Fire\nfire = Fire(strip)\nwhile True:\n"
    out = summary(
        START + loop + "    fire.draw(7)\n    strip.show()", "--firmware", "circuitpython"
    )
    assert "line 7 of main.py" in out and "sk6812.pattern" not in out


@pytest.mark.parametrize(
    ("pause", "rate"),
    [
        ("time.sleep(0.1)", 10),
        ("time.sleep(1)", 1),
        ("time.sleep(40)", 0.025),
        ("t = time.ticks_us()\n    while time.ticks_diff(time.ticks_us(), t) < 99_500: pass", 10),
    ],
)
def test_waiting_sets_the_rate_and_is_not_computing(summary, pause, rate):
    out = summary(f"{START}while True:\n    strip.show()\n    {pause}")
    assert rate_in(out) == rate
    assert "Computing" not in out


def test_computing_that_hides_behind_the_wire_is_not_blamed(summary):
    loop = "strip = Strip(2, 300)\nwhile True:\n    for i in range(300): strip[i] = i\n"
    out = summary(START + loop + "    strip.show()")
    assert 100 <= rate_in(out) <= 110  # 7200 bits of about 1.25 µs, and a reset of 0.3 ms.
    assert "Computing" not in out


def test_setting_up_is_not_blamed(summary):
    setup = "table = [math.sin(i) for i in range(9000)]\n"
    assert "Computing" not in summary(f"{START}{setup}while True: strip.show(); time.sleep(0.01)")


@pytest.mark.parametrize(("board", "megahertz"), [("pico2", 150), ("esp32", 160)])
def test_another_chips_figure_is_called_a_guess(summary, board, megahertz):
    assert f"a guess: an RP2040's, at {megahertz} MHz" in summary(START + FLOATS, "--board", board)


@pytest.mark.parametrize("options", [("--cpu", "instant"), ("--frames", 3)])
def test_there_is_no_rate_without_prices_or_from_a_few_frames(summary, options):
    assert "expect" not in summary(START + FLOATS, *options)


def test_arithmetic_between_two_writes_is_their_reset(summary):
    source = """
import math, neopixel
from machine import Pin
leds = neopixel.NeoPixel(Pin(2), 1)
for step in range(5):
    leds[0] = [int(20 + 20 * math.sin(step / 9 + 2.1 * part)) for part in range(3)]
    leds.write()
"""
    assert "GPIO 2: 1 RGB LED, frame 5" in summary(source)
    assert "frame 5" not in summary(source, "--cpu", "instant")


def test_a_condition_is_blamed_and_not_the_last_line_of_its_block(summary):
    loop = """while True:
    for i in range(60):
        if min(i, 3) + max(i, 4) + abs(i) + len(strip) < 0:
            strip[i] = 255
            print("never")
    strip.show()
"""
    assert "line 6 of main.py" in summary(START + loop)


FLAG = """import machine
due = False
def tick(_):
    global due
    due = True
machine.Timer(period=50, callback=tick)
while True:
    if due:
        due = False
        strip.show()
"""
SPINNING_TASK = """import asyncio
async def spin():
    while True: await asyncio.sleep(0)
async def main():
    asyncio.create_task(spin())
    while True:
        strip.show()
        await asyncio.sleep_ms(49)
asyncio.run(main())
"""
TIMER = "import machine\nmachine.Timer(period=50, callback=lambda _: strip.show())\nwhile True: ..."


@pytest.mark.parametrize("source", [FLAG, SPINNING_TASK, TIMER], ids=["flag", "task", "dots"])
def test_spinning_until_it_is_time_is_not_computing(summary, source):
    out = summary(START + source)
    assert rate_in(out) == 20 and "Computing" not in out


def test_a_loop_that_reads_the_clock_for_each_pixel_is_computing(summary):
    loop = """while True:
    out = bytearray()
    for i in range(60):
        out.extend((int(9 + 9 * math.sin(time.ticks_ms() / 99 + i)), 0, 0))
    strip.load(out)
    strip.show()
"""
    assert "line 7 of main.py" in summary(START + loop)


def test_a_cost_that_is_no_loop_over_pixels_gets_no_advice_on_those(summary):
    out = summary(START + "import gc\nwhile True:\n    gc.collect()\n    strip.show()")
    assert "line 6 of main.py" in out and "sk6812.pattern" not in out


@pytest.mark.parametrize("start", ["time.sleep(2)", "table = [math.sin(i) for i in range(9000)]"])
def test_what_follows_a_first_clearing_frame_is_left_out(summary, start):
    out = summary(f"{START}strip.show()\n{start}\nwhile True: strip.show(); time.sleep(0.1)")
    assert rate_in(out) == 10 and "Computing" not in out


def test_each_pin_has_its_own_rate(summary):
    loop = "other = Strip(3, 1)\nwhile True:\n    other.show()\n"
    out = summary(START + loop + "    for _ in 1, 2: strip.show(); time.sleep(0.05)", "--frames", 8)
    assert (rate_in(out), rate_in(out, 3)) == pytest.approx((20, 10), rel=0.02)
