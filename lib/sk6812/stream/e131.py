"""E1.31, also called sACN, with priorities and synchronization."""

from ._decoder import check_setting, packets
from ._universes import LOST_MS, NOTHING, READY, Universes

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

PORT = 5568

_PREAMBLE = b"\x00\x10\x00\x00ASC-E1.17\x00\x00\x00"
_HEADER = 126


class Decoder(Universes):
    """Fills `strip` from E1.31 packets, from `universe` on.

    `channels` is the bytes that the sender gives a pixel; by default, the strip's own.
    `slots` is the bytes used in each universe; by default 510 for RGB and 512 for RGBW.
    `start_channel` is the slot, counted from 1, that the first pixel begins at.
    """

    _FORM = (_HEADER, 113, 114, 111, 1)
    _LAST = 63999
    _SYNC_MS = LOST_MS

    def __init__(
        self,
        strip: "Any",
        *,
        universe: int = 1,
        slots: "int | None" = None,
        channels: "int | None" = None,
        start_channel: int = 1,
    ) -> None:
        check_setting("universe", universe, 1, self._LAST)
        super().__init__(strip, universe, slots, channels, start_channel)
        # For each universe, the source ID and sequence number of the sender before this one.
        self._rivals = bytearray(16 * self._needed)
        self._rival_sequences = [-1] * self._needed
        self._sync_universe = -1  # That which the data names; 0 is none.
        self._synced_on = -1

    def _examine(self, data: "Any", size: int, sender: "Any", now_ms: int) -> int:
        if size < 49 or not packets.matches(data, 0, _PREAMBLE, 0, 16):
            return self._reject()
        if data[21] == 8 and data[43] == 1:
            return self._sync(data, now_ms)
        if size < _HEADER or data[21] != 4 or data[43] != 2 or data[117] != 2:
            return self._reject()
        index = (data[113] << 8 | data[114]) - self._first
        length = (data[123] << 8 | data[124]) - 1
        # Option 0x80 is a preview, and a start code other than 0 is no colors.
        if not 0 <= index < self._needed or data[112] & 0x80 or data[125]:
            return self._reject()
        if not 0 <= length <= 512 or _HEADER + length > size:
            return self._reject()

        heard = self._heard(index, now_ms)
        owns = heard and self._is_owner(index, data)
        if data[112] & 0x40:
            return self._terminate(index, now_ms) if owns else self._reject()
        if not heard:
            self._rival_sequences[index] = -1
        elif owns:
            if self._headers[index * _HEADER + 111] - data[111] & 255 < 20:
                return self._reject()
        elif not self._take_over(index, data):
            return self._reject()
        self._sender, self.ended = sender, False
        self._sync_universe = data[109] << 8 | data[110]
        if self._sync_universe != self._synced_on:
            self._end_sync()
        return self._admit(index, data, size, length, now_ms)

    def _is_owner(self, index: int, data: "Any") -> bool:
        return packets.matches(data, 22, self._headers, index * _HEADER + 22, 16)

    def _take_over(self, index: int, data: "Any") -> bool:
        """Whether another sender gets the universe. At the same priority, the latest does."""
        headers, at, last = self._headers, index * _HEADER, self._rival_sequences[index]
        if data[108] < headers[at + 108]:
            return False
        returns = last >= 0 and packets.matches(data, 22, self._rivals, 16 * index, 16)
        if returns and last - data[111] & 255 < 20:
            return False
        packets.copy(self._rivals, 16 * index, headers, at + 22, 16)
        self._rival_sequences[index] = headers[at + 111]
        return True

    def _sync(self, data: "Any", now_ms: int) -> int:
        named, universe = self._sync_universe, data[45] << 8 | data[46]
        if universe and (named < 0 or named == universe):
            self._synced_on = universe
            return self._release(now_ms)
        # xLights sends sync packets, although its data names no universe for them.
        if named == 0 and self._is_owner(self._highest, data):
            return READY if self._span[1] and self._finish() else NOTHING
        return self._reject()

    def _terminate(self, index: int, now_ms: int) -> int:
        self._forget(index)
        for other in range(self._needed):
            if self._heard(other, now_ms):
                return NOTHING
        self.ended = True
        self._end_sync()
        return NOTHING
