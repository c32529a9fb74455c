"""A lamp on a simulated board in this process, and clients for it on loopback.

Nothing runs by itself: the lamp takes its steps while a test waits, on the board's own clock.
"""

import json
import socket
import struct
from dataclasses import dataclass

import pytest

from sk6812_tools.sim.clock import Clock
from sk6812_tools.sim.testing import Bench

RGB = 'strips.desk = { pin = 2, count = 4, variant = "SK6812" }'
RGBW = 'strips.desk = { pin = 2, count = 4, variant = "SK6812RGBW" }'
HALVES = f"""{RGB}
layouts.left = {{ kind = "segment", of = "desk", start = 0, count = 2 }}
layouts.right = {{ kind = "segment", of = "desk", start = 2, count = 2 }}
"""
BLACK, RED, GREEN, BLUE = (0, 0, 0), (255, 0, 0), (0, 255, 0), (0, 0, 255)
UPGRADE = {
    "Upgrade": "websocket",
    "Connection": "Upgrade",
    "Sec-WebSocket-Key": "dGhlIHNhbXBsZSBub25jZQ==",
    "Sec-WebSocket-Version": "13",
}


def states(lamp):
    return [lamp.state(zone) for zone in lamp.zones], lamp.presets, lamp.preset


def free_port(kind=socket.SOCK_STREAM):
    with socket.socket(type=kind) as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def frame(payload=b"", first=0x81):
    """A client's WebSocket frame, after RFC 6455, 5.2."""
    size, mask = len(payload), b"\x37\xfa\x21\x3d"
    length = bytes([128 | size]) if size < 126 else struct.pack(">BH", 254, size)
    return bytes([first]) + length + mask + bytes(b ^ mask[i % 4] for i, b in enumerate(payload))


def request_bytes(method, path, body=b"", **headers):
    """A header that is None is left out."""
    body = body if isinstance(body, bytes) else json.dumps(body).encode()
    headers = {"Host": "127.0.0.1", "Content-Length": len(body) or None} | headers
    lines = [f"{name}: {value}\r\n" for name, value in headers.items() if value is not None]
    return f"{method} {path} HTTP/1.1\r\n{''.join(lines)}\r\n".encode() + body


@dataclass
class Answer:
    status: int
    head: str
    body: bytes

    @classmethod
    def parse(cls, data):
        head, _, body = data.partition(b"\r\n\r\n")
        return cls(int(head.split()[1]), head.decode(), body)

    @property
    def json(self):
        return json.loads(self.body)


class Peer:
    """One end of a TCP connection with the lamp. `received` gathers what comes while it runs."""

    def __init__(self, rig, connection):
        self._rig, self._socket = rig, connection
        connection.setblocking(False)
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.received, self._has_ended = bytearray(), False
        self.send, self.close = connection.sendall, connection.close
        rig.closers.append(self.close)

    @property
    def has_ended(self):
        self.gather()
        return self._has_ended

    def gather(self):
        # The lamp's next write waits for this end's ACK. Linux would hold that back for 40 ms of
        # real time, which can be seconds on the rig's clock.
        if hasattr(socket, "TCP_QUICKACK"):
            self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_QUICKACK, 1)
        try:
            while data := self._socket.recv(65536):
                self.received += data
            self._has_ended = True
        except BlockingIOError:
            pass
        except ConnectionError:
            self._has_ended = True
        return self.received

    def take(self, size):
        self._rig.until(lambda: len(self.gather()) >= size)
        taken = bytes(self.received[:size])
        del self.received[:size]
        return taken

    def answer(self):
        self._rig.until(lambda: self.has_ended)
        self.close()
        return Answer.parse(bytes(self.received))

    def next_frame(self):
        first, size = self.take(2)
        return first, self.take(int.from_bytes(self.take(2)) if size == 126 else size)

    def next_message(self):
        """The next text on a WebSocket, as JSON. Pings before it are answered."""
        while (found := self.next_frame())[0] == 0x89:
            self.send(frame(found[1], 0x8A))
        assert found[0] == 0x81, found
        return json.loads(found[1])


class _VirtualClock(Clock):
    """A socket would put the clock on real time. On loopback, what is sent is there at once."""

    real_time = property(lambda self: False, lambda self, value: None)


class Rig:
    """`start` powers a board, and each later call does so again with the same drive."""

    def __init__(self, bench, folder):
        self._bench, self.folder, self.closers = bench, folder, []
        self.drive = folder / "drive"
        self.port, self.ddp_port = free_port(), free_port(socket.SOCK_DGRAM)

    def start(self, strips=RGB, keys="", *, board="pico", warm_ms=700, **options):
        """`keys` are those of [lamp]. On a board with a radio, it is serving on return."""
        profile = self.folder / "profile.toml"
        ports = f"port = {self.port}\nddp_port = {self.ddp_port}"
        profile.write_text(f'board = "{board}"\n{strips}\n[lamp]\n{ports}\n{keys}', "utf-8")
        options = {"cpu": "instant", "drive": self.drive} | options
        self.run = self._bench.start(profile=profile, **options)
        self.run.sim.clock.__class__ = _VirtualClock
        self.run.sim.exec("from sk6812.lamp import open_lamp\nlamp = open_lamp()")
        self.lamp = self.run.globals["lamp"]
        self.wait(warm_ms + 600 * (board != "pico"))
        return self.lamp

    def serve(self, strips=RGB, keys="", **options):
        return self.start(strips, keys, board="pico-w", **options)

    @property
    def now_ms(self):
        return self.run.sim.now_ns / 1e6

    @property
    def pixels(self):
        """What the LEDs show, once any fade of the usual length is over."""
        self.wait(600)
        return self.run.frames[-1]

    def step(self):
        self.run.sim.run_ms(self.lamp.step() or 0.5)

    def wait(self, duration_ms):
        end_ms = self.now_ms + duration_ms
        while self.now_ms < end_ms:
            self.step()

    def until(self, condition, within_ms=3000):
        end_ms = self.now_ms + within_ms
        while not (result := condition()):
            assert self.now_ms < end_ms, "waited in vain"
            self.step()
        return result

    def connect(self, data=b"", source="127.0.0.1"):
        address = ("127.0.0.1", self.port)
        peer = Peer(self, socket.create_connection(address, 5, source_address=(source, 0)))
        peer.send(data)
        return peer

    def ask(self, method, path, body=b"", **headers):
        return self.connect(request_bytes(method, path, body, **headers)).answer()

    def get(self, path):
        answer = self.ask("GET", path)
        assert answer.status == 200, answer
        return answer.json

    def post(self, body, path="/json/state"):
        answer = self.ask("POST", path, body)
        assert answer.status == 200, answer
        return answer.json

    def open_websocket(self, path="/ws"):
        peer = self.connect(request_bytes("GET", path, **UPGRADE))
        self.until(lambda: b"\r\n\r\n" in peer.gather())
        peer.handshake = Answer.parse(peer.take(peer.received.index(b"\r\n\r\n") + 4))
        return peer

    def send_udp(self, data, source="127.0.0.1"):
        with socket.socket(type=socket.SOCK_DGRAM) as sender:
            sender.bind((source, 0))
            sender.sendto(data, ("127.0.0.1", self.ddp_port))


@pytest.fixture
def rig(tmp_path):
    with Bench(tmp_path) as bench:
        made = Rig(bench, tmp_path)
        yield made
        for close in made.closers:
            close()
