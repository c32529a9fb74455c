"""Random programs, an instruction at a time, beside rp2040py's state machine.

Where rp2040py departs from the datasheet, the programs steer clear or its state is corrected; each
such place is marked, and test_instructions.py holds the datasheet's side. Its EXEC takes no tick of
its own and its FIFOs do not join, so neither is used.
"""

import random
from collections import Counter
from types import SimpleNamespace

import pytest

from support.pio_programs import (
    IN,
    JMP,
    MOV,
    OUT,
    PUSH_PULL,
    lone_machine,
    random_settings,
    random_word,
)

theirs = pytest.importorskip("rp2040py.peripherals._state_machine")

WORD = 0xFFFF_FFFF


def nothing(*_):
    pass


class TheirBlock:
    dreq_rx = dreq_tx = range(4)
    irq = fdebug = tx_stall = rx_stall = cycle_fp = out = directions = pins = 0
    check_interrupts = irq_updated = notify_due = nothing
    dma = SimpleNamespace(set_dreq=nothing, clear_dreq=nothing)

    def __init__(self, words):
        self.instructions = words

    @property
    def gpio_values(self):
        return self.pins

    @property
    def gpio(self):
        return [SimpleNamespace(input_value=bool(self.pins >> pin & 1)) for pin in range(32)]

    def pin_values_changed(self, *change):
        self.out = written(self.out, *change)

    def pin_directions_changed(self, *change):
        self.directions = written(self.directions, *change)


def written(old, value, base, count):
    for bit in range(count):
        old = old & ~(1 << (base + bit) % 32) | (value >> bit & 1) << (base + bit) % 32
    return old


def is_comparable(word, settings):
    opcode, high, low = word >> 13, word >> 5 & 7, word & 7
    if opcode == PUSH_PULL and high & 4:
        # Deviations: it honors `ifempty` only under autopull, and there does not skip a PULL.
        return not (settings["autopull"] or high & 2)
    if opcode == PUSH_PULL:
        return settings["autopush"] or not high & 2  # Deviation: likewise `iffull`.
    # Deviation: its autopull is late, which shows to whatever looks at the OSR or the FIFO.
    looks = {JMP: high == 7, IN: high == 7, MOV: high == 7 or low in (5, 7)}.get(opcode)
    return not (looks and settings["autopull"])


class Pair:
    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        length, index = rng.randrange(2, 33), rng.randrange(4)
        self.settings = settings = random_settings(rng, length)
        words = []
        while len(words) < length:
            if is_comparable(word := random_word(rng, length), settings):
                words.append(word)
        self.ours = ours = lone_machine(words, index, **settings)
        self.block = block = TheirBlock(ours.block.memory)
        self.theirs = other = theirs.StateMachine(block, block, index)
        other.exec_ctrl, other.shift_ctrl = ours.execctrl, ours.shiftctrl
        other.pin_ctrl = ours.pinctrl
        ours.osr = other.output_shift_reg = rng.getrandbits(32)
        ours.osr_count = 0

    def send(self):
        if not self.theirs.tx_fifo.full:
            self.ours.tx.append(word := self.rng.getrandbits(32))
            self.theirs.tx_fifo.push(word)

    def receive(self):
        if self.ours.rx:
            assert self.ours.rx.popleft() == self.theirs.rx_fifo.pull() & WORD

    def set_inputs(self, pins, flags):
        self.ours.block.pins = self.block.pins = pins
        self.ours.block.flags = self.block.irq = flags

    def step(self):
        """Returns the instruction, and whether it stalled."""
        ours, other, rng = self.ours, self.theirs, self.rng
        self.set_inputs(
            rng.getrandbits(32), self.block.irq ^ (rng.random() < 0.2) << rng.randrange(8)
        )
        for _ in range(2 if self.settings["autopull"] else rng.random() < 0.05):
            self.send()
        if rng.random() < 0.05:
            self.receive()
        word, pc, cycles = ours.block.memory[ours.pc], ours.pc, other.cycles
        other.step()
        assert ours.tick() != other.waiting
        stalled, ticks = other.waiting, 1
        if stalled:
            assert (ours.pc, ours.block.out) == (pc, self.block.out)
            self.send()
            self.receive()
            if word >> 13 not in (IN, PUSH_PULL):
                self.set_inputs(self.block.pins ^ WORD, self.block.irq ^ 0xFF)
            other.check_wait()
            assert ours.tick()
        while ours.delay:
            ours.tick()
            ticks += 1
        assert ticks == other.cycles - cycles
        # Deviations: it leaves left shifts unmasked, and the OSR full after `out 32`.
        other.input_shift_reg &= WORD
        other.output_shift_reg &= 0 if word & 0xE01F == OUT << 13 else WORD
        self.compare()
        return word, stalled

    def compare(self):
        ours, other, block = self.ours, self.theirs, self.block
        assert (ours.pc, ours.x, ours.y) == (other.pc, other.x, other.y)
        assert (ours.isr, ours.isr_count) == (other.input_shift_reg, other.input_shift_count)
        assert (ours.block.out, ours.block.directions) == (block.out, block.directions)
        assert (ours.block.flags, len(ours.rx)) == (block.irq, other.rx_fifo.item_count)
        if not self.settings["autopull"]:
            assert (ours.osr, ours.osr_count) == (other.output_shift_reg, other.output_shift_count)
            assert len(ours.tx) == other.tx_fifo.item_count


def test_400_random_programs_match_in_every_register_pin_and_tick():
    seen = Counter()
    for seed in range(400):
        pair = Pair(seed)
        for step in range(120):
            try:
                word, stalled = pair.step()
            except AssertionError as error:
                error.add_note(f"seed {seed}, step {step}")
                raise
            seen[word >> 13, stalled] += 1
    assert all(seen[opcode, False] > 1000 for opcode in range(8))
    assert {opcode for opcode, stalled in seen if stalled} == {1, IN, PUSH_PULL, 6}
