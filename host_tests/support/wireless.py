"""A Wi-Fi network that exists only in memory. Runs on the simulator and on real firmware.

It follows MicroPython's modlwip.c and network_cyw43.c, and CircuitPython's socketpool and wifi.
"""

import io
import time

ADDRESS, MAC, NAME, PASSWORD = "192.0.2.40", b"\2\0\0\0\0\1", "home", b"correct horse"


class Air:
    """The state of the network, which a test reads and changes."""

    in_range = dozes = True
    joined = False
    attempts = 0
    queue_length = 4
    most_groups = 7

    def __init__(self):
        self.sockets, self.sent = [], []

    def join(self, name, password):
        self.attempts += 1
        self.joined = self.in_range and (name, password) == (NAME, PASSWORD)

    def deliver(self, data, sender="192.0.2.1"):
        for port in self.sockets:
            if self.joined and len(port.queue) < self.queue_length:
                port.queue.append((data, (sender, 50000)))


class _Port(getattr(io, "IOBase", object)):
    def __init__(self, air):
        self.air, self.queue, self.groups, self.timeout_s = air, [], [], None

    def bind(self, address):
        if any(port.address == address for port in self.air.sockets):
            raise OSError(98)
        self.address = address
        self.air.sockets.append(self)

    def setblocking(self, blocking):
        self.timeout_s = None if blocking else 0

    def sendto(self, data, address):
        self.air.sent.append((bytes(data), address))

    def close(self):
        if self in self.air.sockets:
            self.air.sockets.remove(self)


class _LwipPort(_Port):
    def ioctl(self, request, events):
        return events & 1 if request == 3 and self.queue else 0

    def recvfrom(self, size):
        if not self.queue:
            raise OSError(11)
        data, sender = self.queue.pop(0)
        return data[:size], sender

    def setsockopt(self, level, option, value):
        if option != 0x400 or len(value) != 8:
            raise ValueError
        if len(self.groups) >= self.air.most_groups:
            raise OSError(12)
        self.groups.append(value)


class _PoolPort(_Port):
    def settimeout(self, timeout_s):
        self.timeout_s = timeout_s

    def recvfrom_into(self, buffer):
        if not self.queue:
            time.sleep(self.timeout_s)
            raise OSError(116 if self.timeout_s else 11)
        data, sender = self.queue.pop(0)
        data = data[: len(buffer)]
        buffer[: len(data)] = data
        return len(data), sender


class Socket:
    """MicroPython's `socket`."""

    AF_INET, SOCK_DGRAM, IP_ADD_MEMBERSHIP, HOST_ADDRESS = 2, 2, 0x400, None

    def __init__(self, air):
        self.socket = lambda family, kind: _LwipPort(air)
        self.getaddrinfo = lambda host, port: [(2, 1, 0, "", (host, port))]


class Network:
    """MicroPython's `network`, and its one WLAN."""

    STA_IF, PM_NONE, STAT_NO_AP_FOUND, STAT_WRONG_PASSWORD = 0, 0x10, -2, -3

    def __init__(self, air):
        self.WLAN = lambda interface: self
        self._air, self._active = air, False

    def route(self):
        return []  # The CYW43's driver does not list itself.

    def active(self, state=None):
        if state is None:
            return self._active or self._air.joined
        self._active = state

    def config(self, name=None, pm=None):
        if pm is not None:
            self._air.dozes = pm != self.PM_NONE
        return MAC if name == "mac" else None

    def connect(self, name, password):
        if not self._active:
            raise OSError(1)
        self._air.join(name, password)

    def disconnect(self):
        self._air.joined = False

    def isconnected(self):
        return self._air.joined

    def status(self):
        return 3 if self._air.joined else -3 if self._air.in_range else -2

    def ifconfig(self):
        return ADDRESS, "255.255.255.0", "192.0.2.254", "192.0.2.254"


class Wifi:
    """CircuitPython's `wifi` and its radio, `socketpool` and its pool."""

    AF_INET, SOCK_DGRAM, mac_address = 2, 2, MAC

    def __init__(self, air):
        self.radio, self._air = self, air
        self.SocketPool = lambda radio: self
        self.socket = lambda family, kind: _PoolPort(air)

    @property
    def connected(self):
        return self._air.joined

    @property
    def ipv4_address(self):
        return ADDRESS if self._air.joined else None

    def connect(self, name, password):
        self._air.join(name, password)
        if not self._air.joined:
            raise ConnectionError("Authentication failure")
