"""Each built-in part's pulses on the pin, against the limits typed from its sheets."""

import json

import pytest

from support.board import only
from support.datasheets import EVERY_VARIANT, NO_SHEET, VARIANTS
from support.ports import simulated

PULSES = ("T0H", "T0L", "T1H", "T1L")
# The backends' own tests have the rest.
PARTS = {
    name: promise
    for name, promise in EVERY_VARIANT.items()
    if name not in VARIANTS and name not in NO_SHEET
}


def assert_inside_its_sheets(board, name, arguments="2, 2", line=2):
    """Sends two frames, and returns their least margin."""
    promise, wire = EVERY_VARIANT[name], board.watch(line)
    board.run(f"""
        with Strip({arguments}, variant={name!r}) as strip:
            strip.fill(0x5A5A5A)
            strip.show()
            strip.show()
    """)
    first, second = wire.decode()[:2]
    assert first.data == second.data and len(first.data) == 2 * len(promise.order), name
    assert second.start_ns - first.end_ns > 1000 * promise.reset_us, name
    report = wire.check(name)
    assert report.verdict == "pass", report
    shortest = [report.pulses[pulse].least_ns for pulse in PULSES]
    longest = [report.pulses[pulse].most_ns for pulse in PULSES]
    assert promise.allows(*shortest) and promise.allows(*longest), name
    return min(promise.margin(*shortest), promise.margin(*longest))


@pytest.mark.parametrize(("chip", "mhz"), [("rp2040", 125), ("rp2040", 133), ("rp2350", 150)])
def test_pio_keeps_a_margin_at_the_usual_clocks(chip, mhz):
    with simulated(chip, clock_hz=mhz * 1_000_000) as board:
        for name in PARTS:
            assert assert_inside_its_sheets(board, name) >= 20, name


@pytest.mark.parametrize(
    ("platform", "arguments", "line"),
    [
        ("esp32", "5, 2", 5),
        ("esp8266", "5, 2", 5),
        ("esp32", "5, 2, backend='spi'", 5),
        ("raspberrypi", "10, 2", 10),
        ("circuitpython-rp2040", "board.GP2, 2", 2),
    ],
)
def test_the_other_backends_meet_the_sheets(platform, arguments, line):
    with simulated(platform) as board:
        for name in PARTS:
            assert_inside_its_sheets(board, name, arguments, line)


@only("mp1.28")
def test_real_firmware_meets_the_sheets(board):
    for name in ("WS2805", "WS2815", "SK6812WWA", "WS2812B"):
        assert assert_inside_its_sheets(board, name) >= EVERY_VARIANT[name].margin_ns


@pytest.mark.parametrize(
    ("arguments", "color", "sent"),
    [
        ("variant='WS2814A'", (1, 2, 3, 4), [4, 1, 2, 3]),
        ("variant='WS2805', white_die=3000", (1, 2, 3, 4), [1, 2, 3, 4, 0]),
        ("variant='WS2805', white_die=6500", (1, 2, 3, 4), [1, 2, 3, 0, 4]),
    ],
)
def test_each_die_gets_its_own_byte(arguments, color, sent):
    with simulated("rp2040") as board:
        wire = board.watch(2)
        board.run(f"with Strip(2, 1, {arguments}) as s:\n s.fill({color})\n s.show()")
        assert list(wire.frames[0]) == sent


def test_sk6812_timing_tells_the_pulses_that_a_ws2812b_keeps(cli):
    options = "--board", "esp32-devkitc", "--variant", "any", "--variant", "WS2812B", "--json"
    usual, kept = json.loads(cli("timing", *options).out)["variants"]
    assert kept["pulses_ns"] == usual["pulses_ns"]
