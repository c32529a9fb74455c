"""Private. A TCP connection that never waits."""

import errno

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

PIECE = 800  # The most to send at once: one segment on a Pico W.

_scratch = bytearray(512)


class Link:
    """Moves bytes between a socket and its `inbox` and `outbox`. Both ways may raise OSError."""

    def __init__(self, socket: "Any") -> None:
        socket.setblocking(False)
        self._socket = socket
        # MicroPython's stream methods give None where the others raise, which would allocate.
        is_stream = not hasattr(socket, "recv_into")
        self._read_into = socket.readinto if is_stream else socket.recv_into
        self._write = socket.write if is_stream else socket.send
        self.inbox = self.outbox = b""

    def receive(self) -> bool:
        """Adds to `inbox` some of what has come. True if there was any."""
        size = _unless_blocked(self._read_into, _scratch)
        if size == 0:
            raise OSError("closed by the other end")
        if size:
            self.inbox += bytes(memoryview(_scratch)[:size])
        return bool(size)

    def take(self, size: int) -> bytes:
        """Removes the first `size` bytes of `inbox`, and returns them."""
        taken, self.inbox = self.inbox[:size], self.inbox[size:]
        return taken

    def send(self) -> bool:
        """Sends a piece of `outbox`. True if there was one, and room for some of it."""
        size = _unless_blocked(self._write, self.outbox[:PIECE]) if self.outbox else 0
        if size:
            self.outbox = self.outbox[size:]
        return bool(size)

    def close(self) -> None:
        self._socket.close()


def _unless_blocked(call: "Any", data: "Any") -> "int | None":
    try:
        return call(data)
    except OSError as error:
        if error.args[0] != errno.EAGAIN:
            raise
        return None
