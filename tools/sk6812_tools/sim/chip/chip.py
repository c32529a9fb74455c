"""An RP2040 or RP2350: the system clock, the bus, and the PIO blocks and DMA on it."""

from typing import Any

import numpy as np

from ..clock import ACCESS_NS, NEVER_NS, Clock
from ..pins import Pins, Times
from . import dma
from .block import FDEBUG, IRQ_FLAGS, Block
from .io_bank import IoBank
from .memory import RAM_END, RAM_START, Memory
from .responses import Integers
from .schedule import Runner, run_in_step, run_watching
from .state_machine import WORD, StateMachine

_SECOND_NS = 1_000_000_000
_FLAG_LATENCY_NS = 50_000
_SIO = 0xD000_0000
_ROUNDING_CYCLES = 1e-3  # An edge that falls on a cycle may come out a hair before it.


def pll_reaches(clock_hz: int) -> bool:
    """Whether the 12 MHz crystal, an oscillator of 750 to 1600 MHz and two dividers can make it."""
    wanted = (clock_hz // 1000 * first * second for first in range(1, 8) for second in range(1, 8))
    return any(750_000 <= khz <= 1_600_000 and khz % 12_000 == 0 for khz in wanted)


class _Words:
    """A feeder for a CPU that blocks until the FIFO has taken all its words."""

    def __init__(self, machine: StateMachine, words: list[int]) -> None:
        self._machine, self._words = machine, words
        self.remaining = len(words)

    def peek(self, count: int) -> list[int]:
        start = len(self._words) - self.remaining
        return self._words[start : start + count]

    def consume(self, count: int) -> None:
        self.remaining -= count
        if not self.remaining:
            self._machine.feeder = None


class Chip:
    """Adds itself to `clock`. With `fast=False` every tick of every machine is stepped."""

    def __init__(
        self, name: str, clock: Clock, pins: Pins, clock_hz: int, fast: bool = True
    ) -> None:
        self.name, self.clock, self.pins = name, clock, pins
        self.clock_hz, self.fast = clock_hz, fast
        self.asleep = False
        """While set, the system clock stands still."""
        self.cycle = 0
        """The first system cycle that has yet to run."""
        self.memory = Memory()
        self.blocks = [Block(self, index) for index in range(2 if name == "rp2040" else 3)]
        self.dma = dma.Controller(self)
        self._io_bank = IoBank(name, pins, self.blocks)
        self._epoch_cycle, self._epoch_ns = 0, clock.now_ns
        self._runners: dict[StateMachine, Runner] = {}
        self._groups: list[list[Runner]] | None = []
        self._watchers: list[Runner] = []
        self._other_registers: dict[int, int] = {}
        clock.devices.insert(0, self)

    def set_clock(self, clock_hz: int) -> None:
        """Changes the system clock. Dividers stay as they are, so every pulse scales."""
        self._epoch_cycle, self._epoch_ns = self.cycle, self.clock.now_ns
        self.clock_hz = clock_hz

    def time_of(self, cycle: int) -> float:
        """The virtual time of a system cycle, in ns."""
        return self._epoch_ns + (cycle - self._epoch_cycle) * (_SECOND_NS / self.clock_hz)

    def times_of(self, cycles: Integers) -> Times:
        """`time_of` for many cycles."""
        elapsed = (cycles - self._epoch_cycle).astype(np.float64)
        return self._epoch_ns + elapsed * (_SECOND_NS / self.clock_hz)

    def rewire(self) -> None:
        """Must be called when a program, or a machine's setup, has changed."""
        self._groups = None

    def _group(self) -> list[list[Runner]]:
        """Sorts the enabled machines into groups that share pins or flags, and so run in step.

        Those that only read pins are in none. They run last, when the edges are known.
        """
        known, self._runners, self._watchers = self._runners, {}, []
        groups: list[list[Runner]] = []
        for block in self.blocks:
            for machine in block.machines:
                if not machine.enabled:
                    continue
                runner = self._runners[machine] = Runner(block, machine, self.fast)
                if machine in known and known[machine].signature == runner.signature:
                    runner.responses = known[machine].responses
                if runner.only_watches:
                    self._watchers.append(runner)
                    continue
                joined = [group for group in groups if any(map(runner.affects, group))]
                groups = [group for group in groups if group not in joined]
                members = [other for group in joined for other in group] + [runner]
                groups.append(sorted(members, key=lambda member: member.machine.index))
        return groups

    def run_until(self, now_ns: int) -> None:
        if self.asleep:
            self.set_clock(self.clock_hz)
            return
        if self._groups is None:
            self._groups = self._group()
        self.cycle = self._epoch_cycle - (self._epoch_ns - now_ns) * self.clock_hz // _SECOND_NS
        for group in self._groups:
            if len(group) == 1:
                group[0].run(self.cycle)
            else:
                run_in_step(group, self.cycle)
        for runner in self._watchers:
            flips = self._recent_flips(runner.reads, now_ns)
            run_watching(runner, self.pins.levels(), flips, self.cycle)
        for channel in self.dma.channels:
            if channel.busy and not channel.feeds:
                channel.serve()
        for block in self.blocks:
            if block.on_flags and block.flags:
                block.on_flags()

    def _recent_flips(self, mask: int, now_ns: int) -> list[tuple[int, int]]:
        """This step's edges on the pins in `mask`: the first cycle that sees each, and its pin."""
        flips = []
        for number, line in self.pins.lines.items():
            if mask >> number & 1 and line.short is None:
                elapsed = (line.peek(now_ns) - self._epoch_ns) * (self.clock_hz / _SECOND_NS)
                cycles = np.floor(elapsed + _ROUNDING_CYCLES).astype(np.int64) + self._epoch_cycle
                flips += [(cycle + 1, number) for cycle in cycles.tolist()]
        return sorted(flips)

    def next_interrupt_ns(self) -> int:
        soonest = NEVER_NS
        if self.asleep:
            return soonest
        for channel in self.dma.channels:
            if channel.busy and (channel.is_awaited or not channel.drains):
                if not channel.feeds:
                    soonest = min(soonest, self.clock.now_ns + 10 * ACCESS_NS)
                elif channel.on_done or channel.chains:
                    soonest = min(soonest, self.fed_until_ns(channel.feeds))
        if any(block.on_flags for block in self.blocks):
            soonest = min(soonest, self.clock.now_ns + _FLAG_LATENCY_NS)
        return soonest

    def fed_until_ns(self, machine: StateMachine) -> int:
        """When the machine's feeder runs out, at the rate of the words so far."""
        runner, now_ns = self._runners.get(machine), self.clock.now_ns
        if not machine.enabled:
            return now_ns + 1_000_000
        ticks = 0
        if runner and machine.feeder:
            ticks = runner.responses.word_ticks * machine.feeder.remaining
        phase = max(machine.last_pull_phase + ticks * machine.divider, machine.phase)
        end_ns = int(self.time_of(phase >> 8)) + 1
        return end_ns if ticks and end_ns > now_ns + 100 else max(end_ns, now_ns + ACCESS_NS)

    def _backlog_ns(self, machine: StateMachine) -> float:
        """How long the words in its FIFO keep a machine busy: a write can be that late unseen."""
        runner = self._runners.get(machine)
        ticks = runner.responses.word_ticks * len(machine.tx) if runner else 0
        return ticks * machine.divider / 256 * _SECOND_NS / self.clock_hz

    def poll_dma(self) -> None:
        """Lets time pass for a read of a DMA register, but not beyond the end of any transfer."""
        ends = [self.fed_until_ns(each.feeds) for each in self.dma.channels if each.feeds]
        self.clock.poll(min(ends, default=None))

    def put(self, machine: StateMachine, words: list[int]) -> None:
        """Writes to a TX FIFO as a CPU does, and returns when the last word is in it."""
        self.clock.catch_up(unless_under_ns=self._backlog_ns(machine))
        while machine.feeder:
            self.clock.poll()
        if not words:
            return
        feeder = machine.feeder = _Words(machine, words)
        try:
            machine.top_up()
            if not feeder.remaining:
                self.clock.access()
            while feeder.remaining:
                self.clock.block_until(self.fed_until_ns(machine))
        finally:
            if machine.feeder is feeder:
                machine.feeder = None

    def address_of(self, buffer: Any) -> int:
        return self.memory.address_of(buffer, self.dma.addresses())

    def _peripheral(self, address: int) -> Block | dma.Controller | IoBank | None:
        for block in self.blocks:
            if address & ~0x3FFF == block.address:
                return block
        if self._io_bank.has(address):
            return self._io_bank
        return self.dma if address & ~0x3FFF == dma.ADDRESS else None

    def read(self, address: int, size: int = 4) -> int:
        if RAM_START <= address < RAM_END:
            return int.from_bytes(self.memory.view(address, size)[:size], "little")
        timer = 0x4005_4000 if self.name == "rp2040" else 0x400B_0000
        if peripheral := self._peripheral(address):
            word = peripheral.read(address & 0xFFC)
        elif address & ~3 == _SIO + 4:
            word = self.pins.levels()
        elif address & ~3 in (timer + 0x0C, timer + 0x28):
            word = self.clock.now_ns // 1000
        else:
            word = self._other_registers.get(address & ~3, 0)
        return word >> 8 * (address & 3) & (1 << 8 * size) - 1

    def write(self, address: int, value: int, size: int = 4) -> None:
        data = (value & (1 << 8 * size) - 1).to_bytes(size, "little")
        if RAM_START <= address < RAM_END:
            self.memory.view(address, size)[:size] = data
            return
        # A byte or half word is repeated across the register's 32 bits (datasheet, section 2.1.4).
        value = int.from_bytes(data * (4 // size), "little")
        peripheral, offset = self._peripheral(address), address & 0xFFC
        if peripheral is None:
            self._other_registers[address & ~3] = value
            return
        alias = address >> 12 & 3  # 1 toggles, 2 sets and 3 clears the given bits.
        clears_on_write = isinstance(peripheral, Block) and offset in (FDEBUG, IRQ_FLAGS)
        if alias and not clears_on_write:
            old = peripheral.read(offset)
            value = (old ^ value, old | value, old & ~value & WORD)[alias - 1]
        peripheral.write(offset, value)
