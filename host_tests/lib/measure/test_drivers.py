"""What `measure` reads from each driver is what left the pin, as the host's checker finds it."""

import pytest

from sk6812_tools.wire import check
from support.datasheets import SLOW_NAME, VARIANTS
from support.effort import THOROUGH
from support.firmware import CIRCUITPYTHONS
from support.measuring import EMULATED, MICROPYTHONS, SIMULATED, SIMULATED_CIRCUITPYTHONS, on
from support.pages import blocks
from support.ports import installed_source

STRIP = "strip = Strip(2, 2)\nstrip.fill(0x12F05A)\ndef twice(): strip.show(); strip.show()"
WIRE = b"\xf0\x12\x5a" * 2


def assert_agrees(result, probe, variant="any", within_ns=None):
    """The same bytes and kinds of pulse as were recorded, and each extreme within a sample."""
    report = check(probe.edges, variant)
    assert result.frames == [frame.data for frame in report.frames]
    assert result.pulses.keys() == report.pulses.keys()
    for name, pulse in report.pulses.items():
        expected = pulse.count, pulse.least_ns, pulse.most_ns
        assert result.pulses[name][0] == pulse.count
        assert result.pulses[name] == pytest.approx(expected, abs=within_ns or result.resolution_ns)
    assert result.verdict in (report.verdict, "inconclusive")


@on(*SIMULATED, *EMULATED)
def test_a_strip_passes_with_the_pulses_and_the_reset_that_left_the_pin(chip):
    chip.run(STRIP)
    probe = chip.watch(2)
    result = chip.measured("2, twice")
    assert (result.verdict, result.legal, result.frames) == ("pass", True, [WIRE, WIRE])
    assert result.resolution_ns == pytest.approx(2e9 / result.clock_hz)
    # The edges fall on cycles of the same clock, which halves the error.
    assert_agrees(result, probe, within_ns=result.resolution_ns / 2 + 0.2)
    assert result.reset_us == pytest.approx(probe.check().pulses["reset"].least_ns / 1000, abs=0.02)
    chip.run("strip.show(); strip.wait()")
    assert probe.frames == [WIRE] * 3 and probe.check().verdict == "pass"


@on("rp2040 1.28", "rp2350 1.28")
@pytest.mark.parametrize("variant", [*VARIANTS, SLOW_NAME])
def test_the_result_has_the_attributes_of_the_strips_timing(chip, variant):
    chip.run(f"strip = Strip(2, 2, variant={variant!r})\nstrip.fill(0x12F05A)")
    chip.run(f"result = measure(2, lambda: (strip.show(), strip.show()), variant={variant!r})")
    assert chip.value("[n for n in dir(strip.timing) if not hasattr(result, n)]") == []
    assert chip.value("result.verdict") == "pass"
    for name in "t0h_ns", "t0l_ns", "t1h_ns", "t1l_ns", "period_ns", "margin_ns":
        measured, solved = chip.value(f"(result.{name}, strip.timing.{name})")
        assert measured == pytest.approx(solved, abs=8.01)


@on("rp2040 1.28")
@pytest.mark.parametrize("mhz", [48, 100, 133, 200, 250])
def test_the_resolution_follows_the_system_clock(chip, mhz):
    chip.run(f"machine.freq({mhz}_000_000)\n" + STRIP)
    probe = chip.watch(2)
    result = chip.measured("2, twice")
    assert result.resolution_ns == pytest.approx(2000 / mhz)
    assert_agrees(result, probe)


@on(*MICROPYTHONS, "mp1.25", "mp1.28")
def test_the_stock_neopixel_fails_for_its_long_ones(chip):
    chip.run("import neopixel\npixels = neopixel.NeoPixel(machine.Pin(2), 2)")
    chip.run("pixels.fill((0x12, 0xF0, 0x5A))")
    probe = chip.watch(2)
    result = chip.measured("2, pixels.write")  # It blocks with interrupts off.
    assert (result.verdict, result.legal, result.frames) == ("fail", False, [WIRE])
    assert result.violations[0].startswith("T1H too long: 8") and result.margin_ns < -40
    assert_agrees(result, probe)


@on(*SIMULATED_CIRCUITPYTHONS, *CIRCUITPYTHONS)
def test_adafruits_driver_is_read_though_it_holds_the_pin_and_borrows_a_machine(chip):
    if not chip.real:
        chip.device.importer.sources["neopixel"] = installed_source("neopixel")[
            "lib/neopixel.py"
        ].decode()
    chip.run("""
        import neopixel
        pixels = neopixel.NeoPixel(board.GP2, 2, auto_write=False)
        globals().get("held", []).append(pixels)
        pixels.fill((0x12, 0xF0, 0x5A))
    """)
    probe = chip.watch(2)
    result = chip.measured("board.GP2, pixels.show")
    assert result.frames == [WIRE]
    assert_agrees(result, probe)


@on("rp2040 1.28", "rp2350 1.28", "circuitpython-rp2040", *["mp1.28"] * THOROUGH)
def test_one_lane_is_read_apart_from_its_neighbors(chip):
    chip.run("""
        from sk6812.parallel import Parallel
        lanes = Parallel(2, 3, 2)
        lanes.fill(0xFFFFFF)
        lanes[2:4] = 0x12F05A
    """)
    probe = chip.watch(3)
    result = chip.measured("3, lanes.show")
    assert (result.verdict, result.frames) == ("pass", [WIRE])
    assert_agrees(result, probe)


