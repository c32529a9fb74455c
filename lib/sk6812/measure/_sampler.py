"""Private. Runs the sampling program on a borrowed state machine, with DMA to keep its words.

It works through registers, because each firmware's own calls would take the pin from its driver.
Names and offsets are those of the RP2040 and RP2350 datasheets.
"""

import gc
from array import array

from .. import _platform
from .._platform import const
from . import _program

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    Levels = tuple[int | None, int]

PIO_BASE, PIO_STRIDE = 0x50200000, 0x100000
_PIO_CTRL = const(0)
_RXF = const(0x20)
_SET = const(0x2000)  # Aliases that change only the given bits, and so only our machine.
_CLEAR = const(0x3000)
_ENABLE = const(1)
_RESTART = const(1 << 4)

# Each machine's registers.
CLKDIV, EXECCTRL, SHIFTCTRL, ADDR, INSTR, PINCTRL = range(0xC8, 0xE0, 4)
_MACHINE_STRIDE = const(0x18)
_FULL_SPEED = const(1 << 16)
WRAP_BOTTOM = 7  # This and the next two are fields of EXECCTRL.
_WRAP_TOP = const(12)
_JMP_PIN = const(24)
_EXEC_SETTINGS = const(0x1FFFFF80)  # All bits from the first of those fields to the last.
_IN_BASE = const(15)  # In PINCTRL.
_SHIFTS = 1 << 19 | _program.WORD_BITS << 20 | 1 << 16  # Out to the right, and autopush.
_JOIN_RX = 1 << 31

# Each DMA channel's registers.
DMA_BASE = 0x50000000
READ_ADDR, WRITE_ADDR, TRANS_COUNT, _CTRL_TRIG, DMA_CTRL = range(0, 0x14, 4)
_CHANNEL_STRIDE = const(0x40)
_MOVE_WORDS = const(2 << 2 | 1)  # DATA_SIZE and EN.
_RX_REQUEST = const(4)  # A block has eight requests: four to send, then four to receive.

# Bits of a GPIO's STATUS.
_OUT_TO_PAD = const(9)
_OE_TO_PAD = const(13)
_IN_FROM_PAD = const(17)
_HELD_DOWN = const(1 << _OUT_TO_PAD | 1 << _OE_TO_PAD)
_ALL_LEVELS = const(_HELD_DOWN | 1 << _IN_FROM_PAD)
_OUT_AND_IN = const(1 << _OUT_TO_PAD | 1 << _IN_FROM_PAD)

IS_RP2350 = _platform.chip() == "rp2350"
if IS_RP2350:
    IO_BANK, _CHAN_ABORT = 0x40028000, 0x464
    _INCR_WRITE, _CHAIN_TO, _TREQ_SEL, _IRQ_QUIET, DMA_BUSY = 6, 13, 17, 23, 26
else:
    IO_BANK, _CHAN_ABORT = 0x40014000, 0x444
    _INCR_WRITE, _CHAIN_TO, _TREQ_SEL, _IRQ_QUIET, DMA_BUSY = 5, 11, 15, 21, 24


def block_address(number: int) -> int:
    """The registers of the PIO block that has state machine `number`."""
    return PIO_BASE + (number >> 2) * PIO_STRIDE


def machine_register(number: int, register: int) -> int:
    return block_address(number) + (number & 3) * _MACHINE_STRIDE + register


def channel_register(channel: int, register: int) -> int:
    return DMA_BASE + channel * _CHANNEL_STRIDE + register


def lacking(what: str) -> OSError:
    return OSError(f"measure needs a spare {what}; deinit() another strip")


def _allocate(sizes: "Iterable[int]") -> memoryview:
    gc.collect()
    for size in sizes:
        try:
            return memoryview(array("I", range(size)))  # Zeros would need a second buffer.
        except MemoryError:
            pass
    raise MemoryError(f"{size} bits need {4 * size} bytes; use fewer max_bits")


