"""Private. A DDP stream, which has the pixels for as long as it lasts."""

from .._base.clock import WRAP
from ..stream._sockets import Udp

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_TIMEOUT_MS = 2500
_SHORTEST_PACKET = 10


class Live:
    """A service that shows a stream on the zones, one after the other, as a receiver would.

    `sender` is the stream's address, or "" while there is none. `override` is WLED's "lor": with 1
    the lamp ignores this stream, and with 2 every stream. Switching off sets 1, so that the button
    always works. `defaults` are the lamp's own gamma and white, which senders do not expect.
    """

    def __init__(self, lamp: "Any", display: "Any", defaults: "Any", port: int) -> None:
        self._lamp, self._display, self._defaults, self._port = lamp, display, defaults, port
        self._udp: "Any" = None
        self._decoder: "Any" = None  # It is loaded by the first packet.
        self.sender, self.override = "", 0
        self._heard_ms = 0
        self._revision, self._was_on = lamp.revision, lamp.on

    def open(self, network: "Any") -> None:
        udp = Udp(network.sockets, network.bind, self._port)
        udp.open()
        self._udp, self._gate = udp, network.gate

    def close(self) -> None:
        if self._udp:
            self._udp.close()
        self._udp = None

    def poll(self, now_ms: int) -> bool:
        if self._revision != self._lamp.revision:
            self._follow_switch()
        udp = self._udp
        # Older firmware holds one packet, and drops the next. So a stream is waited for.
        size = udp.read(2 if self._display.is_lent else 0) if udp else 0
        if size >= _SHORTEST_PACKET and (
            udp.sender == self.sender or self._gate.admits(udp.sender)
        ):
            self._take(udp, size, now_ms)
        elif self.sender and now_ms - self._heard_ms & WRAP >= _TIMEOUT_MS:
            self.end()
        elif self._display.is_lent and self._decoder.poll():
            self._display.show(True)
        if self.override and self._display.is_lent:
            self._lend(False)
        return self._display.is_lent

    def end(self) -> None:
        """Returns to the lamp's own light, until another frame comes."""
        self.sender, self.override = "", self.override & 2
        self._lend(False)

    def _follow_switch(self) -> None:
        is_on = self._lamp.on
        if self.sender and is_on != self._was_on and self.override != 2:
            self.override = 0 if is_on else 1
        self._revision, self._was_on = self._lamp.revision, is_on

    def _take(self, udp: "Any", size: int, now_ms: int) -> None:
        decoder = self._decoder = self._decoder or self._make_decoder()
        if decoder.feed(udp.data, size):
            self._heard_ms = now_ms
            if self.sender != udp.sender:
                self.sender = udp.sender
                self._lamp.revision += 1
            if not self.override:
                self._lend(True)
                self._display.show(True)
        if decoder.reply:
            udp.answer(decoder.reply, False)

    def _make_decoder(self) -> "Any":
        from ..stream.ddp import Decoder

        zones = [painter.pixels for painter in self._display.painters]
        if len(zones) == 1:
            return Decoder(zones[0])
        from ..layout import Joined

        return Decoder(Joined(*zones))

    def _lend(self, is_lent: bool) -> None:
        if is_lent == self._display.is_lent:
            return
        for strip, option, lamps, profiles in self._defaults:
            setattr(strip, option, profiles if is_lent else lamps)
        if is_lent:
            self._display.is_lent = True
        else:
            self._display.take_back()
        self._lamp.revision += 1
