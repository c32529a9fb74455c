"""How a router brings a board online: ARP and DHCP. Each function turns a request to a reply."""

from ipaddress import IPv4Address

from rp2040py.external.cyw43 import net  # Packs and parses, and does no I/O.

from ...router import ROUTER

LEASED = "192.0.2.40"
ROUTER_MAC = bytes.fromhex("02 00 00 00 00 01")
DHCP_SERVER_PORT = 67

# DHCP's options, from RFC 2132.
_MASK, _GATEWAY, _NAME_SERVER, _LEASE_TIME, _MESSAGE_TYPE, _SERVER = 1, 3, 6, 51, 53, 54
_LEASE_S = 86_400
_DHCP_REPLIES = {
    bytes([net.DHCP_MSG_DISCOVER]): bytes([net.DHCP_MSG_OFFER]),
    bytes([net.DHCP_MSG_REQUEST]): bytes([net.DHCP_MSG_ACK]),
}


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
