"""Buttons, ADCs and the date, as a script finds them."""

import random
from datetime import UTC, date, datetime, time, timedelta, timezone

import numpy as np
import pytest

from sk6812_tools.errors import InputError
from sk6812_tools.sim.inputs import Button, Knob
from support.firmware import shared_pico

EDGES = """
import time
from machine import Pin
log = []
Pin(14, Pin.IN, Pin.PULL_UP).irq(lambda pin: log.append((time.ticks_ms(), pin.value())))
"""
SAMPLES = """
import time
from machine import ADC
knob, log = ADC(26), []
time.sleep_ms(500)
for _ in range(6):
    log.append(round(knob.read_u16() / 655.35))
    time.sleep(1)
"""


@pytest.fixture
def run(cli, tmp_path):
    def run(source, *options):
        (tmp_path / "main.py").write_text(source)
        return cli("run", tmp_path / "main.py", *options)

    return run


@pytest.mark.parametrize(
    ("presses", "edges"),
    [
        ([(14, 0.25)], [(250, 0), (350, 1)]),
        ([("GP14", 1, 2.5)], [(1000, 0), (3500, 1)]),
        ([(14, 1, 0.002)], [(1000, 0), (1002, 1)]),
        ([(14, 1, 3), (14, 2, 1)], [(1000, 0), (4000, 1)]),
        ([(14, 0.1, 0.2), (14, 0.3, 0.2)], [(100, 0), (500, 1)]),
    ],
)
def test_a_handler_hears_presses_of_any_length(sk6812_sim, presses, edges):
    assert sk6812_sim.exec(EDGES, presses=presses).globals["log"] == edges


def test_presses_may_come_from_a_generator_and_from_numpy(sk6812_sim):
    presses = ((14, second) for second in np.arange(1, 3))
    log = sk6812_sim.exec(EDGES, presses=presses).globals["log"]
    assert log == [(1000, 0), (1100, 1), (2000, 0), (2100, 1)]


def test_a_button_may_have_the_name_that_the_firmware_gives_it(sk6812_sim):
    source = EDGES.replace("14", "'BUTTON_A'")
    run = sk6812_sim.exec(source, board="plasma-2040", presses=[("button_a", 1)])
    assert run.globals["log"] == [(1000, 0), (1100, 1)]


def test_a_pin_is_held_exactly_while_some_press_lasts(sk6812_sim):
    chance = random.Random(1)
    for _ in range(10):
        spans = [(chance.randint(1, 40), chance.randint(1, 8)) for _ in range(6)]
        held = {ms for start, length in spans for ms in range(start, start + length)}
        edges = [(ms, int(ms not in held)) for ms in range(50) if (ms in held) != (ms - 1 in held)]
        presses = [(14, start / 1000, length / 1000) for start, length in spans]
        assert sk6812_sim.exec(EDGES, presses=presses).globals["log"] == edges


@pytest.mark.parametrize(("pull", "level"), [("Pin.PULL_UP", 0), ("Pin.PULL_DOWN", 1), (None, 1)])
def test_a_button_that_is_held_from_power_on_follows_the_pull(sk6812_sim, pull, level):
    source = f"from machine import Pin\nPin(3, Pin.OUT)\nlevel = Pin(14, Pin.IN, {pull}).value()"
    assert sk6812_sim.exec(source, presses=[(14, 0, 5)]).globals["level"] == level


def test_keypad_times_a_long_press(sk6812_sim):
    source = """
        import board, keypad, time
        keys = keypad.Keys([board.GP14], value_when_pressed=False)
        time.sleep(4)
        down, up = keys.events.get(), keys.events.get()
    """
    found = sk6812_sim.exec(source, firmware="circuitpython", presses=[(14, 1, 2)]).globals
    assert found["down"].pressed and found["up"].released
    assert found["up"].timestamp - found["down"].timestamp == pytest.approx(2000, abs=60)


@pytest.mark.parametrize("press", ["14@1+2", "gp14@1,0s + 2S", "14@1e+0+2"])
def test_the_command_takes_a_length(run, press):
    assert (
        "[(1000, 0), (3000, 1)]" in run(EDGES + "time.sleep(4); print(log)", "--press", press).out
    )


