"""Private. Borrows the sampler's hardware from MicroPython's rp2 port."""

from array import array

import rp2
from machine import freq, mem32
from uctypes import addressof

from .. import _platform
from .._backends.rp2_pio import gpio_number, usable_machines
from .._platform import const
from ._program import PROGRAM
from ._sampler import (
    ADDR,
    CLKDIV,
    EXECCTRL,
    INSTR,
    PINCTRL,
    SHIFTCTRL,
    Sampler,
    lacking,
    machine_register,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

_EXECCTRL_AT_RESET = const(0x1F000)


class MicroPythonSampler(Sampler):
    def __init__(self, pin: "Any", sizes: "Iterable[int]", invert: bool) -> None:
        super().__init__(gpio_number(_platform.resolve_pin(pin)), sizes, invert)
        # `asm_pio` empties its function's globals for a while, so `eval` gives it its own.
        self._program = rp2.asm_pio()(eval("lambda: nop()", {}))
        # What it returns is a list: the instructions, and then their offset in each block.
        self._program[0] = array("H", self._instructions)
        self._dma: "Any" = None
        self._loaded_in: "Any" = None  # The block that holds the program.
        self._moved: "Any" = None  # The block whose range of pins was changed.

    def open(self) -> None:
        try:
            self._dma = rp2.DMA()
        except OSError:
            raise lacking("DMA channel")
        self._channel, self._words_address = self._dma.channel, addressof(self.words)
        self._halt_channel()  # Before 1.27, a channel that was closed may still be running.
        lack = "PIO state machine"
        for number in self._stopped_machines():
            try:
                self._load(number >> 2)
                return self._claim_machine(number)
            except OSError:
                lack = f"PIO block with room for {len(PROGRAM)} instructions on this pin"
            except ValueError:
                self._unload()  # C code, such as the Wi-Fi driver, owns that machine.
        raise lacking(lack)

    def _stopped_machines(self) -> "list[int]":
        """Their numbers, in order of choice."""
        numbers, ranked = usable_machines(), []
        for number in numbers:
            if not self._is_running(number):
                # MicroPython never gives a machine back to C code, so the one for Wi-Fi stays last.
                # One that was ever set up may only be resting. Other drivers mostly name a low one.
                was_used = mem32[machine_register(number, EXECCTRL)] != _EXECCTRL_AT_RESET
                ranked.append((number == numbers[-1], was_used, -number))
        return [-rank[-1] for rank in sorted(ranked)]

    def _load(self, index: int) -> None:
        block = rp2.PIO(index)
        # Of 48 pins, a block reaches 32: from 0 or from 16.
        self._first_gpio = gpio_number(block.gpio_base()) if hasattr(block, "gpio_base") else 0
        if not 0 <= self._pin_in_block() < 32:
            block.gpio_base(16 - self._first_gpio)  # Refused once the block holds a program.
            self._moved, self._first_gpio = block, 16 - self._first_gpio
        block.add_program(self._program)
        self._loaded_in, self._offset = block, self._program[1 + index]

    def _claim_machine(self, number: int) -> None:
        rp2.StateMachine(number)
        self._number = number
        # A write of the old address to INSTR jumps there. EXECCTRL is last: see `_has_machine`.
        self._found = [(INSTR, mem32[machine_register(number, ADDR)])] + [
            (register, mem32[machine_register(number, register)])
            for register in (CLKDIV, SHIFTCTRL, PINCTRL, EXECCTRL)
        ]

    def _leave_machine(self) -> None:
        for register, value in self._found:
            mem32[machine_register(self._number, register)] = value

    def _release(self) -> None:
        if self._dma:
            self._dma.close()
        self._unload()

    def _unload(self) -> None:
        if self._loaded_in:
            block, self._loaded_in = self._loaded_in, None
            block.remove_program(self._program)
        if self._moved:
            block, self._moved = self._moved, None
            try:
                block.gpio_base(16 - self._first_gpio)
            except OSError:
                pass  # `send` has put a program there, which needs these pins too.

    def _system_clock_hz(self) -> int:
        return freq()

    def _read(self, address: int) -> int:
        return mem32[address] & 0xFFFFFFFF

    def _write(self, address: int, value: int) -> None:
        mem32[address] = value
