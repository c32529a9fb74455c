"""A Wi-Fi link that joins any network a second after it is asked to, and sends nothing."""

from ..clock import Clock

HOSTNAME = "sk6812"
_JOIN_NS = 1_000_000_000
_DHCP_NS = 200_000_000  # The last part of that.


def mac_address(interface: int = 0) -> bytes:
    return bytes((2, 0, 0, 0x68, 0x12, interface))


class Link:
    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._joined_ns: int | None = None

    def join(self) -> None:
        self._joined_ns = self._clock.now_ns + _JOIN_NS

    def leave(self) -> None:
        self._joined_ns = None

    def state(self) -> str:
        """One of MicroPython's names: IDLE, CONNECTING or GOT_IP."""
        self._clock.poll()
        if self._joined_ns is None:
            return "IDLE"
        return "GOT_IP" if self._clock.now_ns >= self._joined_ns else "CONNECTING"

    def awaits_address(self) -> bool:
        """Whether a join has got as far as DHCP."""
        return self._joined_ns is not None and 0 < self._joined_ns - self._clock.now_ns <= _DHCP_NS
