"""`sk6812 capture` on real firmware: known edges go into a pin, and come out in the file."""

import json
import random
import re

import numpy as np
import pytest

from sk6812_tools.capture import read_capture
from support.effort import THOROUGH
from support.firmware import ESP32_C3S, PICO_2S, boot, serving
from support.lines import Line
from support.signals import INSIDE_ALL, MICROPYTHON_STOCK, flips

pytestmark = pytest.mark.firmware

PIN = 7
SAMPLE_NS = 16  # Two cycles at 125 MHz.
FRAMES = [bytes.fromhex("00ff55 a5013c"), bytes.fromhex("80017e 123456")]
# From the command that starts a recording until the board listens, with time to spare.
ARMED_NS = 15e6


class Bench:
    def __init__(self, cli, line, out):
        self.cli, self.line, self.pico, self.out = cli, line, line.board, out

    def capture(self, times_ns, *options, after_ns=ARMED_NS, code=0):
        self.line.before["recorder.record"] = lambda: self.pico.play(
            PIN, np.add(times_ns, after_ns)
        )
        limits = "--seconds", 0.02, "--timeout", 0.1, "--edges", 2000
        place = "--pin", PIN, "--out", self.out, "--port", "test"
        outcome = self.cli("capture", *place, *limits, *options)
        assert outcome.code == code, outcome
        return outcome

    def check(self, *options):
        return json.loads(self.cli("check", self.out, "--json", *options).out)

    def assert_holds(self, times_ns, step_ns=SAMPLE_NS):
        """Every edge is in the file, and any two are as far apart as they were, to a sample."""
        edges = read_capture(self.out).edges
        assert edges.resolution_ns == pytest.approx(step_ns)
        assert len(edges) == len(times_ns)
        assert np.ptp(edges.times_ns - times_ns) < step_ns


@pytest.fixture(scope="module")
def line():
    return Line(boot("mp1.28", library=False))


@pytest.fixture
def bench(cli, plug_in, line, tmp_path):
    line.before.clear()
    return Bench(cli, plug_in(line), tmp_path / "line.vcd")


@pytest.mark.parametrize("name", ["mp1.25", "mp1.23_w"] if THOROUGH else ["mp1.25"])
def test_a_blank_pico_on_a_port_records_frames_that_check_passes(name, cli, tmp_path):
    pico = boot(name, {"main.py": "import time\nwhile True: time.sleep(1)"}, False, repl=False)
    files, own_output, step = pico.read_files(), pico.watch(PIN), pico.step
    waiting = [flips(FRAMES, gap_ns=300_000)]

    def play_once_it_listens():
        if waiting and pico.mcu.pio[0].machines[0].enabled:
            pico.play(PIN, waiting.pop())
        step()

    pico.step = play_once_it_listens
    with serving(pico) as url:
        outcome = cli("capture", "--pin", PIN, "--out", tmp_path / "a.vcd", "--port", url)
    assert outcome.code == 0, outcome
    assert "3.3 V only" in outcome.err and "Join the grounds" in outcome.err
    assert "62.5 MHz, so a width is known to 16 ns" in outcome.out
    assert "192 edges in 1 s" in outcome.out
    depth = int(re.search(r"room for ([\d,]+) edges", outcome.out)[1].replace(",", ""))
    assert depth > 2 * 300 * 24 * 2  # Two frames of 300 pixels.

    found = json.loads(cli("check", tmp_path / "a.vcd", "--json", "--variant", "any").out)
    assert (found["verdict"], found["resolution_ns"]) == ("pass", SAMPLE_NS)
    assert found["frames"] == [frame.hex() for frame in FRAMES]
    assert found["pulses"]["reset"]["least_ns"] == pytest.approx(300_000, abs=SAMPLE_NS)
    assert pico.read_files() == files and not len(own_output.edges)
    pico.write(b"print(6 * 7)\r")  # It is left at the ordinary prompt.
    pico.run_until(lambda: b"\n42" in pico.received, 5)


@pytest.mark.parametrize("seed", range(8 if THOROUGH else 1))
def test_any_signal_is_recorded_to_a_sample(bench, seed):
    choices = random.Random(seed)
    times_ns = np.cumsum([17 + 10 ** choices.uniform(0, 5.5) for _ in range(301)])
    bench.capture(times_ns)
    bench.assert_holds(times_ns)


