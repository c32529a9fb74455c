"""Serves a virtual board's serial port on loopback, for mpremote and other pyserial programs."""

import os
import select
import socket
import time
from types import TracebackType
from typing import Self

from ..errors import InputError
from .board import Board

_HOST = "127.0.0.1"
# Past this much in either direction the sender has to wait, so memory stays flat.
_BACKLOG_BYTES = 1 << 16
# A board that has fallen behind real time may race by this much to catch up.
_CATCH_UP_S = 0.02


class Server:
    """Runs `pico`, which may be any `Board`, one `step` at a time and no faster than real time.

    Like a serial port it has one client at a time, or none. It listens on `port`, or with 0 on any
    free one, and `url` is the address for pyserial.
    """

    def __init__(self, pico: Board, port: int = 0) -> None:
        self._board = pico
        try:
            self._socket = socket.create_server((_HOST, port))
        except OSError as error:
            reason = os.strerror(error.errno) if error.errno else error
            raise InputError(f"cannot listen on port {port} ({reason}); try another") from None
        self._client: socket.socket | None = None
        self._outgoing = bytearray()
        self._epoch_s = time.monotonic() - pico.now_ns / 1e9
        self.url = f"socket://{_HOST}:{self._socket.getsockname()[1]}"

    @property
    def attached(self) -> bool:
        """Whether a client is connected."""
        return self._client is not None

    def step(self) -> bytes:
        """Runs an emulated millisecond. Returns the board's output if no client takes it."""
        readable = self._wait()
        if self._client in readable:
            self._receive()
        elif self._socket in readable:
            self._accept()
        if len(self._outgoing) < _BACKLOG_BYTES:
            self._board.step()
        if not self._client:
            return self._board.read()
        self._outgoing += self._board.read()
        self._send()
        return b""

    def close(self) -> None:
        """Hangs up on any client, and gives up the port."""
        self._hang_up()
        self._socket.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self.close()

    def _wait(self) -> list[socket.socket]:
        lead_s = self._epoch_s + self._board.now_ns / 1e9 - time.monotonic()
        # Neither a slow stretch nor a jump of the board's clock is made up for in full.
        bounded_s = max(-_CATCH_UP_S, min(lead_s, _CATCH_UP_S))
        self._epoch_s += bounded_s - lead_s
        if len(self._outgoing) >= _BACKLOG_BYTES:
            bounded_s = _CATCH_UP_S
        if self._board.unsent_bytes >= _BACKLOG_BYTES and self._client:
            time.sleep(max(0, bounded_s))
            return []
        sockets = [self._socket, self._client] if self._client else [self._socket]
        return select.select(sockets, [], [], max(0, bounded_s))[0]

    def _accept(self) -> None:
        try:
            client, _ = self._socket.accept()
        except ConnectionError:
            return
        if self._client:
            client.close()
            return
        client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        client.setblocking(False)
        self._client = client

    def _receive(self) -> None:
        assert self._client
        try:
            data = self._client.recv(4096)
        except ConnectionError:
            data = b""
        if data:
            self._board.write(data)
        else:
            self._hang_up()

    def _send(self) -> None:
        if self._client and self._outgoing:
            try:
                del self._outgoing[: self._client.send(self._outgoing)]
            except BlockingIOError:
                pass  # The client is slow; the rest goes in a later step.
            except ConnectionError:
                self._hang_up()

    def _hang_up(self) -> None:
        if self._client:
            self._client.close()
        self._client = None
        self._outgoing.clear()
