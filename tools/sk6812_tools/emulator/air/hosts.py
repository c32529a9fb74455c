"""The network as a test uses it: in the part of any other host, with calls that wait."""

from collections.abc import Callable

from ...router import ROUTER
from .lan import CLIENT_PORTS, Datagram, Lan
from .services import packed
from .tcp import Stream

_TIMEOUT_MS = 5000
_LARGEST_DATAGRAM = 1472  # What fits in one Ethernet frame.

Step = Callable[[], None]


class Connection:
    """A TCP connection with the board, from `Air.connect` or `Air.accept`.

    A read calls the board's `step` until the data has come on its `stream`. If it times out, what
    has come so far stays to be read.
    """

    def __init__(self, stream: Stream, step: Step) -> None:
        self._stream, self._step = stream, step

    def send(self, data: bytes) -> None:
        """Queues `data` for the board. It arrives as time passes."""
        self._stream.send(data)

    def read(self, size: int | None = None, timeout_ms: int = _TIMEOUT_MS) -> bytes:
        """Takes `size` bytes, or fewer if the board closes first. Waits up to `timeout_ms`.

        Without a size, it takes all that the board sends until it closes.
        """
        if size is not None and size < 0:
            raise ValueError(f"cannot read {size} bytes; give no size to read to the end")
        received = self._stream.received
        self._await(lambda: size is not None and len(received) >= size, timeout_ms)
        return self._take(size)

    def read_until(self, end: bytes, timeout_ms: int = _TIMEOUT_MS) -> bytes:
        """Takes all up to and with `end`, or until the board closes. Waits up to `timeout_ms`."""
        received = self._stream.received
        self._await(lambda: end in received, timeout_ms)
        return self._take(received.index(end) + len(end) if end in received else None)

    def close(self) -> None:
        """Ends this side, after all that was queued. What the board still sends can be read."""
        self._stream.close()

    def abort(self) -> None:
        """Resets the connection, as when the program at this end crashes."""
        self._stream.abort()

    def _await(self, enough: Callable[[], bool], timeout_ms: int) -> None:
        stream = self._stream

        def readable() -> bool:
            return enough() or stream.board_closed

        if not _wait(self._step, lambda: readable() or stream.was_reset, timeout_ms):
            raise TimeoutError(
                f"the read did not end in {timeout_ms} ms; "
                f"the board's last bytes: {bytes(stream.received[-200:])!r}"
            )
        if not readable():
            raise ConnectionResetError("the connection was reset")

    def _take(self, size: int | None) -> bytes:
        data = bytes(self._stream.received[:size])
        del self._stream.received[:size]
        return data


class Air:
    """A virtual board's Wi-Fi network. It plays every other host, whatever the address.

    The board makes it, from the `lan` that its radio is on. No frame leaves the process. A call
    that waits runs the board by its `step`, and raises `TimeoutError` after `timeout_ms` of the
    board's time.

    - `access_point`: an `AccessPoint`, which says who may join.
    - `names`: the names that DNS knows, with their addresses. It starts empty.
    - `datagrams`: each `Datagram` from the board that has not been received, up to the last 1000.
    """

    def __init__(self, lan: Lan, step: Step) -> None:
        self.access_point = lan.access_point
        self.names = lan.names
        self.datagrams = lan.datagrams
        self._lan, self._step = lan, step

    @property
    def joined(self) -> bool:
        """Whether the board's radio is on the network. Until it is, what is sent to it is lost."""
        return self._lan.joined

    @property
    def board_address(self) -> str:
        """The board's address: "192.0.2.40" from DHCP, or a fixed one that it has announced."""
        return self._lan.board_address

    def serve_time(self, clock_s: Callable[[], float], *names: str) -> None:
        """From now on, answers NTP at any address with `clock_s()`, in seconds since 1970.

        DNS then also knows these `names`, as the router's.
        """
        self._lan.clock_s = clock_s
        self.names.update(dict.fromkeys(names, ROUTER))

    def send_udp(
        self, port: int, data: bytes, sender: str = ROUTER, sender_port: int = CLIENT_PORTS[0]
    ) -> None:
        """Sends `data` to the board's `port`, from `sender_port` of the address `sender`."""
        if len(data) > _LARGEST_DATAGRAM:
            raise ValueError(f"{len(data)} bytes exceed a datagram's {_LARGEST_DATAGRAM}")
        self._lan.send_udp(packed(sender), _checked(sender_port), _checked(port), bytes(data))

    def receive_udp(self, port: int | None = None, timeout_ms: int = _TIMEOUT_MS) -> Datagram:
        """Takes the oldest datagram that the board sent to `port`, or to any.

        Waits up to `timeout_ms` for one.
        """

        def matches() -> list[Datagram]:
            return [datagram for datagram in self.datagrams if port in (None, datagram.port)]

        if not _wait(self._step, matches, timeout_ms):
            where = "" if port is None else f" to port {port}"
            raise TimeoutError(f"the board sent no datagram{where} in {timeout_ms} ms")
        oldest = matches()[0]
        self.datagrams.remove(oldest)
        return oldest

    def connect(self, port: int, sender: str = ROUTER, timeout_ms: int = _TIMEOUT_MS) -> Connection:
        """Opens a TCP connection from the address `sender` to the board's `port`.

        Waits up to `timeout_ms`. Raises `ConnectionRefusedError` if the board does not listen.
        """
        stream = self._lan.call(packed(sender), _checked(port))
        if not _wait(self._step, lambda: stream.established or stream.was_reset, timeout_ms):
            stream.abort()
            hint = "" if self.joined else "; it has not joined the network"
            raise TimeoutError(f"the board did not answer on port {port} in {timeout_ms} ms{hint}")
        if not stream.established:
            raise ConnectionRefusedError(f"nothing on the board listens on port {port}")
        return Connection(stream, self._step)

    def listen(self, port: int) -> None:
        """From now on, takes the board's TCP connections to `port` of any address.

        Those to other ports are refused.
        """
        self._lan.callers.setdefault(_checked(port), [])

    def accept(self, port: int, timeout_ms: int = _TIMEOUT_MS) -> Connection:
        """Listens on `port`, and takes the board's next connection. Waits up to `timeout_ms`."""
        self.listen(port)
        callers = self._lan.callers[port]

        def ready() -> list[Stream]:
            return [stream for stream in callers if stream.established]

        if not _wait(self._step, ready, timeout_ms):
            raise TimeoutError(f"the board did not connect to port {port} in {timeout_ms} ms")
        oldest = ready()[0]
        callers.remove(oldest)
        return Connection(oldest, self._step)


def _wait(step: Step, done: Callable[[], object], timeout_ms: int) -> bool:
    waited_ms = 0
    while not done() and waited_ms < timeout_ms:
        step()
        waited_ms += 1
    return bool(done())


def _checked(port: int) -> int:
    if not 1 <= port <= 0xFFFF:
        raise ValueError(f"there is no port {port}; use 1 to 65535")
    return port