def test_a_pulse_that_is_too_long_and_a_short_reset_reach_the_verdict(bench):
    bench.capture(flips(FRAMES, MICROPYTHON_STOCK, gap_ns=50_000))
    kinds = {fault["kind"] for fault in bench.check("--variant", "any")["violations"]}
    assert kinds == {"T1H too long", "reset too short"}


def test_a_recording_that_begins_in_mid_frame_starts_with_the_next_and_says_when_it_is_full(bench):
    under_way = bytes(round(ARMED_NS / 10_000))
    times_ns = flips([under_way, *FRAMES, FRAMES[0]], start_ns=0)
    outcome = bench.capture(times_ns, "--edges", 2 * 96 + 20, after_ns=0)
    assert "room for no more edges" in outcome.out
    found = bench.check()
    assert found["frames"] == [frame.hex() for frame in FRAMES] and found["verdict"] == "pass"
    assert [(cut["by"], cut["bits"]) for cut in found["cut_frames"]] == [("end", 10)]


@pytest.mark.skipif(not THOROUGH, reason="it takes a minute; set SK6812_THOROUGH=1")
def test_a_recording_that_fills_the_heap_comes_back_whole(cli, plug_in, tmp_path):
    bench = Bench(cli, plug_in(Line(boot("mp1.28", library=False))), tmp_path / "line.vcd")
    frame = random.Random(0).randbytes(3 * 1000)
    bench.capture(flips([frame, frame]), "--edges", 200_000, "--seconds", 1)
    found = bench.check("--variant", "any")
    assert found["frames"][0] == frame.hex() and found["pulses"]["reset"]["count"] == 1


def test_a_line_that_rests_high_is_recorded_from_its_first_fall(bench):
    times_ns = flips(FRAMES, INSIDE_ALL, start_ns=60e6)
    assert "did not rest low" in bench.capture([0, *times_ns], after_ns=0).out
    bench.assert_holds(times_ns)
    assert bench.check("--invert")["frames"] == [frame.hex() for frame in FRAMES]


def test_with_invert_a_frame_under_way_is_skipped_and_the_file_has_the_true_levels(bench):
    under_way = bytes(round(ARMED_NS / 10_000))
    times_ns = flips([under_way, *FRAMES], start_ns=1000)
    out = bench.capture([0, *times_ns], "--invert", after_ns=0).out
    assert "did not rest" not in out and out.endswith(" --invert\n")
    bench.assert_holds(times_ns[16 * len(under_way) :])
    assert read_capture(bench.out).edges.first_level == 1
    assert bench.check("--invert")["frames"] == [frame.hex() for frame in FRAMES]
    assert "stayed high" in bench.capture([0], "--invert", after_ns=0, code=1).err


def test_a_wave_with_no_pause_is_recorded_too(bench):
    times_ns = np.cumsum([5_000, 95_000] * 1000)  # Low, then high.
    bench.capture(np.subtract(times_ns, 5_000), "--edges", 50, after_ns=0)
    edges = read_capture(bench.out).edges
    assert edges.first_level == 1
    assert np.diff(edges.times_ns)[:48] == pytest.approx([5_000, 95_000] * 24, abs=SAMPLE_NS)


def test_it_ends_on_time_and_samples_at_the_nearest_rate_that_it_can(bench):
    times_ns = np.arange(12) * 1_000_003
    outcome = bench.capture(times_ns, "--seconds", 0.0045, "--sample-rate", "20MHz")
    assert "20.8333 MHz" in outcome.out
    bench.assert_holds(times_ns[:5], step_ns=48)


def test_the_slowest_rate_that_it_offers_works(bench):
    times_ns = [0, 5e6]
    bench.capture(times_ns, "--seconds", 0.007, "--sample-rate", 954, after_ns=25e6)
    bench.assert_holds(times_ns, step_ns=round(62.5e6 / 954) * SAMPLE_NS)


@pytest.mark.parametrize(("level", "times_ns"), [("low", []), ("high", [0])])
def test_a_line_that_never_moves_times_out_and_the_old_file_stays(bench, level, times_ns):
    bench.out.write_text("an earlier recording")
    outcome = bench.capture(times_ns, after_ns=0, code=1)
    assert f"GPIO 7 stayed {level} for 0.1 s" in outcome.err
    assert bench.out.read_text() == "an earlier recording"


