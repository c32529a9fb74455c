"""Corrections to rp2040py's PIO. Register names are those of the RP2040 datasheet, 3.7."""

from collections.abc import Callable, Iterator
from typing import Any

from rp2040py.utils.fifo import FIFO

from .counting import Skip, may_count, skip_loop

CYCLE_NS = 8  # The emulated system clock is always 125 MHz.

_CTRL = 0
_INSTR_MEM = range(0x48, 0xC8, 4)
_SHIFTCTRL = range(0xD0, 0x130, 0x18)
_INSTR = range(0xD8, 0x130, 0x18)
_AUTOPULL = 1 << 17
_NEVER_DUE = 1 << 61


def _is_pull_ifempty(word: int) -> bool:
    return word & 0xE0DF == 0x80C0


def _pins_read(machine: Any, word: int) -> Iterator[int]:
    """The GPIOs on which one instruction depends."""
    operand = word & 31
    if word & 0xE0E0 == 0x00C0:  # jmp pin
        yield machine.jmp_pin
    elif word & 0xE060 == 0x2000:  # wait gpio
        yield operand
    elif word & 0xE060 == 0x2020:  # wait pin
        yield machine.in_base + operand & 31
    elif word & 0xE0E0 == 0x4000:  # in pins
        yield from (machine.in_base + offset & 31 for offset in range(operand or 32))
    elif word & 0xE007 == 0xA000:  # mov from pins
        yield from range(32)


class ClockedPio:
    """Takes a PIO block's place on the bus, and steps it by the clock instead of by the CPU.

    It also adds FIFO join, and `pull ifempty` without autopull. The core counts time in
    1/256 of a cycle, in the attributes whose names end in `_fp`.
    """

    def __init__(self, mcu: Any, pio: Any) -> None:
        self._pio, self._clock = pio, mcu.clock
        self._alarm = mcu.clock.create_alarm(self._step)
        self._uses_ifempty = False
        self._may_count = False
        self._skips: dict[int, Skip] = {}  # The latest of each machine.
        self._joins = [0] * 4
        self.on_control: Callable[[], None] = lambda: None
        """Hears that machines may have started or stopped."""

    def read_uint32(self, offset: int) -> int:
        self.catch_up()
        value = self._pio.read_uint32(offset)
        self.arm()
        return value

    def write_uint32(self, offset: int, value: int) -> None:
        self.write_uint32_atomic(offset, value, 0)

    def write_uint32_atomic(self, offset: int, value: int, kind: int) -> None:
        self.catch_up()
        self._pio.write_uint32_atomic(offset, value, kind)
        if offset in _INSTR_MEM:
            self._uses_ifempty = any(map(_is_pull_ifempty, self._pio.instructions))
            self._may_count = may_count(self._pio.instructions)
        elif offset in _SHIFTCTRL:
            self._join_fifos(_SHIFTCTRL.index(offset))
        elif offset in _INSTR:  # The core would move the pins only once a machine runs.
            self._pio.check_changed_pins()
        elif offset == _CTRL:
            self.on_control()
        self.arm()

    def pins_read(self) -> set[int]:
        """The GPIOs that the running machines read. A program is taken to end at its wrap."""
        return {
            pin
            for machine in self._pio.machines
            if machine.enabled
            for word in self._pio.instructions[
                min(machine.pc, machine.wrap_bottom) : machine.wrap_top + 1
            ]
            for pin in _pins_read(machine, word)
        }

    def follow_reset(self) -> None:
        """Drops the corrections' own state, once the chip has reset the block."""
        self._alarm.cancel()
        self._uses_ifempty = self._may_count = False
        self._skips.clear()
        for index in range(4):
            self._join_fifos(index)

    def catch_up(self) -> None:
        """Tells the block the time. Due before anything acts on it from outside."""
        self._tell_time()
        if self._skips:
            while self._skips:
                self._skips.popitem()[1].take_back(self._pio.cycle_fp)
            self._pio.recompute_due()

    def arm(self) -> None:
        """Plans the block's next step. Due after anything has acted on it."""
        self._pio.stopped = True  # This keeps the core's own loop from stepping it too.
        due_fp = self._pio.next_due_fp
        if due_fp < _NEVER_DUE:
            self._alarm.schedule(max(0, ((due_fp + 255) >> 8) * CYCLE_NS - self._clock.nanos))

    def _tell_time(self) -> None:
        self._pio.cycle_fp = -int(-self._clock.nanos // CYCLE_NS) << 8

    def _step(self) -> None:
        self._tell_time()
        # The core honors `ifempty` only under autopull, so lend it the flag.
        lent = self._uses_ifempty and [
            machine
            for machine in self._pio.machines
            if _is_pull_ifempty(self._pio.instructions[machine.pc])
            and not machine.shift_ctrl & _AUTOPULL
        ]
        for machine in lent or ():
            machine.shift_ctrl ^= _AUTOPULL
        self._pio.advance(0)
        for machine in lent or ():
            machine.shift_ctrl ^= _AUTOPULL
        if self._may_count:
            self._skip_loops()
        self.arm()

    def _skip_loops(self) -> None:
        words = self._pio.instructions
        for machine in self._pio.machines:
            if machine.enabled and (skip := skip_loop(machine, words)):
                self._skips[machine.index] = skip
                self._pio.recompute_due()

    def _join_fifos(self, index: int) -> None:
        machine = self._pio.machines[index]
        join = machine.shift_ctrl >> 30
        if join != self._joins[index]:  # Changing the join flushes both FIFOs.
            self._joins[index] = join
            machine.tx_fifo = FIFO(8 if join & 1 else 4)
            machine.rx_fifo = FIFO(8 if join & 2 else 4)
            self._pio.rx_stall &= ~(1 << index)  # Or FDEBUG's flag could never be cleared again.
            self._pio.rp2040.dma.set_dreq(machine.dreq_tx)
            self._pio.rp2040.dma.clear_dreq(machine.dreq_rx)
