"""Runs state machines up to a cycle: each by itself, or in step where they affect each other."""

from .block import Block
from .responses import Responses
from .state_machine import IN, IRQ, JMP, MOV, OUT, WAIT, WORD, StateMachine, rotate_left

# Jumps without their address, and `mov y, y`.
_ALWAYS, _X_DEC, _Y_DEC, _X_NOT_Y, _PIN, _NOP = 0x00, 0x40, 0x80, 0xA0, 0xC0, 0xA042


class Runner:
    """One enabled machine. With `fast` off, it is ticked on every tick and nothing is skipped."""

    def __init__(self, block: Block, machine: StateMachine, fast: bool) -> None:
        self.block, self.machine, self.fast = block, machine, fast
        self.responses = Responses(machine)
        program = _reachable(machine)
        self.signature = machine.execctrl, machine.shiftctrl, machine.pinctrl, tuple(block.memory)
        executes = any(
            word >> 5 & 0x707 in (OUT << 8 | 7, MOV << 8 | 4) for word in program.values()
        )
        self.uses_flags = executes or any(
            word >> 13 == IRQ or (word >> 13 == WAIT and word >> 5 & 3 == 2)
            for word in program.values()
        )
        reads = WORD if executes else 0
        for word in program.values():
            reads |= _pins_read(machine, word)
        self.reads = reads << block.gpio_base
        self.writes = self.responses.pin_mask << block.gpio_base
        self.only_watches = bool(reads) and not self.writes and not self.uses_flags

    def affects(self, other: "Runner") -> bool:
        if self.block is other.block and self.uses_flags and other.uses_flags:
            return True
        return bool(self.writes & (other.reads | other.writes) or self.reads & other.writes)

    def run(self, end_cycle: int) -> None:
        """Runs every tick before `end_cycle`, given that nothing else touches the machine."""
        machine, block = self.machine, self.block
        loop = _LoopFinder(machine)
        while (ticks := -((machine.phase - (end_cycle << 8)) // machine.divider)) > 0:
            block.visible_flags = flags = block.flags
            if not self.fast:
                machine.tick()
            elif machine.just_pulled and (changes := self.responses.replay(ticks)):
                block.commit_many(*changes, self.responses.pin_mask)
            elif machine.delay and not machine.can_refill:
                skipped = min(machine.delay, ticks)
                machine.delay -= skipped
                machine.phase += skipped * machine.divider
                machine.just_pulled = False
            else:
                before, pins = machine.pc, (block.out, block.directions)
                fetched = machine.forced is None
                if machine.tick():
                    if fetched and machine.pc <= before and not machine.just_pulled:
                        loop.skip(ticks - 1)
                elif block.flags == flags and pins == (block.out, block.directions):
                    machine.phase += (ticks - 1) * machine.divider


class _LoopFinder:
    """Skips the turns of a loop that does nothing but pass time."""

    def __init__(self, machine: StateMachine) -> None:
        self._machine = machine
        self._seen: tuple[object, ...] = ()
        self._seen_phase = self._turns = 0

    def skip(self, ticks: int) -> None:
        machine = self._machine
        block = machine.block
        assert isinstance(block, Block)
        if machine.forced is not None or machine.can_refill:
            return
        if self._count_down(ticks):
            return
        state = (
            *(machine.pc, machine.x, machine.y, machine.osr, machine.osr_count, machine.delay),
            *(machine.isr, machine.isr_count, machine.transfers),
            *(block.flags, block.out, block.directions, block.commits),
        )
        if state == self._seen:
            period = machine.phase - self._seen_phase
            machine.phase += ticks * machine.divider // period * period
            self._seen = ()
        self._turns += 1
        # Remembering the state at every power of two finds a repeat of any length (Brent's method).
        if self._turns & self._turns - 1 == 0:
            self._seen, self._seen_phase = state, machine.phase

    def _count_down(self, ticks: int) -> bool:
        """Skips the turns of a loop that only counts X or Y down, and tests those or a pin."""
        machine, block = self._machine, self._machine.block
        address, period, register, compares = machine.pc, 0, "", False
        for _ in range(len(block.memory)):
            word = block.memory[address]
            if machine.side_set_moves_pins(word):
                return False
            period += 1 + (word >> 8 & 31 >> machine.side_count)
            kind, jumps = word & 0xE0E0, True
            if kind in (_X_DEC, _Y_DEC) and not register:
                register = "x" if kind == _X_DEC else "y"
            elif kind == _X_NOT_Y:
                compares = True
            elif kind == _PIN:
                jumps = bool(block.inputs() >> machine.jump_pin & 1)
            elif word & 0xE0FF == _NOP:
                jumps = False
            elif kind != _ALWAYS:
                return False
            following = machine.wrap_bottom if address == machine.wrap_top else address + 1 & 31
            address = word & 31 if jumps else following
            if address == machine.pc:
                break
        if address != machine.pc or not register:
            return False
        turns = count = getattr(machine, register)
        other = machine.y if register == "x" else machine.x
        if compares and other <= count:
            turns = max(0, count - other - 1)  # The test may come before or after the count.
        turns = min(turns, ticks // period)
        setattr(machine, register, count - turns)
        machine.phase += turns * period * machine.divider
        return True


def run_watching(runner: Runner, levels: int, flips: list[tuple[int, int]], end_cycle: int) -> None:
    """Runs a machine that only reads pins, through `flips` that have left those at `levels`.

    Each flip is the first cycle that sees it, and its GPIO.
    """
    block = runner.block
    for _, gpio in flips:
        levels ^= 1 << gpio
    for cycle, gpio in [*flips, (end_cycle, 0)]:
        block.frozen_inputs = levels >> block.gpio_base & WORD
        runner.run(min(cycle, end_cycle))
        levels ^= 1 << gpio
    block.frozen_inputs = None


def run_in_step(runners: list[Runner], end_cycle: int) -> None:
    """Within a cycle, every machine sees the pins and flags as they were at its start."""
    blocks = {runner.block.index: runner.block for runner in runners}.values()
    fast = all(runner.fast for runner in runners)
    stalled: set[Runner] = set()
    while (cycle := min(runner.machine.phase for runner in runners) >> 8) < end_cycle:
        before = [(block.flags, block.commits) for block in blocks]
        for block in blocks:
            block.frozen_inputs = None
            block.frozen_inputs, block.visible_flags = block.inputs(), block.flags
        for runner in runners:
            if runner.machine.phase >> 8 == cycle:
                (stalled.discard if runner.machine.tick() else stalled.add)(runner)
        if before != [(block.flags, block.commits) for block in blocks]:
            stalled.clear()
        elif fast and len(stalled) == len(runners):
            for machine in (runner.machine for runner in runners):
                behind = max(0, (end_cycle << 8) - machine.phase)
                machine.phase += -(-behind // machine.divider) * machine.divider
    for block in blocks:
        block.frozen_inputs = None


def _reachable(machine: StateMachine) -> dict[int, int]:
    """The instructions that the machine can come to, by address."""
    memory = machine.block.memory
    found: dict[int, int] = {}
    waiting = [machine.pc]
    while waiting:
        address = waiting.pop()
        if address in found:
            continue
        word = found[address] = memory[address]
        if word >> 5 & 0x707 in (OUT << 8 | 5, OUT << 8 | 7, MOV << 8 | 4, MOV << 8 | 5):
            return dict(enumerate(memory))
        if word >> 13 == JMP:
            waiting.append(word & 31)
        if word & 0xE0E0:  # Anything but an unconditional jump can go on.
            waiting.append(machine.wrap_bottom if address == machine.wrap_top else address + 1 & 31)
    if machine.forced is not None:
        found[-1] = machine.forced
    return found


def _pins_read(machine: StateMachine, word: int) -> int:
    opcode, mode, index = word >> 13, word >> 5 & 7, word & 31
    if opcode == JMP and mode == 6:
        return 1 << machine.jump_pin
    if opcode == WAIT and mode & 3 != 2:
        return 1 << ((0, machine.in_base, 0, machine.jump_pin)[mode & 3] + index & 31)
    if opcode == IN and mode == 0:
        return rotate_left((1 << (index or 32)) - 1, machine.in_base)
    return WORD if opcode == MOV and index & 7 == 0 else 0
