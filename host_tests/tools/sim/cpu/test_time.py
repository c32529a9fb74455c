"""What `cpu="board"` charges for. host_tests/firmware holds its figures to the firmware's."""

import textwrap

import pytest

from sk6812_tools.errors import InputError
from sk6812_tools.sim import Simulator
from sk6812_tools.sim.cpu import algorithms

FLOATS = "x = 0.5\nfor i in range(2000): x = x * 0.5 + i"


def elapsed_us(source, setup="", platform="rp2040", **options):
    with Simulator(platform, **{"cpu": "board"} | options) as sim:
        sim.exec(textwrap.dedent(setup))
        sim.run_ms(0)
        started_ns = sim.now_ns
        sim.exec(textwrap.dedent(source))
        sim.run_ms(0)
        return (sim.now_ns - started_ns) / 1000


def test_the_simulator_and_the_fixture_keep_four_microseconds_a_statement(sk6812_sim):
    with Simulator() as sim:
        sim.exec(FLOATS)
        sim.run_ms(0)
    assert sim.now_ns == 2000 * 4000
    source = "import time\n" + FLOATS + "\nnow = time.ticks_ms()"
    assert sk6812_sim.exec(source).globals["now"] == 8
    assert sk6812_sim.exec(source, cpu="board").globals["now"] > 30


def test_an_unknown_cpu_is_refused(sk6812_sim):
    with pytest.raises(InputError, match="unknown cpu 'fast'; use board or instant"):
        sk6812_sim.exec("pass", cpu="fast")


def test_computing_follows_the_clock_that_the_script_sets():
    usual = elapsed_us(FLOATS)
    assert elapsed_us(FLOATS, "import machine; machine.freq(250_000_000)") == pytest.approx(
        usual / 2, rel=0.01
    )


def test_a_raspberry_pi_has_no_prices_and_so_stays_instant():
    assert elapsed_us(FLOATS, platform="raspberrypi") == 2000 * 4


def test_a_branch_that_is_not_taken_costs_nothing():
    loop = "for i in range(100): x = {} if i < 0 else 0"
    assert elapsed_us(loop.format("2.5 ** i ** i")) == elapsed_us(loop.format("0"))


def test_a_call_of_the_library_takes_time_by_the_size_of_the_strip():
    setup = "from sk6812 import Strip, draw\nstrip = Strip(2, {})\ndraw.fade(strip, 0.5)"
    short, long = (elapsed_us("draw.fade(strip, 0.5)", setup.format(n)) for n in (1000, 3000))
    assert 2 * short < long < 3 * short


def test_tuples_of_three_get_slower_until_the_heap_is_collected():
    # As on the emulated firmware, where each hundred took 1 ms longer than the hundred before.
    with Simulator(cpu="board") as sim:
        times_us = sim.exec(
            "import gc, time\n"
            "def hundred(a):\n"
            "    started = time.ticks_us()\n"
            "    for _ in range(100): x = a, a, a\n"
            "    return time.ticks_us() - started\n"
            "out = [hundred(1), hundred(1), hundred(1), hundred(1), gc.collect(), hundred(1)]"
        )["out"]
    assert 1000 / 1.5 < times_us[3] - times_us[2] < 1000 * 1.5
    assert times_us[5] == pytest.approx(times_us[0], rel=0.05)


def test_a_timer_fires_while_a_script_computes(sk6812_sim):
    source = """
        import machine, time
        times = []
        machine.Timer(period=10, callback=lambda _: times.append(time.ticks_ms()))
        x = 0.5
        while len(times) < 3: x = x * 0.5 + 1
    """
    times = sk6812_sim.exec(source, cpu="board", seconds=0.035).globals["times"]
    assert times == [10, 20, 30]


@pytest.mark.parametrize(
    "source",
    ["while True: pass", "while True: x = 1", "@micropython.viper\ndef f():\n while 1: pass\nf()"],
)
def test_an_endless_loop_stops_on_time(sk6812_sim, source):
    assert sk6812_sim.exec(source, cpu="board", seconds=0.002).sim.now_ns == 2_000_000


def test_a_strip_can_still_be_read_after_its_run_has_stopped(sk6812_sim):
    source = "from sk6812 import Strip\ns = Strip(2, 1)\ns[0] = 0x010203\nwhile True: s.show()"
    assert sk6812_sim.exec(source, cpu="board", frames=2).globals["s"][0] == (1, 2, 3)


@pytest.mark.parametrize("body", ["...", "'Nothing.'"])
def test_a_delay_loop_takes_its_time_whatever_stands_for_pass(body):
    loop = "for i in range(1000): "
    assert elapsed_us(loop + body) == pytest.approx(elapsed_us(loop + "pass"), rel=0.1)


def test_reading_the_clock_for_each_pixel_costs_the_same_for_each():
    loop = "for i in range({}): data[i] = time.ticks_ms() & 255"
    few, many = (elapsed_us(loop.format(n), "import time; data = [0] * 1000") for n in (100, 1000))
    assert many == pytest.approx(10 * few, rel=0.05)


def test_a_sorted_list_takes_longest_to_sort():
    # Both firmwares call the key 1274 times for 50 items in order, and 315 for a shuffle of them.
    assert algorithms.comparisons([*range(50)], reverse=False) == 1274
    assert algorithms.comparisons([*range(50)][::-1], reverse=True) == 1274
    setup = "ordered = list(range(50)); shuffled = [k * 37 % 50 for k in ordered]"
    ordered, shuffled = (
        elapsed_us(f"sorted({items}, key=lambda k: k + 1)", setup)
        for items in ("ordered", "shuffled")
    )
    assert 3 < ordered / shuffled < 5


@pytest.mark.parametrize(("key", "firmware_us"), [("k, 255 - k, 0", 11_800), ("k, k, k", 650)])
def test_colors_with_one_sum_are_slow_keys(key, firmware_us):
    setup = f"table = {{({key}): 0 for k in range(85)}}; keys = list(table)"
    assert 0.5 < elapsed_us("for key in keys: table[key]", setup) / firmware_us < 2
