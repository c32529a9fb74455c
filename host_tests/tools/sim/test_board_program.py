"""What a script can count on: time, callbacks, threads, sleep modes, restarts, files and stubs."""

import sys
import threading

import pytest

RED, BLUE = (9, 0, 0), (0, 0, 9)


@pytest.fixture
def run(sk6812_sim):
    def run(source, **options):
        header = "import _thread, asyncio, machine, os, time\nfrom machine import Pin, Timer\n"
        header += "from sk6812 import Strip\nlog = []\n"
        return sk6812_sim.exec(header + source, **options)

    return run


def test_a_timer_fires_while_the_script_spins(run):
    source = "Timer(period=250, callback=lambda _: log.append(time.ticks_ms()))\nwhile True: pass"
    assert run(source, seconds=1.1).globals["log"] == [250, 500, 750, 1000]


def test_a_timer_goes_on_after_the_script_has_ended(run):
    board = run("s = Strip(2, 1)\nTimer(freq=10, callback=lambda _: s.show())", frames=4)
    assert [round(time_ms) for time_ms in board.times_ms] == [100, 200, 300, 400]


def test_a_press_reaches_irq_against_the_pull(run):
    source = """
for number, pull in (14, Pin.PULL_UP), (15, Pin.PULL_DOWN):
    pin = Pin(number, Pin.IN, pull)
    pin.irq(lambda pin: log.append((time.ticks_ms(), pin.value())))
"""
    log = run(source, presses=[(14, 0.5), ("GP15", 1)]).globals["log"]
    assert log == [(500, 0), (600, 1), (1000, 1), (1100, 0)]


def test_circuitpython_reads_a_button_and_a_knob(sk6812_sim):
    source = """
        import board, analogio, keypad, pwmio, time
        keys = keypad.Keys((board.GP14, board.GP15), value_when_pressed=False)
        pwmio.PWMOut(board.LED).duty_cycle = level = analogio.AnalogIn(board.A0).value
        time.sleep(1)
        events = [(each.key_number, each.released) for each in iter(keys.events.get, None)]
    """
    found = sk6812_sim.exec(source, presses=[(15, 0.5)]).globals
    assert (found["events"], found["level"]) == ([(1, False), (1, True)], 32768)


def test_an_irq_wakes_an_asyncio_task(run):
    source = """
flag = asyncio.ThreadSafeFlag()
Pin(14, Pin.IN, Pin.PULL_UP).irq(lambda _: flag.set(), Pin.IRQ_FALLING)
asyncio.run(flag.wait())
log.append(time.ticks_ms())
"""
    assert run(source, presses=[(14, 2)]).globals["log"] == [2000]


def test_threads_interleave_by_the_clock_and_end_with_the_run(run):
    source = """
def count(name, period_ms):
    while True:
        time.sleep_ms(period_ms)
        log.append((name, time.ticks_ms()))
_thread.start_new_thread(count, ("b", 70))
count("a", 100)
"""
    before = threading.active_count()
    log = run(source, seconds=0.25).globals["log"]
    assert log == [("b", 70), ("a", 100), ("b", 140), ("a", 200), ("b", 210)]
    assert threading.active_count() == before


def test_two_cores_share_a_strip_under_a_lock(run):
    source = f"""
strip, lock = Strip(2, 3), _thread.allocate_lock()
def paint(color):
    while True:
        with lock:
            for i in range(3):
                strip[i] = color
                time.sleep_ms(1)
            strip.show()
_thread.start_new_thread(paint, ({RED},))
paint({BLUE})
"""
    assert run(source, frames=4).frames == [[RED] * 3, [BLUE] * 3] * 2


def test_a_pico_has_one_other_core(run):
    with pytest.raises(OSError, match="core1 in use"):
        run("for _ in range(2): _thread.start_new_thread(time.sleep, (1,))")


@pytest.mark.parametrize(
    "start",
    [
        "Timer(period=5, callback=fail)",
        "_thread.start_new_thread(fail, (0,))",
        "async def task(): fail(0)\nasyncio.create_task(task())\nasyncio.run(asyncio.sleep(1))",
    ],
)
def test_an_error_in_the_background_is_not_the_main_programs_to_catch(run, start):
    with pytest.raises(ZeroDivisionError):
        run(f"def fail(_): 1 / 0\n{start}\ntry: time.sleep(1)\nexcept ZeroDivisionError: pass")


def test_a_bare_except_cannot_outlast_the_run(run):
    board = run("while True:\n  try: time.sleep(1)\n  except: pass", seconds=3)
    assert board.sim.now_ns == 3e9


@pytest.mark.parametrize(("waiting", "verdict"), [("strip.wait()", "pass"), ("", "fail")])
def test_lightsleep_tears_a_frame_that_was_not_waited_for(run, waiting, verdict):
    source = (
        f"strip = Strip(2, 20)\nstrip.show()\ntime.sleep_us(95)\n{waiting}\nmachine.lightsleep(50)"
    )
    assert run(source).timing.verdict == verdict


def test_a_button_ends_lightsleep(run):
    source = "Pin(14, Pin.IN).irq(lambda _: 0)\nmachine.lightsleep()\nlog.append(time.ticks_ms())"
    assert run(source, presses=[(14, 7)]).globals["log"] == [7000]


