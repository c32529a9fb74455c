"""`socket`, on the host's real sockets. Using one puts the clock on real time.

The board has one address, `sim.host_address`, and every socket binds to it whatever was asked for.
While that is a loopback address, nothing is sent or looked up beyond loopback.

The board's router is simulated. It answers DNS, with its own address for any name, and NTP, also in
place of a server that is out of reach. That takes no real time, and sends nothing.
"""

import errno
import ipaddress
import socket
import sys
import weakref
from collections import deque
from types import SimpleNamespace
from typing import Any

from ....router import DNS_PORT, ROUTER, answer_dns, answer_ntp
from ...context import Context
from ...platform import Platform
from ...posix import ERROR_NUMBERS, POLLIN, POLLOUT, os_error
from .select import events_of, wait_for
from .streams import Stream, text_or_bytes

_CONSTANTS = (
    *("AF_INET", "SOCK_STREAM", "SOCK_DGRAM", "SOL_SOCKET", "SO_REUSEADDR", "SO_BROADCAST"),
    *("IPPROTO_IP", "IPPROTO_TCP", "IPPROTO_UDP", "IP_ADD_MEMBERSHIP", "IP_DROP_MEMBERSHIP"),
    "TCP_NODELAY",
)
_MSG_PEEK, _MSG_DONTWAIT = 0x02, 0x40  # Linux's numbers, as Windows has no MSG_DONTWAIT.
_PORT_SHIFT = 8000

Address = tuple[str, int]


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.IPv4Address(host).is_loopback
    except ValueError:
        return False


def _resolve(sim: Context, host: str | bytes) -> str:
    host = text_or_bytes(host).decode()
    if host in ("", "localhost"):
        return "127.0.0.1" if host else "0.0.0.0"
    try:
        return str(ipaddress.IPv4Address(host))
    except ValueError:
        if _is_loopback(sim.host_address):
            raise _unreachable(host) from None
        return socket.gethostbyname(host)


def _unreachable(host: str) -> OSError:
    remedy = f"{host} is beyond loopback; --bind with this computer's address allows that"
    return OSError(ERROR_NUMBERS["EHOSTUNREACH"], remedy)


def _routers_answer(sim: Context, request: bytes, host: str, port: int) -> bytes | None:
    if (host, port) == (ROUTER, DNS_PORT):
        return answer_dns(request, lambda name: ROUTER)
    if host == ROUTER or (_is_loopback(sim.host_address) and not _is_loopback(host)):
        return answer_ntp(request, sim.boot_utc_s + sim.now_ns / 1e9)
    return None


