"""`invert=True` with PIO on MicroPython: the pin is low only for a frame's pulses."""

import random

import pytest

from support.board import only, simulated
from support.effort import THOROUGH
from support.inverted import assert_sent, behind_transistor
from support.ports import open_board

SIMULATED = "rp2040 1.22", "rp2350 1.28"
everywhere = only(*SIMULATED, "mp1.28", *["mp1.23_w", "mp1.24_2", "mp1.26_2w"] * THOROUGH)
thoroughly = everywhere if THOROUGH else only(*SIMULATED)
SHOW = "s.fill(0x123456)\ns.show()\ns.wait()\n"
PIXEL = b"\x34\x12\x56"
PARALLEL = "from sk6812.parallel import Parallel, Together\n"
# Runs a program of one word on every state machine that is free.
CROWD = """
from sk6812._backends.rp2_pio import usable_machines
idle = rp2.asm_pio()(eval("lambda: nop()", {}))
crowd = [each for each in map(rp2.StateMachine, usable_machines()) if not each.active()]
for each in crowd:
    each.init(idle, 3000)
    each.active(1)
"""
DISPERSE = """
for each in crowd:
    each.active(0)
for block in range(len(usable_machines()) // 4):
    if idle[1 + block] >= 0:
        rp2.PIO(block).remove_program(idle)
"""


@pytest.fixture
def board(request):
    with open_board(request.param, request) as board:
        board.run("import machine, rp2")
        yield board
        # Other tests share an emulated board, and expect its pins low.
        board.run("for each in _backends.opened[:]: _backends.release(each)")
        board.run("for gpio in range(2, 8): machine.Pin(gpio, machine.Pin.OUT, value=0)")


@everywhere
def test_the_pin_is_high_from_the_start_between_frames_and_after_deinit(board):
    pin = board.watch(2)
    board.run("s = Strip(2, 2, invert=True)")
    assert_sent(pin)
    board.run(SHOW + SHOW + "s.deinit()")
    assert_sent(pin, 2 * PIXEL, 2 * PIXEL)


@only(*SIMULATED)
def test_the_pulses_are_those_of_a_plain_strip(board):
    plain, inverted = board.watch(2), board.watch(3)
    board.run("s = Strip(2, 1)\n" + SHOW + "s = Strip(3, 1, invert=True)\n" + SHOW)
    expected, made = plain.edges.times_ns, behind_transistor(inverted).times_ns
    assert made - made[0] == pytest.approx(expected - expected[0], abs=0.01)


@everywhere
def test_lanes_and_strips_shown_together_may_differ_in_polarity(board):
    lanes, plain = [board.watch(gpio) for gpio in range(2, 7)], board.watch(7)
    board.run(PARALLEL + "s, t = Parallel(2, 5, 1, invert=True), Strip(7, 1)\nt.fill(0x123456)")
    board.run(SHOW + "Together(s, t).show()\ns.deinit()\nt.deinit()")
    for lane in lanes:
        assert_sent(lane, PIXEL, PIXEL)
    assert (plain.frames, plain.level) == ([PIXEL], 0)


@only(*SIMULATED)
@pytest.mark.parametrize("strip", ["Strip(2, 1, invert=True)", "Parallel(1, 2, 1, invert=True)"])
def test_a_new_clock_makes_no_glitch(board, strip):
    pin = board.watch(2)
    board.run(f"{PARALLEL}s = {strip}\n{SHOW}machine.freq(200_000_000)\n{SHOW}")
    assert_sent(pin, PIXEL, PIXEL)


@thoroughly
def test_a_new_strip_takes_the_pin_without_a_glitch_and_a_plain_one_is_plain(board):
    pin = board.watch(2)
    board.run(PARALLEL)
    for strip in ("Strip(2, 1", "Parallel(2, 2, 1", "Strip(2, 1"):
        board.run(f"s = {strip}, invert=True)\n{SHOW}")
    assert_sent(pin, PIXEL, PIXEL, PIXEL)
    board.run("s = Strip(2, 1)")
    pin.clear()
    board.run(SHOW + "s.deinit()")
    assert (pin.frames, len(pin.edges), pin.level) == ([PIXEL], 48, 0)


@thoroughly
def test_a_strip_that_finds_too_few_machines_moves_no_pin(board):
    inverted, plain = board.watch(2), board.watch(3)
    board.run(PARALLEL + "t, s = Strip(3, 1), Strip(2, 1, invert=True)" + CROWD)
    for invert in (False, True):
        assert "state machine" in board.error(f"Parallel(2, 9, 1, invert={invert})")
    board.run(SHOW + DISPERSE)
    assert_sent(inverted, PIXEL)
    assert len(plain.edges) == 0


@thoroughly
def test_the_pin_stays_high_while_the_supply_is_off(board):
    pin, power = board.watch(2), board.watch(3)
    board.run("s = Strip(2, 1, invert=True, power_pin=3)\n" + SHOW + "s.off()\ns.show()")
    assert power.level == 0
    assert_sent(pin, PIXEL)
    board.run("s.on()\ns.wait()")
    assert_sent(pin, PIXEL, PIXEL)


@thoroughly
def test_the_pin_stays_high_through_a_soft_reset_and_the_next_start(board):
    pin = board.watch(2)
    for _ in range(2):
        board.run("s = Strip(2, 1, invert=True)\n" + SHOW)
        board.soft_reset()
    assert_sent(pin, PIXEL, PIXEL)


@pytest.mark.parametrize("seed", range(4))
def test_no_order_of_steps_makes_a_glitch(seed):
    choose = random.Random(seed).choice
    opens = ["s = Strip(4, 1, invert=True)", "s = Parallel.on_pins([0, 4, 5], 1, invert=1)"]
    steps = [*opens, SHOW, SHOW, "machine.freq(100_000_000)", "machine.freq(133_000_000)"]
    steps += [f"s.deinit()\n{each}" for each in opens]
    taken = [opens[0], *(choose(steps) for _ in range(12))]
    with simulated(choose(["rp2040", "rp2350"])) as board:
        pin = board.watch(4)
        board.run(PARALLEL + "\n".join(taken))
        assert_sent(pin, *[PIXEL] * taken.count(SHOW))


def test_a_pin_above_31_inverts():
    with simulated("rp2350b") as board:
        pin = board.watch(40)
        board.run("s = Strip(40, 1, invert=True)\n" + SHOW)
        assert_sent(pin, PIXEL)


@only("rp2040 1.22")
def test_a_plain_strip_loads_nothing_for_inverting(board):
    loaded = "hasattr(_backends, 'inverted'), hasattr(_backends, 'rp2_inverted')"
    board.run("s = Strip(2, 1)\n" + SHOW)
    assert board.value(f"[{loaded}]") == [False, False]
    board.run("Strip(2, 1, invert=True)")
    assert board.value(f"[{loaded}]") == [True, True]
