"""Private. A WebSocket that takes changes, and tells its client of everyone's."""

import json

from microdot import Response
from microdot.websocket import WebSocketError, websocket_upgrade

from .._base.clock import WRAP, ticks_ms
from ._http import MOST_CONNECTIONS, Until
from ._text import read_object

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_PING_MS = 20_000
_PATIENCE_MS = 45_000
_GAP_MS = 100  # Changes that come closer than this are told as one.


async def converse(request: "Any", server: "Any", lamp: "Any", read: "Any", write: "Any") -> "Any":
    """Sends what `read()` gives, at once and after each change. Each message goes to `write`."""
    connection = request.sock[0]
    if sum(each.patience_ms is not None for each in server.connections) >= MOST_CONNECTIONS - 1:
        return "the lamp has no WebSocket to spare", 503
    connection.patience_ms = _PATIENCE_MS
    socket = await websocket_upgrade(request)
    request.headers.clear()  # They would take 1 KB for as long as the client stays.
    teller = _Teller(socket, connection, lamp, read)
    connection.start(teller.run())
    try:
        while True:
            message = await socket.receive()
            try:
                write(read_object(message))
            except (ValueError, TypeError, MemoryError) as error:
                await socket.send(json.dumps({"error": str(error)[:200]}))
            teller.revision = -1  # Even a message that changes nothing is answered.
    except (WebSocketError, ValueError):  # The second is for text that is not UTF-8.
        await socket.close()
    return Response.already_handled


class _Teller:
    """Sends the state whenever the lamp's revision is not `revision`.

    A ping follows each message, and the next waits until the client has been heard. So one that
    has gone ties up a single message's worth of the board's network buffers.
    """

    def __init__(self, socket: "Any", connection: "Any", lamp: "Any", read: "Any") -> None:
        self._socket, self._connection, self._lamp, self._read = socket, connection, lamp, read
        self.revision = self._arrivals = -1
        self._told_ms = ticks_ms() - _GAP_MS

    async def run(self) -> None:
        socket = self._socket
        while True:
            await Until(self._is_due)
            self._told_ms, self._arrivals = ticks_ms(), self._connection.arrivals
            if self.revision != self._lamp.revision:
                self.revision = self._lamp.revision
                await socket.send(json.dumps(self._read()))
            await socket.send(b"", socket.PING)

    def _is_due(self) -> bool:
        if self._connection.arrivals == self._arrivals or self._socket.closed:
            return False
        wait_ms = _PING_MS if self.revision == self._lamp.revision else _GAP_MS
        return ticks_ms() - self._told_ms & WRAP >= wait_ms
