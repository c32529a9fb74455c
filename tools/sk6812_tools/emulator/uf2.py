"""Unpacks a UF2 file, whose block layout is that of Microsoft's specification."""

import struct

_BLOCK = struct.Struct("<8s6I476s4s")
START_MAGIC = b"UF2\nWQ]\x9e"
_END_MAGIC = b"0o\xb1\n"
_NOT_FOR_FLASH = 0x0001
_HAS_FAMILY = 0x2000
_FAMILIES = {0xE48BFF56: "rp2040", 0xE48BFF59: "rp2350"}
_RP2350_RISCV = 0xE48BFF5A
# An RP2350 image opens with one block of this family, which works around erratum RP2350-E10.
_ABSOLUTE = 0xE48BFF57
_FLASH_ADDRESS = 0x10000000
_FLASH_BYTES = {"rp2040": 2 << 20, "rp2350": 4 << 20}


class UnusableError(Exception):
    """What is wrong with a file, as the rest of a sentence that starts with its name."""


def unpack(data: bytes) -> tuple[str, bytes]:
    """The chip that `data` is for, and what its flash would hold."""
    if len(data) % _BLOCK.size:
        raise UnusableError("is truncated or damaged: it ends inside a block")
    chip, flash = "", bytearray()
    found = expected = 0
    for index, block in enumerate(_BLOCK.iter_unpack(data)):
        start, flags, address, size, _, total, family, payload, end = block
        if start != START_MAGIC or end != _END_MAGIC or size > len(payload):
            raise UnusableError(f"is damaged at byte {index * _BLOCK.size}")
        if family == _ABSOLUTE:
            continue
        found += 1
        expected = max(expected, total)
        if flags & _NOT_FOR_FLASH:
            continue
        if family == _RP2350_RISCV:
            raise UnusableError("is for the RP2350's RISC-V cores, which are not emulated")
        if not chip and family in _FAMILIES:
            chip = _FAMILIES[family]
            flash = bytearray(b"\xff" * _FLASH_BYTES[chip])
        if not flags & _HAS_FAMILY or _FAMILIES.get(family) != chip:
            raise UnusableError("is for a chip other than the RP2040")
        offset = address - _FLASH_ADDRESS
        if not 0 <= offset <= len(flash) - size:
            raise UnusableError(
                f"loads at {address:#x}, outside the Pico's {len(flash) >> 20} MB of flash"
            )
        flash[offset : offset + size] = payload[:size]
    if found < expected:
        raise UnusableError(f"is truncated: it has {found} of its {expected} blocks")
    return chip, bytes(flash)
