"""Replaying and skipping give the very edges that stepping every tick gives."""

import random
from array import array

import numpy as np
import pytest

from sk6812_tools.sim import Simulator
from sk6812_tools.sim.chip import StateMachine
from sk6812_tools.sim.chip.responses import Responses
from support.pio_programs import (
    JMP,
    MOV,
    OUT,
    PUSH_PULL,
    SET,
    random_settings,
    random_word,
    registers,
)

PINS = range(6)
STATE = ("pc", "x", "y", "osr", "osr_count", "isr", "isr_count", "delay", "phase", "tx", "rx")


@pytest.fixture
def replayed(monkeypatch):
    """Holds an entry for each replay, so that a test can tell that the fast path was taken."""
    replays, plain = [], Responses.replay

    def replay(self, ticks):
        changes = plain(self, ticks)
        if changes is not None:
            replays.append(len(changes[0]))
        return changes

    monkeypatch.setattr(Responses, "replay", replay)
    return replays


def run_random_program(seed, fast):
    rng = random.Random(seed)
    sim = Simulator(fast=fast)
    chip, probes = sim.platform.hardware, [sim.watch(pin) for pin in PINS]
    block = chip.blocks[0]
    for pin in PINS:
        block.connect(pin, 0, True)
    count = 2 if seed % 5 == 0 else 1
    opcodes = range(8) if seed % 3 == 0 else (JMP, OUT, OUT, OUT, SET, MOV, PUSH_PULL)
    machines = []
    for index in range(count):
        length = rng.randrange(1, 7)
        block.load([random_word(rng, length, opcodes) for _ in range(length)], 8 * index)
        settings = random_settings(rng, length, len(PINS))
        settings["autopull"] |= rng.random() < 0.7
        settings["fjoin_tx"] = rng.randrange(2)
        for end in ("wrap_top", "wrap_bottom"):
            settings[end] += 8 * index
        divider = rng.choice((256, 512, rng.randrange(256, 900)))
        machines.append(block.set_up(index, 8 * index, divider=divider, **registers(**settings)))
        block.enable(index, True)
    dma, history = sim.module("rp2").DMA(), []
    for _ in range(3):
        data = array("I", [rng.choice((0, 0xA5A5A5A5, rng.getrandbits(32))) for _ in range(40)])
        if not dma._channel.busy:
            control = dma.pack_ctrl(size=rng.randrange(3), inc_write=False, treq_sel=0)
            dma.config(read=data, write=0x5020_0010, count=40, ctrl=control, trigger=True)
        for _ in range(3):
            sim.clock.sleep(rng.randrange(1, 6000))
            sim.drive(rng.randrange(6, 24), rng.randrange(2))
            history.append([repr(getattr(each, name)) for each in machines for name in STATE])
            history.append([block.flags, block.out, block.directions, dma._channel.remaining])
    return history, [probe.edges.times_ns.tolist() for probe in probes]


def test_300_random_programs_give_the_same_edges_and_registers(replayed):
    moving = replaying = 0
    for seed in range(300):
        replayed.clear()
        fast = run_random_program(seed, True)
        replaying += bool(replayed)
        assert fast == run_random_program(seed, False), f"seed {seed}"
        moving += sum(map(len, fast[1])) > 20
    assert moving > 75
    assert replaying > 35


PWM = """
import rp2, time
from machine import Pin
@rp2.asm_pio(sideset_init=rp2.PIO.OUT_LOW)
def pwm():
    pull(noblock).side(0)
    mov(x, osr)
    mov(y, isr)
    label("count")
    jmp(x_not_y, "same")
    nop().side(1)
    label("same")
    jmp(y_dec, "count")[1]
machine = rp2.StateMachine(0, pwm, 10_000_000, sideset_base=Pin(2))
machine.put(500)
machine.exec("pull()")
machine.exec("mov(isr, osr)")
machine.active(1)
for level in 0, 1, 250, 499, 500, 501, 77:
    machine.put(level)
    time.sleep_us(437)
"""


def test_a_pwm_is_not_stepped_between_its_edges(monkeypatch):
    ticks, tick = [], StateMachine.tick
    monkeypatch.setattr(StateMachine, "tick", lambda self: ticks.append(0) or tick(self))
    edges, counts = [], []
    for fast in True, False:
        with Simulator(fast=fast) as sim:
            probe = sim.watch(2)
            sim.exec(PWM)
        edges.append(probe.edges.times_ns.tolist())
        counts.append(len(ticks))
    assert edges[0] == edges[1]
    assert len(edges[0]) > 20
    assert counts[0] < counts[1] / 50


STRIP = """
import random
from sk6812 import Strip
strip = Strip(2, 20, variant="SK6812RGBW")
"""
LANES = """
import random
from sk6812.parallel import Parallel
strip = Parallel(1, 3, [8, 5, 7], order="GRBW")
"""
SHOW = """
for _ in range(2):
    strip.load(bytes(random.getrandbits(8) for _ in range(80)))
    strip.show()
strip.wait()
"""
FRACTIONAL = """
import array, random, rp2, time
from machine import Pin

@rp2.asm_pio(sideset_init=rp2.PIO.OUT_LOW, out_init=rp2.PIO.OUT_LOW, autopull=True, pull_thresh=24)
def program():
    out(x, 1).side(0)[2]
    nop().side(1)[1]
    mov(pins, x)[4]

machine = rp2.StateMachine(0, program, 8_000_000, sideset_base=Pin(2), out_base=Pin(2))
machine.active(1)
machine.put(array.array("I", [random.getrandbits(24) for _ in range(12)]), 8)
time.sleep_ms(1)
"""


@pytest.mark.parametrize(
    "source", [STRIP + SHOW, LANES + SHOW, FRACTIONAL], ids=["Strip", "Parallel", "own program"]
)
def test_led_programs_give_the_same_pulses(source, replayed):
    def widths(fast):
        with Simulator(clock_hz=133_000_000, fast=fast) as sim:
            probe = sim.watch(2)
            sim.exec(source)
        return [
            np.concatenate((frame.highs, frame.lows)).round(3).tolist() for frame in probe.decode()
        ]

    fast = widths(True)
    assert fast
    assert replayed
    assert fast == widths(False)


def test_a_long_frame_is_replayed_and_not_stepped(monkeypatch):
    ticks, plain = [], StateMachine.tick
    monkeypatch.setattr(StateMachine, "tick", lambda self: ticks.append(1) or plain(self))
    with Simulator() as sim:
        probe = sim.watch(2)
        sim.exec(
            "from sk6812 import Strip\ns = Strip(2, 1000)\ns.fill(0x123456)\ns.show()\ns.wait()"
        )
    assert probe.frames == [b"\x34\x12\x56" * 1000]
    assert len(ticks) < 24_000  # Fewer than there are bits.