@pytest.mark.parametrize(
    ("restart", "period_s"),
    [
        ("machine.deepsleep(60_000)", 60),
        ("machine.WDT(timeout=2000)\ntime.sleep(9)", 2),
        ("time.sleep(1)\ntry: machine.reset()\nexcept: time.sleep(9)", 1),
    ],
)
def test_a_restart_runs_the_script_afresh_with_its_files(run, restart, period_s):
    source = f"""
with open("boots", "a") as file:
    file.write("x")
strip = Strip(2, 1)
strip[0] = (os.stat("boots")[6], machine.reset_cause(), time.ticks_ms())
strip.show()
strip.wait()
{restart}
"""
    board = run(source, frames=3)
    assert board.frames == [[(1, 1, 0)], [(2, 3, 0)], [(3, 3, 0)]]
    assert board.times_ms[2] - board.times_ms[1] == pytest.approx(1000 * period_s + 100, abs=5)


def test_a_fed_watchdog_does_not_bite(run):
    source = (
        "dog = machine.WDT(timeout=100)\nwhile True: time.sleep_ms(90); dog.feed(); log.append(1)"
    )
    assert len(run(source, seconds=1).globals["log"]) == 11


def test_the_rtc_sets_the_time(run):
    source = "machine.RTC().datetime((2024, 2, 28, 0, 23, 59, 58, 0))\ntime.sleep(3)\n"
    log = run(source + "log += machine.RTC().datetime(), time.localtime()").globals["log"]
    assert log == [(2024, 2, 29, 3, 0, 0, 1, 0), (2024, 2, 29, 0, 0, 1, 3, 60)]


def test_random_numbers_repeat_until_the_seed_changes(run):
    source = "import random\nlog += random.random(), os.urandom(8)"
    first, again, other = (run(source, seed=seed).globals["log"] for seed in (0, 0, 1))
    assert first == again
    assert first[0] != other[0] and first[1] != other[1]


def test_a_script_reads_its_folder_and_never_changes_it(sk6812_sim, tmp_path):
    project = tmp_path / "project"
    (project / "data").mkdir(parents=True)
    (project / "data/a.txt").write_bytes(b"old\r\n")
    (project / "gone.txt").write_text("kept")
    (tmp_path / "outside.txt").write_text("the host's")
    (project / "main.py").write_text("""
import os
with open("/data/a.txt", "a") as file:
    file.write("new")
os.rename("data", "moved")
os.remove("gone.txt")
with open("../outside.txt", "w") as file:
    file.write("the board's")
os.chdir("moved")
log = os.listdir("/"), open("a.txt").read(), os.getcwd()
""")
    before = {path: path.is_file() and path.read_bytes() for path in tmp_path.rglob("*")}
    log = sk6812_sim.run(project / "main.py").globals["log"]
    assert log == (["main.py", "moved", "outside.txt"], "old\r\nnew", "/moved")
    assert before == {path: path.is_file() and path.read_bytes() for path in tmp_path.rglob("*")}


def test_sibling_modules_come_before_the_hosts_and_leave_with_the_run(sk6812_sim, tmp_path):
    (tmp_path / "lib/parts").mkdir(parents=True)
    (tmp_path / "lib/parts/__init__.py").write_text("a = __import__('one', None, None, True, 1)")
    (tmp_path / "lib/parts/one.py").write_text("import utime\nNAME = 'one'")
    (tmp_path / "boot.py").write_text("booted = True")
    names = ("secrets", "queue", "neopixel", "sk6812")
    for name in names:
        (tmp_path / f"{name}.py").write_text(f"NAME = 'own {name}'")
    (tmp_path / "main.py").write_text(
        f"import parts, {', '.join(names)}\n"
        f"log = [booted] + [each.NAME for each in (parts.a, {', '.join(names)})]"
    )
    hosts = [sys.modules.get(name) for name in (*names, "parts")]
    log = sk6812_sim.run(tmp_path / "main.py").globals["log"]
    assert log == [True, "one", *(f"own {name}" for name in names)]
    assert hosts == [sys.modules.get(name) for name in (*names, "parts")]


@pytest.mark.parametrize("name", ["numpy", "threading", "os.path", "network", "socket", "board"])
def test_a_pico_lacks_the_hosts_modules(run, name):
    with pytest.raises(ImportError, match=name):
        run(f"import {name}", firmware="micropython")


def test_a_stub_takes_what_real_scripts_do_with_a_module(run):
    source = """
from umqtt.simple import MQTTClient, MQTTException
import umqtt.robust, usocket
class Client(MQTTClient):
    def __init__(self):
        super().__init__("id", port=1)
client = Client()
try:
    client.connect()
    1 / 0
except MQTTException:
    pass
except ZeroDivisionError:
    log.append("caught")
connection, address = usocket.socket().accept()
with connection as each:
    log += list(each.lines()), int(each.size() * 2.5 + 1), each.level() < 1, f"{each.volts:.1f}"
async def main():
    await umqtt.robust.publish()
    log.append(machine.I2C(0).readfrom(1, 2)[0] + 1)
asyncio.run(main())
"""
    log = run(source, stubs=["umqtt.simple", "socket", "machine.I2C"]).globals["log"]
    assert log == ["caught", [], 1, True, "0.0", 1]


def test_a_blinking_light_is_no_strip(run):
    board = run("led = Pin('LED', Pin.OUT)\nfor _ in range(99): led.toggle()")
    assert (board.pins, board.frames) == ({}, [])
