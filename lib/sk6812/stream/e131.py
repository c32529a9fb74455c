"""E1.31, also called sACN, with priorities and synchronization."""

from ..pixels import core
from ._clock import WRAP
from ._decoder import check_setting, packets
from ._universes import Universes

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

PORT = 5568

_PREAMBLE = b"\x00\x10\x00\x00ASC-E1.17\x00\x00\x00"
_SOURCES = 4  # How many senders' sequence numbers are kept.
_LOST_MS = 2500


class Decoder(Universes):
    """Fills `strip` from E1.31 packets, from `universe` on.

    `channels` is the bytes that the sender gives a pixel; by default, the strip's own.
    `slots` is the bytes used in each universe; by default 510 for RGB and 512 for RGBW.
    `start_channel` is the slot, counted from 1, that the first pixel begins at.
    """

    def __init__(
        self,
        strip: "Any",
        *,
        universe: int = 1,
        slots: "int | None" = None,
        channels: "int | None" = None,
        start_channel: int = 1,
    ) -> None:
        check_setting("universe", universe, 1, 63999)
        super().__init__(strip, universe, slots, channels, start_channel, 63999)
        needed = self._needed
        self._ids = bytearray(16 * _SOURCES)
        self._source = self._newest = 0
        self._sequences = [-1] * (needed * _SOURCES)
        # For each universe: whose data it shows, at what priority, and when that last came.
        self._owners = [-1] * needed
        self._priorities = bytearray(needed)
        self._owned_ms = [0] * needed
        self._sync_universe = 0

    def _decode(self, data: "Any", size: int, sender: "Any", now_ms: int) -> bool:
        if size < 49 or not packets.matches(data, 0, _PREAMBLE, 0, 16):
            return self._drop()
        if data[21] != 4 or data[43] != 2:
            return self._sync(data, now_ms) if data[21] == 8 and data[43] == 1 else self._drop()
        if size < 126:
            return self._drop()
        index = (data[113] << 8 | data[114]) - self._first
        length = (data[123] << 8 | data[124]) - 1
        options, priority = data[112], data[108]
        # Option 0x80 is a preview, and a start code other than 0 is no colors.
        if not 0 <= index < self._needed or options & 0x80 or data[125] or data[117] != 2:
            return self._drop()
        if not 0 <= length <= 512 or 126 + length > size:
            return self._drop()

        source = self._source
        if not packets.matches(data, 22, self._ids, 16 * source, 16):
            source = self._find_source(data)
        owner = self._owners[index]
        if owner >= 0 and now_ms - self._owned_ms[index] & WRAP >= _LOST_MS:
            self._release(index)
            owner = -1
        if options & 0x40:
            return self._terminate(index, now_ms) if source == owner >= 0 else self._drop()
        if owner >= 0 and source != owner and priority < self._priorities[index]:
            return self._drop()
        if source < 0:
            source = self._add_source(data)
        sequence, at = data[111], index * _SOURCES + source
        last = self._sequences[at]
        if last >= 0 and last - sequence & 255 < 20:
            return self._drop()

        self._sequences[at] = sequence
        self._owners[index] = self._source = source
        self._priorities[index] = priority
        self._owned_ms[index] = self._heard_ms = now_ms
        self.ended = False
        self._sync_universe = wanted = data[109] << 8 | data[110]
        hold = wanted > 0 and self._synchronized(now_ms, _LOST_MS)
        return self._take(index, sequence, data, 126, length, hold)

    def _sync(self, data: "Any", now_ms: int) -> bool:
        wanted = self._sync_universe
        if wanted:
            if data[45] << 8 | data[46] != wanted:
                return self._drop()
        elif self._owners.count(-1) < self._needed and self._find_source(data) != self._source:
            return self._drop()
        # xLights sends sync packets, although its data names no universe for them.
        self._sync_ms = now_ms
        return self._high > 0 and self._finish()

    def _find_source(self, data: "Any") -> int:
        for source in range(_SOURCES):
            if packets.matches(data, 22, self._ids, 16 * source, 16):
                return source
        return -1

    def _add_source(self, data: "Any") -> int:
        self._newest = source = (self._newest + 1) % _SOURCES
        core.copy(self._ids, 16 * source, data, 22, 16)
        for index in range(self._needed):
            self._sequences[index * _SOURCES + source] = -1
            if self._owners[index] == source:
                self._owners[index] = _SOURCES  # Still owned, by a sender no longer listed.
        return source

    def _release(self, index: int) -> None:
        self._owners[index] = -1
        for source in range(_SOURCES):
            self._sequences[index * _SOURCES + source] = -1

    def _terminate(self, index: int, now_ms: int) -> bool:
        self._release(index)
        for other in range(self._needed):
            if self._owners[other] >= 0 and now_ms - self._owned_ms[other] & WRAP < _LOST_MS:
                return False
        self.ended = True
        self._sync_ms = -1
        return False
