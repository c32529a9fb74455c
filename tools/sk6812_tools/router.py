"""What the simulator's and the emulator's networks answer by themselves: DNS and NTP.

Each function turns a request into a reply, and none opens a socket.
"""

import struct
from collections.abc import Callable
from ipaddress import IPv4Address

ROUTER = "192.0.2.1"  # RFC 5737 keeps 192.0.2.0/24 for examples, so this address is nobody's.
DNS_PORT = 53

# DNS, from RFC 1035, 4.1.
_DNS_HEADER = struct.Struct(">2s5H")
_RESPONSE = 0x8180  # With recursion desired and available.
_NO_SUCH_NAME = 3
_ADDRESS_QUESTION = struct.pack(">HH", 1, 1)  # Type A, class IN.
_SAME_NAME = b"\xc0\x0c"  # A pointer to the name in the question.
_KEEP_S = 0  # The board must not cache an answer, as a test may change it.

# NTP, from RFC 4330, 4: flags, stratum, poll, precision, delay, dispersion, source, four stamps.
_NTP = struct.Struct(">BBBb8x4sQ8sQQ")
_VERSION_BITS, _CLIENT_MODE, _SERVER_MODE = 0x38, 3, 4
_STRATUM, _PRECISION, _SOURCE = 1, -10, b"LOCL"
_FROM_1900_TO_1970_S = 2_208_988_800


def answer_dns(query: bytes, address_of: Callable[[str], str | None]) -> bytes | None:
    """Gives the address of the name, which `address_of` gets in lower case, or says it has none."""
    labels, at = [], _DNS_HEADER.size
    while at < len(query) and (size := query[at]):
        labels.append(query[at + 1 : at + 1 + size])
        at += 1 + size
    end = at + 1 + len(_ADDRESS_QUESTION)
    if end > len(query):
        return None
    name, question = b".".join(labels).decode("latin-1").lower(), query[_DNS_HEADER.size : end]
    address = address_of(name)
    flags, answer = _RESPONSE if address else _RESPONSE | _NO_SUCH_NAME, b""
    if address and question.endswith(_ADDRESS_QUESTION):
        record = struct.pack(">IH4s", _KEEP_S, 4, IPv4Address(address).packed)
        answer = _SAME_NAME + _ADDRESS_QUESTION + record
    return _DNS_HEADER.pack(query[:2], flags, 1, bool(answer), 0, 0) + question + answer


def answer_ntp(request: bytes, now_s: float) -> bytes | None:
    """Tells `now_s`, in seconds since 1970, if a client of version 3 or 4 asks."""
    if len(request) != _NTP.size or request[0] & 7 != _CLIENT_MODE:
        return None
    if (request[0] & _VERSION_BITS) >> 3 not in (3, 4):
        return None
    stamp = int((now_s + _FROM_1900_TO_1970_S) * 2**32) % 2**64
    head = request[0] & _VERSION_BITS | _SERVER_MODE, _STRATUM, request[2], _PRECISION, _SOURCE
    return _NTP.pack(*head, stamp, request[-8:], stamp, stamp)
