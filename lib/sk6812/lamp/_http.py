"""Private. Serves a Microdot app between frames, within limits that no client can stretch.

Microdot's handlers are coroutines, which read and write through a `Connection`. Its own server
would run them under asyncio, without any timeout. Here each runs only up to its next `await` in
one `poll`, so that a frame never waits for more than one step of one request.
"""

from .._base.clock import WRAP, ticks_ms
from ..stream._sockets import peer_address, socket_address
from ._tcp import PIECE, Link

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

MOST_CONNECTIONS = 4  # A Pico W has five, and MQTT may need one.
_LONGEST_HEAD = 4096
_MOST_HEADERS = 40
_REQUEST_MS = 5000  # For the whole of a request and its answer.
_CROWDED_REQUEST_MS = 1000  # The same, while every connection is taken.
_ACCEPT_MS = 20
_TOO_LARGE = b"HTTP/1.0 431 Request Header Fields Too Large\r\nContent-Length: 0\r\n\r\n"


class Until:
    """`await Until(condition)` goes on in a later step, once `condition()` is true."""

    def __init__(self, condition: "Callable[[], object]") -> None:
        self._condition = condition

    def __await__(self) -> "Any":
        yield self._condition

    __iter__ = __await__  # The name that MicroPython looks for.


def _at_once() -> bool:
    return True


NEXT_STEP = Until(_at_once)


class Connection(Link):
    """One client: the streams that Microdot expects, and the coroutines that use them.

    `patience_ms` is None during a request. A WebSocket sets it to how long its client may be
    silent. `gap_ms` is the least time between two pieces of what is sent.
    """

    def __init__(self, socket: "Any", peer: str, app: "Any") -> None:
        super().__init__(socket)
        self._peer = peer
        self.opened_ms = self.heard_ms = self._sent_ms = ticks_ms()
        self.patience_ms: "int | None" = None
        self.gap_ms = 0
        self.arrivals = 0  # How often something has come.
        self._tasks: "list[tuple[Any, Any]]" = []  # Each coroutine, and what it waits for.
        self.start(self._serve(app))

    def start(self, coroutine: "Any") -> None:
        """Runs `coroutine` beside the others. The connection ends when the first of them does."""
        self._tasks.append((coroutine, _at_once))

    def step(self, now_ms: int) -> bool:
        """Does one thing, if there is any to do. Raises StopIteration or OSError at the end."""
        if len(self.outbox) < PIECE:  # Otherwise no more is made until the client takes some.
            for task in self._tasks:
                coroutine, condition = task
                if condition():
                    self._tasks.remove(task)
                    self._tasks.append((coroutine, coroutine.send(None)))
                    return True
        if now_ms - self._sent_ms & WRAP < self.gap_ms or not self.send():
            return False
        self._sent_ms = now_ms
        return True

    def is_overdue(self, now_ms: int, request_ms: int) -> bool:
        if self.patience_ms is None:
            return now_ms - self.opened_ms & WRAP > request_ms
        return now_ms - self.heard_ms & WRAP > self.patience_ms

    async def _serve(self, app: "Any") -> None:
        while not (b"\n\r\n" in self.inbox or b"\n\n" in self.inbox):
            if len(self.inbox) > _LONGEST_HEAD:
                break
            await self._more()
        head = self.inbox.split(b"\n\r\n", 1)[0].split(b"\n\n", 1)[0]
        is_too_large = len(head) > _LONGEST_HEAD or head.count(b"\n") > _MOST_HEADERS
        del head
        if is_too_large:
            await self.awrite(_TOO_LARGE)
            await self.aclose()
        else:
            await app.handle_request(self, self)

    async def _more(self) -> None:
        await Until(self.receive)
        self.heard_ms, self.arrivals = ticks_ms(), self.arrivals + 1

    # What follows is the interface of asyncio's streams, as far as Microdot uses it.

    async def readline(self) -> bytes:
        await NEXT_STEP
        return self.take(self.inbox.find(b"\n") + 1)  # The whole head is there.

    async def readexactly(self, size: int) -> bytes:
        await NEXT_STEP
        while len(self.inbox) < size:
            await self._more()
        return self.take(max(size, 0))

    read = readexactly  # Microdot takes a short read for the end of a WebSocket.

    async def awrite(self, data: bytes) -> None:
        self.outbox += bytes(data)
        await NEXT_STEP

    async def aclose(self) -> None:
        await Until(lambda: not self.outbox)
        while self.receive():  # To close with bytes unread could cost the client its answer.
            self.inbox = b""
            await NEXT_STEP

    def get_extra_info(self, name: str) -> "tuple[str, int]":
        return self._peer, 0


class Server:
    """A service that listens on `port`, and has `app` answer. `connections` are the open ones."""

    def __init__(self, app: "Any", port: int) -> None:
        self._app, self._port = app, port
        self._listener: "Any" = None
        self._looked_ms = 0
        self.connections: "list[Connection]" = []

    def open(self, network: "Any") -> None:
        sockets = self._sockets = network.sockets
        listener = sockets.socket(sockets.AF_INET, sockets.SOCK_STREAM)
        try:
            listener.setsockopt(sockets.SOL_SOCKET, sockets.SO_REUSEADDR, 1)
            listener.bind(socket_address(sockets, network.bind, self._port))
            listener.listen(MOST_CONNECTIONS)
        except OSError as error:
            listener.close()
            raise OSError(f"cannot listen on port {self._port} ({error}); stop what uses it")
        listener.setblocking(False)
        self._listener, self._gate = listener, network.gate
        print(f"serving http://{network.address}" + f":{self._port}" * (self._port != 80))

    def close(self) -> None:
        while self.connections:
            self.connections.pop().close()
        if self._listener:
            self._listener.close()
        self._listener = None

    def poll(self, now_ms: int) -> bool:
        connections = self.connections
        is_crowded = len(connections) >= MOST_CONNECTIONS
        if self._listener and not is_crowded and now_ms - self._looked_ms & WRAP >= _ACCEPT_MS:
            if self._accept():
                return True
            self._looked_ms = now_ms
        for connection in connections:
            if connection.is_overdue(now_ms, _CROWDED_REQUEST_MS if is_crowded else _REQUEST_MS):
                return self._drop(connection)
        for connection in connections:
            try:
                if connection.step(now_ms):
                    connections.remove(connection)  # To the back of the line.
                    connections.append(connection)
                    return True
            except (StopIteration, OSError):
                return self._drop(connection)
            except Exception:
                self._drop(connection)
                raise
        return False

    def _accept(self) -> bool:
        try:
            socket, peer = self._listener.accept()
        except OSError:
            return False
        address = peer_address(self._sockets, peer)
        if self._gate.admits(address):
            self.connections.append(Connection(socket, address, self._app))
        else:
            socket.close()
        return True

    def _drop(self, connection: Connection) -> bool:
        self.connections.remove(connection)
        connection.close()
        return True
