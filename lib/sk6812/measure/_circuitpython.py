"""Private. Borrows the sampler's hardware from CircuitPython's rp2pio.

rp2pio refuses a pin that is in use, and any instruction that reads a pin which it was not given.
Before 9.2 it cannot read in the background either. So it only makes the claims, for a placeholder
without pins, and the registers then tell what it chose.
"""

from array import array

import microcontroller
import rp2pio
from memorymap import AddressRange

from .. import _platform
from .._backends.circuitpython_pins import gpio_number
from .._platform import const
from ._program import PROGRAM, PULL
from ._sampler import (
    DMA_BASE,
    DMA_BUSY,
    DMA_CTRL,
    EXECCTRL,
    IO_BANK,
    IS_RP2350,
    PIO_BASE,
    PIO_STRIDE,
    READ_ADDR,
    TRANS_COUNT,
    WRAP_BOTTOM,
    WRITE_ADDR,
    Sampler,
    block_address,
    channel_register,
    lacking,
    machine_register,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

_TXF = const(0x10)
_INSTR_MEM = const(0x48)
_GPIOBASE = const(0x168)
_PERIPHERAL_BYTES = const(0x4000)
_BLOCKS, _CHANNELS = (3, 16) if IS_RP2350 else (2, 12)
# rp2pio takes two programs at one address for the same, so this one must never be collected.
_PLACEHOLDER = array("H", [PULL] * len(PROGRAM))


class CircuitPythonSampler(Sampler):
    def __init__(self, pin: "Any", sizes: "Iterable[int]", invert: bool) -> None:
        super().__init__(gpio_number(_platform.resolve_pin(pin)), sizes, invert)
        # A range that begins inside the DMA's registers is taken for RAM, and written by bytes.
        starts = [IO_BANK, DMA_BASE] + [PIO_BASE + block * PIO_STRIDE for block in range(_BLOCKS)]
        self._ranges = {at: AddressRange(start=at, length=_PERIPHERAL_BYTES) for at in starts}
        self._machines: "list[Any]" = []

    def open(self) -> None:
        # A machine whose block cannot reach the pin stays claimed, so that the next is another.
        self._claim_machine()
        while not 0 <= self._pin_in_block() < 32:
            self._claim_machine()
        while len(self._machines) > 1:
            self._machines[0].deinit()
            self._machines.pop(0)
        self._claim_channel()
        memory = block_address(self._number) + _INSTR_MEM
        for at, word in enumerate(self._instructions, self._offset):
            is_jump = word >> 13 == 0  # Its target moves with the program.
            self._write(memory + 4 * at, word + self._offset if is_jump else word)

    def _claim_machine(self) -> None:
        try:
            self._machines.append(rp2pio.StateMachine(_PLACEHOLDER, frequency=0))
        except RuntimeError:
            raise lacking(
                f"PIO state machine with room for {len(PROGRAM)} instructions on this pin"
            )
        running = [number for number in range(4 * _BLOCKS) if self._is_running(number)]
        self._machines[-1].stop()
        self._number = next(number for number in running if not self._is_running(number))
        self._offset = self._read(machine_register(self._number, EXECCTRL)) >> WRAP_BOTTOM & 31
        self._first_gpio = self._read(block_address(self._number) + _GPIOBASE) if IS_RP2350 else 0

    def _claim_channel(self) -> None:
        """Has rp2pio send `words` to the stopped machine. That stalls, and gives their address."""
        try:
            self._machines[0].background_write(self.words)
        except OSError:
            raise lacking("DMA channel")
        fifo = block_address(self._number) + _TXF + 4 * (self._number & 3)
        for channel in range(_CHANNELS):
            if (
                self._read(channel_register(channel, WRITE_ADDR)) == fifo
                and self._read(channel_register(channel, DMA_CTRL)) >> DMA_BUSY & 1
            ):
                self._channel = channel
                next_address = self._read(channel_register(channel, READ_ADDR))
                sent = len(self.words) - self._read(channel_register(channel, TRANS_COUNT))
                self._words_address = next_address - 4 * sent
                self._halt_channel()
                return
        raise OSError("measure does not know this CircuitPython's rp2pio; use version 9 or 10")

    def _release(self) -> None:
        while self._machines:
            self._machines[-1].deinit()
            self._machines.pop()

    def _system_clock_hz(self) -> int:
        return microcontroller.cpu.frequency

    def _read(self, address: int) -> int:
        at = address % _PERIPHERAL_BYTES
        return int.from_bytes(self._ranges[address - at][at : at + 4], "little")

    def _write(self, address: int, value: int) -> None:
        at = address % _PERIPHERAL_BYTES
        self._ranges[address - at][at : at + 4] = value.to_bytes(4, "little")
