"""Unmodified MicroPython on the virtual ESP32-C3: the board itself, the RMT, SPI and deployment."""

import hashlib
import random
import subprocess
import sys

import numpy as np
import pytest

from sk6812_tools.errors import ToolError
from support import packets, ports
from support.board import EmulatedBoard
from support.datasheets import VARIANTS
from support.effort import THOROUGH
from support.firmware import ESP32_C3S, boot, image_path, serving, shared_pico

NEWEST = "mp1.27_c3"
PRELUDE = """
import esp32, machine, time
from machine import SPI, Pin
from sk6812 import Strip
machine.freq(160_000_000)
esp32.RMT.bitstream_channel(1)
"""
PROFILE = """
board = "esp32-c3-devkitm-1"
strips.desk = { pin = 4, count = 2, variant = "SK6812RGBW" }
"""
APP = """
from sk6812.profile import open_strip
strip = open_strip("desk")
strip[:] = [(1, 2, 3, 4), (250, 0, 0, 9)]
strip.show()
strip.wait()
print("lit")
"""

only_newest = pytest.mark.parametrize("name", [NEWEST])


@pytest.fixture(params=ESP32_C3S)
def name(request):
    return request.param


@pytest.fixture
def c3(name):
    device = shared_pico(name)
    device.exec(PRELUDE)
    return device


@pytest.fixture
def project(tmp_path, monkeypatch):
    (tmp_path / "desk.toml").write_text(PROFILE)
    (tmp_path / "app.py").write_text(APP)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def show(c3, pin, count):
    """Sends seeded colors on `strip`. Returns a probe of `pin`, and the bytes in GRB order."""
    colors = np.random.default_rng(count).integers(0, 256, (count, 3), np.uint8)
    c3.exec(f"strip[:] = {[tuple(color) for color in colors.tolist()]}")
    probe = c3.watch(pin)
    c3.exec("strip.show()\nstrip.wait()")
    return probe, colors[:, (1, 0, 2)].tobytes()


def pulses(frame):
    """The lengths in ns that T0H, T0L, T1H and T1L take in `frame`."""
    ones = frame.bits
    kinds = frame.highs[~ones], frame.lows[~ones[:-1]], frame.highs[ones], frame.lows[ones[:-1]]
    return [sorted(set(kind.round(1).tolist())) for kind in kinds]


def whole_frames(probe):
    """Without the single pulses that MOSI makes as it comes to rest."""
    return [frame for frame in probe.decode() if frame.bit_count > 1]


# The board


def test_long_code_and_long_output_arrive_whole_at_115200_baud(c3):
    text = random.Random(0).randbytes(4000).hex()
    started_ns = c3.now_ns
    assert c3.exec(f"print('{text}')") == text
    assert 1 < (c3.now_ns - started_ns) / 1e9 / (2 * len(text) / 11_520) < 1.5


def test_sleep_and_a_timer_keep_the_emulated_time(c3):
    probe = c3.watch(3)
    c3.exec(
        "pin, timer = Pin(3, Pin.OUT, value=0), machine.Timer(0)\n"
        "pin(1); time.sleep_ms(25); pin(0)\n"
        "timer.init(period=20, callback=lambda _: pin(not pin()))\n"
        "time.sleep_ms(50)\ntimer.deinit()"
    )
    rises, falls = probe.edges.pulses()
    assert (falls - rises) / 1e6 == pytest.approx([25, 20], abs=0.1)


def test_the_firmwares_hashes_are_right(c3):
    code = "import hashlib\nh = hashlib.sha256(b'a' * 999)\nh.update(b'b' * 99)\nprint(h.digest())"
    assert c3.exec(code) == repr(hashlib.sha256(b"a" * 999 + b"b" * 99).digest())


@only_newest
def test_new_machine_code_replaces_the_old_at_its_address(c3):
    for number in range(3):
        c3.soft_reset()
        assert c3.exec(f"@micropython.viper\ndef f() -> int: return {number}\nprint(f())") == str(
            number
        )


def test_ctrl_c_stops_a_busy_loop(c3):
    EmulatedBoard(c3).interrupt("while True: pass", after_ms=5)
    assert c3.exec("print(6 * 7)") == "42"


def test_both_resets_keep_the_files_and_run_main(name):
    main = "import machine\nprint('cause', machine.reset_cause(), open('note').read())"
    c3 = boot(name, {"main.py": main}, library=False)
    c3.exec("with open('note', 'w') as file: file.write('kept')")
    c3.exec("import machine; machine.reset()")
    c3.run_until(lambda: b"cause 2 kept" in c3.received, 30)
    c3.hard_reset()
    c3.run_until(lambda: b"cause 1 kept" in c3.received, 30)
    assert c3.resets == 2
    assert c3.read_files() == {"main.py": main.encode(), "note": b"kept"}


