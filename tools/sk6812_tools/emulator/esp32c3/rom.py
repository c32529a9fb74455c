"""Finds the chip's mask ROM, which Espressif publishes as an ELF file."""

import struct
from collections.abc import Iterator
from pathlib import Path

from ...errors import InputError
from .memory import DROM_MASK_HIGH, DROM_MASK_LOW, IROM_MASK_HIGH, IROM_MASK_LOW, Rom

ELF_NAME = "esp32c3_rev3_rom.elf"
DUMP_NAMES = ("esp32c3_rom.bin", "esp32c3_drom.bin")

_SIZES = (IROM_MASK_HIGH - IROM_MASK_LOW, DROM_MASK_HIGH - DROM_MASK_LOW)
_MAX_FILE_BYTES = 16 << 20
# ESP-IDF's roms.json tells the ROMs of a chip apart by the date of their build.
_DATE_ADDRESS, _DATE = 0x3FF1A374, b"Feb  7 2021"

# The reset code fills the ROM's variables in RAM from this table of start, end and source.
_COPY_TABLE = slice(0x40059200 - IROM_MASK_LOW, 0x40059400 - IROM_MASK_LOW)
_COPY = struct.Struct("<3I4x")

_ELF_MAGIC = b"\x7fELF\x01\x01"  # With 32 bits, little-endian.
_ELF_HEADER = struct.Struct("<28xII8xH2xH2x")  # Where segments and sections are, and how many.
_SEGMENT = struct.Struct("<II4xII12x")  # Type, offset, load address and size.
_SECTION = struct.Struct("<4xI4xIII16x")  # Type, address, offset and size.
_PT_LOAD = _SHT_PROGBITS = 1


def load_rom(folder: Path) -> Rom:
    """The ROM in `folder`: two dumps of its address ranges, or else Espressif's ELF file."""
    remedy = (
        f"put {ELF_NAME}, from a release at https://github.com/espressif/esp-rom-elfs, in {folder}"
    )
    if all((folder / name).is_file() for name in DUMP_NAMES):
        source = " with ".join(DUMP_NAMES)
        rom = Rom(*(_read(folder / name) for name in DUMP_NAMES))
        remedy = "remove them, and " + remedy
    elif (folder / ELF_NAME).is_file():
        source, rom = ELF_NAME, _from_elf(_read(folder / ELF_NAME))
    else:
        raise InputError(f"the virtual ESP32-C3 needs the chip's ROM; {remedy}")
    has_date = rom.data.startswith(_DATE, _DATE_ADDRESS - DROM_MASK_LOW)
    if tuple(map(len, rom)) != _SIZES or not has_date:
        raise InputError(f"{source} is not the ROM of an ESP32-C3 of revision 3; {remedy}")
    return rom


def _read(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(_MAX_FILE_BYTES)


def _from_elf(elf: bytes) -> Rom:
    """An empty ROM if `elf` is no ELF file, or only the start of one."""
    try:
        pieces = list(_pieces(elf))
    except (struct.error, ValueError):
        return Rom(b"", b"")
    code = _gather(pieces, IROM_MASK_LOW, IROM_MASK_HIGH)
    # The file has the variables' first values only at their places in RAM.
    for start, end, source in _COPY.iter_unpack(code[_COPY_TABLE]):
        at = source - IROM_MASK_LOW
        if 0 <= at < at + end - start <= len(code) and any(values := _gather(pieces, start, end)):
            code[at : at + len(values)] = values
    return Rom(bytes(code), bytes(_gather(pieces, DROM_MASK_LOW, DROM_MASK_HIGH)))


def _pieces(elf: bytes) -> Iterator[tuple[int, memoryview]]:
    """The address and content of each segment, and of each section, as some are in no segment."""
    if not elf.startswith(_ELF_MAGIC):
        raise ValueError("not an ELF file")
    segments_at, sections_at, segments, sections = _ELF_HEADER.unpack_from(elf)
    for index in range(segments):
        kind, offset, address, size = _SEGMENT.unpack_from(elf, segments_at + index * _SEGMENT.size)
        if kind == _PT_LOAD:
            yield address, memoryview(elf)[offset : offset + size]
    for index in range(sections):
        kind, address, offset, size = _SECTION.unpack_from(elf, sections_at + index * _SECTION.size)
        if kind == _SHT_PROGBITS and address:  # Debugging information has no address.
            yield address, memoryview(elf)[offset : offset + size]


def _gather(pieces: list[tuple[int, memoryview]], start: int, end: int) -> bytearray:
    """What `pieces` put from `start` to `end`, with zeros between them."""
    gathered = bytearray(end - start)
    for address, content in pieces:
        first, last = max(start, address), min(end, address + len(content))
        if first < last:
            gathered[first - start : last - start] = content[first - address : last - address]
    return gathered