@pytest.mark.parametrize(
    ("options", "turns", "percents"),
    [
        ([], [], [50] * 6),
        (["26=30%"], [(26, 0.3)], [30] * 6),
        (["0=1@3", "adc0=0,2"], [(0, 1, 3), ("GP26", 0.2)], [20, 20, 20, 100, 100, 100]),
        (["26=0", "26=0.8@1+4"], [(26, 0), (26, 0.8, 1, 4)], [0, 10, 30, 50, 70, 80]),
        (["26=1@0+5", "26=0"], [(26, 1, 0, 5), (26, 0)], [10, 30, 50, 70, 90, 100]),
        (["26=1@0+5", "26=0.1@2+3"], [(26, 1, 0, 5), (26, 0.1, 2, 3)], [55, 65, 60, 40, 20, 10]),
    ],
)
def test_an_adc_follows_steps_and_ramps(run, sk6812_sim, options, turns, percents):
    assert sk6812_sim.exec(SAMPLES, adc=turns).globals["log"] == percents
    flags = [f"--adc={option}" for option in options]
    assert str(percents) in run(SAMPLES + "print(log)", *flags).out


@pytest.mark.parametrize(
    ("board", "source", "reading", "results"),
    [
        ("pico", 27, "ADC(1).read_u16()", [0, 0x4004, 65535]),
        ("pico", 1, "ADC(Pin(27)).read_u16()", [0, 0x4004, 65535]),
        ("rp2350b", 7, "ADC(47).read_u16()", [0, 0x4004, 65535]),
        ("esp32", 34, "ADC(Pin(34), atten=ADC.ATTN_11DB).read()", [0, 1024, 4095]),
        ("esp32", 34, "[a := ADC(34), a.width(ADC.WIDTH_10BIT), a.read()][2]", [0, 256, 1023]),
        ("esp32c3", 3, "ADC(3).read_uv()", [0, 825_000, 3_299_000]),
        ("esp32s2", 3, "ADC(3).read()", [0, 2048, 8191]),
        ("esp8266", "a0", "ADC(0).read()", [0, 256, 1023]),
    ],
)
def test_each_port_scales_a_level_to_its_converter(sk6812_sim, board, source, reading, results):
    script = f"from machine import ADC, Pin\nresult = {reading}"
    runs = [sk6812_sim.exec(script, board=board, adc=[(source, level)]) for level in (0, 0.25, 1)]
    assert [run.globals["result"] for run in runs] == results


@pytest.mark.parametrize("board", ["pico", "circuitpython-rp2040"])
def test_analogio_takes_the_pins_name(sk6812_sim, board):
    source = "import analogio, board\nvalue = analogio.AnalogIn(board.A1).value"
    assert sk6812_sim.exec(source, board=board, adc=[("A1", 0.25)]).globals["value"] == 0x4004


def test_the_temperature_is_a_rooms_by_the_datasheets_formula(sk6812_sim):
    source = """
        volts = machine.ADC(machine.ADC.CORE_TEMP).read_u16() * 3.3 / 65535
        celsius = 27 - (volts - 0.706) / 0.001721
    """
    assert round(sk6812_sim.exec(source).globals["celsius"]) == 27
    assert round(sk6812_sim.exec(source, adc=[("temperature", 0.2)]).globals["celsius"]) == 54


def test_inputs_are_listed_and_worked_by_a_test(sk6812_sim):
    inputs = (run := sk6812_sim.start()).inputs
    from machine import ADC, Pin

    button, knob = Pin(14, Pin.IN, Pin.PULL_UP), ADC(0)
    Pin(15, Pin.OUT)
    inputs.press("GP14")
    inputs.turn(26, 1, length_s=1)
    run.sim.run_ms(500)
    assert inputs.buttons() == [Button(14, pull=1, pressed=True)]
    assert inputs.knobs() == [Knob(26, pytest.approx(0.75))]
    assert (button.value(), knob.read_u16() >> 8) == (0, 0xC0)
    inputs.release(14)
    assert button.value() == 1


@pytest.mark.parametrize(
    ("clock", "fields"),
    [
        (None, (2021, 1, 1, 0, 0, 2)),
        ("2024-02-28 23:59:59", (2024, 2, 29, 0, 0, 1)),
        ("2026-12-24t7:30", (2026, 12, 24, 7, 30, 2)),
        ("2026-12-24T07:30+02:00", (2026, 12, 24, 5, 30, 2)),
        ("7:30", (2021, 1, 1, 7, 30, 2)),
        (time(7, 30), (2021, 1, 1, 7, 30, 2)),
        (date(2026, 12, 24), (2026, 12, 24, 0, 0, 2)),
        (datetime(2030, 1, 1, tzinfo=timezone(timedelta(hours=1))), (2029, 12, 31, 23, 0, 2)),
    ],
)
def test_the_clock_runs_on_from_its_date(sk6812_sim, clock, fields):
    source = "import time\ntime.sleep(2)\nnow = time.localtime(), machine.RTC().datetime()"
    local, rtc = sk6812_sim.exec(source, clock=clock).globals["now"]
    weekday = date(*fields[:3]).weekday()
    assert local[:7] == (*fields, weekday) and rtc == (*fields[:3], weekday, *fields[3:], 0)


