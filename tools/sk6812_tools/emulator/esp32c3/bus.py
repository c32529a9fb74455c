"""The peripheral bus, which passes each load and store to the block at its address."""

from collections.abc import Callable, Mapping

from .faults import ChipError, NotModeledError
from .registers import WORD_MASK, Peripheral

# From soc.h.
PERIPHERAL_LOW = 0x60000000
PERIPHERAL_HIGH = 0x60100000

_BLOCK_BYTES = 0x800
_WORD_IN_BLOCK = _BLOCK_BYTES - 4

# From reg_base.h.
_ABSENT = {
    0x60013000: "I2C",
    0x60014000: "UHCI",
    0x60019000: "PWM",
    0x6002B000: "CAN",
    0x6002D000: "I2S",
    0x6003A000: "the AES accelerator",
    0x6003C000: "the RSA accelerator",
}


class _Absent(Peripheral):
    def __init__(self, what: str) -> None:
        super().__init__()
        self._what = what

    def read(self, offset: int) -> int:
        raise NotModeledError(self._what)

    def write(self, offset: int, value: int) -> None:
        raise NotModeledError(self._what)


class Bus:
    """`blocks` is keyed by address. The methods are callbacks for unicorn's `mmio_map`.

    An exception cannot pass cleanly through unicorn's C, so a block's is given to `on_fault`.
    """

    def __init__(
        self, blocks: Mapping[int, Peripheral], on_fault: Callable[[ChipError], None]
    ) -> None:
        self._on_fault = on_fault
        self._blocks = [
            blocks.get(base) or _Absent(_ABSENT.get(base, f"a register near {base:#x}"))
            for base in range(PERIPHERAL_LOW, PERIPHERAL_HIGH, _BLOCK_BYTES)
        ]

    def load(self, _engine: object, offset: int, size: int, _data: object) -> int:
        try:
            word = self._blocks[offset // _BLOCK_BYTES].read(offset & _WORD_IN_BLOCK)
        except ChipError as fault:
            self._on_fault(fault)
            return 0
        return word >> 8 * (offset & 3)

    def store(self, _engine: object, offset: int, size: int, value: int, _data: object) -> None:
        block, register = self._blocks[offset // _BLOCK_BYTES], offset & _WORD_IN_BLOCK
        if size < 4:
            shift = 8 * (offset & 3)
            mask = (1 << 8 * size) - 1 << shift
            value = block.words[register] & ~mask | value << shift & mask
        try:
            block.write(register, value & WORD_MASK)
        except ChipError as fault:
            self._on_fault(fault)
