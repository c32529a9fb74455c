"""`sys.stdin` and `input`. They wait on the virtual clock, so that timers and frames go on.

A thread reads the host's input, because Windows can poll nothing but sockets.
"""

import contextlib
import functools
import io
import os
import queue
import select
import sys
import threading
from typing import Any, Protocol

from .clock import Clock
from .posix import POLLIN

_PIECE_BYTES = 4096
_STEP_NS = 1_000_000


class Source(Protocol):
    """Where a board's input comes from. The board takes what it reads out of `data`."""

    data: bytearray
    ended: bool

    def waiting(self) -> int:
        """Adds to `data` what has arrived, without waiting, and returns its length."""


class _HostInput:
    """What has arrived, and is yet to be read. It lasts through resets, and from run to run."""

    def __init__(self, descriptor: int | None) -> None:
        self.data = bytearray()
        self.ended = descriptor is None
        self._pieces: queue.Queue[bytes] = queue.Queue(16)
        if descriptor is not None:
            threading.Thread(target=self._read, args=(descriptor,), daemon=True).start()

    def _read(self, descriptor: int) -> None:
        with contextlib.suppress(OSError):
            while piece := os.read(descriptor, _PIECE_BYTES):
                self._pieces.put(piece)
        self._pieces.put(b"")

    def waiting(self) -> int:
        if not self.data and not self._pieces.empty():
            self.data += self._pieces.get()
            self.ended = not self.data
        return len(self.data)


@functools.cache
def _reader_of(descriptor: int | None) -> _HostInput:
    return _HostInput(descriptor)


def _host_input() -> _HostInput:
    try:
        return _reader_of(sys.stdin.fileno())
    except (AttributeError, OSError, ValueError):  # Such as pytest's stand-in.
        return _reader_of(None)


class _Stream:
    def __init__(self, clock: Clock) -> None:
        self._clock = clock

    @functools.cached_property
    def _host(self) -> Source:
        return _host_input()

    def waiting(self) -> int:
        """How many bytes can be read at once. While more may come, the clock keeps real time."""
        if not self._host.ended:
            self._clock.real_time = True
        return self._host.waiting()

    def ioctl(self, request: int, events: int) -> int:
        return events & POLLIN if self.waiting() else 0

    def _take(self, most: int) -> bytes:
        """At least one byte. A script that waits for input after its end has ended too."""
        while not self.waiting():
            self._clock.sleep(_STEP_NS)
            if self._host.ended:
                raise SystemExit
        piece = bytes(self._host.data[:most])
        del self._host.data[:most]
        return piece


class _Raw(_Stream):
    def readinto(self, buffer: Any) -> int:
        piece = self._take(len(buffer))
        buffer[: len(piece)] = piece
        return len(piece)

    def writable(self) -> bool:
        """Whether the host's input is a port that also leads back to the sender."""
        return isinstance(sys.stdin, io.FileIO) and sys.stdin.writable()

    def write(self, data: bytes) -> int:
        """Drops what a port that nobody reads has no room for."""
        port = sys.stdin.fileno()
        return os.write(port, data) if select.select([], [port], [], 0)[1] else 0


class _Bytes(_Stream):
    def __init__(self, clock: Clock) -> None:
        super().__init__(clock)
        self.raw = _Raw(clock)

    def read(self, size: int = -1) -> bytes:
        data = b""
        while len(data) != size:
            data += self._take(_PIECE_BYTES if size < 0 else size - len(data))
        return data

    def readinto(self, buffer: Any, size: int = -1) -> int:
        data = self.read(len(buffer) if size < 0 else min(size, len(buffer)))
        buffer[: len(data)] = data
        return len(data)

    def readline(self) -> bytes:
        line = b""
        while not line.endswith(b"\n"):
            line += self._take(1)
        return line


class Stdin(_Stream):
    """Text, in which a line ends with a line feed however it was typed."""

    def __init__(self, clock: Clock) -> None:
        super().__init__(clock)
        self.buffer = _Bytes(clock)

    def read_from(self, source: Source) -> None:
        """For a caller that reads the host's input too, and so cannot leave it to a thread."""
        self._host = self.buffer._host = self.buffer.raw._host = source

    def _character(self) -> str:
        first = self._take(1)
        if first == b"\r":
            if self._host.data.startswith(b"\n"):
                self._take(1)
            return "\n"
        more = sum(first[0] >= lead for lead in (0xC0, 0xE0, 0xF0))
        return (first + self.buffer.read(more)).decode(errors="replace")

    def read(self, size: int = -1) -> str:
        text = ""
        while len(text) != size:
            text += self._character()[0]
        return text

    def readline(self) -> str:
        line = ""
        while not line.endswith("\n"):
            line += self._character()
        return line

    def input(self, prompt: object = "") -> str:
        print(prompt, end="", flush=True)
        return self.readline()[:-1]
