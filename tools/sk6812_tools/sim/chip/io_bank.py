"""IO_BANK0: each pin's STATUS and CTRL register, after `io_bank0.h` in the Pico SDK."""

from ..pins import Line, Override, Pins
from .block import Block

# For each chip: the bank's address, and the places of OUTOVER and OEOVER in CTRL.
_LAYOUTS = {"rp2040": (0x4001_4000, 8, 12), "rp2350": (0x4002_8000, 12, 14)}
_ALIASES = 0x3000
_STRIDE, _CTRL = 8, 4
_FUNCSEL = 0x1F
_SIO_FUNCTION, _PIO0_FUNCTION = 5, 6
_OUT_TO_PAD, _OE_TO_PAD, _IN_FROM_PAD = 9, 13, 17  # Bits of STATUS.


class IoBank:
    """Of the functions it knows the CPU and PIO, and of the overrides those of the output."""

    def __init__(self, chip: str, pins: Pins, blocks: list[Block]) -> None:
        self._address, self._outover, self._oeover = _LAYOUTS[chip]
        self._pins, self._blocks = pins, blocks

    def has(self, address: int) -> bool:
        return ((address & ~_ALIASES) - self._address) // _STRIDE in self._pins.numbers

    def read(self, offset: int) -> int:
        line = self._pins[offset // _STRIDE]
        if offset & _CTRL:
            signal, enable = line.overrides
            return _function(line) | signal << self._outover | enable << self._oeover
        return (
            (line.level & line.is_driven) << _OUT_TO_PAD
            | line.is_driven << _OE_TO_PAD
            | line.pad_level << _IN_FROM_PAD
        )

    def write(self, offset: int, value: int) -> None:
        if not offset & _CTRL:
            return
        line, function = self._pins[offset // _STRIDE], value & _FUNCSEL
        if function == _function(line):
            pass
        elif function - _PIO0_FUNCTION in range(len(self._blocks)):
            self._blocks[function - _PIO0_FUNCTION].connect(line.number)
        else:
            line.take(output=line.is_output and function == _SIO_FUNCTION)
        line.override(Override(value >> self._outover & 3), Override(value >> self._oeover & 3))


def _function(line: Line) -> int:
    return _PIO0_FUNCTION + line.owner.index if isinstance(line.owner, Block) else _SIO_FUNCTION
