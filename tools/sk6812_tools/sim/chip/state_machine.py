"""One PIO state machine, a tick at a time (RP2040 datasheet, sections 3.4 and 3.5)."""

from collections import deque
from collections.abc import Callable
from typing import Protocol

WORD = 0xFFFF_FFFF
JMP, WAIT, IN, OUT, PUSH_PULL, MOV, IRQ, SET = range(8)


class Surroundings(Protocol):
    """What a machine sees of its block. Writes to `out` and `directions` apply on `commit`."""

    memory: list[int]
    out: int
    directions: int
    flags: int
    visible_flags: int

    def inputs(self) -> int: ...

    def commit(self, cycle: int) -> None: ...


class Feeder(Protocol):
    """Keeps a TX FIFO full: a DMA channel, or a CPU that blocks on it."""

    @property
    def remaining(self) -> int: ...

    def peek(self, count: int) -> list[int]:
        """The next words, at most `count`; fewer if that is easier."""

    def consume(self, count: int) -> None: ...


def rotate_left(value: int, count: int) -> int:
    return (value << count | value >> (32 - count)) & WORD


class StateMachine:
    """`phase` is the time of the next tick and `divider` the tick, in 1/256 of a system cycle."""

    def __init__(self, block: Surroundings, index: int) -> None:
        self.block = block
        self.index = index
        self.enabled = False
        self.divider = 256
        self.phase = 0
        self.pc = self.x = self.y = self.osr = 0
        self.tx: deque[int] = deque()
        self.rx: deque[int] = deque()
        self.feeder: Feeder | None = None
        self.on_push: Callable[[], None] | None = None
        """Empties the RX FIFO, as a DMA channel does."""
        self.tx_stalled = self.rx_stalled = self.tx_overflowed = self.rx_underflowed = False
        self.just_pulled = False
        self.last_pull_phase = 0
        self.transfers = 0
        self.shiftctrl = 0
        self.restart()
        self.configure(execctrl=31 << 12, shiftctrl=3 << 18, pinctrl=5 << 26)

    def restart(self) -> None:
        """SM_RESTART, which leaves the program counter, X, Y and the OSR's contents."""
        self.isr = self.isr_count = self.delay = 0
        self.osr_count = 32
        self.forced: int | None = None
        self.awaits_flag = self.just_pulled = False

    def configure(self, *, execctrl: int, shiftctrl: int, pinctrl: int) -> None:
        if (shiftctrl ^ self.shiftctrl) >> 30:
            self.tx.clear()
            self.rx.clear()
        self.execctrl, self.shiftctrl, self.pinctrl = execctrl, shiftctrl, pinctrl
        self.side_optional = execctrl >> 30 & 1
        self.side_directions = execctrl >> 29 & 1
        self.jump_pin = execctrl >> 24 & 31
        self.wrap_top, self.wrap_bottom = execctrl >> 12 & 31, execctrl >> 7 & 31
        self.tx_depth, self.rx_depth = ((4, 4), (8, 0), (0, 8), (0, 0))[shiftctrl >> 30 & 3]
        self.pull_threshold = shiftctrl >> 25 & 31 or 32
        self.push_threshold = shiftctrl >> 20 & 31 or 32
        self.out_right, self.in_right = shiftctrl >> 19 & 1, shiftctrl >> 18 & 1
        self.autopull, self.autopush = shiftctrl >> 17 & 1, shiftctrl >> 16 & 1
        self.side_count = min(pinctrl >> 29 & 7, 5)
        self.in_base, self.side_base = pinctrl >> 15 & 31, pinctrl >> 10 & 31
        self.set_base, self.out_base = pinctrl >> 5 & 31, pinctrl & 31
        self.out_mask = rotate_left((1 << min(pinctrl >> 20 & 63, 32)) - 1, self.out_base)
        self.set_mask = rotate_left((1 << (pinctrl >> 26 & 7)) - 1, self.set_base)
        side_pins = max(0, self.side_count - self.side_optional)
        self.side_mask = rotate_left((1 << side_pins) - 1, self.side_base)

    def top_up(self) -> None:
        """Lets the feeder fill the TX FIFO."""
        while self.feeder and len(self.tx) < self.tx_depth:
            words = self.feeder.peek(self.tx_depth - len(self.tx))
            self.tx.extend(words)
            self.feeder.consume(len(words))

    @property
    def can_refill(self) -> bool:
        return bool(self.autopull and self.osr_count >= self.pull_threshold and self.tx)

    def tick(self) -> bool:
        """Runs one tick. Returns False for a stall that only something else can end."""
        self.just_pulled = False
        if self.delay:
            self.delay -= 1
            if self.can_refill:
                self._pull()
            moved = True
        elif self.forced is None:
            moved = self._execute(self.block.memory[self.pc], fetched=True)
        else:
            moved = self._execute(self.forced, fetched=False)
        self.phase += self.divider
        return moved or self.just_pulled

    def force(self, instruction: int, cycle: int) -> None:
        """A write to SMx_INSTR: it runs at once, without its delay, and stays while it stalls."""
        self.forced, self.awaits_flag = instruction, False
        self._execute(instruction, fetched=False, cycle=cycle)
        self.delay = 0
        self.just_pulled = False

    def _execute(self, instruction: int, fetched: bool, cycle: int | None = None) -> bool:
        block = self.block
        out, directions = block.out, block.directions
        opcode = instruction >> 13
        self._jump: int | None = None
        self._next_forced: int | None = None
        done = _OPERATIONS[opcode](self, instruction >> 5 & 7, instruction & 31)
        # Side-set happens even in a stall, and wins over an OUT or SET to the same pin.
        field = instruction >> 8 & 31
        if self.side_count and (not self.side_optional or field & 16):
            value = field >> (5 - self.side_count)
            self._write(self.side_directions, value, self.side_base, self.side_mask)
        if block.out != out or block.directions != directions:
            block.commit(self.phase >> 8 if cycle is None else cycle)
        if self.can_refill:
            self._pull()
        if done:
            self.forced = self._next_forced
            if self.forced is None:
                self.delay = field & 31 >> self.side_count
            if self._jump is not None:
                self.pc = self._jump
            elif fetched:
                self.pc = self.wrap_bottom if self.pc == self.wrap_top else self.pc + 1 & 31
        return done

    def side_set_moves_pins(self, instruction: int) -> bool:
        field = instruction >> 8 & 31
        if not self.side_count or (self.side_optional and not field & 16):
            return False
        present = self.block.directions if self.side_directions else self.block.out
        wanted = rotate_left(field >> (5 - self.side_count), self.side_base)
        return bool((present ^ wanted) & self.side_mask)

    def _write(self, to_directions: int, value: int, base: int, mask: int) -> None:
        value = rotate_left(value, base) & mask
        if to_directions:
            self.block.directions = self.block.directions & ~mask | value
        else:
            self.block.out = self.block.out & ~mask | value

    def _pull(self) -> None:
        self.osr, self.osr_count = self.tx.popleft(), 0
        self.just_pulled = True
        self.last_pull_phase = self.phase
        self.transfers += 1
        self.top_up()

    def _push(self) -> None:
        if len(self.rx) < self.rx_depth:
            self.rx.append(self.isr)
            self.transfers += 1
        self.isr = self.isr_count = 0
        if self.on_push:
            self.on_push()

    def _flag(self, index: int) -> int:
        return 1 << (index & 4 | (index + self.index) & 3 if index & 16 else index & 7)

    def _read(self, source: int) -> int:
        if source == 0:
            return rotate_left(self.block.inputs(), -self.in_base & 31)
        if source == 5:
            level = len(self.rx if self.execctrl & 16 else self.tx)
            return WORD if level < self.execctrl & 15 else 0
        return (0, self.x, self.y, 0, 0, 0, self.isr, self.osr)[source]

    def _jmp(self, condition: int, address: int) -> bool:
        if condition == 0:
            taken = True
        elif condition == 1:
            taken = not self.x
        elif condition == 2:
            taken, self.x = self.x != 0, self.x - 1 & WORD
        elif condition == 3:
            taken = not self.y
        elif condition == 4:
            taken, self.y = self.y != 0, self.y - 1 & WORD
        elif condition == 5:
            taken = self.x != self.y
        elif condition == 6:
            taken = bool(self.block.inputs() >> self.jump_pin & 1)
        else:
            taken = self.osr_count < self.pull_threshold
        if taken:
            self._jump = address
        return True

    def _wait(self, mode: int, index: int) -> bool:
        wanted, source = mode >> 2, mode & 3
        if source != 2:
            base = (0, self.in_base, 0, self.jump_pin)[source]
            return self.block.inputs() >> (base + index & 31) & 1 == wanted
        flag = self._flag(index)
        if bool(self.block.visible_flags & flag) != wanted:
            return False
        if wanted:
            self.block.flags &= ~flag
        return True

    def _in(self, source: int, count: int) -> bool:
        count = count or 32
        pushes = self.autopush and self.isr_count + count >= self.push_threshold
        if pushes and len(self.rx) >= self.rx_depth:
            self.rx_stalled = True
            return False
        value = self._read(source) & (1 << count) - 1
        if self.in_right:
            self.isr = self.isr >> count | value << (32 - count)
        else:
            self.isr = (self.isr << count | value) & WORD
        self.isr_count = min(32, self.isr_count + count)
        if pushes:
            self._push()
        return True

    def _out(self, destination: int, count: int) -> bool:
        if self.autopull and self.osr_count >= self.pull_threshold:
            # The OSR cannot be filled and shifted in one tick, so this stalls even with data.
            self.tx_stalled |= not self.tx
            return False
        count = count or 32
        if self.out_right:
            value, self.osr = self.osr & (1 << count) - 1, self.osr >> count
        else:
            value, self.osr = self.osr >> (32 - count), self.osr << count & WORD
        self.osr_count = min(32, self.osr_count + count)
        if destination == 4:
            self._write(True, value, self.out_base, self.out_mask)
        elif destination == 6:
            self.isr, self.isr_count = value, count
        elif destination == 7:
            self._next_forced = value & 0xFFFF
        else:
            self._store(destination, value)
        return True

    def _store(self, destination: int, value: int) -> None:
        """The destinations that OUT and MOV number alike."""
        if destination == 1:
            self.x = value
        elif destination == 2:
            self.y = value
        elif destination == 0:
            self._write(False, value, self.out_base, self.out_mask)
        elif destination == 5:
            self._jump = value & 31

    def _push_or_pull(self, mode: int, _: int) -> bool:
        conditional, blocks = mode & 2, mode & 1
        if not mode & 4:
            if conditional and self.isr_count < self.push_threshold:
                return True
            if len(self.rx) >= self.rx_depth:
                self.rx_stalled = True
                if blocks:
                    return False
            self._push()
            return True
        if conditional and self.osr_count < self.pull_threshold:
            return True
        if self.autopull and self.osr_count == 0:
            return True
        if self.tx:
            self._pull()
        elif blocks:
            self.tx_stalled = True
            return False
        else:
            self.osr, self.osr_count = self.x, 0
        return True

    def _mov(self, destination: int, operand: int) -> bool:
        value = self._read(operand & 7)
        if operand >> 3 == 1:
            value ^= WORD
        elif operand >> 3 == 2:
            value = int(f"{value:032b}"[::-1], 2)
        if destination == 3:  # PINDIRS on the RP2350, and reserved on the RP2040.
            self._write(True, value, self.out_base, self.out_mask)
        elif destination == 4:
            self._next_forced = value & 0xFFFF
        elif destination == 6:
            self.isr, self.isr_count = value, 0
        elif destination == 7:
            self.osr, self.osr_count = value, 0
        else:
            self._store(destination, value)
        return True

    def _irq(self, mode: int, index: int) -> bool:
        flag = self._flag(index)
        if mode & 2:
            self.block.flags &= ~flag
        elif self.awaits_flag:
            self.awaits_flag = bool(self.block.visible_flags & flag)
        else:
            self.block.flags |= flag
            self.awaits_flag = bool(mode & 1)
        return not self.awaits_flag

    def _set(self, destination: int, value: int) -> bool:
        if destination in (0, 4):
            self._write(destination, value, self.set_base, self.set_mask)
        elif destination in (1, 2):
            self._store(destination, value)
        return True


_OPERATIONS = (
    StateMachine._jmp,
    StateMachine._wait,
    StateMachine._in,
    StateMachine._out,
    StateMachine._push_or_pull,
    StateMachine._mov,
    StateMachine._irq,
    StateMachine._set,
)
