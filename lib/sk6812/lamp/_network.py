"""Private. Brings the network up once the light is on, and the controls that depend on it."""

import gc

from .. import _platform
from .._base.clock import WRAP
from ..stream._sockets import EVERY, Gate, host_address

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

_FADE_IN_MS = 600  # Starting the radio holds up the frames, so the light has this long first.
_RETRY_MS = 5000


class Network:
    """A control that follows Wi-Fi up and down, and opens and closes its services to match.

    A service is a control that also has `open(network)` and `close()`. It finds here `sockets`,
    the `bind` address, the board's `address`, its `mac` in hex, and the `gate` of `allow`.
    """

    def __init__(
        self, lamp: "Any", display: "Any", settings: "dict[str, Any]", defaults: "Any"
    ) -> None:
        self.gate = Gate(settings.get("allow"))
        self.sockets: "Any" = None
        self.bind, self.address, self.mac = EVERY, "", ""
        self._station: "Any" = None
        self._services: "list[Any]" = []
        self._closed: "list[Any]" = []  # Those of them that are to be opened.
        self._starting: "Any" = self._start(lamp, display, settings, defaults)
        self._waiting_since_ms, self._wait_ms = -1, _FADE_IN_MS

    def poll(self, now_ms: int) -> bool:
        station = self._station
        if station and not self._starting and station.changed(now_ms):
            self.address = station.address or ""
            for service in self._services:
                service.close()
            self._closed, self._wait_ms = list(self._services) if self.address else [], 0
        if not (self._starting or self._closed):
            return False
        if self._waiting_since_ms < 0:
            self._waiting_since_ms = now_ms & WRAP
        if now_ms - self._waiting_since_ms & WRAP < self._wait_ms:
            return False
        self._waiting_since_ms, self._wait_ms = now_ms & WRAP, _RETRY_MS  # In case this raises.
        if self._starting:
            self._starting = self._starting if any(self._starting) else None
        else:
            self._closed.append(self._closed.pop(0))  # One that fails lets the others go first.
            self._closed[-1].open(self)
            self._closed.pop()
        self._wait_ms = 0
        return False

    def _start(
        self, lamp: "Any", display: "Any", settings: "dict[str, Any]", defaults: "Any"
    ) -> "Iterator[bool]":
        """Loads one part at a time, and yields between them for the frames and the button."""
        self._connect(lamp.name, settings)
        yield True
        from ._live import Live

        live = Live(lamp, display, defaults, settings.get("ddp_port", 4048))
        self._add(lamp, live)
        yield True
        if "mqtt" in settings and _platform.implementation == "circuitpython":
            print("no MQTT on CircuitPython, whose sockets would stall the light")
        elif "mqtt" in settings:
            from ._home_assistant import HomeAssistant

            self._add(lamp, HomeAssistant(lamp, settings))
            yield True
        gc.collect()
        from ._web import make_server

        self._add(lamp, make_server(lamp, display, live, self, settings))

    def _add(self, lamp: "Any", service: "Any") -> None:
        self._services.append(service)
        lamp.controls.append(service)
        if self.address:
            self._closed.append(service)

    def _connect(self, name: str, settings: "dict[str, Any]") -> None:
        host = host_address(settings.get("bind"))
        if host:
            import hashlib
            import socket

            self.sockets, self.bind, self.address = socket, host, host
            # Clients know a lamp by its MAC address, so on a PC it makes one from its name.
            mac = b"\x02" + hashlib.sha256(name.encode()).digest()[:5]
        else:
            from ..stream import _wifi

            self._station = _wifi.create(settings["wifi"], settings["hostname"])
            self.sockets, mac = self._station.sockets, self._station.mac
        self.mac = "".join(f"{byte:02x}" for byte in mac)