def test_the_clock_can_be_the_computers(run):
    before = datetime.now().replace(tzinfo=UTC, microsecond=0).timestamp()
    seconds = int(run("import time; print(time.time())", "--clock", "now").out.split()[0])
    assert before <= seconds <= datetime.now().replace(tzinfo=UTC).timestamp()


def test_an_esp32_counts_from_2000_and_its_init_takes_no_weekday(sk6812_sim):
    source = """
        import machine, time
        machine.RTC().init((2000, 1, 2, 3, 4, 5, 0, 0))
        now = time.time(), time.localtime(0)[:3], time.mktime(time.localtime())
    """
    assert sk6812_sim.exec(source, board="esp32").globals["now"] == (97_445, (2000, 1, 1), 97_445)


PROBES = {
    "mp1.28": """
import machine, time
for source in 0, 4, 5, 25, 26, 29, 30, machine.Pin(3), machine.Pin(28), "GP27":
    try:
        print(hasattr(machine.ADC(source), "read"))
    except ValueError as error:
        print(error)
machine.RTC().datetime((2024, 2, 29, 0, 23, 59, 0, 0))
print(machine.ADC.CORE_TEMP, machine.RTC().datetime()[:6], time.localtime()[:5], time.time() // 60)
print(time.mktime((2024, 14, 32, 25, 0, 0, 0, 0)))
""",
    "cp10": """
import analogio, board, rtc, time
for pin in board.GP3, board.A0:
    try:
        analogio.AnalogIn(pin).deinit()
    except ValueError as error:
        print(error)
for fields in [2024] * 9, (2024, 2, 29), time.struct_time((2024, 2, 29, 23, 59, 0, 0, 0, 0)):
    try:
        rtc.RTC().datetime = fields
    except TypeError as error:
        print(error)
now = tuple(rtc.RTC().datetime)
print(now[:5], now[6:], time.localtime().tm_yday, time.time() // 60)
""",
}


@pytest.mark.parametrize("image", PROBES)
def test_adcs_and_dates_answer_as_on_firmware(sk6812_sim, capsys, image):
    expected = shared_pico(image).exec(PROBES[image])
    sk6812_sim.exec(PROBES[image], firmware=image)
    assert capsys.readouterr().out.splitlines() == expected.splitlines()


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--press 14@1+", "14@1.5+2 holds for 2 s"),
        ("--press 14@1+0", "cannot last 0 s"),
        ("--press 14@1+nan", "cannot last nan s"),
        ("--adc 26", "as in 26=0.3"),
        ("--adc 26=1@", "as in 26=0.3"),
        ("--adc 26=32768", "use 0 to 1, or 0% to 100%"),
        ("--adc 26=nan", "use 0 to 1"),
        ("--adc 26=1@-1", "cannot happen at -1 s"),
        ("--adc 26=1@1+-1", "cannot ramp for -1 s"),
        ("--adc GP3=1", "use GPIO 26-29 or channel 0-4 or temperature"),
        ("--adc temp=1", "use GPIO 26-29 or channel 0-4 or temperature"),
        ("--adc 5=1 --board esp32", "no ADC measures '5'; use GPIO 0, 2, 4,"),
        ("--clock 24.12.2026", "as in 2026-12-24T18:30"),
        ("--clock 25:00", "as in 2026-12-24T18:30"),
        ("--clock 1999-12-31", "use 2000 to 2099"),
        ("--clock 2000-01-01T00:00+05:00", "use 2000 to 2099"),
    ],
)
def test_a_bad_input_is_refused_in_one_line(run, options, words):
    outcome = run("print('ran')", *options.split())
    assert (outcome.code, outcome.out) == (2, "")
    assert words in outcome.err and outcome.err.count("\n") == 1


@pytest.mark.parametrize(
    "options", [{"presses": (14, 1)}, {"adc": {26: 0.5}}, {"adc": [(26, "1")]}, {"clock": 5}]
)
def test_the_fixture_names_the_form_that_it_takes(sk6812_sim, options):
    with pytest.raises(InputError, match="such as"):
        sk6812_sim.exec("", **options)
