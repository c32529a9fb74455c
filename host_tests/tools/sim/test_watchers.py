"""A machine that only reads pins runs after the others, and must see what it would have in step."""

import random

import pytest

from sk6812_tools.sim import Simulator
from sk6812_tools.sim.chip.schedule import Runner
from support.ports import simulated

SET_PINS, JMP, NOP = 0xE000, 0x0000, 0xA042
X_DECREMENT, Y_DECREMENT, X_NOT_Y, PIN = 0x40, 0x80, 0xA0, 0xC0
WAIT_FOR_LOW, WAIT_FOR_HIGH, IN_PINS, IN_X = 0x2020, 0x20A0, 0x4001, 0x4024


def watch_a_square_wave(seed, fast):
    rng = random.Random(seed)
    sim = Simulator(fast=fast)
    writing, reading = sim.platform.hardware.blocks
    writing.connect(0, 0, True)
    writing.load([SET_PINS | rng.randrange(32) << 8 | level for level in (1, 0)], 0)
    divider = rng.randrange(256, 3000)
    writing.set_up(0, 0, divider=divider, execctrl=1 << 12, shiftctrl=0, pinctrl=1 << 26)
    jumps = [JMP | kind for kind in (X_DECREMENT, Y_DECREMENT, X_NOT_Y, PIN)]
    others = [NOP, WAIT_FOR_LOW, WAIT_FOR_HIGH, IN_PINS, IN_X]
    words = [JMP | PIN | rng.randrange(4)] + [
        rng.choice(jumps) | rng.randrange(4) if rng.random() < 0.7 else rng.choice(others)
        for _ in range(3)
    ]
    reading.load([word | rng.choice((0, 0, 2)) << 8 for word in words], 0)
    watcher = reading.set_up(
        0, 0, divider=rng.choice((256, 700)), execctrl=3 << 12, shiftctrl=0, pinctrl=0
    )
    watcher.x, watcher.y = rng.randrange(300), rng.randrange(300)
    writing.enable(0, True)
    reading.enable(0, True)
    states = []
    for _ in range(4):
        sim.clock.sleep(rng.randrange(4000))
        states.append((watcher.pc, watcher.x, watcher.y, watcher.isr, watcher.delay))
    return states


@pytest.mark.parametrize("first_seed", range(0, 200, 50))
def test_random_programs_end_up_as_when_every_tick_is_stepped_together(monkeypatch, first_seed):
    seeds = range(first_seed, first_seed + 50)
    watched = [watch_a_square_wave(seed, fast=True) for seed in seeds]
    never = property(lambda _: False, lambda *_: None)
    monkeypatch.setattr(Runner, "only_watches", never, raising=False)
    assert watched == [watch_a_square_wave(seed, fast=False) for seed in seeds]


def test_dma_keeps_up_with_a_machine_that_samples_every_cycle():
    with simulated("rp2040") as board:
        board.run("""
            import array, rp2
            @rp2.asm_pio(autopush=True)
            def sample():
                wait(1, pin, 0)
                wrap_target()
                in_(pins, 1)
            pin, words, dma = machine.Pin(2, machine.Pin.OUT), array.array("I", [0] * 40), rp2.DMA()
            sampler = rp2.StateMachine(0, sample, in_base=pin)
            control = dma.pack_ctrl(inc_read=False, treq_sel=4)
            dma.config(read=sampler, write=words, count=40, ctrl=control, trigger=True)
            sampler.active(1)
        """)
        probe = board.watch(2)
        board.run("machine.bitstream(pin, 0, (400, 850, 800, 450), b'\\xf0')")
        samples = "".join(f"{word:032b}" for word in board.value("list(words)"))
        highs = [8 * len(run) for run in samples.split("0") if run]
        rises, falls = probe.edges.pulses()
        highs[0] += 8  # The `wait` took the first sample.
        assert highs == (falls - rises).tolist()
