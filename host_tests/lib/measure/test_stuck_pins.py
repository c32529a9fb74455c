"""A pin without pulses fails, with the reason as far as it can be known without driving the pin."""

import pytest

from support.firmware import CIRCUITPYTHONS
from support.measuring import on, short

CHIPS = "rp2040 1.28", "rp2350 1.28", "circuitpython-rp2040"


@on(*CHIPS, "mp1.28", *CIRCUITPYTHONS)
@pytest.mark.parametrize(("level", "stuck", "to"), [(0, "low", "ground"), (1, "high", "a supply")])
def test_a_short_is_found_by_what_the_chip_drives_against_it(chip, level, stuck, to):
    chip.run("strip = Strip(2, 100)\nstrip.fill(0x808080)")
    short(chip, 2, level)
    try:
        result = chip.measured("2, strip.show, timeout_ms=2, max_bits=24")
    finally:
        short(chip, 2, None)
    assert (result.verdict, result.legal) == ("fail", False)
    assert (result.stuck, result.shorted, result.margin_ns) == (stuck, True, None)
    assert result.violations[0].startswith(f"the pin is shorted to {to}:")


@on("rp2040 1.28")
def test_a_short_under_a_driver_that_blocks_looks_like_no_frame_and_both_are_named(chip):
    chip.run("strip = Strip(2, 4, backend='bitstream')")
    short(chip, 2, 0)
    shorted = chip.measured("2, strip.show")
    short(chip, 2, None)
    assert shorted == chip.measured("2, lambda: None")
    assert (shorted.stuck, shorted.shorted) == ("low", False)
    assert "shorted to ground, or no frame was sent" in shorted.violations[0]


@on(*CHIPS)
def test_the_wrong_pin_is_called_undriven_and_is_left_alone(chip):
    probe = chip.watch(3)
    result = chip.measured("3, Strip(2, 4).show")
    assert (result.stuck, result.shorted, result.frames) == ("low", False, [])
    assert "the chip does not drive it" in result.violations[0]
    assert probe.edges.times_ns.size == 0


@on("rp2040 1.28")
@pytest.mark.parametrize(
    ("mode", "reason"), [("OUT, value=1", "drives it so"), ("IN, pull=1", "does not drive it")]
)
def test_a_pin_that_is_high_throughout_is_stuck(chip, mode, reason):
    chip.run(f"machine.Pin(2, machine.Pin.{mode})")
    result = chip.measured("2, lambda: None")
    assert (result.stuck, result.shorted) == ("high", False) and reason in result.violations[0]


@on("rp2040 1.28")
def test_a_pin_that_is_left_high_after_a_good_frame_fails(chip):
    chip.run("strip = Strip(2, 1, backend='bitstream', variant='SK6812')")
    result = chip.measured("2, lambda: (strip.show(), machine.Pin(2).on()), 'SK6812'")
    assert (result.verdict, result.stuck, result.frames) == ("fail", "high", [bytes(3)])


@on("rp2040 1.28")
def test_a_pin_that_is_high_until_its_driver_takes_it_is_no_fault(chip):
    chip.run("machine.Pin(2, machine.Pin.IN, machine.Pin.PULL_UP)")
    result = chip.measured("2, lambda: Strip(2, 1).show()")
    assert (result.violations, result.frames) == ([], [bytes(3)])


@on("rp2040 1.28")
def test_a_pin_that_never_rests_is_measured_after_the_timeout(chip):
    chip.run("""
        import rp2
        @rp2.asm_pio(set_init=rp2.PIO.OUT_LOW)
        def square():
            set(pins, 1)
            set(pins, 0)
        rp2.StateMachine(0, square, 100_000, set_base=machine.Pin(2)).active(1)
    """)
    result = chip.measured("2, lambda: None, max_bits=24, timeout_ms=3")
    assert (result.verdict, result.truncated, result.stuck) == ("fail", True, None)
    assert result.t1h_ns == pytest.approx(10_000, abs=16)
