"""The RISC-V core: unicorn's, with Espressif's way of taking interrupts and its own CSRs."""

import ctypes
from collections import defaultdict
from typing import Any

from unicorn import riscv_const as riscv
from unicorn import unicorn_const as uc
from unicorn.unicorn_py3.unicorn import Uc, UcError

from ...errors import ToolError
from .bus import PERIPHERAL_HIGH, PERIPHERAL_LOW, Bus
from .clock import Clock, Slice
from .faults import ChipError
from .memory import DRAM_HIGH, DRAM_LOW, IROM_MASK_LOW, Memory
from .registers import WORD_MASK, Field

_ACCESS = {"r": uc.UC_PROT_READ, "w": uc.UC_PROT_WRITE, "x": uc.UC_PROT_EXEC}
_TRANSLATION_BYTES = 64 << 20  # For unicorn's compiled code. It would reserve 1 GB.
_ENGINE_WORDS_TO_SEARCH = 512

# From the RISC-V specifications.
_MSTATUS_MIE, _MSTATUS_MPIE, _MSTATUS_MPP = 1 << 3, 1 << 7, 3 << 11
_MCAUSE_INTERRUPT = 1 << 31
_ILLEGAL_INSTRUCTION = 2
_EXCEPTIONS = {1: "a jump to", 5: "a load from", 7: "a store to"}
_OPCODE, _RD, _CSR_OPERATION, _RS1 = Field(6, 0), Field(11, 7), Field(13, 12), Field(19, 15)
_CSR_IMMEDIATE, _CSR = 1 << 14, Field(31, 20)
_SYSTEM = 0x73
_CSRRW, _CSRRS, _CSRRC = 1, 2, 3
_USTATUS, _TRIGGER_CSRS = 0, range(0x7A0, 0x7A6)

# From `riscv/rv_utils.h`: the cycle counter and its two controls, for each privilege.
_CSR_PCCR_MACHINE, _CSR_PCCR_USER = 0x7E2, 0x802
_PLAIN_CSRS = {_USTATUS, *_TRIGGER_CSRS, 0x7E0, 0x7E1, 0x800, 0x801}


