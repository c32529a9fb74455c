"""`esp32.RMT`, `plasma` and the other drivers that a firmware brings, judged by their sources."""

import random
from itertools import accumulate

import pytest

from sk6812_tools.sim import Simulator

RMT = "import esp32, time\nfrom machine import Pin\n"


class Edges(list):
    def feed(self, times_ns):
        self.extend(times_ns)

    def advance(self, now_ns):
        pass


def edges_of(source, **options):
    with Simulator("esp32", **options) as sim:
        sim.listen(4, edges := Edges())
        sim.exec(RMT + source)
        sim.run_ms(50)
    return [round(time_ns - edges[0], 3) for time_ns in edges]


@pytest.mark.parametrize(
    ("options", "pulses", "edges_ns"),
    [
        # The three forms in MicroPython's manual.
        ("", "(1, 20, 2, 40), 0", [0, 2000, 2200, 6200]),
        ("", "4, (1, 1, 0, 1)", [0, 800, 1200, 1600]),
        ("", "[1, 2, 3], [1, 0, 1]", [0, 100, 300, 600]),
        ("clock_div=1", "(3, 5, 2)", [0, 37.5, 100, 125]),
        ("resolution_hz=20_000_000", "(3, 5, 2)", [0, 150, 400, 500]),
        ("", "(1, 2, 0, 3, 4)", [0, 100]),
    ],
)
def test_the_rmt_counts_ticks_of_80_mhz(options, pulses, edges_ns):
    assert edges_of(f"esp32.RMT(0, pin=Pin(4), {options}).write_pulses({pulses})") == edges_ns


@pytest.mark.parametrize("idle", [0, 1])
@pytest.mark.parametrize("seed", range(5))
def test_the_rmt_flips_where_the_level_changes_and_returns_to_idle(seed, idle):
    rng = random.Random(seed)
    ticks = [rng.randrange(1, 500) for _ in range(40)]
    levels = [1 - idle, *(rng.randrange(2) for _ in ticks[1:])]
    changes = zip(accumulate([0, *ticks]), [idle, *levels], [*levels, idle], strict=True)
    source = f"esp32.RMT(0, pin=Pin(4), idle_level={idle}).write_pulses({ticks}, {levels})"
    edges = edges_of(source)[idle:]
    assert [edge - edges[0] for edge in edges] == [100 * at for at, a, b in changes if a != b]


def test_the_rmt_sends_in_the_background_and_a_second_write_waits(sk6812_sim):
    source = """
channel = esp32.RMT(0, pin=Pin(4), clock_div=80)
channel.write_pulses((5000, 5000))
log = [time.ticks_ms(), channel.wait_done(), channel.wait_done(timeout=2)]
channel.write_pulses((5000, 5000))
log += time.ticks_ms(), channel.wait_done(timeout=99), time.ticks_ms()
"""
    log = sk6812_sim.exec(RMT + source, board="esp32").globals["log"]
    assert log == [0, False, False, 10, True, 20]


@pytest.mark.parametrize(
    ("version", "call", "error"),
    [
        ("1.28", "esp32.RMT(0, pin=Pin(4), clock_div=256)", "between 1 and 255"),
        ("1.28", "esp32.RMT(pin=Pin(4), clock_div=8, resolution_hz=1)", "mutually exclusive"),
        ("1.28", "esp32.RMT(pin=Pin(4)).write_pulses(())", "No pulses"),
        ("1.28", "esp32.RMT(pin=Pin(4)).write_pulses(b'ab')", "isn't a tuple or list"),
        ("1.28", "esp32.RMT(pin=Pin(4)).write_pulses((1, 2), (1,))", "same length"),
        ("1.28", "r = esp32.RMT(pin=Pin(4)); r.deinit(); r.write_pulses((1,))", "deinitialized"),
        ("1.28", "esp32.RMT(pin=Pin(4)).loop(True)", "does not loop"),
        ("1.25", "esp32.RMT(7, pin=Pin(4))", "used by bitstream"),
        ("1.25", "esp32.RMT(pin=Pin(4))", "takes a channel"),
    ],
)
def test_the_rmt_refuses(version, call, error):
    with pytest.raises((ValueError, TypeError, OSError, NotImplementedError), match=error):
        edges_of(call, version=version)


