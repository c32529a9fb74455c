"""Private. Follows Wi-Fi up and down, and opens and closes the services on it to match."""

from .._base.clock import WRAP, ticks_ms
from .._platform import const
from ..stream._sockets import EVERY, Gate

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_RETRY_MS = const(5000)


class Network:
    """A control. On a PC it has no `station`, and the `address` that it is given.

    Each of its `services` is a control that also has `open(network)` and `close()`. It finds here
    `sockets`, the address to `bind`, the board's `address`, its `mac`, and the `gate` of `allow`.
    """

    def __init__(self, station: "Any", sockets: "Any", mac: bytes, allow: "Any") -> None:
        self._station, self.sockets, self.gate = station, sockets, Gate(allow)
        self.mac = "".join(f"{byte:02x}" for byte in mac)
        self.bind, self.address = EVERY, ""
        # Counted from the ticks, as `time.time()` jumps when the clock is set.
        self.uptime_s, self._second_ms = 0, ticks_ms()
        self.services: "list[Any]" = []
        self._opened: "list[Any]" = []
        self._failed_ms: "int | None" = None

    def poll(self, now_ms: int) -> None:
        seconds = (now_ms - self._second_ms & WRAP) // 1000
        self.uptime_s += seconds
        self._second_ms = self._second_ms + 1000 * seconds & WRAP
        if self._station and self._station.changed(now_ms):
            self.address = self._station.address or ""
            while self._opened:
                self._opened.pop().close()
        if not self.address or len(self._opened) == len(self.services):
            return
        if self._failed_ms is None or now_ms - self._failed_ms & WRAP >= _RETRY_MS:
            self._open(now_ms)

    def _open(self, now_ms: int) -> None:
        """A service that cannot open, as when its port is taken, does not hold up the others."""
        failure = self._failed_ms = None
        for service in self.services:
            if service not in self._opened:
                try:
                    service.open(self)
                    self._opened.append(service)
                except OSError as error:
                    failure, self._failed_ms = error, now_ms
        if failure:
            raise failure
