"""`ssl` for clients: the host's TLS, over one of the board's sockets."""

import ssl
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any, NoReturn

from ...context import Context
from ...posix import POLLIN
from .select import events_of
from .socket import Address, Socket
from .streams import Stream, text_or_bytes, would_block

_RECORD_BYTES = 16_384
# MicroPython's numbers. Those for `verify_mode` are CPython's too.
_CONSTANTS = {
    **{"PROTOCOL_TLS_CLIENT": 0, "PROTOCOL_TLS_SERVER": 1},
    **{"CERT_NONE": 0, "CERT_OPTIONAL": 1, "CERT_REQUIRED": 2},
}


def _refuse(*_: object, **__: object) -> NoReturn:
    raise NotImplementedError("the simulator's TLS has no certificate of its own; use --stub ssl")


class SSLSocket(Stream):
    """The handshake happens within the first read or write, unless it was made before."""

    def __init__(self, sim: Context, plain: Socket, context: ssl.SSLContext, host: Any) -> None:
        self._sim, self._plain = sim, plain
        self._incoming, self._outgoing = ssl.MemoryBIO(), ssl.MemoryBIO()
        self._tls = context.wrap_bio(self._incoming, self._outgoing, server_hostname=host)
        self._unsent = b""

    def _flush(self) -> None:
        self._unsent += self._outgoing.read()
        self._unsent = self._unsent[self._plain.write(self._unsent) or 0 :]

    def _carry_out(self, step: Callable[[], Any]) -> Any:
        """Moves bytes between TLS and the socket until `step` succeeds."""
        while True:
            try:
                result = step()
            except ssl.SSLWantReadError:
                self._flush()
                if data := self._plain.recv(_RECORD_BYTES):
                    self._incoming.write(data)
                else:
                    self._incoming.write_eof()
            else:
                self._flush()
                return result

    def _shake_hands(self) -> None:
        try:
            self._carry_out(self._tls.do_handshake)
        except OSError as error:
            if not would_block(error):
                raise

    def connect(self, address: Address, /) -> None:
        self._plain.connect(address)
        self._shake_hands()

    def send(self, data: Any, /) -> int:
        return self._carry_out(lambda: self._tls.write(text_or_bytes(data)))

    def recv(self, size: int, /) -> bytes:
        try:
            return self._carry_out(lambda: self._tls.read(size))
        except (ssl.SSLEOFError, ssl.SSLZeroReturnError):
            return b""

    def recv_into(self, buffer: Any, size: int = 0, /) -> int:
        data = self.recv(size or len(buffer))
        buffer[: len(data)] = data
        return len(data)

    def ioctl(self, request: int, events: int) -> int:
        self._flush()
        has_data = self._tls.pending() or self._incoming.pending
        return events_of(self._plain, events, self._sim.clock) | events & POLLIN * bool(has_data)

    def settimeout(self, timeout_s: float | None, /) -> None:
        self._plain.settimeout(timeout_s)

    def setblocking(self, blocking: bool, /) -> None:
        self._plain.setblocking(blocking)

    def close(self) -> None:
        self._plain.close()


class SSLContext:
    """As MicroPython's, it checks the server only once `verify_mode` says so."""

    _sim: Context
    _starts_connected: bool  # CircuitPython wraps a socket first, and then connects it.

    def __init__(self, protocol: int = 0, /) -> None:
        self.verify_mode = int(ssl.CERT_NONE)
        self._host = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)

    load_cert_chain = _refuse

    def load_verify_locations(self, cafile: str | None = None, cadata: Any = None) -> None:
        data = self._sim.files.find(cafile).read_bytes() if cafile else text_or_bytes(cadata)
        self._host.load_verify_locations(cadata=data.decode() if b"-----BEGIN" in data else data)

    def wrap_socket(
        self,
        sock: Socket,
        server_side: bool = False,
        do_handshake_on_connect: bool = True,
        server_hostname: str | bytes | None = None,
    ) -> SSLSocket:
        if server_side:
            _refuse()
        self._host.check_hostname = False  # It cannot be on while `verify_mode` is off.
        is_required = self.verify_mode == ssl.CERT_REQUIRED
        self._host.verify_mode = ssl.CERT_REQUIRED if is_required else ssl.CERT_NONE
        self._host.check_hostname = is_required
        wrapped = SSLSocket(self._sim, sock, self._host, server_hostname)
        if do_handshake_on_connect and self._starts_connected:
            wrapped._shake_hands()
        return wrapped


def ssl_module(sim: Context, implementation: str) -> SimpleNamespace:
    is_micropython = implementation == "micropython"
    members = {"_sim": sim, "_starts_connected": is_micropython}
    context_class: Any = type("SSLContext", (SSLContext,), members)

    def wrap_socket(
        sock: Socket,
        server_side: bool = False,
        key: object = None,
        cert: object = None,
        cert_reqs: int = 0,
        cadata: object = None,
        server_hostname: str | None = None,
        do_handshake: bool = True,
    ) -> SSLSocket:
        context = context_class()
        context.verify_mode = cert_reqs
        if key or cert:
            context.load_cert_chain(cert, key)
        if cadata:
            context.load_verify_locations(cadata=cadata)
        return context.wrap_socket(sock, server_side, do_handshake, server_hostname)

    def create_default_context() -> SSLContext:
        """CircuitPython has a bundle of authorities. The host's stands in for it."""
        context = context_class()
        context.verify_mode = ssl.CERT_REQUIRED
        context._host.load_default_certs()
        return context

    if is_micropython:
        return SimpleNamespace(SSLContext=context_class, wrap_socket=wrap_socket, **_CONSTANTS)
    return SimpleNamespace(SSLContext=context_class, create_default_context=create_default_context)