def test_what_is_not_modeled_is_named_and_a_reset_recovers(name):
    c3 = boot(name, library=False)
    for code, message in [
        ("import network; network.WLAN(0).active(True)", "uses Wi-Fi or Bluetooth"),
        ("machine.deepsleep(10)", "uses light or deep sleep"),
        ("machine.ADC(machine.Pin(2)).read()", "uses the ADC"),
        ("machine.mem32[4]", "crashed at 0x.*: a load from a bad address"),
    ]:
        with pytest.raises(ToolError, match=message):
            c3.exec("import machine\n" + code, timeout_s=30)
        c3.hard_reset()


def test_the_bootloader_refuses_an_image_with_one_wrong_bit(name, tmp_path, cli):
    boot(name, library=False, repl=False)  # It skips the test if this board cannot run here.
    image = bytearray(image_path(name).read_bytes())
    image[0x100000] ^= 1
    (tmp_path / "damaged.bin").write_bytes(image)
    outcome = cli("emulate", tmp_path / "damaged.bin", "--port", 0, "--seconds", 1)
    assert (outcome.code, outcome.err.count("\n")) == (1, 1)
    assert "refuses this image as damaged" in outcome.err


# The RMT


def test_a_frame_of_150_times_the_rmts_memory_has_no_gap(c3):
    c3.exec("strip = Strip(2, 300)")
    probe, expected = show(c3, 2, 300)
    (frame,) = probe.decode()
    assert frame.data == expected
    assert pulses(frame) == [[300], [900], [700], [500]]


def test_only_the_older_driver_repeats_a_frame_that_fills_the_rmts_memory_exactly(c3, name):
    for count in (1, 2, 3):
        c3.exec(f"strip = Strip(2, {count})")
        probe, expected = show(c3, 2, count)
        assert probe.frames == [expected * (2 if (name, count) == ("mp1.22_c3", 2) else 1)]


def test_the_stock_neopixel_breaks_the_older_sheets_limit(c3):
    probe = c3.watch(2)
    c3.exec("import neopixel\np = neopixel.NeoPixel(Pin(2), 3)\np.fill((1, 2, 3))\np.write()")
    (frame,) = probe.decode()
    assert frame.data == b"\2\1\3" * 3
    assert pulses(frame) == [[400], [850], [800], [450]]  # As its source asks.
    assert "T1H too long: 800 ns against 750 ns" in repr(probe.check("any"))


def assert_timed_loop(c3):
    probe, expected = show(c3, 2, 4)
    (frame,) = probe.decode()
    assert frame.data == expected
    made, asked = pulses(frame), (300, 900, 700, 500)
    assert made != [[each] for each in asked]
    for lengths, length in zip(made, asked, strict=True):
        assert lengths == pytest.approx([length] * len(lengths), abs=50)


def test_with_the_rmt_off_a_timed_loop_sends_and_timing_says_nominal(c3):
    c3.exec("strip = Strip(2, 4)\nesp32.RMT.bitstream_channel(None)")
    assert_timed_loop(c3)
    assert c3.exec("print(strip.timing)").endswith("ns, nominal>")


@only_newest
def test_with_both_channels_taken_a_timed_loop_sends_as_timing_warns(c3):
    c3.exec("strip = Strip(2, 4)\ntaken = [esp32.RMT(pin=Pin(n)) for n in (5, 6)]")
    assert_timed_loop(c3)
    assert c3.exec("print(strip.timing)").endswith("nominal if no RMT channel is free>")
    c3.exec("taken[0].deinit()")
    assert pulses(show(c3, 2, 4)[0].decode()[0]) == [[300], [900], [700], [500]]


@only_newest
@pytest.mark.parametrize(("resolution_hz", "stretch"), [(320_000, 1), (100_000, 2)])
def test_a_programs_slow_channel_stretches_a_strips_pulses(c3, resolution_hz, stretch):
    c3.exec(f"strip = Strip(2, 1)\nown = esp32.RMT(pin=Pin(5), resolution_hz={resolution_hz})")
    probe, _ = show(c3, 2, 1)
    assert set(probe.decode()[0].highs.round()) == {300 * stretch, 700 * stretch}


@pytest.mark.parametrize("name", ["mp1.22_c3"])
def test_older_firmware_keeps_a_channel_so_timing_is_sure(c3):
    c3.exec("strip = Strip(2, 4)\ntaken = esp32.RMT(0, pin=Pin(5))")
    assert EmulatedBoard(c3).error("esp32.RMT(1, pin=Pin(6))").endswith("used by bitstream")
    assert pulses(show(c3, 2, 4)[0].decode()[0]) == [[300], [900], [700], [500]]
    assert c3.exec("print(strip.timing)").endswith("margin 50 ns>")