class Socket(Stream):
    """Blocks on the virtual clock, so that timers and frames go on meanwhile."""

    _sim: Context
    _all: "weakref.WeakSet[socket.socket]"

    def __init__(
        self,
        af: int = socket.AF_INET,
        type: int = socket.SOCK_STREAM,
        proto: int = 0,
        fileno: object = None,
    ) -> None:
        if af != socket.AF_INET or type not in (socket.SOCK_STREAM, socket.SOCK_DGRAM):
            raise os_error(errno.EINVAL)
        self._adopt(socket.socket(af, type))

    def _adopt(self, real: socket.socket) -> None:
        real.setblocking(False)
        self._real, self._bound = real, False
        self._timeout_s: float | None = None
        self._all.add(real)
        self.inbox: deque[tuple[bytes, Address]] = deque()  # The router's answers.
        if real.type == socket.SOCK_STREAM:  # One for datagrams may speak only to the router.
            self._sim.clock.real_time = True

    def __del__(self) -> None:
        if hasattr(self, "_real"):
            self._real.close()

    def _can(self, events: int) -> bool:
        clock = self._sim.clock
        return bool(wait_for(clock, lambda: events_of(self, events, clock), self._timeout_s))

    def _when(self, events: int) -> socket.socket:
        if not self._can(events):
            raise os_error(errno.EAGAIN if self._timeout_s == 0 else errno.ETIMEDOUT)
        return self._real

    def _peer(self, address: Address) -> Address:
        host = _resolve(self._sim, address[0])
        if _is_loopback(self._sim.host_address) and not _is_loopback(host):
            raise _unreachable(host)
        self._bind_if_unbound()
        self._sim.clock.real_time = True
        return host, address[1]

    def _bind_if_unbound(self) -> None:
        # Left to itself, the host would listen for the answer on all its addresses.
        if not self._bound:
            self.bind(("", 0))

    def bind(self, address: Address) -> None:
        if self._real.type == socket.SOCK_STREAM and sys.platform != "win32":
            # A restarted board can reuse its port at once; the host would keep it reserved.
            self._real.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        host, port = self._sim.host_address, address[1]
        if port:
            self._sim.clock.real_time = True
        try:
            self._real.bind((host, port))
        except PermissionError:
            if not 0 < port < 1024:
                raise
            self._real.bind((host, port + _PORT_SHIFT))
            moved = f"port {port} is closed to this user; listening on {host}:{port + _PORT_SHIFT}"
            print(f"warning: {moved}", file=sys.stderr)
        self._bound = True

    def listen(self, backlog: int = 2) -> None:
        self._bind_if_unbound()
        self._real.listen(backlog)

    def accept(self) -> tuple["Socket", Address]:
        real, peer = self._when(POLLIN).accept()
        connection = object.__new__(type(self))
        connection._adopt(real)
        connection._bound = True
        return connection, peer

    def connect(self, address: Address) -> None:
        if self._real.connect_ex(self._peer(address)) == 0:
            return
        if self._timeout_s == 0:
            raise os_error(errno.EINPROGRESS)
        if failure := self._when(POLLOUT).getsockopt(socket.SOL_SOCKET, socket.SO_ERROR):
            raise os_error(failure)

    def setsockopt(self, level: int, option: int, value: Any) -> None:
        """Does nothing on loopback, so that a script can neither broadcast nor join a group."""
        if not _is_loopback(self._sim.host_address):
            self._real.setsockopt(level, option, value)

    def settimeout(self, timeout_s: float | None) -> None:
        self._timeout_s = timeout_s

    def setblocking(self, blocking: bool) -> None:
        self._timeout_s = None if blocking else 0

    def send(self, data: Any) -> int:
        return self._when(POLLOUT).send(text_or_bytes(data))

    def sendall(self, data: Any) -> None:
        rest = text_or_bytes(data)
        while rest:
            rest = rest[self.send(rest) :]

    def sendto(self, data: Any, address: Address) -> int:
        request, peer = text_or_bytes(data), (_resolve(self._sim, address[0]), address[1])
        if answer := _routers_answer(self._sim, request, *peer):
            self.inbox.append((answer, peer))
            return len(request)
        return self._real.sendto(request, self._peer(peer))

    def _readable(self, flags: int) -> socket.socket:
        if flags & _MSG_DONTWAIT and not events_of(self, POLLIN, self._sim.clock):
            self._sim.clock.poll()
            raise os_error(errno.EAGAIN)
        return self._when(POLLIN)

    def recv(self, size: int, flags: int = 0) -> bytes:
        if self.inbox:
            return self.recvfrom(size, flags)[0]
        return self._readable(flags).recv(size, socket.MSG_PEEK * (flags & _MSG_PEEK > 0))

    def recvfrom(self, size: int, flags: int = 0) -> tuple[bytes, Address]:
        if self.inbox:
            answer, peer = self.inbox[0] if flags & _MSG_PEEK else self.inbox.popleft()
            return answer[:size], peer
        return self._readable(flags).recvfrom(size, socket.MSG_PEEK * (flags & _MSG_PEEK > 0))

    def makefile(self, mode: str = "rb", buffering: int = 0) -> "Socket":
        return self

    def fileno(self) -> int:
        return self._real.fileno()

    def close(self) -> None:
        self._real.close()


class _HostSocket(Socket):
    """With the methods that CPython's and CircuitPython's sockets have beyond MicroPython's."""

    def recvfrom_into(self, buffer: Any, size: int = 0) -> tuple[int, Address]:
        if self.inbox:
            answer, peer = self.recvfrom(size or len(buffer))
            buffer[: len(answer)] = answer
            return len(answer), peer
        return self._when(POLLIN).recvfrom_into(buffer, size)

    def recv_into(self, buffer: Any, size: int = 0) -> int:
        if self.inbox:
            return self.recvfrom_into(buffer, size)[0]
        return self._when(POLLIN).recv_into(buffer, size)

    def getsockname(self) -> Address:
        return self._real.getsockname()

    def __enter__(self) -> Socket:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def socket_module(platform: Platform) -> SimpleNamespace:
    sim = platform.sim
    opened: weakref.WeakSet[socket.socket] = weakref.WeakSet()
    sim.on_reset.append(lambda: [real.close() for real in list(opened)])  # type: ignore[func-returns-value]

    def getaddrinfo(
        host: str, port: int, family: int = 0, type: int = 0, proto: int = 0, flags: int = 0
    ) -> list[Any]:
        return [(socket.AF_INET, type or socket.SOCK_STREAM, 0, "", (_resolve(sim, host), port))]

    def address_toward(peer: str) -> str:
        """Where `peer` reaches the board. A board would ask its network interfaces."""
        if sim.host_address != "0.0.0.0":
            return sim.host_address
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
            probe.connect((peer, 1))  # This chooses a route, and sends nothing.
            return str(probe.getsockname()[0])

    base = Socket if platform.implementation == "micropython" else _HostSocket
    return SimpleNamespace(
        HOST_ADDRESS=sim.host_address,
        address_toward=address_toward,
        socket=type("socket", (base,), {"_sim": sim, "_all": opened}),
        getaddrinfo=getaddrinfo,
        MSG_PEEK=_MSG_PEEK,
        MSG_DONTWAIT=_MSG_DONTWAIT,
        **{name: int(getattr(socket, name)) for name in _CONSTANTS},
    )
