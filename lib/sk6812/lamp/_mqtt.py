"""Private. An MQTT 3.1.1 client that never waits. The numbers in brackets are the standard's."""

import errno
import select

from .._base.clock import WRAP, ticks_ms
from .._platform import const
from ..stream._sockets import socket_address
from ._tcp import Link

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

PASSWORD_FILE = "sk6812_mqtt.txt"

# The first byte of each kind of packet [2.2].
_CONNECT = const(0x10)
_CONNACK = const(0x20)
_PUBLISH = const(0x30)
_PUBACK = const(0x40)
_SUBSCRIBE = const(0x82)
_SUBACK = const(0x90)
_PINGREQ = const(0xC0)
_PINGRESP = const(0xD0)
# Flags in that byte [3.3.1], and those of a connection [3.1.2.3].
_RETAIN = const(0x01)
_AT_LEAST_ONCE = const(0x02)
_CLEAN_WITH_RETAINED_WILL = const(0x26)
_HAS_LOGIN = const(0xC0)
_PACKET_ID = b"\0\x01"  # Only one packet is ever unanswered, so one number will do.

_KEEP_ALIVE_S = const(30)
_PING_MS = const(15_000)
_ANSWER_MS = const(10_000)
_FIRST_RETRY_MS = const(1000)
_LAST_RETRY_MS = const(30_000)
_LARGEST = const(1024)  # A longer packet is skipped.


def _field(data: bytes) -> bytes:
    return len(data).to_bytes(2, "big") + data


def header(kind: int, size: int) -> bytes:
    """The body's `size` is written seven bits at a time, the lowest first [2.2.3]."""
    head = [kind]
    while size > 127:
        head.append(size & 127 | 128)
        size >>= 7
    return bytes(head + [size])


def measure(data: bytes) -> "tuple[int, int] | None":
    """Where the body of the packet that `data` begins with starts and ends, if that can be told."""
    size = 0
    for at in range(1, min(len(data), 5)):
        size |= (data[at] & 127) << 7 * (at - 1)
        if data[at] < 128:
            return at + 1, at + 1 + size
    if len(data) >= 5:
        raise OSError("it does not speak MQTT")
    return None


class Client:
    """Stays connected to the broker. Once gone, it has the topic `will` say "offline".

    `listener` hears of `connected()` and of each `received(topic, payload, is_retained)`. It may
    `publish` or `subscribe` once while `is_ready`, which then waits for the broker's answer. So a
    slow broker makes nothing pile up.
    """

    def __init__(
        self, sockets: "Any", settings: "dict[str, Any]", name: str, will: str, listener: "Any"
    ) -> None:
        self._sockets, self._settings, self._listener = sockets, settings, listener
        self._name, self._will = name, will
        self._link: "Any" = None
        self._connecting: "Any" = None  # Tells when the socket has connected.
        self._awaited = 0  # The kind of packet that the broker owes.
        self._skip = 0  # What is left of a packet that is too long.
        self._since_ms, self._retry_ms = ticks_ms(), 0  # Since the last request or failure.

    @property
    def is_ready(self) -> bool:
        return self._link is not None and not self._awaited

    def publish(self, topic: str, *parts: bytes) -> None:
        """The message is made of `parts`. The broker retains it."""
        kind = _PUBLISH | _AT_LEAST_ONCE | _RETAIN
        self._ask(kind, _PUBACK, _field(topic.encode()), _PACKET_ID, *parts)

    def subscribe(self, *topics: str) -> None:
        filters = b"".join(_field(topic.encode()) + b"\0" for topic in topics)
        self._ask(_SUBSCRIBE, _SUBACK, _PACKET_ID, filters)

    def close(self) -> None:
        if self._link:
            self._link.close()
        self._link = self._connecting = None

    def poll(self) -> bool:
        """True if it has more to do at once."""
        waited_ms = ticks_ms() - self._since_ms & WRAP
        try:
            if self._link:
                return self._exchange(waited_ms)
            if waited_ms >= self._retry_ms:
                self._connect()
        except OSError as error:
            self.close()
            if not self._retry_ms:
                print(f"no MQTT broker at {self._settings['mqtt'][0]} ({error}); trying on")
            self._since_ms = ticks_ms()
            self._retry_ms = min(max(2 * self._retry_ms, _FIRST_RETRY_MS), _LAST_RETRY_MS)
        return False

    def _connect(self) -> None:
        sockets, user = self._sockets, self._settings.get("mqtt_user")
        flags = _CLEAN_WITH_RETAINED_WILL
        fields = [self._name.encode(), self._will.encode(), b"offline"]
        if user:
            with open(PASSWORD_FILE, "rb") as file:  # Each time, so that no object keeps it.
                fields += user.encode(), file.read(256)
            flags |= _HAS_LOGIN
        socket = sockets.socket(sockets.AF_INET, sockets.SOCK_STREAM)
        self._link, self._skip = Link(socket), 0
        try:
            socket.connect(socket_address(sockets, *self._settings["mqtt"]))
        except OSError as error:
            if error.args[0] != errno.EINPROGRESS:
                raise
        self._connecting = select.poll()
        self._connecting.register(socket, select.POLLOUT)
        head = _field(b"MQTT") + bytes((4, flags, 0, _KEEP_ALIVE_S))
        self._ask(_CONNECT, _CONNACK, head, *map(_field, fields))

    def _ask(self, kind: int, answer: int, *parts: bytes) -> None:
        self._link.put(header(kind, sum(map(len, parts))), *parts)
        self._awaited, self._since_ms = answer, ticks_ms()

    def _exchange(self, waited_ms: int) -> bool:
        link = self._link
        if self._awaited and waited_ms >= _ANSWER_MS:
            raise OSError("no answer")
        if self._connecting and not self._connecting.poll(0):
            return False
        self._connecting = None
        if waited_ms >= _PING_MS:
            self._ask(_PINGREQ, _PINGRESP)
        return link.send() | (self._take_packet() or link.receive())

    def _take_packet(self) -> bool:
        """True if there was a whole packet in the inbox, or some of one to skip."""
        link = self._link
        if self._skip and link.inbox:
            self._skip -= len(link.take(self._skip))
            return True
        bounds = measure(link.inbox) if link.inbox else None
        if not bounds:
            return False
        start, end = bounds
        if end > _LARGEST:
            self._skip = end
        elif end <= len(link.inbox):
            data = link.take(end)
            self._handle(data[0], data[start:])
        else:
            return False
        return True

    def _handle(self, kind: int, body: bytes) -> None:
        if kind & ~_RETAIN == _PUBLISH:  # As it was subscribed to, it needs no answer.
            end = 2 + int.from_bytes(body[:2], "big")
            self._listener.received(body[2:end], body[end:], bool(kind & _RETAIN))
            return
        if kind != self._awaited or not kind:
            raise OSError("it does not speak MQTT")
        if kind == _CONNACK and body[1:] != b"\0":  # Codes 4 and 5 are for the login [3.2.2.3].
            is_login = body[1:] in (b"\x04", b"\x05")
            raise OSError("it refused " + ("mqtt_user or its password" if is_login else "us"))
        self._awaited = 0
        if kind == _CONNACK:
            self._retry_ms = 0
            self._listener.connected()
