"""What the decoders share: a frame that is put together apart from the strip."""

from .. import kernels
from ..pixels import core
from ._clock import WRAP, ticks_ms

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

packets = kernels.load("packets")


def check_setting(name: str, value: int, least: int, most: int) -> int:
    if type(value) is not int:
        raise TypeError(f"{name} must be a whole number")
    if not least <= value <= most:
        raise ValueError(f"{name} {value} out of range; use {least} to {most}")
    return value


class Base:
    """Gathers bytes in `_frame`, so that the strip only ever holds whole frames.

    `packets` counts the calls of `feed`, `frames` the frames made ready, `dropped` the packets
    that were of no use, and `clipped` those that ran past the strip. Each wraps at 2^29.
    `reply` is the answer to the last packet, or None. `ended` is True once a sender has signed off.
    """

    def __init__(self, strip: "Any", channels: "int | None") -> None:
        if not hasattr(strip, "_buffer"):
            raise TypeError("strip must be a Strip, a Parallel or a layout")
        self._strip = strip
        self._count = len(strip)
        self._channels = strip.channels
        self._width = check_setting(
            "channels", strip.channels if channels is None else channels, 3, 4
        )
        strip._pull()
        self._frame = bytearray(strip._buffer)
        # The span of `_frame` that the strip has yet to get. It is empty while `_high` is 0.
        self._low = self._high = 0
        self._repaint = False
        self._started_ms = ticks_ms()
        self._heard_ms = 0
        self._patience_ms = 40
        self.reply: "Any" = None
        self.ended = False
        self.packets = self.frames = self.dropped = self.clipped = 0

    def feed(
        self,
        data: "Any",
        size: "int | None" = None,
        sender: "Any" = None,
        now_ms: "int | None" = None,
    ) -> bool:
        """Takes the first `size` bytes of `data`. True means that the strip holds a new frame.

        `sender` is the address that they came from. `now_ms` is a tick count, from one clock.
        """
        self.reply = None
        self.packets = self.packets + 1 & WRAP
        if size is None or size > len(data):
            size = len(data)
        if now_ms is None:
            now_ms = ticks_ms() - self._started_ms
        return self._decode(data, size, sender, now_ms & WRAP)

    def poll(self, now_ms: "int | None" = None) -> bool:
        """Call this while nothing arrives. As `feed`, for a frame whose last packet was lost."""
        if now_ms is None:
            now_ms = ticks_ms() - self._started_ms
        if self._high and now_ms - self._heard_ms & WRAP >= self._patience_ms:
            return self._finish_unmarked()
        return False

    def next_reply(self) -> "Any":
        """Moves `reply` on to the next packet of the answer, and returns it: None at the end."""
        self.reply = None

    def _decode(self, data: "Any", size: int, sender: "Any", now_ms: int) -> bool:
        raise NotImplementedError

    def _drop(self) -> bool:
        self.dropped = self.dropped + 1 & WRAP
        return False

    def _store(self, position: int, data: "Any", start: int, size: int, width: int) -> None:
        """Stores `data[start:start + size]` at byte `position` of a stream of `width`-byte pixels.

        This is the only way to the kernels that write, so it alone clips to the frame.
        """
        end = position + size
        if position < 0:
            start -= position
            position = 0
        if end > self._count * width:
            end = self._count * width
            self.clipped = self.clipped + 1 & WRAP
        if end <= position:
            return
        channels = self._channels
        if width == channels:
            core.copy(self._frame, position, data, start, end - position)
        else:
            convert = packets.widen if width == 3 else packets.narrow
            convert(self._frame, position, data, start, end - position)
            position = position // width * channels
            end = (end + width - 1) // width * channels
        if position < self._low or not self._high:
            self._low = position
        if end > self._high:
            self._high = end

    def _finish(self) -> bool:
        """Hands the strip what has arrived."""
        strip, low, size = self._strip, self._low, self._high - self._low
        if self._repaint:
            low, size, self._repaint = 0, len(self._frame), False
        if size < len(self._frame):
            strip._pull()
        core.copy(strip._buffer, low, self._frame, low, size)
        strip._push()
        self._low = self._high = 0
        self.frames = self.frames + 1 & WRAP
        return True

    def _finish_unmarked(self) -> bool:
        """Ends a frame whose own end never came."""
        return self._finish()
