"""Private. A TCP connection that never waits."""

import errno

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

PIECE = 800  # The most to send at once: one segment on a Pico W.

_scratch = memoryview(bytearray(PIECE))


class Link:
    """`inbox` has the bytes that have come, and `unsent` counts those that are yet to go.

    Receiving and sending raise OSError once the connection has ended.
    """

    def __init__(self, socket: "Any") -> None:
        socket.setblocking(False)
        self._socket = socket
        # MicroPython's stream methods give None where the others raise, which would allocate.
        is_stream = not hasattr(socket, "recv_into")
        self._read_into = socket.readinto if is_stream else socket.recv_into
        self._write = socket.write if is_stream else socket.send
        self.inbox, self.unsent = b"", 0
        self._outbox: "list[memoryview]" = []

    def receive(self) -> bool:
        """Adds to `inbox` some of what has come. True if there was any."""
        size = _unless_blocked(self._read_into, _scratch)
        if size == 0:
            raise OSError("closed by the other end")
        if size:
            self.inbox += bytes(_scratch[:size])
        return bool(size)

    def take(self, size: int) -> bytes:
        """Removes the first `size` bytes of `inbox`, and returns them."""
        taken, self.inbox = self.inbox[:size], self.inbox[size:]
        return taken

    def put(self, *parts: bytes) -> None:
        """Adds to what is to be sent. The `parts` stay apart, as the heap may have no long run."""
        for part in parts:
            self._outbox.append(memoryview(part))
            self.unsent += len(part)

    def send(self) -> bool:
        """Sends a piece of that. True if there was one, and room for some of it."""
        size = 0
        for part in self._outbox:
            count = min(len(part), PIECE - size)
            _scratch[size : size + count] = part[:count]
            size += count
        sent = size and _unless_blocked(self._write, _scratch[:size])
        if not sent:
            return False
        self.unsent -= sent
        while self._outbox and len(self._outbox[0]) <= sent:
            sent -= len(self._outbox.pop(0))
        if sent:
            self._outbox[0] = self._outbox[0][sent:]
        return True

    def close(self) -> None:
        self._socket.close()


def _unless_blocked(call: "Any", data: "Any") -> "int | None":
    try:
        return call(data)
    except OSError as error:
        if error.args[0] != errno.EAGAIN:
            raise
        return None
