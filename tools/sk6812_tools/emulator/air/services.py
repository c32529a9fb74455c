"""What a router answers by itself: ARP, DHCP and DNS. Each function turns a request to a reply."""

import struct
from collections.abc import Mapping
from ipaddress import IPv4Address

from rp2040py.external.cyw43 import net  # Packs and parses, and does no I/O.

# RFC 5737 keeps 192.0.2.0/24 for examples, so these addresses are nobody's.
ROUTER = "192.0.2.1"
LEASED = "192.0.2.40"
ROUTER_MAC = bytes.fromhex("02 00 00 00 00 01")
DNS_PORT, DHCP_SERVER_PORT = 53, 67

# DHCP's options, from RFC 2132.
_MASK, _GATEWAY, _NAME_SERVER, _LEASE_TIME, _MESSAGE_TYPE, _SERVER = 1, 3, 6, 51, 53, 54
_LEASE_S = 86_400
_DHCP_REPLIES = {
    bytes([net.DHCP_MSG_DISCOVER]): bytes([net.DHCP_MSG_OFFER]),
    bytes([net.DHCP_MSG_REQUEST]): bytes([net.DHCP_MSG_ACK]),
}

# DNS, from RFC 1035, 4.1.
_DNS_HEADER = struct.Struct(">2s5H")
_RESPONSE = 0x8180  # With recursion desired and available.
_NO_SUCH_NAME = 3
_ADDRESS_QUESTION = struct.pack(">HH", 1, 1)  # Type A, class IN.
_SAME_NAME = b"\xc0\x0c"  # A pointer to the name in the question.
_KEEP_S = 0  # The board must not cache an answer, as a test may change it.


def packed(address: str) -> bytes:
    """The four bytes of "192.0.2.1". Raises ValueError if it is no IPv4 address."""
    return IPv4Address(address).packed


def dotted(address: bytes) -> str:
    return str(IPv4Address(address))


def answer_arp(request: net.ArpPacket) -> bytes | None:
    """The router stands in for every host, but stays silent when the board asks about itself."""
    is_about_itself = request.sender_ip in (request.target_ip, bytes(4))  # RFC 5227.
    if request.op != net.ARP_OP_REQUEST or is_about_itself:
        return None
    return net.pack_arp(
        net.ARP_OP_REPLY, ROUTER_MAC, request.target_ip, request.sender_mac, request.sender_ip
    )


def answer_dhcp(data: bytes) -> bytes | None:
    """Offers and grants the one lease that there is."""
    request = net.parse_dhcp(data)
    kind = request and _DHCP_REPLIES.get(request.options.get(_MESSAGE_TYPE, b""))
    if not request or not kind:
        return None
    options = {
        _MESSAGE_TYPE: kind,
        _SERVER: packed(ROUTER),
        _LEASE_TIME: _LEASE_S.to_bytes(4),
        _MASK: packed("255.255.255.0"),
        _GATEWAY: packed(ROUTER),
        _NAME_SERVER: packed(ROUTER),
    }
    return net.pack_dhcp(net.DHCP_OP_REPLY, request.xid, request.chaddr, packed(LEASED), options)


def answer_dns(query: bytes, names: Mapping[str, str]) -> bytes | None:
    """Gives the address of a name in `names`, and says of any other that it does not exist."""
    labels, at = [], _DNS_HEADER.size
    while at < len(query) and (size := query[at]):
        labels.append(query[at + 1 : at + 1 + size])
        at += 1 + size
    end = at + 1 + len(_ADDRESS_QUESTION)
    if end > len(query):
        return None
    name, question = b".".join(labels).decode("latin-1").lower(), query[_DNS_HEADER.size : end]
    address = {known.lower(): address for known, address in names.items()}.get(name)
    flags, answer = _RESPONSE if address else _RESPONSE | _NO_SUCH_NAME, b""
    if address and question.endswith(_ADDRESS_QUESTION):
        answer = _SAME_NAME + _ADDRESS_QUESTION + struct.pack(">IH4s", _KEEP_S, 4, packed(address))
    return _DNS_HEADER.pack(query[:2], flags, 1, bool(answer), 0, 0) + question + answer
