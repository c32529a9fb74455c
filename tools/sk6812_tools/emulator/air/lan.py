"""All that lies beyond the board's radio, frame by frame. Every address leads here and ends."""

from collections import deque
from collections.abc import Callable
from functools import partial
from itertools import count
from typing import NamedTuple

from rp2040py.external.cyw43 import net  # Packs and parses, and does no I/O.

from ...router import DNS_PORT, ROUTER, answer_dns, answer_ntp
from . import services, tcp
from .access_point import AccessPoint, Refusal
from .services import ROUTER_MAC, dotted, packed
from .tcp import Stream

BOARD_MAC = bytes.fromhex("02 00 00 00 00 28")
CLIENT_PORTS = range(49152, 65536)  # RFC 6335's dynamic ports.

_KEPT_DATAGRAMS = 1000
_SEQ_STRIDE = 1 << 24  # From one connection's first sequence number to the next one's.


class Datagram(NamedTuple):
    """The `data` that the board sent to `address` and `port`, from its `board_port`."""

    data: bytes
    address: str
    port: int
    board_port: int


class _Path(NamedTuple):
    """What tells one TCP connection from another."""

    address: bytes
    port: int
    board_port: int


class Lan:
    """A radio calls `join`, `leave`, `hear` and `tick`, and delivers what `tick` returns."""

    def __init__(self) -> None:
        self.access_point = AccessPoint()
        self.board_address = services.LEASED
        self.names: dict[str, str] = {}
        self.clock_s: Callable[[], float] | None = None  # What NTP tells, if it is answered.
        self.datagrams: deque[Datagram] = deque(maxlen=_KEPT_DATAGRAMS)
        self.callers: dict[int, list[Stream]] = {}  # By the port that is listened on.
        self._credentials: tuple[bytes, bytes] | None = None
        self._frames: list[bytes] = []
        self._streams: dict[_Path, Stream] = {}
        self._serials = count(1)

    # The radio's side

    @property
    def joined(self) -> bool:
        return self._credentials is not None

    def join(self, name: bytes, password: bytes) -> Refusal | None:
        refusal = self.access_point.refusal(name, password)
        self._credentials = None if refusal else (name, password)
        return refusal

    def leave(self) -> None:
        self._credentials = None
        self._frames.clear()

    def tick(self) -> list[bytes]:
        """Due each millisecond. Returns the Ethernet frames that now reach the board."""
        if self._credentials and self.access_point.refusal(*self._credentials):
            self.leave()
        for path, stream in list(self._streams.items()):
            if stream.ended:
                del self._streams[path]
            else:
                stream.tick()
        frames, self._frames = self._frames, []
        return frames

    def hear(self, data: bytes) -> None:
        """Takes an Ethernet frame from the board. All but ARP, UDP and TCP is dropped."""
        frame = net.parse_ethernet(data)
        if not frame or not self.joined:
            return
        if frame.ethertype == net.ETHERTYPE_ARP and (request := net.parse_arp(frame.payload)):
            self._hear_arp(request)
        elif frame.ethertype == net.ETHERTYPE_IPV4 and (packet := net.parse_ipv4(frame.payload)):
            if packet.proto == net.IP_PROTO_UDP and (datagram := net.parse_udp(packet.payload)):
                self._hear_udp(packet.dst_ip, datagram)
            elif packet.proto == net.IP_PROTO_TCP and (segment := net.parse_tcp(packet.payload)):
                self._hear_tcp(packet.dst_ip, segment)

    # The other hosts' side

    def send_udp(self, address: bytes, port: int, board_port: int, data: bytes) -> None:
        datagram = net.pack_udp(address, packed(self.board_address), port, board_port, data)
        self._send_ip(address, net.IP_PROTO_UDP, datagram)

    def call(self, address: bytes, board_port: int) -> Stream:
        """Begins a TCP connection from `address` to the board."""
        port = CLIENT_PORTS[next(self._serials) % len(CLIENT_PORTS)]
        stream = self._add_stream(_Path(address, port, board_port))
        stream.open()
        return stream

    # Frames

    def _hear_arp(self, request: net.ArpPacket) -> None:
        if any(request.sender_ip):
            self.board_address = dotted(request.sender_ip)
        if reply := services.answer_arp(request):
            self._send_frame(net.ETHERTYPE_ARP, reply)

    def _hear_udp(self, address: bytes, datagram: net.UdpDatagram) -> None:
        data, port, board_port = datagram.payload, datagram.dst_port, datagram.src_port
        if port == services.DHCP_SERVER_PORT:
            self.board_address = services.LEASED
            address, reply = packed(ROUTER), services.answer_dhcp(data)
        else:
            self.datagrams.append(Datagram(data, dotted(address), port, board_port))
            reply = self._answer(data, port)
        if reply:
            self.send_udp(address, port, board_port, reply)

    def _answer(self, data: bytes, port: int) -> bytes | None:
        if port == DNS_PORT:
            return answer_dns(data, {name.lower(): at for name, at in self.names.items()}.get)
        return answer_ntp(data, self.clock_s()) if self.clock_s else None

    def _hear_tcp(self, address: bytes, segment: net.TcpSegment) -> None:
        path = _Path(address, segment.dst_port, segment.src_port)
        stream = self._streams.get(path)
        is_call = segment.flags & (net.TCP_SYN | net.TCP_ACK) == net.TCP_SYN
        if stream and is_call and stream.established:
            stream.was_reset = True  # The board has restarted, and uses the same port again.
        if stream and not stream.ended:
            stream.hear(segment)
        elif is_call and path.port in self.callers:
            stream = self._add_stream(path)
            self.callers[path.port].append(stream)
            stream.hear(segment)
        elif is_call:
            self._send_tcp(path, 0, segment.seq + 1, net.TCP_RST | net.TCP_ACK, b"")
        elif not segment.flags & net.TCP_RST:
            self._send_tcp(path, segment.ack, 0, net.TCP_RST, b"")

    def _add_stream(self, path: _Path) -> Stream:
        stream = Stream(partial(self._send_tcp, path), next(self._serials) * _SEQ_STRIDE)
        self._streams[path] = stream
        return stream

    def _send_tcp(self, path: _Path, seq: int, ack: int, flags: int, data: bytes) -> None:
        ends = path.address, packed(self.board_address), path.port, path.board_port
        size = tcp.LARGEST_SEGMENT if flags & net.TCP_SYN else None
        segment = net.pack_tcp(*ends, seq, ack, flags, tcp.WINDOW, data, mss=size)
        self._send_ip(path.address, net.IP_PROTO_TCP, segment)

    def _send_ip(self, address: bytes, protocol: int, payload: bytes) -> None:
        packet = net.pack_ipv4(address, packed(self.board_address), protocol, payload)
        self._send_frame(net.ETHERTYPE_IPV4, packet)

    def _send_frame(self, kind: int, payload: bytes) -> None:
        if self.joined:
            self._frames.append(net.pack_ethernet(BOARD_MAC, ROUTER_MAC, kind, payload))
