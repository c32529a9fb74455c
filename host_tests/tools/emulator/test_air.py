"""The network in memory, with no firmware: the test plays the board, a frame at a time.

Layouts and numbers are those of the RFCs. test_pico_w.py puts the real lwIP in the board's place.
"""

import random
import socket
import struct
from unittest import mock

import pytest
from hypothesis import given
from hypothesis import strategies as st

pytest.importorskip("rp2040py", reason="the 'emulate' extra is not installed")

from rp2040py.external.cyw43 import net

from sk6812_tools.emulator.air import AccessPoint, Air, Lan, Refusal

MAC, ADDRESS, ROUTER, OUTSIDE = b"\2\0\0\0\0\x28", "192.0.2.40", "192.0.2.1", "203.0.113.7"
FIN, SYN, RST, ACK = 1, 2, 4, 16
WRAP = 1 << 32
ip = socket.inet_aton


class Station:
    """A board that has joined. `on_segment` may answer each TCP segment that reaches it."""

    def __init__(self):
        self.lan = Lan()
        self.air = Air(self.lan, self.step)
        self.lan.join(b"home", b"secret")
        self.frames, self.segments, self.now_ms = [], [], 0
        self.on_segment = lambda segment: None

    def step(self):
        self.now_ms += 1
        for frame in self.lan.tick():
            self.frames.append(frame)
            if frame[12:14] == b"\x08\x00" and frame[23] == 6:
                self.segments.append(net.parse_tcp(frame[34:]))
                self.on_segment(self.segments[-1])

    def run_ms(self, duration_ms):
        for _ in range(duration_ms):
            self.step()

    def replies(self):
        self.step()
        frames, self.frames = self.frames, []
        return frames

    def send(self, kind, payload):
        self.lan.hear(bytes(6) + MAC + struct.pack(">H", kind) + payload)

    def send_udp(self, address, port, data, own_port=5000):
        datagram = net.pack_udp(ip(ADDRESS), ip(address), own_port, port, data)
        self.send(0x800, net.pack_ipv4(ip(ADDRESS), ip(address), 17, datagram))

    def send_tcp(self, ports, seq, ack, flags, data=b"", window=1000, mss=None):
        ends = ip(ADDRESS), ip(ROUTER)
        segment = net.pack_tcp(*ends, *ports, seq, ack, flags, window, data, mss=mss)
        self.send(0x800, net.pack_ipv4(*ends, 6, segment))


class Sink:
    """A server on `station` that takes bytes in order, and loses the segments that `loses` says."""

    def __init__(self, station, window=1000, mss=100, loses=lambda: False):
        self.station, self.window, self.mss, self.loses = station, window, mss, loses
        self.data, self.closed, self.largest = b"", False, 0
        self.seq = WRAP - 2  # So its numbers wrap within its first bytes.
        station.on_segment = self.hear

    def hear(self, segment):
        if self.loses():
            return
        self.ports = segment.dst_port, segment.src_port
        self.largest = max(self.largest, len(segment.payload))
        if segment.flags & SYN:
            self.expected = segment.seq + 1
            self.send(SYN, offset=-1)
        elif segment.payload or segment.flags & FIN:
            if segment.seq == self.expected % WRAP and self.window:
                assert len(segment.payload) <= self.window
                self.data += segment.payload
                self.closed = bool(segment.flags & FIN)
                self.expected += len(segment.payload) + self.closed
            self.send()

    def send(self, flags=0, data=b"", offset=0):
        if not self.loses():
            numbers = self.seq + offset, self.expected
            self.station.send_tcp(self.ports, *numbers, flags | ACK, data, self.window, self.mss)


@pytest.fixture(autouse=True)
def no_sockets(monkeypatch):
    for name in ("socket", "getaddrinfo", "gethostbyname"):
        monkeypatch.setattr(socket, name, mock.Mock(side_effect=AssertionError(name)))


@pytest.fixture
def station():
    return Station()


# The access point


@pytest.mark.parametrize(
    ("point", "refusal"),
    [
        (AccessPoint(), None),
        (AccessPoint("café", "secret"), None),
        (AccessPoint("Café", "secret"), Refusal.NO_NETWORK),
        (AccessPoint(on=False), Refusal.NO_NETWORK),
        (AccessPoint("café", "secret "), Refusal.WRONG_PASSWORD),
        (AccessPoint(password=""), Refusal.WRONG_PASSWORD),
    ],
)
def test_the_access_point_checks_what_it_is_given(point, refusal):
    assert point.refusal("café".encode(), b"secret") is refusal


@pytest.mark.parametrize("change", [{"on": False}, {"name": "other"}, {"password": "other"}])
def test_a_board_that_is_thrown_off_neither_hears_nor_is_heard(station, change):
    station.air.send_udp(7, b"on its way")
    vars(station.air.access_point).update(change)
    assert (station.replies(), station.air.joined) == ([], False)
    station.air.send_udp(7, b"late")
    station.send_udp(ROUTER, 7, b"late")
    assert (station.replies(), list(station.air.datagrams)) == ([], [])
    with pytest.raises(TimeoutError, match="port 80 in 10 ms; it has not joined"):
        station.air.connect(80, timeout_ms=10)