@on("rp2040 1.28", "rp2350 1.28", "circuitpython-rp2040")
def test_spi_is_read(chip):
    if chip.device.platform.implementation == "circuitpython":
        bus = "busio.SPI(board.GP2, MOSI=board.GP3)"
    else:
        bus = "machine.SPI(0, sck=machine.Pin(2), mosi=machine.Pin(3))"
    chip.run(STRIP.replace("Strip(2, 2)", f"Strip({bus}, 2, variant='SK6812')"))
    probe = chip.watch(3)
    result = chip.measured("3, twice, 'SK6812'")
    assert result.frames == [WIRE, WIRE] and result.legal
    assert_agrees(result, probe, "SK6812")


@on("rp2040 1.28", "rp2350 1.28", *["mp1.25"] * THOROUGH)
def test_bitstream_is_judged_as_it_is(chip):
    chip.run(STRIP.replace("Strip(2, 2)", "Strip(2, 2, backend='bitstream')"))
    probe = chip.watch(2)
    result = chip.measured("2, twice")
    assert result.frames == [WIRE, WIRE]
    assert result.margin_ns == pytest.approx(probe.check().margin_ns, abs=result.resolution_ns)
    assert_agrees(result, probe)


@on(*SIMULATED, "mp1.28")
def test_a_driver_may_claim_and_free_its_pin_and_machine_inside_send(chip):
    chip.run("""
        def send():
            time.sleep(0.05)
            with Strip(2, 2) as strip:
                strip.fill(0x12F05A)
                strip.show()
    """)
    result = chip.measured("2, send")
    assert (result.verdict, result.frames) == ("pass", [WIRE])


@on("rp2040 1.28")
@pytest.mark.parametrize(("timeout_ms", "frames"), [(200, [WIRE]), (100, [])])
def test_a_frame_that_starts_after_send_has_returned_is_awaited(chip, timeout_ms, frames):
    chip.run(STRIP + "\ntimer = machine.Timer()")
    later = "timer.init(mode=timer.ONE_SHOT, period=150, callback=lambda _: strip.show())"
    assert chip.measured(f"2, lambda: {later}, timeout_ms={timeout_ms}").frames == frames


@on("rp2040 1.28", "circuitpython-rp2040")
def test_a_frame_that_is_still_going_out_is_not_part_of_the_measurement(chip):
    chip.run("strip = Strip(2, 150)\nstrip.fill(0xFFFFFF)\nstrip.show()\nstrip.fill(0)")
    assert chip.measured("2, strip.show").frames == [bytes(450)]


@on("rp2040 1.28")
@pytest.mark.parametrize(("color", "seen", "unseen"), [(0, "t0", "t1"), (0xFFFFFF, "t1", "t0")])
def test_what_was_not_sent_is_unknown(chip, color, seen, unseen):
    chip.run(f"strip = Strip(2, 2)\nstrip.fill({color})")
    result = vars(chip.measured("2, strip.show"))
    assert result[unseen + "h_ns"] is result[unseen + "l_ns"] is result["reset_us"] is None
    assert result["period_ns"] == result[seen + "h_ns"] + result[seen + "l_ns"] >= 1200
    assert chip.run("print(measure(2, strip.show))").count("not seen") == 3


@on("rp2040 1.28", "circuitpython-rp2350", "mp1.25")
def test_a_long_strip_is_seen_in_parts_which_can_hold_the_reset(chip):
    chip.run("strip = Strip(2, 20)\nstrip[0], strip[19] = 0x010203, 0x040506")
    first = chip.measured("2, strip.show, max_bits=28")
    assert (first.frames, first.bit_count, first.truncated) == ([b"\2\1\3\0"], 28, True)
    seam = chip.measured("2, lambda: (strip.show(), strip.show()), max_bits=48, skip_bits=19 * 24")
    assert seam.frames == [b"\5\4\6", b"\2\1\3"] and seam.reset_us > 280
    assert first.verdict == seam.verdict == "pass"


@on("rp2040 1.28")
def test_skipping_may_take_longer_than_the_timeout(chip):
    chip.run("strip = Strip(2, 400)\nstrip[-1] = 0x010203")
    assert chip.measured("2, strip.show, skip_bits=399 * 24, timeout_ms=1").frames == [b"\2\1\3"]


@on("rp2040 1.28", "mp1.28")
@pytest.mark.parametrize("skip_bits", [48, 56])
def test_skipping_everything_is_not_taken_for_a_stuck_pin(chip, skip_bits):
    chip.run(STRIP)
    error = chip.error(f"measure(2, strip.show, skip_bits={skip_bits}, timeout_ms=1)")
    assert error == "ValueError: only 48 bits came; use fewer skip_bits"


@on("rp2040 1.28")
def test_the_manuals_examples_print_what_it_shows(chip):
    programs, printed = blocks("verify.md", "python"), blocks("verify.md", "text")[1:]
    assert len(programs) == 4
    assert [chip.run(program) + "\n" for program in programs] == printed
