"""`machine.bitstream` at other clocks, for other parts, and on pins that cannot do it."""

import pytest

from support.datasheets import VARIANTS
from support.ports import simulated, unix_esp32

PULSES = ("T0H", "T0L", "T1H", "T1L")
_SHOW = "strip.fill(0x5A0FC3)\nstrip.show()\nt = strip.timing"


def told(board):
    return board.value("[t.t0h_ns, t.t0l_ns, t.t1h_ns, t.t1l_ns]")


@pytest.mark.parametrize(
    ("platform", "clocks_mhz"),
    [("esp8266", (160, 80)), ("rp2350", (48, 133, 200)), ("rp2040", (48, 100, 133, 200, 250))],
)
def test_a_timed_loop_follows_the_clock_and_timing_stays_true(platform, clocks_mhz):
    with simulated(platform) as board:
        for name in ("any", "SK6812", "SK6812MINI-KA-HV"):
            board.run(f"strip = Strip(5, 2, variant={name!r}, backend='bitstream')")
            for mhz in clocks_mhz:
                wire = board.watch(5)
                board.run(f"machine.freq({mhz}_000_000)\n" + _SHOW)
                report = wire.check(name)
                measured = [report.pulses[pulse].least_ns for pulse in PULSES]
                assert told(board) == pytest.approx(measured, abs=1)
                assert board.value("t.legal") == (report.verdict == "pass")
                assert platform == "rp2040" or report.verdict == "pass"


def test_the_rp2040s_loop_meets_single_sheets_and_misses_the_rest_only_between_bytes():
    with simulated("rp2040") as board:
        for name, promise in VARIANTS.items():
            wire = board.watch(5)
            board.run(f"strip = Strip(5, 2, variant={name!r}, backend='bitstream')\n" + _SHOW)
            faults = [fault.kind for fault in wire.check(name).violations]
            assert faults == ([] if len(promise.sheets) == 1 else ["T0L too long"]), name
            assert ("OUTSIDE" in board.run("print(t)")) == bool(faults)


@pytest.mark.parametrize("platform", ["esp32", "esp32c6", "esp8266", "rp2040"])
def test_a_400_khz_part_gets_its_own_pulses(platform):
    with simulated(platform) as board:
        wire = board.watch(5)
        board.run("""
            slow = Variant("WS2811", t0h_ns=(350, 650), t0l_ns=(1850, 2450), t1h_ns=(1050, 1350),
                           t1l_ns=(1150, 1750), period_ns=(2400, 3000))
            strip = Strip(5, 2, variant=slow, backend="bitstream")
        """)
        board.run(_SHOW)
        assert wire.check(board.device.globals["slow"]).verdict == "pass"


def test_a_line_that_was_high_is_low_for_a_reset_before_the_first_frame():
    with simulated("esp32") as board:
        wire = board.watch(5)
        board.run("machine.Pin(5, machine.Pin.OUT, value=1)\nstrip = Strip(5, 1)\nstrip.show()")
        _, fall, rise = wire.edges.times_ns[:3]
    assert rise - fall > 280_000


def test_a_strip_is_not_busy_however_long_ago_its_frame_was():
    with simulated("esp32") as board:
        board.run("strip = Strip(5, 1)\nstrip.show()")
        for _ in range(5):
            board.run_ms(4.4 * 60_000)  # The tick counter wraps after 17.9 minutes.
            assert board.value("strip.busy") is False


@pytest.mark.parametrize(
    ("platform", "pin", "message"),
    [
        ("esp32", 34, "ValueError: Pin(34) cannot be an output; use another pin"),
        ("esp32s2", 46, "ValueError: Pin(46) cannot be an output; use another pin"),
        ("esp8266", 16, "ValueError: bitstream cannot reach GPIO 16; use another pin"),
        ("esp32c3", 22, "ValueError: this board has no pin 22; use a GPIO number"),
    ],
)
def test_a_pin_that_cannot_send_is_refused(platform, pin, message):
    with simulated(platform) as board:
        assert board.error(f"Strip({pin}, 1)") == message


def test_firmware_without_bitstream_is_pointed_to_spi():
    with simulated("esp32") as board:
        board.run("del machine.bitstream, machine.__getattr__")
        assert "no machine.bitstream; give Strip an SPI bus" in board.error("Strip(5, 1)")


@pytest.mark.parametrize("version", ["1.26", "1.28"])
def test_timing_follows_a_program_that_turns_the_rmt_off_and_on(version):
    with simulated("esp32", version) as board:
        board.run("import esp32\nstrip = Strip(5, 2, variant='SK6812')")
        for channel, mhz in (("None", 20), ("0", 160), ("None", 20)):
            board.run(f"machine.freq({mhz}_000_000)")
            wire = board.watch(5)
            said = board.run(f"esp32.RMT.bitstream_channel({channel})\nprint(strip.timing)").strip()
            board.run(_SHOW)
            report = wire.check("SK6812")
            assert told(board) == pytest.approx([report.pulses[p].least_ns for p in PULSES], abs=1)
            if channel == "None":
                assert said.endswith("ns, nominal>")
                assert all(width % 50 == 0 for width in told(board))  # A cycle at 20 MHz.
            else:
                sure = version == "1.26"  # Up to there, the firmware keeps a channel for itself.
                assert said.endswith("ns>" if sure else "nominal if no RMT channel is free>")


@pytest.mark.parametrize("version", ["1.22", "1.25", "1.28"])
@pytest.mark.parametrize("platform", ["esp32", "esp32s3", "esp32c3"])
def test_the_rmts_pulses_stay_legal_when_a_slow_cpu_slows_its_bus(platform, version):
    with simulated(platform, version) as board:
        board.run("strip = Strip(5, 2, variant='SK6812')")
        for mhz in (40, 80):
            wire = board.watch(5)
            board.run(f"machine.freq({mhz}_000_000)\n" + _SHOW)
            report = wire.check("SK6812")
            assert report.verdict == "pass"
            assert told(board) == pytest.approx([report.pulses[p].least_ns for p in PULSES], abs=1)
        board.run("machine.freq(20_000_000)")
        assert "below 40 MHz; raise machine.freq()" in board.error("strip.show()")


def test_real_micropython_prints_the_doubt_too(unix_port):
    with unix_esp32(unix_port) as board:
        assert board.run("print(Strip(5, 1).timing)").endswith("if no RMT channel is free>")