# NTP


def test_ntp_is_answered_only_once_a_time_is_served(station):
    request = b"\x1b" + bytes(39) + b"my stamp"
    station.send_udp(OUTSIDE, 123, request)
    assert station.replies() == []
    station.air.serve_time(lambda: 1.5, "time.test")
    station.send_udp(OUTSIDE, 123, request)
    [frame] = station.replies()
    reply = frame[42:]
    assert (frame[26:30], reply[0], reply[24:32]) == (ip(OUTSIDE), 0x1C, b"my stamp")
    assert struct.unpack(">II", reply[40:48]) == (2_208_988_801, 1 << 31)
    assert station.air.names == {"time.test": ROUTER}


# ARP, DHCP and DNS


def arp(operation, sender_mac, sender, target_mac, target):
    start = struct.pack(">HHBBH", 1, 0x800, 6, 4, operation)
    return start + sender_mac + ip(sender) + target_mac + ip(target)


def test_arp_finds_any_neighbor_and_tells_the_boards_own_address(station):
    station.send(0x806, arp(1, MAC, "192.0.2.77", bytes(6), "192.0.2.9"))
    (reply,) = station.replies()
    assert reply[:6] == MAC and reply[14:] == arp(2, reply[6:12], "192.0.2.9", MAC, "192.0.2.77")
    assert station.air.board_address == "192.0.2.77"


@pytest.mark.parametrize("sender", ["0.0.0.0", ADDRESS], ids=["probe", "announcement"])
def test_nobody_else_claims_the_boards_address(station, sender):
    station.send(0x806, arp(1, MAC, sender, bytes(6), ADDRESS))
    assert (station.replies(), station.air.board_address) == ([], ADDRESS)


def dhcp(kind):
    fixed = (b"\1\1\6\0" + b"XID!").ljust(28, b"\0") + MAC
    return fixed.ljust(236, b"\0") + bytes((99, 130, 83, 99, 53, 1, kind, 255))


@pytest.mark.parametrize(("asked", "answered"), [(1, 2), (3, 5)], ids=["offer", "grant"])
def test_dhcp_leases_one_address(station, asked, answered):
    station.send_udp(ROUTER, 67, dhcp(asked), own_port=68)
    (frame,) = station.replies()
    ports, reply = frame[34:38], frame[42:]
    assert (ports, reply[0], reply[4:8], reply[16:20]) == (b"\0\x43\0\x44", 2, b"XID!", ip(ADDRESS))
    assert bytes((53, 1, answered)) in reply[240:] and b"\3\4" + ip(ROUTER) in reply[240:]
    assert not station.air.datagrams


@pytest.mark.parametrize(
    ("name", "kind", "code", "addresses"),
    [
        (b"\4LAMP\7example", 1, 0, [OUTSIDE]),
        (b"\4lamp\7example", 28, 0, []),
        (b"\4desk\7example", 1, 3, []),
    ],
    ids=["known", "IPv6", "unknown"],
)
def test_dns_knows_only_the_names_that_it_is_given(station, name, kind, code, addresses):
    station.air.names["Lamp.example"] = OUTSIDE
    question = name + struct.pack(">BHH", 0, kind, 1)
    station.send_udp(ROUTER, 53, b"id\1\0\0\1" + bytes(6) + question)
    reply = station.replies()[0][42:]
    assert reply[:8] == b"id\x81" + bytes((0x80 | code, 0, 1, 0, len(addresses)))
    echo, records = reply[12:].partition(question)[1:]
    assert (echo, records[12:]) == (question, b"".join(map(ip, addresses)))


@given(st.sampled_from([0x800, 0x806]), st.sampled_from([53, 67]), st.binary(max_size=300))
def test_a_malformed_frame_leaves_the_network_working(kind, port, junk):
    station = Station()
    station.lan.hear(junk)
    station.send(kind, junk)
    station.send_udp(ROUTER, port, junk)
    station.send(0x800, net.pack_ipv4(ip(ADDRESS), ip(ROUTER), 6, junk))
    station.send_udp(ROUTER, 7, b"still here")
    assert station.air.receive_udp(7).data == b"still here"


# UDP


def test_a_datagram_reaches_the_board_from_any_address(station):
    station.air.send_udp(4048, bytes(1472), sender=OUTSIDE)
    (frame,) = station.replies()
    assert (len(frame), frame[:6], frame[26:34]) == (1514, MAC, ip(OUTSIDE) + ip(ADDRESS))
    assert struct.unpack_from(">HHH", frame, 34) == (49152, 4048, 1480)


