"""The Distributed Display Protocol, as xLights, FPP, LedFx, Hyperion, OpenRGB and WLED send it.

DDP has no rule for two senders: each packet is taken, whoever sends it.

- A sender that pushes every packet of a long frame still gets whole frames. OpenRGB is known at
  once by its type, and any other after one torn frame, if its packets have 256 bytes or more. A
  frame that is shorter than the strip and ends with a full packet may be lost once, at the start.
- Of a packet that comes twice in a row, the copy is dropped. One with the same number but other
  pixels is no copy.
- Type 1, which OpenRGB and Hyperion before 2.2 give, is RGB. On an RGBW strip, frames that just
  fill it at 4 bytes a pixel, or whose length divides by 4 and not by 3, are RGBW from the end of
  the first. Set `channels` to rule out the guess.
- HSL, gray, and other than 8 bits a channel are dropped. The types 0x0A, 0x0D, 0x1A and 0x1E count
  as 8 bits, which is what their senders mean.
- A query for the status gets JSON with `man`, `mod`, `ver` and `push`. Any other query gets an
  empty reply.
"""

from .. import __version__
from .._base.clock import WRAP
from .._platform import const
from ._decoder import BURST_MS, PATIENCE_MS, Base, check_setting, packets

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = ["PORT", "Decoder"]

PORT = 4048
"""The protocol's UDP port."""

# Generated from _kernels/packets.py by `python -m sk6812_tools.kernels`. Do not edit.
_NEW_END = const(1)
# End of the generated part.

# Where a header has its fields. Numbers come with their high byte first.
_FLAGS = const(0)
_SEQUENCE = const(1)  # 0 if packets are not numbered.
_TYPE = const(2)
_DESTINATION = const(3)
_OFFSET = const(4)  # Four bytes.
_LENGTH = const(8)  # Two bytes.
_HEADER = const(10)  # Its size.

_PUSH = const(0x01)  # The flag that ends a frame, or a reply.
_QUERY = const(0x02)
_REPLY = const(0x04)
_TIMECODE = const(0x10)  # The flag for four more bytes of header.
_VERSION_1 = const(0x40)

_STATUS = const(251)  # A destination.
_NOT_PIXELS = (246, 250, _STATUS, 254)  # The others: control, configuration and DMX transit.

# A type has three bits for the kind of pixel, and three for the size of a channel. These are the
# types with 8 bits a channel, and the bytes of their pixels: 0 where the type does not say.
_OLD_RGB = const(0x01)  # From before types had those fields. The specification's sample sends it.
_WIDTHS = {
    0x00: 0,
    0x03: 0,
    _OLD_RGB: 3,
    0x08: 3,
    0x0A: 3,  # WLED once sent this and 0x1A, which now mean 4 bits.
    0x0B: 3,
    0x0D: 3,  # Some senders give the size of a whole pixel: 24 bits here, and 32 for RGBW.
    0x18: 4,
    0x1A: 4,
    0x1B: 4,
    0x1E: 4,
}

_USUAL_SPLIT = const(1440)  # The bytes in each packet of a long frame but its last.
_LEAST_SPLIT = const(256)  # Shorter packets that adjoin are changes of their own.


def _reply(source: int, text: str = "") -> bytearray:
    header = _VERSION_1 | _REPLY | _PUSH, 0, 0, source, 0, 0, 0, 0, 0, len(text)
    return bytearray(bytes(header) + text.encode())


