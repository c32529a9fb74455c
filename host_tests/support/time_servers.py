"""An NTP and a DNS server on loopback, for the timekeeper's tests. Each answers when it is told."""

import socket
import struct
from datetime import UTC, datetime

import dns.message
import dns.rcode
import dns.rrset

_NTP_EPOCH_S = datetime(1900, 1, 1, tzinfo=UTC).timestamp()


def utc_s(text):
    return datetime.fromisoformat(text).replace(tzinfo=UTC).timestamp()


def ntp_stamp(seconds):
    return (round((seconds - _NTP_EPOCH_S) * 2**32) % 2**64).to_bytes(8)


def ntp_reply(request, now_s, leap=0, mode=4, stratum=2, source=b"\x7f\0\0\1", held_s=0):
    """After RFC 4330, 4 and 6."""
    head = struct.pack(">BBBb8x4s", leap << 6 | request[0] & 0x38 | mode, stratum, 6, -20, source)
    stamps = ntp_stamp(now_s - 60), request[40:48], ntp_stamp(now_s - held_s), ntp_stamp(now_s)
    return head + b"".join(stamps)


def dns_reply(request, names):
    """By dnspython. Each of `names` has an address, or the name that it is an alias of."""
    query = dns.message.from_wire(request)
    reply, name = dns.message.make_response(query), query.question[0].name.to_text()
    if name not in names:
        reply.set_rcode(dns.rcode.NXDOMAIN)
    while name in names:
        kind = "CNAME" if names[name].endswith(".") else "A"
        reply.answer.append(dns.rrset.from_text(name, 60, "IN", kind, names[name]))
        name = names[name]
    return reply.to_wire()


class Server:
    """`answer(request)` gives a list of replies. `requests` gathers all that has come."""

    def __init__(self, answer):
        self.answer, self.requests, self.client = answer, [], None
        self._socket = socket.socket(type=socket.SOCK_DGRAM)
        self._socket.bind(("127.0.0.1", 0))
        self.address = self._socket.getsockname()
        self.port, self.close = self.address[1], self._socket.close

    def serve(self, wait_s=0):
        """Answers one request, if one has come."""
        self._socket.settimeout(wait_s)
        try:
            request, self.client = self._socket.recvfrom(2000)
        except (BlockingIOError, TimeoutError):
            return
        self.requests.append(request)
        for reply in self.answer(request):
            self._socket.sendto(reply, self.client)

    def exchange(self, request):
        """Its reply to `request`, by way of loopback. That joins it to a virtual board's air."""
        with socket.socket(type=socket.SOCK_DGRAM) as client:
            client.bind(("127.0.0.1", 0))
            client.settimeout(5)
            client.sendto(request, self.address)
            self.serve(5)
            return client.recv(2000)
