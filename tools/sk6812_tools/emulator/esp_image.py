"""Unpacks the .bin that esptool writes to an ESP32's flash: bootloader, partitions and app.

The layouts are those of ESP-IDF's `esp_app_format.h` and `esp_flash_partitions.h`.
"""

import struct

from .models import ESP32_C3
from .uf2 import UnusableError

_MAGIC = 0xE9
_HEADER = struct.Struct("<BB10xH10x")  # Magic, segments and chip.
_SEGMENT = struct.Struct("<4xI")  # Length.
_C3_CHIP_ID = 5
_TABLE_OFFSET = 0x8000
_PARTITION = struct.Struct("<2sBxI24x")  # Magic, type and offset.
_PARTITION_MAGIC = b"\xaa\x50"
_MAX_PARTITIONS = 95
_APP_TYPE = 0


def is_one(data: bytes) -> bool:
    """Whether `data` begins as Espressif's images do."""
    return len(data) >= _HEADER.size and data[0] == _MAGIC


def unpack(data: bytes) -> bytes:
    """What the flash of an ESP32-C3 would hold."""
    if _HEADER.unpack_from(data)[2] != _C3_CHIP_ID:
        raise UnusableError("is for an Espressif chip other than the ESP32-C3")
    if len(data) > ESP32_C3.flash_bytes:
        raise UnusableError(f"is larger than the board's {ESP32_C3.flash_bytes >> 20} MB of flash")
    try:
        whole = _end_of_app(data, _app_offset(data)) <= len(data)
    except struct.error:
        whole = False
    if not whole:
        raise UnusableError("is truncated: it ends before its app does")
    return data.ljust(ESP32_C3.flash_bytes, b"\xff")


def _app_offset(data: bytes) -> int:
    for index in range(_MAX_PARTITIONS):
        magic, kind, offset = _PARTITION.unpack_from(data, _TABLE_OFFSET + index * _PARTITION.size)
        if magic != _PARTITION_MAGIC:
            break
        if kind == _APP_TYPE:
            return offset
    raise UnusableError("has no partition table; take the whole .bin, not the .app-bin")


def _end_of_app(data: bytes, offset: int) -> int:
    segments = _HEADER.unpack_from(data, offset)[1]
    offset += _HEADER.size
    for _ in range(segments):
        offset += _SEGMENT.size + _SEGMENT.unpack_from(data, offset)[0]
    return offset