class Decoder(Base):
    """Fills a strip from DDP packets.

    - `strip`: a `Strip`, a `Parallel` or a layout.
    - `channels`: the bytes of a pixel, 3 or 4, where a packet does not say. By default, the strip's
      own, but 3 for packets of type 1.
    - `start_channel`: the channel, counted from 1, at which the first pixel begins.

    After a query, `reply` is the answer. Send it to the port that the query came from.

    `packets` counts the calls of `feed`, and `frames` the frames made ready. `dropped` counts the
    packets that were of no use, and `clipped` those that ran past the strip. Each count wraps at
    2^29. `ended` stays False.
    """

    def __init__(
        self, strip: "Any", *, channels: "int | None" = None, start_channel: int = 1
    ) -> None:
        self._skip = check_setting("start_channel", start_channel, 1, 1 << 28) - 1
        super().__init__(strip, channels)
        self._usual_old_width = self._old_width = channels or 3  # For packets of type 1.
        self._lowest = -1  # The least offset in this frame.
        # The last packet: its flags and sequence number as one int, its offset and its length.
        self._last_marks, self._last_offset, self._last_length = _PUSH << 8, -1, 0
        # Some senders never set the push flag. Once two frames in a row have ended at the same byte
        # without it, `_never_pushes` is set, and reaching that byte ends a frame.
        self._unpushed_end = 0
        self._never_pushes = False
        self._split = 0  # Where a sender that pushes every packet was seen to cut its frames.
        status = '{"status":{"man":"sk6812","mod":"receiver","ver":"' + __version__
        self._status, self._empty_reply = _reply(_STATUS, status + '","push":true}}'), _reply(0)

    def _decode(self, data: "Any", size: int, sender: "Any", now_ms: int) -> bool:
        if size < _HEADER:
            return self._drop()
        flags = data[_FLAGS]
        # The flags must say version 1, and neither storage, reply nor query.
        if flags & 0xCE != _VERSION_1 or data[_DESTINATION] in _NOT_PIXELS:
            return self._answer(data, size) if flags & 0xC6 == _VERSION_1 | _QUERY else self._drop()
        start = _HEADER + 4 if flags & _TIMECODE else _HEADER
        length = data[_LENGTH] << 8 | data[_LENGTH + 1]
        kind = data[_TYPE] & 0x3F  # Hyperion sets the top bit, "custom", on ordinary pixels.
        if start + length > size or (length and kind not in _WIDTHS):
            return self._drop()
        # Cap the offset far past any strip, because MicroPython allocates ints from 2**30 on.
        offset = (data[_OFFSET] if data[_OFFSET] < 0x20 else 0x20) << 24 | data[_OFFSET + 1] << 16
        offset |= data[_OFFSET + 2] << 8 | data[_OFFSET + 3]
        position, pushed, span = offset - self._skip, flags & _PUSH, self._span
        width = _WIDTHS[kind if length else 0] or self._width
        if kind == _OLD_RGB and length:
            width = self._guess_width(offset, position + length, pushed)

        # A sender may send each packet twice. Only the pixels tell a copy from the next frame, as
        # many senders keep a sequence number for longer than one packet.
        marks = flags << 8 | data[_SEQUENCE]
        if (
            offset == self._last_offset
            and marks == self._last_marks
            and self._may_be_copy(data[_SEQUENCE], now_ms)
            and packets.holds(span, self._frame, position, data, start, length, width)
        ):
            return self._drop()

        ready = False
        if length:
            if offset == self._lowest and span[_NEW_END]:
                ready = self._finish_unmarked()  # The first packet is back: a new frame has begun.
            if offset < self._lowest or not span[_NEW_END]:
                self._lowest = offset
            if packets.store(span, self._frame, position, data, start, length, width):
                self.clipped = self.clipped + 1 & WRAP
            if pushed and self._last_marks >> 8 & _PUSH:
                pushed = self._ends_frame(offset, length, kind, width, now_ms)
            self._heard_ms = now_ms
        self._last_marks, self._last_offset, self._last_length = marks, offset, length
        if pushed:
            self._unpushed_end, self._never_pushes = 0, False
            return self._finish()
        if self._never_pushes and span[_NEW_END] >= self._unpushed_end:
            self._unpushed_end = span[_NEW_END]
            return self._finish()
        return ready

    def _may_be_copy(self, sequence: int, now_ms: int) -> bool:
        """Between frames, the same packet again may also be the next frame of a still picture."""
        after_ms = now_ms - self._heard_ms & WRAP
        if self._span[_NEW_END]:
            return after_ms < PATIENCE_MS
        return sequence > 0 and after_ms < BURST_MS

    def _guess_width(self, offset: int, end: int, pushed: int) -> int:
        """The bytes of a pixel in a packet of type 1, whose data ends at the stream's byte `end`.

        That is RGB, but old xLights and FPP give RGBW this type too. Their frames then just fill
        the strip, or cannot be RGB. Unlike OpenRGB, they push only a frame's last packet.
        """
        if offset and self._last_offset < offset and self._last_marks >> 8 & _PUSH and pushed:
            self._old_width = self._usual_old_width
        elif end == self._count * self._width or (pushed and end % 3 and not end % 4):
            self._old_width = self._width
        elif pushed:
            self._old_width = self._usual_old_width
        return self._old_width

    def _ends_frame(self, offset: int, length: int, kind: int, width: int, now_ms: int) -> bool:
        """Whether to believe a push that follows another, as OpenRGB pushes every packet.

        That sender is known by its type, and any other once a packet goes on from the last.
        """
        last, is_soon = self._last_length, now_ms - self._heard_ms & WRAP < PATIENCE_MS
        if offset == self._last_offset + last and last >= _LEAST_SPLIT and is_soon:
            self._split = last
            if not self._span[_NEW_END]:
                return False  # This is more of a frame that has already filled the strip.
        is_full = length == self._split or (length == _USUAL_SPLIT and kind == _OLD_RGB)
        return not is_full or offset - self._skip + length >= self._count * width

    def _finish_unmarked(self) -> bool:
        self._never_pushes = self._span[_NEW_END] == self._unpushed_end
        self._unpushed_end = self._span[_NEW_END]
        return self._finish()

    def _answer(self, data: "Any", size: int) -> bool:
        """Answers a query. Only the status can be read, and an empty reply says so of the rest."""
        if data[_DESTINATION] == _STATUS:
            self.reply = self._status
        elif size == _HEADER:
            self._empty_reply[_DESTINATION] = data[_DESTINATION]
            self.reply = self._empty_reply
        else:
            self._drop()
        return False
