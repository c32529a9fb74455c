"""MicroPython's methods of a stream, which a socket has with or without TLS."""

from typing import Any

from ...posix import ERROR_NUMBERS


def text_or_bytes(data: Any) -> bytes:
    """The bytes of a buffer. On a board, a `str` is one too."""
    return data.encode() if isinstance(data, str) else bytes(memoryview(data))


def would_block(error: OSError) -> bool:
    return error.errno == ERROR_NUMBERS["EAGAIN"]


class Stream:
    """After `py/stream.c`. Each method goes on until it is done, or the stream would block.

    In that case it returns what it has done so far, and None if that is nothing.
    """

    def send(self, data: Any, /) -> int:
        raise NotImplementedError

    def recv(self, size: int, /) -> bytes:
        raise NotImplementedError

    def write(self, data: Any, *bounds: int) -> int | None:
        """`bounds` is the most bytes to write, or an offset and then that."""
        if len(bounds) > 2:
            raise TypeError(f"function expected at most 4 arguments, got {2 + len(bounds)}")
        offset, most = (0, 0, *bounds)[-2:] if bounds else (0, -1)
        rest = text_or_bytes(data)[offset:][: None if most < 0 else most]
        written = 0
        while written < len(rest):
            try:
                written += self.send(rest[written:])
            except OSError as error:
                if not would_block(error):
                    raise
                return written or None
        return written

    def _read(self, size: int, piece: int, end: bytes | None = None) -> bytes | None:
        data = b""
        while len(data) != size and not (end and data.endswith(end)):
            try:
                more = self.recv(piece if size < 0 else min(piece, size - len(data)))
            except OSError as error:
                if not would_block(error):
                    raise
                return data or None
            if not more:
                break
            data += more
        return data

    def read(self, size: int = -1, /) -> bytes | None:
        return self._read(size, 65536)

    def readline(self, size: int = -1, /) -> bytes | None:
        return self._read(size, 1, b"\n")

    def readinto(self, buffer: Any, size: int = -1, /) -> int | None:
        view = memoryview(buffer).cast("B")
        if (data := self.read(len(view) if size < 0 else min(size, len(view)))) is None:
            return None
        view[: len(data)] = data
        return len(data)
