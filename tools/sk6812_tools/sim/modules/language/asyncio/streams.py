"""The streams and servers of `asyncio`."""

import contextlib
from collections.abc import Callable
from typing import Any

from ....context import Context
from ....posix import ERROR_NUMBERS, POLLIN, POLLOUT
from ..select import events_of
from ..socket import Socket
from .tasks import CancelledError, Loop, Steps, Task, awaitable


def _ready(loop: Loop, stream: Any, events: int) -> Steps:
    yield from loop.wait_until(lambda: events_of(stream, events, loop.clock))


class Stream:
    """Both the reader and the writer."""

    _loop: Loop

    def __init__(self, s: Any, e: dict[str, Any] | None = None) -> None:
        self.s, self._extra = s, e or {}
        self._unsent = b""

    def get_extra_info(self, name: str) -> Any:
        return self._extra[name]

    def _when_ready(self, read: Callable[[], Any]) -> Steps:
        while True:
            yield from _ready(self._loop, self.s, POLLIN)
            if (found := read()) is not None:
                return found

    @awaitable
    def read(self, n: int = -1) -> Steps:
        if n >= 0:
            return (yield from self._when_ready(lambda: self.s.read(n)))
        data = b""
        while piece := (yield from self.read(4096)):
            data += piece
        return data

    @awaitable
    def readinto(self, buffer: Any) -> Steps:
        return (yield from self._when_ready(lambda: self.s.readinto(buffer)))

    @awaitable
    def readexactly(self, n: int) -> Steps:
        data = b""
        while len(data) < n:
            if not (piece := (yield from self.read(n - len(data)))):
                raise EOFError
            data += piece
        return data

    @awaitable
    def readline(self) -> Steps:
        line = b""
        while not line.endswith(b"\n") and (
            piece := (yield from self._when_ready(self.s.readline))
        ):
            line += piece.encode() if isinstance(piece, str) else piece
        return line

    def write(self, data: Any) -> None:
        self._unsent += data.encode() if isinstance(data, str) else bytes(data)
        self._unsent = self._unsent[self.s.write(self._unsent) or 0 :]

    @awaitable
    def drain(self) -> Steps:
        yield from self._loop.sleep(0)
        while self._unsent:
            yield from _ready(self._loop, self.s, POLLOUT)
            self.write(b"")

    async def awrite(self, data: Any, off: int = 0, sz: int = -1) -> None:
        self.write(data[off : None if sz == -1 else off + sz])
        await self.drain()

    awritestr = awrite

    def close(self) -> None:
        pass  # As in MicroPython, it is `wait_closed` that closes.

    async def wait_closed(self) -> None:
        self.s.close()

    aclose = wait_closed


class Server:
    def __init__(self, listener: Socket, task: Task) -> None:
        self._listener, self.task = listener, task

    def close(self) -> None:
        self.task.cancel()
        self._listener.close()

    async def wait_closed(self) -> None:
        with contextlib.suppress(CancelledError):
            await self.task

    async def __aenter__(self) -> "Server":
        return self

    async def __aexit__(self, *_: object) -> None:
        self.close()
        await self.wait_closed()


def functions(sim: Context, loop: Loop) -> dict[str, Any]:
    stream_class = type("Stream", (Stream,), {"_loop": loop})

    def new_socket() -> Any:
        if not sim.has_module("socket"):
            raise ModuleNotFoundError("no module named 'socket'", name="socket")
        port = sim.module("socket").socket()
        port.setblocking(False)
        return port

    def serve(listener: Socket, callback: Callable[[Stream, Stream], Any]) -> Steps:
        while True:
            yield from _ready(loop, listener, POLLIN)
            with contextlib.suppress(OSError):  # The client has gone again.
                connection, peer = listener.accept()
                connection.setblocking(False)
                stream = stream_class(connection, {"peername": peer})
                loop.create_task(callback(stream, stream))

    async def start_server(
        cb: Any, host: str, port: int, backlog: int = 5, ssl: Any = None
    ) -> Server:
        if ssl:
            raise NotImplementedError("the simulator's TLS is only for clients")
        listener = new_socket()
        listener.bind((host, port))
        listener.listen(backlog)
        return Server(listener, loop.create_task(serve(listener, cb)))

    @awaitable
    def open_connection(
        host: str, port: int, ssl: Any = None, server_hostname: Any = None
    ) -> Steps:
        connection = new_socket()
        try:
            connection.connect((host, port))
        except OSError as error:
            if error.errno != ERROR_NUMBERS["EINPROGRESS"]:
                raise
        yield from _ready(loop, connection, POLLOUT)
        if ssl:
            context = sim.module("ssl").SSLContext() if ssl is True else ssl
            connection = context.wrap_socket(connection, server_hostname=server_hostname or host)
        return (stream_class(connection),) * 2

    return {
        "StreamReader": stream_class,
        "StreamWriter": stream_class,
        "start_server": start_server,
        "open_connection": open_connection,
    }