def test_the_boards_datagrams_are_kept_until_they_are_received(station):
    for port, data in ((7, b"a"), (9, b"b"), (7, b"c")):
        station.send_udp(OUTSIDE, port, data)
    assert station.air.receive_udp(9) == (b"b", OUTSIDE, 9, 5000)
    assert [station.air.receive_udp().data for _ in range(2)] == [b"a", b"c"]
    with pytest.raises(TimeoutError, match="no datagram to port 7 in 30 ms"):
        station.air.receive_udp(7, timeout_ms=30)
    assert station.now_ms == 30


def test_only_the_last_thousand_are_kept(station):
    for number in range(1002):
        station.send_udp(ROUTER, 7, b"%d" % number)
    assert (len(station.air.datagrams), station.air.receive_udp().data) == (1000, b"2")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda air: air.send_udp(7, bytes(1473)), "1473 bytes exceed a datagram's 1472"),
        (lambda air: air.send_udp(65536, b""), "no port 65536"),
        (lambda air: air.send_udp(7, b"", sender="lamp.example"), "lamp.example"),
        (lambda air: air.connect(0), "no port 0"),
        (lambda air: air.accept(-1), "no port -1"),
    ],
)
def test_bad_arguments_are_named(station, call, message):
    with pytest.raises(ValueError, match=message):
        call(station.air)
    assert station.replies() == []


# TCP


@pytest.mark.parametrize("seed", range(20))
def test_every_byte_arrives_in_order_over_a_lossy_link(station, seed):
    source = random.Random(seed)
    window, mss = source.randrange(1, 900), source.randrange(50, 500)
    sink = Sink(station, window, mss, loses=lambda: source.random() < 0.15)
    data = source.randbytes(source.randrange(10 * window))
    connection = station.air.connect(80)
    connection.send(data)
    connection.close()
    while not sink.closed and station.now_ms < 100_000:
        station.step()
    assert (sink.data, sink.closed) == (data, True) and sink.largest <= mss


def test_a_closed_window_is_probed_until_it_opens(station):
    sink = Sink(station, window=0)
    station.air.connect(80).send(b"waiting")
    station.run_ms(1000)
    assert (sink.data, sink.largest) == (b"", 1) and len(station.segments) < 10
    sink.window = 100  # It does not say so.
    station.run_ms(1000)
    assert sink.data == b"waiting"


def test_early_and_repeated_bytes_are_read_once_and_in_order(station):
    sink, connection = Sink(station), station.air.connect(80)
    for offset, data in ((4, b"efgh"), (0, b"abcd"), (0, b"abcd"), (2, b"cdefgh")):
        sink.send(data=data, offset=offset)
    sink.send(FIN, offset=8)
    assert connection.read() == b"abcdefgh"
    station.step()
    assert station.segments[-1].ack == (sink.seq + 9) % WRAP


def test_a_read_takes_what_it_asks_for_and_a_timeout_loses_nothing(station):
    sink, connection = Sink(station), station.air.connect(80)
    sink.send(data=b"HTTP\r\n\r\nbody")
    assert (connection.read_until(b"\r\n\r\n"), connection.read(1)) == (b"HTTP\r\n\r\n", b"b")
    with pytest.raises(TimeoutError, match=r"in 20 ms.*b'ody'"):
        connection.read(4, timeout_ms=20)
    with pytest.raises(ValueError, match="cannot read -1 bytes"):
        connection.read(-1)
    sink.send(FIN, offset=12)
    assert (connection.read_until(b"\n"), connection.read(4)) == (b"ody", b"")


def test_a_reset_by_the_board_is_raised(station):
    sink, connection = Sink(station), station.air.connect(80)
    sink.send(RST)
    with pytest.raises(ConnectionResetError):
        connection.read()
    with pytest.raises(BrokenPipeError):
        connection.send(b"more")


def test_abort_resets_at_the_number_that_the_board_expects(station):
    sink, connection = Sink(station), station.air.connect(80)
    connection.send(b"abc")
    connection.abort()
    station.run_ms(1000)
    assert station.segments[-2].flags & RST and station.segments[-2].seq == sink.expected


def call(station, ports):
    """Has the board begin a connection, and returns the answer."""
    station.send_tcp(ports, 1000, 0, SYN)
    station.step()
    return station.segments[-1]


def test_the_board_is_refused_where_nobody_listens(station):
    answer = call(station, (5000, 1883))
    assert (answer.flags, answer.ack) == (RST | ACK, 1001)
    with pytest.raises(TimeoutError, match="did not connect to port 1883"):
        station.air.accept(1883, timeout_ms=10)


def test_a_board_that_restarts_connects_again_from_the_same_port(station):
    station.air.listen(1883)
    connections = []
    for greeting in (b"first", b"again"):
        answer = call(station, (5000, 1883))
        assert (answer.flags, answer.ack, answer.mss) == (SYN | ACK, 1001, 1460)
        station.send_tcp((5000, 1883), 1001, answer.seq + 1, ACK, greeting)
        connections.append(station.air.accept(1883))
        assert connections[-1].read(5) == greeting
    with pytest.raises(ConnectionResetError):
        connections[0].read()
