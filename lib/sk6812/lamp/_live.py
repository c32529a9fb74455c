"""Private. A DDP stream, which has the pixels for as long as it lasts."""

import sys

from .._base.clock import WRAP
from .._platform import const
from ..stream._sockets import Udp
from ._memory import forget, make_room

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_TIMEOUT_MS = const(2500)
_SHORTEST_PACKET = const(10)
_THIS_STREAM = const(1)
_EVERY_STREAM = const(2)


class Live:
    """A service that shows a stream on the zones, one after the other, as a receiver would.

    `sender` is the stream's address, or "" while there is none. `override` is WLED's "lor": with 1
    the lamp ignores this stream, and with 2 every stream. Switching off sets 1, so that the button
    always works. Senders do not expect the lamp's gamma and white, so it swaps the strips'
    `passes`. Setting those options would need two runs of 3.5 KB in the heap each time.
    """

    def __init__(self, lamp: "Any", display: "Any", passes: "Any", port: int) -> None:
        self._lamp, self._display, self._passes, self._port = lamp, display, passes, port
        self._udp: "Any" = None
        self._decoder: "Any" = None  # It is loaded for as long as frames come.
        self._loaded: "tuple[str, ...]" = ()  # The modules that were loaded for it.
        self.sender, self.override = "", 0
        self._last_sender = ""  # Of any packet that was let in.
        self._heard_ms = 0  # When the last frame came.

    def open(self, network: "Any") -> None:
        udp = Udp(network.sockets, network.bind, self._port)
        udp.open()
        self._udp, self._gate = udp, network.gate

    def close(self) -> None:
        if self._udp:
            self._udp.close()
        self._udp = None

    def poll(self, now_ms: int) -> bool:
        is_on, self._display.switched_on = self._display.switched_on, None
        if is_on is not None and self.sender and self.override != _EVERY_STREAM:
            self.override = 0 if is_on else _THIS_STREAM
        udp = self._udp
        # Older firmware holds one packet, and drops the next. So a stream is waited for.
        size = udp.read(2 if self._display.is_lent else 0) if udp else 0
        if size >= _SHORTEST_PACKET and self._admits(udp.sender):
            self._take(udp, size, now_ms)
        elif self._decoder and self._decoder.poll():  # A frame whose end never came.
            self._show(now_ms)
        if self._decoder and now_ms - self._heard_ms & WRAP >= _TIMEOUT_MS:
            self.end()
        if self._display.is_lent and (self.override or not self._decoder):
            self._lend(False)
        self._display.awaits_stream = bool(self._decoder) and not self.override
        return self._display.is_lent

    def end(self) -> None:
        """Returns to the lamp's own light, until another frame comes."""
        self.sender, self._decoder = "", None
        if self.override == _THIS_STREAM:
            self.override = 0
        forget(*self._loaded)
        self._lend(False)

    def _admits(self, sender: str) -> bool:
        return sender == self._last_sender or self._gate.admits(sender)

    def _take(self, udp: "Any", size: int, now_ms: int) -> None:
        if not self._decoder:
            self._decoder, self._heard_ms = self._make_decoder(), now_ms
        self._last_sender = udp.sender
        if self._decoder.feed(udp.data, size):
            self._show(now_ms)
        if self._decoder.reply:
            udp.answer(self._decoder.reply, False)

    def _show(self, now_ms: int) -> None:
        self._heard_ms, self.sender = now_ms, self._last_sender
        if not self.override:
            self._lend(True)
            self._display.show(True)

    def _make_decoder(self) -> "Any":
        for painter in self._display.painters:
            if not self.override:
                painter.let_go()
        make_room()
        if "sk6812.stream._decoder" not in sys.modules:  # Or else the user's program needs it.
            self._loaded = "stream.ddp", "stream._decoder"
        from ..stream.ddp import Decoder

        zones = [painter.pixels for painter in self._display.painters]
        if len(zones) == 1:
            return Decoder(zones[0])
        if all(pixels.channels == zones[0].channels for pixels in zones):
            from ._span import Span

            return Decoder(Span([(pixels, 0, len(pixels)) for pixels in zones]))
        from ..layout import Joined

        return Decoder(Joined(*zones))

    def _lend(self, is_lent: bool) -> None:
        if is_lent == self._display.is_lent:
            return
        for output, lamps, profiles in self._passes:
            output.current = profiles if is_lent else lamps
        if is_lent:
            self._display.is_lent = True
        else:
            self._display.take_back()
        self._lamp.revision += 1
