"""One PIO block: instruction memory, four machines, IRQ flags, pins and registers."""

from collections.abc import Callable
from typing import Protocol

import numpy as np

from ..clock import Clock
from ..pins import Pins, Times
from .responses import Integers
from .state_machine import JMP, WORD, StateMachine

CTRL, FSTAT, FDEBUG, FLEVEL, TXF, RXF, IRQ_FLAGS, IRQ_FORCE = 0, 4, 8, 12, 0x10, 0x20, 0x30, 0x34
_MEMORY, _MACHINES, _MACHINE_SIZE = 0x48, 0xC8, 0x18
_DEBUG_FLAGS = {24: "tx_stalled", 16: "tx_overflowed", 8: "rx_underflowed", 0: "rx_stalled"}


class System(Protocol):
    """What a block sees of its chip: the system clock and the pins. `Chip` explains each member."""

    clock: Clock
    pins: Pins
    cycle: int

    def time_of(self, cycle: int) -> float: ...

    def times_of(self, cycles: Integers) -> Times: ...

    def rewire(self) -> None: ...


class Block:
    """The registers are those of the RP2040 datasheet, section 3.7."""

    def __init__(self, chip: System, index: int) -> None:
        self.chip = chip
        self.index = index
        self.address = 0x5020_0000 + 0x10_0000 * index
        self.memory = [0] * 32
        self.used_slots = 0
        self.claimed: dict[int, str] = {}
        """Who holds each machine, by its index in the block."""
        self.gpio_base = 0
        self.out = self.directions = self.flags = self.visible_flags = 0
        self.frozen_inputs: int | None = None
        self.on_flags: Callable[[], None] | None = None
        self.machines = [StateMachine(self, number) for number in range(4)]
        self.commits = 0
        self._applied = (0, 0)

    def find_room(self, length: int) -> int | None:
        """The highest offset at which a program fits, as the Pico SDK chooses it."""
        mask = (1 << length) - 1
        free = (at for at in range(32 - length, -1, -1) if not self.used_slots & mask << at)
        return next(free, None)

    def load(self, words: list[int], offset: int) -> None:
        """Writes a program and moves its jumps along with it."""
        for at, word in enumerate(words, offset):
            self.memory[at] = word + offset & 0xFFFF if word >> 13 == JMP else word
        self.used_slots |= (1 << len(words)) - 1 << offset
        self.chip.rewire()

    def unload(self, offset: int, length: int) -> None:
        self.used_slots &= ~((1 << length) - 1 << offset)

    def set_up(
        self, index: int, start: int, *, divider: int, execctrl: int, shiftctrl: int, pinctrl: int
    ) -> StateMachine:
        """Stops and resets a machine, as `pio_sm_init` does. `divider` is in 1/256."""
        machine = self.machines[index]
        self.enable(index, False)
        machine.configure(execctrl=execctrl, shiftctrl=shiftctrl, pinctrl=pinctrl)
        machine.tx.clear()
        machine.rx.clear()
        for name in _DEBUG_FLAGS.values():
            setattr(machine, name, False)
        machine.restart()
        machine.divider, machine.phase, machine.pc = divider, self.chip.cycle << 8, start
        machine.top_up()
        return machine

    def enable(self, index: int, enabled: bool) -> None:
        machine = self.machines[index]
        if enabled and not machine.enabled:
            # The divider runs on while a machine is off, so the machine starts at its next tick.
            behind = (self.chip.cycle << 8) - machine.phase
            machine.phase += max(0, -(-behind // machine.divider)) * machine.divider
        machine.enabled = enabled
        self.chip.rewire()

    def connect(self, gpio: int, level: int | None = None, output: bool | None = None) -> None:
        """Hands a pin to this block, after setting its level and direction if they are given."""
        bit = 1 << (gpio - self.gpio_base & 31)
        if level is not None:
            self.out = self.out | bit if level else self.out & ~bit
        if output is not None:
            self.directions = self.directions | bit if output else self.directions & ~bit
        if gpio in self.chip.pins.numbers:
            self.chip.pins[gpio].hand_to(self)
        self.apply(bit, self.chip.clock.now_ns)

    def inputs(self) -> int:
        if self.frozen_inputs is not None:
            return self.frozen_inputs
        return self.chip.pins.levels() >> self.gpio_base & WORD

    def commit(self, cycle: int) -> None:
        """Puts a machine's changes to `out` and `directions` on the pins, as of that cycle."""
        self.commits += 1
        changed = self.out ^ self._applied[0] | self.directions ^ self._applied[1]
        self.apply(changed, self.chip.time_of(cycle))

    def apply(self, changed: int, time_ns: float) -> None:
        """Brings the pins whose bits are set in `changed` up to date."""
        self._applied = self.out, self.directions
        while changed:
            bit = changed & -changed
            changed ^= bit
            line = self.chip.pins.lines.get(self.gpio_base + bit.bit_length() - 1)
            if line and line.owner is self:
                line.drive(int(self.out & bit != 0), int(self.directions & bit != 0), time_ns)

    def commit_many(self, cycles: Integers, levels: Integers, mask: int) -> None:
        """The same as a `commit` for each cycle, with `levels` for the pins in `mask`."""
        if not len(cycles):
            return
        changes = levels ^ np.concatenate(([self.out & mask], levels[:-1]))
        times = self.chip.times_of(cycles)
        for number, line in self.chip.pins.lines.items():
            bit = 1 << (number - self.gpio_base & 31)
            if line.owner is self and bit & mask:
                line.flip(times if bit == mask else times[changes & bit != 0])
        self.out = self.out & ~mask | int(levels[-1])
        self._applied = self.out, self.directions

    def read(self, offset: int) -> int:
        machines = self.machines
        if offset == CTRL:
            return sum(machine.enabled << machine.index for machine in machines)
        if offset == FSTAT:
            return sum(_fifo_status(machine) << machine.index for machine in machines)
        if offset == FDEBUG:
            return sum(
                getattr(machine, name) << shift + machine.index
                for machine in machines
                for shift, name in _DEBUG_FLAGS.items()
            )
        if offset == FLEVEL:
            return sum((len(each.tx) | len(each.rx) << 4) << 8 * each.index for each in machines)
        if RXF <= offset < RXF + 16:
            machine = machines[offset - RXF >> 2]
            machine.rx_underflowed |= not machine.rx
            return machine.rx.popleft() if machine.rx else 0
        if _MACHINES <= offset < _MACHINES + 4 * _MACHINE_SIZE:
            index, register = divmod(offset - _MACHINES, _MACHINE_SIZE)
            machine = machines[index]
            return (
                machine.divider << 8 & WORD,
                machine.execctrl | (machine.forced is not None) << 31,
                machine.shiftctrl,
                machine.pc,
                self.memory[machine.pc],
                machine.pinctrl,
            )[register >> 2]
        return {IRQ_FLAGS: self.flags, 0x3C: self.out, 0x40: self.directions}.get(offset, 0)

    def write(self, offset: int, value: int) -> None:
        if offset == CTRL:
            for index, machine in enumerate(self.machines):
                if value >> 4 + index & 1:
                    machine.restart()
                if value >> 8 + index & 1:
                    machine.phase = self.chip.cycle << 8
                self.enable(index, bool(value >> index & 1))
        elif offset == FDEBUG:
            for machine in self.machines:
                for shift, name in _DEBUG_FLAGS.items():
                    if value >> shift + machine.index & 1:
                        setattr(machine, name, False)
        elif TXF <= offset < TXF + 16:
            machine = self.machines[offset - TXF >> 2]
            if len(machine.tx) < machine.tx_depth:
                machine.tx.append(value)
            else:
                machine.tx_overflowed = True
        elif offset == IRQ_FLAGS:
            self.flags &= ~value
        elif offset == IRQ_FORCE:
            self.flags |= value & 0xFF
        elif _MEMORY <= offset < _MACHINES:
            self.memory[offset - _MEMORY >> 2] = value & 0xFFFF
            self.chip.rewire()
        elif _MACHINES <= offset < _MACHINES + 4 * _MACHINE_SIZE:
            index, register = divmod(offset - _MACHINES, _MACHINE_SIZE)
            self._write_machine(self.machines[index], register >> 2, value)

    def force(self, index: int, instruction: int) -> None:
        """Makes a machine run one instruction now."""
        self._write_machine(self.machines[index], 4, instruction)

    def _write_machine(self, machine: StateMachine, register: int, value: int) -> None:
        if register == 0:
            machine.divider = value >> 8 if value >> 16 else 65536 << 8
        elif register == 4:
            self.visible_flags = self.flags
            machine.force(value & 0xFFFF, self.chip.cycle)
        else:
            machine.configure(
                execctrl=value & WORD >> 1 if register == 1 else machine.execctrl,
                shiftctrl=value if register == 2 else machine.shiftctrl,
                pinctrl=value if register == 5 else machine.pinctrl,
            )
        self.chip.rewire()


def _fifo_status(machine: StateMachine) -> int:
    return (
        (not machine.tx) << 24
        | (len(machine.tx) >= machine.tx_depth) << 16
        | (not machine.rx) << 8
        | (len(machine.rx) >= machine.rx_depth)
    )
