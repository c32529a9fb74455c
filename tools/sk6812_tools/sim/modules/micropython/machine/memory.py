"""`machine.mem8`, `mem16` and `mem32` on an RP2, and `mem32` on an ESP32."""

from ....chip import Chip, dma
from ....clock import Clock
from ....matrix import Matrix


def _checked(address: int, size: int) -> int:
    if address % size:
        raise ValueError(f"address {address:08x} is not aligned to {size} bytes")
    return address & 0xFFFF_FFFF


def _signed(word: int) -> int:
    return word - (1 << 32) if word >> 31 else word


class Mem:
    """Reads and writes an RP2's registers and buffers, `size` bytes at a time."""

    def __init__(self, chip: Chip, size: int) -> None:
        self._chip, self._size = chip, size

    def __getitem__(self, address: int) -> int:
        if address >> 14 == dma.ADDRESS >> 14:  # A DMA register, or one of its aliases.
            self._chip.poll_dma()
        else:
            self._chip.clock.poll()
        return _signed(self._chip.read(_checked(address, self._size), self._size))

    def __setitem__(self, address: int, value: int) -> None:
        self._chip.clock.catch_up()
        self._chip.write(_checked(address, self._size), value, self._size)
        self._chip.clock.access()


class Esp32Mem32:
    """Of the chip's registers, it reaches only the outputs of the GPIO matrix."""

    def __init__(self, clock: Clock, matrix: Matrix) -> None:
        self._clock, self._matrix = clock, matrix

    def __getitem__(self, address: int) -> int:
        self._clock.poll()
        return _signed(self._matrix.read(_checked(address, 4)))

    def __setitem__(self, address: int, value: int) -> None:
        self._clock.catch_up()
        self._matrix.write(_checked(address, 4), value & 0xFFFF_FFFF)
        self._clock.access()
