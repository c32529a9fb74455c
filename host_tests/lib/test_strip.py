"""Strip's options and its power pin, judged on the wire."""

from itertools import permutations

import pytest

import sk6812
from support import ports
from support.board import only, simulated

ORDERS = ["".join(order) for channels in ("RGB", "RGBW") for order in permutations(channels)]
here_and_on_firmware = only("rp2040-1.28", "mp1.28")


def test_every_order_puts_each_channel_in_its_place():
    with simulated() as board:
        for order in ORDERS:
            wire = board.watch(2)
            board.run(f"""
                with Strip(2, 2, order={order.lower()!r}) as strip:
                    strip.fill(tuple(b"RGBW")[: strip.channels])
                    strip.write()
            """)
            assert wire.frames == [order.encode() * 2]


@here_and_on_firmware
def test_with_default_settings_the_wire_bytes_are_those_set(board):
    wire = board.watch(2)
    board.run("with Strip(2, 64, order='RGBW') as s:\n s.load(bytes(range(256)))\n s.show()")
    assert wire.frames == [bytes(range(256))]


@here_and_on_firmware
def test_brightness_and_gamma_round_once_and_lose_no_pixel_data(board):
    board.run("strip = Strip(2, 64, order='RGBW', gamma=2.2)\nstrip.load(bytes(range(256)))")
    for brightness, gamma in ((0.5, 2.2), (0.02, 1), (0, 1), (1, 1)):
        wire = board.watch(2)
        board.run(f"strip.brightness, strip.gamma = {brightness}, {gamma}\nstrip.show()")
        board.run("strip.wait()")
        exact = [255 * brightness * (value / 255) ** gamma for value in range(256)]
        assert list(wire.frames[0]) == pytest.approx(exact, abs=0.51)
        assert board.value("strip[63]") == (252, 253, 254, 255)


@here_and_on_firmware
def test_a_bad_setting_is_named_and_changes_nothing(board):
    board.run("strip = Strip(2, 1, brightness=0.5)")
    for statement, expected in {
        "strip.brightness = 50": "ValueError: brightness 50 out of range",
        "strip.brightness = -0.1": "ValueError: brightness -0.1 out of range",
        "strip.brightness = float('nan')": "ValueError: brightness nan out of range",
        "strip.brightness = '1'": "TypeError: brightness must be a number",
        "strip.gamma = 0": "ValueError: gamma 0 out of range",
        "Strip(2, 0)": "ValueError: count 0 out of range; use 1 to 65535",
        "Strip(2, 65536)": "ValueError: count 65536 out of range",
        "Strip(2, 8.0)": "TypeError: count must be a whole number",
        "Strip(2, 8, order='RGBA')": "ValueError: order 'RGBA' must arrange RGB or RGBW",
        "Strip(2, 8, variant='SK9822')": "ValueError: unknown variant 'SK9822'; use one of any,",
        "Strip(2, 8, brightnes=1)": "TypeError: unknown option 'brightnes'",
    }.items():
        assert board.error(statement).startswith(expected)
    assert "50 / 255" in board.error("strip.brightness = 50")
    assert board.value("(strip.brightness, strip.gamma)") == (0.5, 1)


def test_the_longest_strip_sends_every_pixel():
    with simulated("rp2350") as board:
        wire = board.watch(2)
        board.run("with Strip(2, 65535) as strip:\n strip[-1] = 0x010203\n strip.show()")
        assert wire.frames == [bytes(3 * 65534) + b"\2\1\3"]


def test_a_pc_with_no_leds_is_pointed_to_the_simulator():
    with pytest.raises(OSError, match="sk6812 run"):
        sk6812.Strip(2, 8)