@pytest.fixture
def plasma(sk6812_sim):
    def run(source, board="plasma-2040", **options):
        return sk6812_sim.exec(f"import plasma, pimoroni, time\n{source}", board=board, **options)

    return run


@pytest.mark.parametrize("board", ["plasma-2040", "plasma-stick-2040-w", "plasma-2350-w"])
def test_plasma_applies_its_gamma_table_and_sends_a_last_change(plasma, board):
    source = """
leds = plasma.WS2812(3)
leds.start()
time.sleep(0.02)
leds.set_rgb(0, 21, 22, 40)
leds.set_rgb(1, 128, 254, 255)
leds.set_hsv(2, 1 + 2 / 3, 1, 0.5)
leds.set_rgb(3, 9, 9, 9)
"""
    run = plasma(source, board)
    # From GAMMA_8BIT in pimoroni_common.hpp.
    assert run.on(15).frames == [[(0, 0, 0)] * 3, [(0, 1, 4), (55, 252, 255), (0, 0, 54)]]
    assert round(run.times_ms[1] - run.times_ms[0]) == 1000 // 60
    assert run.globals["leds"].get(1) == (55, 252, 255, 0)


def test_plasma_sends_in_its_color_order_with_a_whole_divider(plasma):
    source = """
from plasma import plasma2040
leds = plasma.WS2812(1, 0, 0, plasma2040.DAT, rgbw=True, color_order=plasma.COLOR_ORDER_BRG)
leds.set_rgb(0, 255, 128, 40, 22)
leds.update()
"""
    run = plasma(source, order="RGBW")
    assert run.frames == [[(4, 255, 55, 1)]]
    # 125 MHz over 15 is 120 ns a cycle. The program is high for 2 or 7 of 10.
    assert [round(run.timing.pulses[each].mean_ns) for each in ("T0H", "T1H")] == [240, 840]
    assert plasma(source).frames == [[(255, 55, 4, 1)]]


def test_plasma_drops_an_update_while_it_is_busy_unless_it_blocks(plasma):
    source = "leds = plasma.WS2812(100)\nleds.set_blocking({})\nleds.update()\nleds.update()"
    assert [len(plasma(source.format(each)).frames[0]) for each in (False, True)] == [100, 200]


def test_a_pimoroni_button_repeats_and_then_repeats_faster(plasma):
    source = """
button, log = pimoroni.Button("BUTTON_A", repeat_time=300, hold_time=700), []
pimoroni.RGBLED().set_rgb(255, 0, 0)
while True:
    if button.read():
        log.append(round(time.ticks_ms(), -2))
    time.sleep_ms(1)
"""
    log = plasma(source, presses=[(12, 1, 0.95)], seconds=3).globals["log"]
    assert log == [1000, 1300, 1600, 1700, 1800, 1900]


def test_apa106_sends_red_first(sk6812_sim):
    source = (
        "import apa106, machine\np = apa106.APA106(machine.Pin(4), 1)\np[0] = 1, 2, 3\np.write()"
    )
    assert sk6812_sim.exec(source, board="esp32", order="RGB").frames == [[(1, 2, 3)]]


SENSORS = """
import dht, ds18x20, onewire
from machine import Pin
bus = ds18x20.DS18X20(onewire.OneWire(Pin(6)))
found = [bus.scan()]
try:
    bus.convert_temp()
except onewire.OneWireError:
    found.append("nobody")
try:
    dht.DHT22(Pin(7)).measure()
except OSError as error:
    found.append(error.errno)
"""


def test_no_sensor_answers(sk6812_sim):
    assert sk6812_sim.exec(SENSORS).globals["found"] == [[], "nobody", 110]


@pytest.mark.parametrize(
    ("name", "remedy"),
    [("plasma", "plasma-2040"), ("ntptime", "pico-w"), ("esp32", "esp32"), ("umqtt", "in lib/")],
)
def test_a_pico_lacks_what_only_other_firmware_brings(cli, tmp_path, name, remedy):
    (tmp_path / "main.py").write_text(f"import {name}")
    outcome = cli("run", tmp_path)
    assert outcome.code == 1 and remedy in outcome.err.splitlines()[-1]
