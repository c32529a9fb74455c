"""The chip's memories, and where the CPU sees them, after `soc.h`."""

import ctypes
from typing import NamedTuple

from .faults import ChipError

IROM_MASK_LOW, IROM_MASK_HIGH = 0x40000000, 0x40060000
DROM_MASK_LOW, DROM_MASK_HIGH = 0x3FF00000, 0x3FF20000
IROM_LOW, IROM_HIGH = 0x42000000, 0x42800000
DROM_LOW = 0x3C000000
IRAM_LOW, IRAM_HIGH = 0x4037C000, 0x403E0000
DRAM_LOW, DRAM_HIGH = 0x3FC80000, 0x3FCE0000
RTC_IRAM_LOW, RTC_IRAM_HIGH = 0x50000000, 0x50002000


class Rom(NamedTuple):
    """The mask ROM, as the instruction bus and the data bus see it."""

    code: bytes
    data: bytes


class Region(NamedTuple):
    address: int
    content: memoryview
    access: str
    """Some of "rwx"."""

    @property
    def host_address(self) -> int:
        return ctypes.addressof(ctypes.c_char.from_buffer(self.content))


class Memory:
    """RAM and mapped flash each appear twice: once for instructions, and once for data."""

    def __init__(self, rom: Rom) -> None:
        ram = _blank(IRAM_HIGH - IRAM_LOW)
        self.mapped_flash = _blank(IROM_HIGH - IROM_LOW)
        self.regions = (
            Region(DRAM_LOW, ram[DRAM_LOW - DRAM_HIGH :], "rw"),
            Region(IRAM_LOW, ram, "rwx"),
            Region(IROM_LOW, self.mapped_flash, "rx"),
            Region(DROM_LOW, self.mapped_flash, "r"),
            Region(IROM_MASK_LOW, memoryview(bytearray(rom.code)), "rx"),
            Region(DROM_MASK_LOW, memoryview(bytearray(rom.data)), "r"),
            Region(RTC_IRAM_LOW, _blank(RTC_IRAM_HIGH - RTC_IRAM_LOW), "rwx"),
        )

    def view(self, address: int, size: int) -> memoryview:
        """`size` bytes at `address`, or as many of them as its region has."""
        for start, content, _ in self.regions:
            if 0 <= address - start < len(content):
                return content[address - start : address - start + size]
        raise ChipError(f"the firmware crashed: there is no memory at {address:#x}")

    def clear(self) -> None:
        """Forgets what a loss of power does."""
        for _, content, access in self.regions:
            if "w" in access:
                content[:] = bytes(len(content))


def _blank(size: int) -> memoryview:
    return memoryview(bytearray(size))