@here_and_on_firmware
@pytest.mark.parametrize("active_high", [True, False])
def test_off_cuts_the_power_after_the_frame_and_on_sends_it_again(board, active_high):
    board.run(f"""
        strip = Strip(2, 100, power_pin=5, power_active_high={active_high})
        strip.fill(0x010203)
    """)
    wire, power = board.watch(2), board.watch(5)
    assert power.level == active_high
    power.clear()
    board.run("strip.show()\nstrip.off()\nstrip.fill(0xFFFFFF)\ntime.sleep_ms(1)\nstrip.on()")
    board.run("strip.wait()")
    before, after = wire.decode()
    cut_ns, restored_ns = power.edges.times_ns
    assert before.data == after.data == b"\2\1\3" * 100
    assert before.end_ns + 280_000 < cut_ns < restored_ns < after.start_ns - 1_000_000


@here_and_on_firmware
def test_a_frame_shown_while_off_waits_for_the_power(board):
    wire = board.watch(2)
    board.run("strip = Strip(2, 1, power_pin=5)\nstrip.off()\nstrip[0] = 0x010203\nstrip.show()")
    board.run_ms(1)
    assert wire.frames == [] and wire.level == 0
    board.run("strip.on()\nstrip.wait()")
    assert wire.frames == [b"\2\1\3"]


@here_and_on_firmware
def test_strips_on_one_power_pin_go_off_and_on_together(board):
    board.run("short, long = Strip(2, 1, power_pin=5), Strip(3, 100, power_pin=5)\nlong.fill(7)")
    wire, power = board.watch(3), board.watch(5)
    power.clear()
    board.run("long.show()\nshort.off()\nlong.fill(9)\nlong.show()\nshort.on()\nlong.wait()")
    before, after = wire.decode()
    cut_ns, restored_ns = power.edges.times_ns
    assert (before.data, after.data) == (b"\0\0\7" * 100, b"\0\0\x09" * 100)
    assert before.end_ns + 280_000 < cut_ns < restored_ns < after.start_ns - 1_000_000


@only("rp2040-1.28")
def test_a_new_strip_wakes_the_others_on_its_power_pin(board):
    board.run("old = Strip(2, 1, power_pin=5)\nold[0] = 7\nold.off()\nold.show()")
    wire = board.watch(2)
    board.run("Strip(3, 1, power_pin=5)\nold[0] = 9\nold.show()\nold.wait()")
    assert wire.frames == [b"\0\0\7", b"\0\0\x09"]


def test_a_power_pin_in_use_leaves_the_old_strip_working():
    with ports.simulated("circuitpython-rp2040") as board:
        board.run("held = digitalio.DigitalInOut(board.GP5)\nold = Strip(2, 1)")
        wire = board.watch(2)
        assert "in use" in board.error("Strip(2, 1, power_pin=5)")
        board.run("old.show()\nold.wait()")
        assert wire.frames == [bytes(3)]


@only("rp2040-1.28")
def test_write_calls_a_subclasss_show(board):
    board.run("class Mine(Strip):\n def show(self): print('mine')")
    assert board.run("Mine(2, 1).write()") == "mine"


@only("rp2040-1.28")
def test_power_mistakes_are_named(board):
    assert "has no power_pin" in board.error("Strip(2, 1).off()")
    assert "also a data pin" in board.error("Strip(2, 1, power_pin=2)")
    assert "True or False" in board.error("Strip(2, 1, power_pin=3, power_active_high='low')")


def test_the_power_pin_works_on_circuitpython(circuitpython_pico):
    wire, power = circuitpython_pico.watch(2), circuitpython_pico.watch(5)
    circuitpython_pico.exec(
        "from sk6812 import Strip\nstrip = Strip(2, 1, power_pin=5)\nstrip[0] = 0x010203\n"
        "strip.show()\nstrip.off()\nstrip.on()\nstrip.wait()"
    )
    before, after = wire.decode()
    _, cut_ns, restored_ns = power.edges.times_ns[-3:]
    assert before.data == after.data == b"\2\1\3"
    assert before.end_ns < cut_ns < restored_ns < after.start_ns