class Cpu:
    """A core just out of reset. It is `asleep` from a `wfi` until it next runs."""

    def __init__(self, clock: Clock, memory: Memory, bus: Bus) -> None:
        self.asleep = False
        self._clock, self._memory = clock, memory
        self._pc = IROM_MASK_LOW
        self._csrs: dict[int, int] = defaultdict(int)
        self._cycles_at_zero = clock.cycles
        engine: Any = Uc(uc.UC_ARCH_RISCV, uc.UC_MODE_RISCV32)
        self._engine = engine
        engine.ctl_set_tcg_buffer_size(_TRANSLATION_BYTES)
        clock.slice = _find_slice(engine)
        for region in memory.regions:
            access = sum(_ACCESS[letter] for letter in region.access)
            engine.mem_map_ptr(region.address, len(region.content), access, region.host_address)
        size = PERIPHERAL_HIGH - PERIPHERAL_LOW
        engine.mmio_map(PERIPHERAL_LOW, size, bus.load, None, bus.store, None)
        engine.hook_add(uc.UC_HOOK_INTR, self._on_exception)

    def run(self, count: int) -> None:
        """Runs up to `count` instructions, which must be at least 1."""
        engine, counted = self._engine, self._clock.slice
        try:
            engine.emu_start(self._pc, 0, 0, count)
            self.asleep = counted.done <= counted.limit  # Nothing else ends a slice early.
        except UcError as error:
            cause = str(error).partition(" (")[0].lower()  # Without the name of its constant.
            raise _crash(cause, engine.reg_read(riscv.UC_RISCV_REG_PC)) from None
        finally:
            self._clock.count_slice()
        self._pc = engine.reg_read(riscv.UC_RISCV_REG_PC)

    def interrupt(self, line: int) -> bool:
        """Enters the handler of `line`. Returns False if interrupts are off."""
        engine = self._engine
        status = engine.reg_read(riscv.UC_RISCV_REG_MSTATUS)
        if not status & _MSTATUS_MIE:
            return False
        status = status & ~_MSTATUS_MIE | _MSTATUS_MPIE | _MSTATUS_MPP
        engine.reg_write(riscv.UC_RISCV_REG_MSTATUS, status)
        engine.reg_write(riscv.UC_RISCV_REG_MEPC, self._pc)
        engine.reg_write(riscv.UC_RISCV_REG_MCAUSE, _MCAUSE_INTERRUPT | line)
        self._pc = (engine.reg_read(riscv.UC_RISCV_REG_MTVEC) & ~3) + 4 * line
        return True

    def _on_exception(self, engine: Any, cause: int, _data: object) -> None:
        """Carries out an instruction on a CSR that unicorn lacks. All else is a crash."""
        pc = engine.reg_read(riscv.UC_RISCV_REG_PC) - 4  # Unicorn has stepped past it.
        if cause != _ILLEGAL_INSTRUCTION:
            access = _EXCEPTIONS.get(cause)
            raise _crash(f"{access} a bad address" if access else f"CPU exception {cause}", pc)
        instruction = int.from_bytes(self._memory.view(pc, 4), "little")
        number, operation = _CSR.of(instruction), _CSR_OPERATION.of(instruction)
        is_counter = number in (_CSR_PCCR_MACHINE, _CSR_PCCR_USER)
        is_known = is_counter or number in _PLAIN_CSRS
        if _OPCODE.of(instruction) != _SYSTEM or not operation or not is_known:
            raise _crash(self._reason_for_abort() or "illegal instruction", pc)

        if is_counter:
            self._clock.note_poll()
            self._csrs[number] = self._clock.cycles - self._cycles_at_zero & WORD_MASK
        operand = _RS1.of(instruction)
        if operand and not instruction & _CSR_IMMEDIATE:
            operand = engine.reg_read(riscv.UC_RISCV_REG_X0 + operand)
        old = self._csrs[number]
        new = {_CSRRW: operand, _CSRRS: old | operand, _CSRRC: old & ~operand}[operation]
        self._csrs[number] = new
        if is_counter:
            self._cycles_at_zero -= new - old
        if destination := _RD.of(instruction):
            engine.reg_write(riscv.UC_RISCV_REG_X0 + destination, old)

    def _reason_for_abort(self) -> str:
        """ESP-IDF aborts with an illegal instruction, in a function that was passed the reason."""
        address = self._engine.reg_read(riscv.UC_RISCV_REG_A0)
        if not DRAM_LOW <= address < DRAM_HIGH:
            return ""
        text = bytes(self._memory.view(address, 200)).partition(b"\0")[0].decode("latin-1")
        return text if text.isascii() and text.isprintable() else ""


def _crash(cause: str, pc: int) -> ChipError:
    return ChipError(f"the firmware crashed at {pc:#x}: {cause}")


def _find_slice(engine: Any) -> Slice:
    """Unicorn's `emu_counter` and `emu_count`, which are neighbors in its C structure.

    Its API tells nobody how far a slice has come, and without that an edge that the CPU makes has
    no exact time. So we run a loop for a telltale count, and look for that.
    """
    count, jump_to_itself, address = 4321, b"\x01\xa0", 0x1000
    engine.mem_map(address, 0x1000)
    engine.mem_write(address, jump_to_itself)
    engine.emu_start(address, 0, 0, count)
    engine.mem_unmap(address, 0x1000)
    for index in range(_ENGINE_WORDS_TO_SEARCH):
        found = Slice.from_address(engine._uch.value + index * ctypes.sizeof(ctypes.c_size_t))
        if (found.done, found.limit) == (count + 1, count):
            found.done = 0
            return found
    raise ToolError("this unicorn counts instructions in a new way; install version 2.1.4")