class Sampler:
    """Fills `words` from `gpio`. Their number is the first of `sizes` that the heap has room for.

    With `invert`, every level that it gives is the opposite of the pin's, as the LEDs see it.
    A subclass for each firmware claims and frees the hardware.
    """

    # What `open()` finds.
    _number: int  # Of the state machine, counted through all blocks.
    _offset: int  # Of the program.
    _first_gpio: int  # The one that the machine's block calls 0.
    _channel: int
    _words_address: int

    def __init__(self, gpio: int, sizes: "Iterable[int]", invert: bool) -> None:
        self._gpio = gpio
        self._instructions = _program.INVERTED_PROGRAM if invert else _program.PROGRAM
        self._flipped_status = _OUT_AND_IN if invert else 0
        self.clock_hz = self._system_clock_hz()
        self.words = _allocate(sizes)
        self._settings = self._skip_bits = 0  # There are no settings until the first start.

    def open(self) -> None:
        """Claims a machine, program space and a channel. If that raises, `close()` is still due."""
        raise NotImplementedError

    def _release(self) -> None:
        """Frees all that is still claimed."""
        raise NotImplementedError

    def _system_clock_hz(self) -> int:
        raise NotImplementedError

    def _read(self, address: int) -> int:
        raise NotImplementedError

    def _write(self, address: int, value: int) -> None:
        raise NotImplementedError

    def start(self, skip_bits: int) -> None:
        """Forgets all pulses so far, lets `skip_bits` go by, and records those after them."""
        number, block, pin = self._number, block_address(self._number), self._pin_in_block()
        bottom, top = self._offset + _program.WRAP_TARGET, self._offset + len(_program.PROGRAM) - 1
        self._skip_bits = skip_bits
        self._halt_machine()
        self._settings = pin << _JMP_PIN | top << _WRAP_TOP | bottom << WRAP_BOTTOM
        for register, value in (
            (EXECCTRL, self._settings),
            (CLKDIV, _FULL_SPEED),
            (PINCTRL, pin << _IN_BASE),  # The machine has no pin that it could drive.
            (SHIFTCTRL, _SHIFTS),
            (SHIFTCTRL, _SHIFTS | _JOIN_RX),  # A change of the join empties both FIFOs.
        ):
            self._write(machine_register(number, register), value)
        self._halt_channel()
        self._write(block + _SET + _PIO_CTRL, _RESTART << (number & 3))
        self._execute(_program.set_up(skip_bits))
        self._execute([self._offset + _program.START])  # An address is a jump.
        self._start_channel()
        self._write(block + _SET + _PIO_CTRL, _ENABLE << (number & 3))

    def count(self) -> int:
        """How many of `words` are filled."""
        return len(self.words) - self._read(channel_register(self._channel, TRANS_COUNT))

    def levels(self, looks: int = 1) -> "Levels":
        """What the chip drives on the pin, if anything, and what the pad reads at that instant.

        It takes up to `looks` at the pin, to catch it reading low while it is driven high.
        """
        address = IO_BANK + 8 * self._gpio
        for _ in range(looks):
            status = self._read(address) ^ self._flipped_status
            if status & _ALL_LEVELS == _HELD_DOWN:
                break
        driven = status >> _OUT_TO_PAD & 1 if status >> _OE_TO_PAD & 1 else None
        return driven, status >> _IN_FROM_PAD & 1

    def stop(self) -> int:
        """Returns the final `count()`, or raises if the words cannot be trusted."""
        if not (self._has_machine() and self._is_running(self._number)):
            raise OSError(f"send took state machine {self._number} from measure; use another")
        self._halt_machine()
        if self._system_clock_hz() != self.clock_hz:
            raise OSError("the system clock changed during measure; set it earlier")
        return self.count()

    def skipped_bits(self) -> int:
        """How many pulses went by. It holds after `stop()`, and only if none was recorded."""
        self._halt_channel()
        self._execute(_program.PUSH_X)
        left = self._read(block_address(self._number) + _RXF + 4 * (self._number & 3))
        # X counts each pulse once it is over, and the low before the first.
        return max(0, self._skip_bits - 1 - left) if left <= self._skip_bits else self._skip_bits

    def close(self) -> None:
        """Safe to call again, also after a call that was interrupted."""
        if self._settings:
            self._halt_channel()
            if self._has_machine():
                self._halt_machine()
                self._leave_machine()
            self._settings = 0
        self._release()

    def _leave_machine(self) -> None:
        """Whatever the firmware needs done to the stopped machine before it is freed."""

    def _has_machine(self) -> bool:
        """MicroPython lets any code set a machine up anew, whether or not it is running."""
        settings = self._read(machine_register(self._number, EXECCTRL))
        return settings & _EXEC_SETTINGS == self._settings

    def _is_running(self, number: int) -> bool:
        return bool(self._read(block_address(number) + _PIO_CTRL) & _ENABLE << (number & 3))

    def _pin_in_block(self) -> int:
        return self._gpio - self._first_gpio

    def _execute(self, instructions: "Iterable[int]") -> None:
        for instruction in instructions:
            self._write(machine_register(self._number, INSTR), instruction)

    def _halt_machine(self) -> None:
        self._write(block_address(self._number) + _CLEAR + _PIO_CTRL, _ENABLE << (self._number & 3))

    def _halt_channel(self) -> None:
        channel = self._channel
        # Disabled first, as erratum RP2350-E5 asks, and with no interrupt or chain to set off.
        self._write(channel_register(channel, DMA_CTRL), 1 << _IRQ_QUIET | channel << _CHAIN_TO)
        self._write(DMA_BASE + _CHAN_ABORT, 1 << channel)
        while self._read(channel_register(channel, DMA_CTRL)) >> DMA_BUSY & 1:
            pass

    def _start_channel(self) -> None:
        channel, index = self._channel, self._number & 3
        request = 8 * (self._number >> 2) + _RX_REQUEST + index
        control = _MOVE_WORDS | 1 << _INCR_WRITE | 1 << _IRQ_QUIET
        for register, value in (
            (READ_ADDR, block_address(self._number) + _RXF + 4 * index),
            (WRITE_ADDR, self._words_address),
            (TRANS_COUNT, len(self.words)),
            (_CTRL_TRIG, control | request << _TREQ_SEL | channel << _CHAIN_TO),
        ):
            self._write(channel_register(channel, register), value)