def test_a_slow_cpu_keeps_the_rmts_pulses_or_is_refused(name):
    # At this clock a refill can be late, as docs/platforms.md says. On a shared board, whether
    # one is would depend on the tests that ran before.
    c3 = boot(name)
    c3.exec(PRELUDE)
    c3.exec("strip = Strip(2, 10)\nmachine.freq(40_000_000)")
    probe, expected = show(c3, 2, 10)
    assert probe.frames == [expected]
    assert pulses(probe.decode()[0]) == [[300], [900], [700], [500]]
    c3.exec("machine.freq(20_000_000)")
    assert "below 40 MHz" in EmulatedBoard(c3).error("strip.show()")


# SPI


@pytest.mark.parametrize(
    ("arguments", "pin"), [("2, 8, backend='spi'", 2), ("SPI(1), 8", 7)], ids=["pin", "bus"]
)
def test_spi_makes_pulses_of_a_27th_of_80_mhz(c3, arguments, pin):
    c3.exec(f"strip = Strip({arguments})")
    probe, expected = show(c3, pin, 8)
    (frame,) = whole_frames(probe)
    assert frame.data == expected
    assert pulses(frame) == [[337.5], [1012.5], [675], [675]]
    assert VARIANTS["any"].margin(*np.ravel(pulses(frame))) == 25
    assert "zero 338/1013 ns, one 675/675 ns" in c3.exec("print(strip.timing)\nstrip.deinit()")


def test_spi_has_a_reset_on_both_sides_of_a_frame_though_mosi_may_rest_high(c3, name):
    c3.exec("strip = Strip(2, 1, backend='spi')\nstrip.show()")
    probe = c3.watch(2)
    c3.exec("strip.show()\nstrip.show()")
    assert probe.level == (name == "mp1.22_c3")
    frames, flips = whole_frames(probe), probe.edges.times_ns
    assert [frame.bit_count for frame in frames] == [24, 24]
    for frame in frames:
        near = (flips > frame.start_ns - 280_000) & (flips < frame.end_ns + 280_000)
        assert near.sum() == 48
    c3.exec("strip.deinit()")
    assert probe.level == 0


def test_spi_sends_331_pixels_whole_and_refuses_332(c3):
    assert "at most 331 RGB" in EmulatedBoard(c3).error("Strip(2, 332, backend='spi')")
    c3.exec("strip = Strip(2, 331, backend='spi')")
    probe, expected = show(c3, 2, 331)
    (frame,) = whole_frames(probe)
    assert (frame.data, frame.lows.max()) == (expected, pytest.approx(1012.5))
    c3.exec("strip.deinit()")


def test_the_firmware_pauses_after_4092_bytes_of_spi(c3):
    c3.exec("bus = SPI(1, 4_000_000, sck=None, mosi=Pin(2), miso=None)")
    probe = c3.watch(2)
    c3.exec("bus.write(b'\\x55' * 4100)")
    rises, _ = probe.edges.pulses()
    rises = rises[-4 * 4100 + 1 :] if probe.level else rises
    gaps = np.diff(rises)
    (pause,) = np.flatnonzero(gaps > 501)
    assert len(gaps) - pause + probe.level == 4 * 8
    c3.exec("bus.deinit()")


def test_spi_is_refused_while_a_slow_cpu_slows_the_bus(c3):
    c3.exec("strip = Strip(2, 1, backend='spi')\nmachine.freq(40_000_000)")
    assert "below 80 MHz" in EmulatedBoard(c3).error("strip.show()")
    c3.exec("machine.freq(80_000_000)")
    assert pulses(whole_frames(show(c3, 2, 1)[0])[0])[0] == [337.5]
    c3.exec("strip.deinit()")


# Adalight


def test_adalight_loses_no_frame_at_the_uarts_full_speed(c3):
    """A frame is longer than the firmware's buffer of 260 bytes, and `show` blocks."""
    probe, pictures = c3.watch(2), [packets.picture(100, seed=seed) for seed in range(3)]
    c3.start(
        "from sk6812.stream.receiver import Receiver\nReceiver(Strip(2, 100), 'adalight').run()"
    )
    c3.run_until(lambda: b"Ada\n" in c3.received, 30)
    c3.write(b"".join(map(packets.adalight, pictures)))
    c3.run_ms(150)
    assert probe.frames == [packets.on_wire(picture) for picture in pictures]
    c3.run_ms(1000)  # After this much silence, Ctrl-C is no pixel.
    c3.interrupt()
    with pytest.raises(Exception, match="KeyboardInterrupt"):
        c3.finish(30)


