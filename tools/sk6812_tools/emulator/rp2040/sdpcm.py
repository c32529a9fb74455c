"""The packets between the CYW43 radio and its driver, as cyw43-driver's cyw43_ll.c reads them."""

import struct
from typing import NamedTuple

CONTROL, EVENT, DATA = range(3)  # The channels.

# Size, its complement, sequence number, channel, header size and credit.
_HEADER = struct.Struct("<HHBBxBxB2x")
_IOCTL = struct.Struct("<III4x")  # Command, size and flags.
_BDC = b"\x20\0\0\0"  # Stands before each Ethernet frame: version 2, and the station's interface.
# An event comes as an Ethernet frame of Broadcom's own type, with its OUI.
_EVENT_FRAME = struct.pack(">12xH5x3s2x", 0x886C, b"\x00\x10\x18")
_EVENT = struct.Struct(">2xHIII32x")  # Flags, type, status and reason.
_CREDIT = 8  # How many packets the driver may send ahead. It ignores a step of more than 20.

# Size, BSSID, capabilities, name, channel, RSSI, and the offset and size of its elements.
_BSS = struct.Struct("<4xI6s2xH33p21xH4xh36xH2xI4x")
_SCAN_HEADER = bytes(12)
_CAPABILITY_PRIVACY = 0x10
_RSN_ELEMENT = b"\x30\x02\x01\x00"  # The driver takes any RSN element for WPA2.


class Packet(NamedTuple):
    sequence: int
    channel: int
    body: bytes


class Ioctl(NamedTuple):
    command: int
    flags: int
    data: bytes


class Event(NamedTuple):
    kind: int
    status: int = 0
    reason: int = 0
    flags: int = 0
    data: bytes = b""


def parse(data: bytes) -> Packet:
    size, _, sequence, channel, header_size, _ = _HEADER.unpack_from(data)
    return Packet(sequence, channel & 0xF, data[header_size:size])


def pack(channel: int, body: bytes, last_heard: int) -> bytes:
    """Every packet also lets the driver send a few past the sequence number `last_heard`."""
    size, credit = _HEADER.size + len(body), last_heard + _CREDIT & 0xFF
    return _HEADER.pack(size, size ^ 0xFFFF, 0, channel, _HEADER.size, credit) + body


def parse_ioctl(body: bytes) -> Ioctl:
    command, _, flags = _IOCTL.unpack_from(body)
    return Ioctl(command, flags, body[_IOCTL.size :])


def pack_reply(request: Ioctl, answer: bytes) -> bytes:
    """The driver reads the reply over its request, so the two are of one size."""
    size = len(request.data)
    return _IOCTL.pack(request.command, size, request.flags) + answer[:size].ljust(size, b"\0")


def parse_frame(body: bytes) -> bytes:
    return body[len(_BDC) :]


def pack_frame(frame: bytes) -> bytes:
    return _BDC + frame


def pack_event(event: Event) -> bytes:
    fields = _EVENT.pack(event.flags, event.kind, event.status, event.reason)
    return pack_frame(_EVENT_FRAME + fields + event.data)


def pack_scan_result(name: bytes, mac: bytes, channel: int, rssi_dbm: int, is_open: bool) -> bytes:
    capabilities, elements = (0, b"") if is_open else (_CAPABILITY_PRIVACY, _RSN_ELEMENT)
    size = _BSS.size + len(elements)
    bss = _BSS.pack(size, mac, capabilities, name, channel, rssi_dbm, _BSS.size, len(elements))
    return _SCAN_HEADER + bss + elements
