"""`measure(invert=True)` judges a pin that idles high as the LEDs behind the transistor see it."""

import pytest

from support.effort import THOROUGH
from support.inverted import assert_sent, behind_transistor
from support.measuring import on, short

CHIPS = "rp2040 1.28", "rp2350 1.28", "circuitpython-rp2040"


@on(*CHIPS, "mp1.28", *["mp1.24_2", "cp10"] * THOROUGH)
def test_an_inverted_strip_passes_with_the_pulses_that_its_pin_made(chip):
    pin = chip.watch(22)
    chip.run("strip = Strip(22, 1, invert=True)\nstrip.fill(0x123456)")
    result = chip.measured("22, lambda: (strip.show(), strip.show()), max_bits=64, invert=True")
    assert (result.verdict, result.stuck, result.frames) == ("pass", None, [b"\x34\x12\x56"] * 2)
    assert_sent(pin, *result.frames)
    rises, falls = behind_transistor(pin).pulses()
    made = min(falls - rises), max(falls - rises), rises[24] - falls[23]
    read = result.t0h_ns, result.t1h_ns, 1000 * result.reset_us
    assert read == pytest.approx(made, abs=result.resolution_ns)
    chip.run("Strip(22, 1).deinit()")  # Other tests share the board, and expect its pins low.


@on("rp2040 1.28")
@pytest.mark.parametrize(
    ("level", "stuck", "cause"),
    [
        (0, "low", "shorted to ground: it read low while the chip drove it high"),
        (1, "high", "shorted to a supply: it read high while the chip drove it low"),
    ],
)
def test_a_short_is_named_by_the_pins_own_level(chip, level, stuck, cause):
    chip.run("strip = Strip(2, 100, invert=True)\nstrip.fill(0x808080)")
    short(chip, 2, level)
    result = chip.measured("2, strip.show, timeout_ms=2, max_bits=24, invert=True")
    assert (result.stuck, result.shorted) == (stuck, True)
    assert result.violations == ["the pin is " + cause]


@on("rp2040 1.28")
def test_a_strip_of_the_other_polarity_fails(chip):
    plain = chip.measured("2, Strip(2, 1).show, invert=True")
    assert (plain.verdict, plain.stuck) == ("fail", "low")
    assert plain.violations[0].startswith("the pin stayed low: the chip drives it so")
    inverted = chip.measured("2, Strip(2, 1, invert=True).show")
    assert (inverted.verdict, inverted.stuck) == ("fail", "high")
    assert "True or False" in chip.error("measure(2, print, invert='yes')")