# The simulator's stand-in

SAME_ON_BOTH = [
    "print([n for n in range(24) if works(lambda: Pin(n))])",
    "print([n for n in range(-1, 4) if works(lambda: machine.Timer(n))])",
    "print([n for n in range(3) if works(lambda: SPI(n).deinit())])",
    "import os; print(os.uname().machine)",
    "for hz in (100_000, 2_400_000, 3_000_000, 7_000_000, 50_000_000): print(SPI(1, hz))",
    "bus = SPI(1, mosi=Pin(2), miso=Pin(2)); bus.write(b'U'); bus.deinit()",
    "bus = SPI(1); print(bus.read(9, 255)); bus.deinit()",
    "print(works(lambda: esp32.RMT.bitstream_channel(5)))",
    "r = esp32.RMT(0, pin=Pin(2), clock_div=8); r.write_pulses((3, 9, 7, 5)); time.sleep_ms(1)",
    "print(works(lambda: taken.append(esp32.RMT(2, pin=Pin(5)))))",
    "print(works(lambda: taken.append(esp32.RMT(0, pin=Pin(6)))))",
    "r.deinit(); print(works(lambda: esp32.RMT(0, pin=Pin(6)).deinit()))",
    "for each in taken: each.deinit()",
    *(
        f"machine.freq({mhz}_000_000); machine.bitstream(Pin(2, Pin.OUT), 0, TIMES, b'U')"
        for mhz in (20, 40, 80, 160)
    ),
]
WORKS = """
taken, TIMES = [], (310, 890, 740, 470)
def works(function):
    try:
        function()
    except OSError as error:
        print(error.args)
    except ValueError:
        pass
    else:
        return True
"""


def observe(board, code):
    probe = board.watch(2)
    printed = board.run(code)
    return printed, [pulses(frame) for frame in whole_frames(probe)]


def test_the_simulator_prints_and_sends_what_the_firmware_does(c3, name):
    with ports.simulated("esp32c3", name[2:6]) as simulator:
        boards = simulator, EmulatedBoard(c3)
        for code in [PRELUDE + WORKS, *SAME_ON_BOTH]:
            simulated, real = (observe(board, code) for board in boards)
            assert simulated == real, code


# The tools


@pytest.mark.parametrize("options", [("--minimal",), ()][: 1 + THOROUGH], ids=" ".join)
def test_a_blank_chip_lights_after_a_deployment_and_a_restart(name, options, cli, project):
    c3 = boot(name, library=False)
    with serving(c3) as url:
        outcome = cli("deploy", "desk.toml", "--app", "app.py", "--port", url, *options)
    assert (outcome.code, outcome.err) == (0, "")
    c3.hard_reset()
    c3.read()
    probe = c3.watch(4)
    c3.run_until(lambda: b"lit" in c3.received, 30)
    assert probe.frames == [bytes([2, 1, 3, 4, 0, 250, 0, 9])]
    assert probe.check("SK6812RGBW").verdict == "pass"


def test_mpremote_copies_a_file_there_and_back(name, project):
    c3, content = boot(name, library=False), random.Random(0).randbytes(3000)
    (project / "a.bin").write_bytes(content)
    with serving(c3) as url:
        steps = ("connect", url, "cp", "a.bin", ":", "+", "cp", ":a.bin", "b.bin")
        subprocess.run([sys.executable, "-m", "mpremote", *steps], check=True, timeout=300)
    assert (project / "b.bin").read_bytes() == c3.read_files()["a.bin"] == content


@only_newest
def test_emulate_keeps_its_commands_whole_on_a_narrow_terminal(name, cli, monkeypatch):
    boot(name, library=False, repl=False)  # It skips the test if this board cannot run here.
    for variable, value in {"FORCE_COLOR": "1", "TERM": "xterm", "COLUMNS": "40"}.items():
        monkeypatch.setenv(variable, value)
    outcome = cli("emulate", image_path(name), "--port", 0, "--seconds", 0.001)
    assert "sk6812 repl --port socket://127.0.0.1:" in outcome.out


def test_emulate_runs_an_app_and_draws_its_leds(name, cli, project):
    boot(name, library=False, repl=False)  # It skips the test if this board cannot run here.
    options = ("--profile", "desk.toml", "--app", "app.py", "--port", 0, "--seconds", 1)
    outcome = cli("emulate", image_path(name), *options)
    assert outcome.code == 0
    assert "on a virtual ESP32-C3" in outcome.out and "01020304 fa000009" in outcome.out
    assert "inside the limits of variant 'SK6812RGBW'" in outcome.out