@pytest.mark.parametrize("edges", [60, 2000], ids=["until full", "until the time is up"])
def test_an_overrun_is_an_error_and_writes_no_file(bench, edges):
    mcu, control, enable = bench.pico.mcu, 0x10, 1  # CH0_AL1_CTRL, in the RP2040 datasheet.

    def pause_or_resume():
        channel = mcu.dma.channels[0]
        channel.write_uint32(control, channel.read_uint32(control) ^ enable)

    def hold_dma_up_for_twenty_edges():
        for delay_ns in (10_000, 30_000):
            mcu.clock.create_alarm(pause_or_resume).schedule(ARMED_NS + delay_ns)

    bench.line.before[".record("] = hold_dma_up_for_twenty_edges
    outcome = bench.capture(np.arange(100) * 1000, "--edges", edges, code=1)
    assert "overrun" in outcome.err and not bench.out.exists()


HELD = """
import rp2
from machine import mem32
running = [mem32[address] & 15 for address in (0x50200000, 0x50300000)]
channels = []
try:
    while True: channels.append(rp2.DMA())
except OSError:
    for channel in channels: channel.close()
@rp2.asm_pio()
def whole_block():
    for _ in range(32): nop()
rp2.PIO(0).add_program(whole_block)
rp2.PIO(0).remove_program(whole_block)
print(running, len(channels))
"""


def test_it_frees_what_it_claimed_even_after_ctrl_c(bench):
    before = bench.pico.exec(HELD)
    bench.capture([0, 1000])
    assert bench.pico.exec(HELD) == before
    bench.pico.start("recorder.record(5000, 10)")
    bench.pico.run_ms(20)
    bench.pico.interrupt()
    with pytest.raises(Exception, match="KeyboardInterrupt"):
        bench.pico.finish()
    assert bench.pico.exec(HELD) == before


def test_it_leaves_alone_the_machines_that_boot_py_runs(bench):
    bench.pico.exec(
        "import rp2\n@rp2.asm_pio()\ndef idle(): pull()\n"
        "for number in range(5): rp2.StateMachine(number, idle).active(1)"
    )
    bench.capture([0, 1000, 5000])
    bench.assert_holds([0, 1000, 5000])
    assert bench.pico.exec("print(mem32[0x50200000] & 15, mem32[0x50300000] & 15)") == "15 1"
    bench.pico.exec(
        "for number in range(5): rp2.StateMachine(number).active(0)\n"
        "for block in 0, 1: rp2.PIO(block).remove_program(idle)"
    )


@pytest.mark.parametrize("name", PICO_2S if THOROUGH else PICO_2S[:1])
def test_a_pico_2_samples_at_75_mhz(name, cli, plug_in, tmp_path):
    bench = Bench(cli, plug_in(Line(boot(name, library=False))), tmp_path / "line.vcd")
    times_ns = flips(FRAMES)
    bench.capture(times_ns, "--seconds", 0.002)
    bench.assert_holds(times_ns, step_ns=2e9 / 150e6)
    assert bench.check("--variant", "any")["verdict"] == "pass"
    bench.capture(times_ns, "--edges", 100)  # The second DMA channel then has its part.
    bench.assert_holds(times_ns[:100], step_ns=2e9 / 150e6)


@pytest.mark.parametrize("name", ESP32_C3S if THOROUGH else ESP32_C3S[-1:])
def test_the_line_of_an_esp32_reaches_a_verdict_through_a_pico(name, bench):
    esp32 = boot(name)
    esp32.exec("from sk6812 import Strip\nstrip = Strip(4, 3)\nstrip.fill(0x102030)")
    ours, stock = esp32.watch(4), esp32.watch(5)
    esp32.exec("strip.show(); strip.show(); strip.wait()")
    esp32.exec(
        "import machine, neopixel\npixels = neopixel.NeoPixel(machine.Pin(5), 3)\n"
        "pixels.fill((16, 32, 48)); pixels.write()"
    )
    for probe, frames, verdict in ((ours, 2, "pass"), (stock, 1, "fail")):
        times_ns = probe.edges.times_ns - probe.edges.times_ns[0]
        bench.capture(times_ns)
        bench.assert_holds(times_ns)
        found = bench.check("--variant", "any")
        assert (found["frames"], found["verdict"]) == (["201030" * 3] * frames, verdict)
