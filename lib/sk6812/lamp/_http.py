"""Private. Serves a Microdot app between frames, within limits that no client can stretch.

Microdot answers a request in a coroutine, which reads and writes through a `Connection`. Its own
server would run that under asyncio, without any timeout. Here one `poll` runs one coroutine up to
its next `await`, so that a frame never waits for more than one step of one request.
"""

from .._base.clock import WRAP, ticks_ms
from .._platform import const
from ..stream._sockets import peer_address, socket_address
from ._memory import collect
from ._tcp import PIECE, Link

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

MOST_CLIENTS = 4  # A Pico W has five connections, and MQTT may need one.
_LONGEST_HEAD = const(2048)
_MOST_HEADERS = const(40)
_MOST_DISCARDED_PIECES = const(16)
_REQUEST_MS = const(5000)  # For the whole of a request and its answer.
_CROWDED_MS = const(1000)  # For a request to arrive, while no other client can be let in.
_ACCEPT_MS = const(20)
_TOO_LARGE = b"HTTP/1.0 431 Too Large\r\n\r\n"


class _Until:
    """`await _Until(condition)` goes on in a later step, once `condition()` is true."""

    def __init__(self, condition: "Callable[[], object]") -> None:
        self._condition = condition

    def __await__(self) -> "Any":
        yield self._condition

    __iter__ = __await__  # The name that MicroPython looks for.


def _at_once() -> bool:
    return True


_NEXT_STEP = _Until(_at_once)


def _head_size(data: bytes) -> int:
    """The bytes before the blank line that ends a request's headers, or -1 if none has come."""
    ends = [end for end in (data.find(b"\n\r\n"), data.find(b"\n\n")) if end >= 0]
    return min(ends) if ends else -1


class Connection(Link):
    """A client that has one request answered.

    A handler may set `gap_ms`, the least time between two pieces of the answer. It may also set
    `sequel`, a function that is called once the answer is out, and can return a client to go on.
    """

    def __init__(self, socket: "Any", app: "Any") -> None:
        super().__init__(socket)
        self.gap_ms = 0
        self.sequel: "Any" = None
        self._opened_ms = self._sent_ms = ticks_ms()
        self._is_silent = False  # The request waits for more from the client.
        self._coroutine: "Any" = self._serve(app)
        self._condition: "Any" = _at_once

    def step(self, now_ms: int) -> bool:
        """Does one thing, if there is any to do. Raises StopIteration or OSError at the end."""
        if self.unsent < PIECE and self._condition():
            self._condition = self._coroutine.send(None)
            return True
        if now_ms - self._sent_ms & WRAP < self.gap_ms or not self.send():
            return False
        self._sent_ms = now_ms
        return True

    def is_overdue(self, now_ms: int, is_crowded: bool) -> bool:
        limit_ms = _CROWDED_MS if is_crowded and self._is_silent else _REQUEST_MS
        return now_ms - self._opened_ms & WRAP > limit_ms

    async def _serve(self, app: "Any") -> None:
        while _head_size(self.inbox) < 0 and len(self.inbox) <= _LONGEST_HEAD:
            await self._more()
        size = _head_size(self.inbox)
        if 0 <= size <= _LONGEST_HEAD and self.inbox.count(b"\n", 0, size) <= _MOST_HEADERS:
            await app.handle_request(self, self)
        else:
            await self.awrite(_TOO_LARGE)
            await self.aclose()

    async def _more(self) -> None:
        self._is_silent = True
        await _Until(self.receive)
        self._is_silent = False

    # What follows is the interface of asyncio's streams, as far as Microdot uses it.

    async def readline(self) -> bytes:
        await _NEXT_STEP
        return self.take(self.inbox.find(b"\n") + 1)  # The whole head is there.

    async def readexactly(self, size: int) -> bytes:
        while len(self.inbox) < size:
            await self._more()
        return self.take(max(size, 0))

    async def awrite(self, data: bytes) -> None:
        if not self.unsent:  # Working out the answer was a step of its own.
            await _NEXT_STEP
        self.put(data)
        if self.unsent >= PIECE:
            await _NEXT_STEP

    async def aclose(self) -> None:
        await _Until(lambda: not self.unsent)
        # To close with bytes unread could cost the client its answer.
        for _ in range(_MOST_DISCARDED_PIECES):
            if self.sequel or not self.receive():
                break
            self.inbox = b""
            await _NEXT_STEP

    def get_extra_info(self, name: str) -> None:
        """Microdot asks for the client's address, for which the lamp has no more use."""


class Server:
    """A service that listens on `port`, and has `app` answer.

    Each of its `clients` has `step`, `is_overdue` and `close`, as a `Connection` does.
    """

    def __init__(self, app: "Any", port: int) -> None:
        self._app, self._port = app, port
        self._listener: "Any" = None
        self._looked_ms = 0
        self.clients: "list[Any]" = []

    def open(self, network: "Any") -> None:
        sockets = network.sockets
        listener = sockets.socket(sockets.AF_INET, sockets.SOCK_STREAM)
        try:
            listener.setsockopt(sockets.SOL_SOCKET, sockets.SO_REUSEADDR, 1)
            listener.bind(socket_address(sockets, network.bind, self._port))
            listener.listen(MOST_CLIENTS)
        except OSError as error:
            listener.close()
            raise OSError(f"cannot listen on port {self._port} ({error}); stop what uses it")
        listener.setblocking(False)
        self._listener, self._network = listener, network
        print(f"serving http://{network.address}" + f":{self._port}" * (self._port != 80))

    def close(self) -> None:
        while self.clients:
            self.clients.pop().close()
        self._listener.close()
        self._listener = None

    def poll(self, now_ms: int) -> bool:
        is_crowded = len(self.clients) >= MOST_CLIENTS
        if self._listener and not is_crowded and now_ms - self._looked_ms & WRAP >= _ACCEPT_MS:
            if self._accept():
                return True
            self._looked_ms = now_ms
        for _ in range(len(self.clients)):  # noqa: SIM110 - any() would allocate a generator.
            if self._serve_next(now_ms, is_crowded):
                return True
        return False

    def _accept(self) -> bool:
        try:
            socket, peer = self._listener.accept()
        except OSError:
            return False
        network, is_served = self._network, False
        try:
            if network.gate.admits(peer_address(network.sockets, peer)):
                collect()
                self.clients.append(Connection(socket, self._app))
                is_served = True
        finally:
            if not is_served:
                socket.close()
        return True

    def _serve_next(self, now_ms: int, is_crowded: bool) -> bool:
        """Gives the first client a step. True if anything happened.

        A request stays first until it has to wait, as several half done would fill the heap.
        """
        client, follower, has_moved = self.clients.pop(0), None, True
        try:
            if not client.is_overdue(now_ms, is_crowded):
                has_moved, follower = client.step(now_ms), client
        except StopIteration:
            follower = client.sequel and client.sequel()
        except OSError:
            pass  # The client has gone.
        finally:
            if follower:
                goes_on = has_moved and isinstance(follower, Connection)
                self.clients.insert(0 if goes_on else len(self.clients), follower)
            else:
                client.close()
        return has_moved
