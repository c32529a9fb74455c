"""Private. A WebSocket that takes changes, and tells its client of everyone's.

Microdot has one too, but it keeps each client's whole request in the heap, and it hides the pongs
that show a client to be keeping up. The numbers in brackets are sections of RFC 6455.
"""

import binascii
import hashlib

from .._base.clock import WRAP, ticks_ms
from .._platform import const
from ._text import explain, json_parts, read_object

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# A frame's first byte is its kind, and a flag for the last frame of a message [5.2].
_LAST = const(0x80)
_TEXT = const(0x81)
_CLOSE = const(0x88)
_PING = const(0x89)
_PONG = const(0x8A)
_MASKED = const(0x80)
_TWO_BYTE_SIZE = const(126)
# Reasons to close [7.4.1].
_NORMAL = const(1000)
_PROTOCOL_ERROR = const(1002)
_TOO_BIG = const(1009)

_LONGEST_MESSAGE = const(1024)
_GAP_MS = const(100)  # Changes that come closer than this are told as one.
_PING_MS = const(20_000)
_PONG_MS = const(25_000)


def handshake(headers: "Any") -> "bytes | None":
    """The answer that opens a WebSocket, or None if the `headers` ask for none [4.2.2]."""
    key = headers.get("Sec-WebSocket-Key")
    if not key or headers.get("Upgrade", "").lower() != "websocket":
        return None
    text = key.encode() + b"258EAFA5-E914-47DA-95CA-C5AB0DC85B11"
    digest = hashlib.sha1(text) if hasattr(hashlib, "sha1") else hashlib.new("sha1", text)
    return (
        b"HTTP/1.1 101 Switching Protocols\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n"
        + b"Sec-WebSocket-Accept: "
        + binascii.b2a_base64(digest.digest()).strip()
        + b"\r\n\r\n"
    )


class WebSocket:
    """A client of the server. It is sent `read()` after each change, and its messages are written.

    A ping follows each message, and the next waits for the pong. So a client that has gone ties up
    a single message's worth of the board's network buffers.
    """

    def __init__(self, link: "Any", lamp: "Any", read: "Any", write: "Any") -> None:
        self._link, self._lamp, self._read, self._write = link, lamp, read, write
        self.close = link.close
        self._revision = -1  # The lamp's, when the client was last told.
        self._told_ms = ticks_ms() - _GAP_MS
        self._awaits_pong = self._is_closing = False
        self._message = b""

    def is_overdue(self, now_ms: int, is_crowded: bool) -> bool:
        return now_ms - self._told_ms & WRAP > _PONG_MS

    def step(self, now_ms: int) -> bool:
        link = self._link
        if link.unsent:  # Nothing more is made until the client has taken this.
            return link.send()
        if self._is_closing:
            raise OSError("closed")
        return self._tell(now_ms) or (len(link.inbox) > 1 and self._take_frame()) or link.receive()

    def _tell(self, now_ms: int) -> bool:
        has_news = self._revision != self._lamp.revision
        wait_ms = _GAP_MS if has_news else _PING_MS
        if self._awaits_pong or now_ms - self._told_ms & WRAP < wait_ms:
            return False
        self._revision, self._told_ms, self._awaits_pong = self._lamp.revision, now_ms, True
        if has_news:
            self._send(_TEXT, *json_parts(self._read()))
        self._send(_PING)
        return True

    def _send(self, first: int, *parts: bytes) -> None:
        size = sum(map(len, parts))
        head = (first, size) if size < 126 else (first, _TWO_BYTE_SIZE, size >> 8, size & 255)
        self._link.put(bytes(head), *parts)

    def _end(self, reason: int) -> None:
        self._send(_CLOSE, reason.to_bytes(2, "big"))
        self._is_closing = True

    def _take_frame(self) -> bool:
        """True if the inbox held a whole frame, or the start of one that is refused."""
        data = self._link.inbox
        size, start = data[1] & ~_MASKED, 6  # The four bytes before `start` are the mask.
        if size == _TWO_BYTE_SIZE:
            size, start = int.from_bytes(data[2:4], "big"), 8
        if not data[1] & _MASKED:
            self._end(_PROTOCOL_ERROR)
        elif data[1] == 255 or len(self._message) + size > _LONGEST_MESSAGE:
            self._end(_TOO_BIG)
        elif len(data) < start + size:
            return False
        else:
            self._link.take(start + size)
            payload = bytes(data[start + i] ^ data[start - 4 + i % 4] for i in range(size))
            self._handle(data[0], payload)
        return True

    def _handle(self, first: int, payload: bytes) -> None:
        if first == _PONG:
            self._awaits_pong = False
        elif first == _PING:
            self._send(_PONG, payload)
        elif first & ~_LAST > 2:  # Neither text, bytes nor more of them.
            self._end(_NORMAL if first == _CLOSE else _PROTOCOL_ERROR)
        elif not first & _LAST:
            self._message += payload
        else:
            message, self._message = self._message + payload, b""
            try:
                self._write(read_object(message))
                self._revision = -1  # Even a message that changes nothing is answered.
            except (ValueError, TypeError, MemoryError) as error:
                self._send(_TEXT, *json_parts({"error": explain(error)}))
