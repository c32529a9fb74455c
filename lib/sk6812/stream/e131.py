"""E1.31, also called sACN, with priorities and synchronization.

- The highest priority wins each universe, and nothing is merged. Preview packets and per-channel
  priorities are ignored.
- At equal priority a newcomer wins, so a sender that restarts is heard at once. If the earlier
  source is still sending, it gets the universe back with its next packet, and keeps it.
- The best of the other sources is the backup. Its last packet shows as soon as the owner signs off,
  or has been silent for 2.5 s. That packet takes about 700 bytes of RAM a universe, from when a
  second source is first heard.
- A data or sync packet whose sequence number repeats, or is up to 19 behind, is dropped. A number
  that comes a fourth time, or again after 100 ms, is taken for one that never advances. Such a
  sender loses at most its second and third frame.
"""

from .._base.clock import WRAP
from .._platform import const
from ._decoder import check_setting, packets
from ._universes import LOST_MS, NOTHING, READY, Universes, header_form

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = ["PORT", "Decoder"]

PORT = 5568
"""The protocol's UDP port."""

_PREAMBLE = b"\x00\x10\x00\x00ASC-E1.17\x00\x00\x00"

# Where a packet has its fields. Numbers come with their high byte first. A vector tells what a
# layer of the packet holds, and only its low byte is read.
_ROOT_VECTOR = const(21)  # 4 for data, 8 for sync.
_SOURCE_ID = const(22)  # 16 bytes.
_FRAMING_VECTOR = const(43)  # 2 for data, 1 for sync.
# In a sync packet:
_SYNC_SEQUENCE = const(44)
_SYNCED_UNIVERSE = const(45)
_SYNC_SIZE = const(49)
# In a data packet:
_PRIORITY = const(108)
_SYNC_UNIVERSE = const(109)
_SEQUENCE = const(111)
_OPTIONS = const(112)
_UNIVERSE = const(113)
_DMP_VECTOR = const(117)  # Always 2.
_VALUE_COUNT = const(123)  # The slots, and the start code.
_START_CODE = const(125)  # Other than 0, the slots are not colors.
_HEADER = const(126)  # Its size.
_MOST_SLOTS = const(512)

_PREVIEW = const(0x80)  # The option for data that is not meant for real lights.
_TERMINATED = const(0x40)  # The option with which a sender signs off.
_LATE = const(20)  # A sequence number that is 0 to 19 behind the last marks a late packet.
# Some senders never advance the number. One that comes again more often than this, or later than
# this, is theirs, and no copy that the network made.
_MOST_COPIES = const(2)
_COPY_MS = const(100)
_RETURN_MS = const(100)  # A source that sends an animation is heard again sooner.


class _Backup:
    """A second source of one universe, and its last packet."""

    def __init__(self) -> None:
        self.packet = bytearray(_HEADER + _MOST_SLOTS)
        self.size = 0  # Of that packet: `_HEADER` if its slots are not known, or 0 for no source.
        self.heard_ms = 0
        self.ousted = False  # It had the universe until a newcomer came.

    def is_live(self, now_ms: int) -> bool:
        return self.size > 0 and now_ms - self.heard_ms & WRAP < LOST_MS

    def may_return(self, now_ms: int) -> bool:
        """Whether it is live, and has not let its chance to take the universe back pass."""
        silence_ms = now_ms - self.heard_ms & WRAP
        return self.size > 0 and silence_ms < (_RETURN_MS if self.ousted else LOST_MS)

    def sent(self, data: "Any") -> bool:
        """Whether the packet `data` comes from this source."""
        return packets.matches(data, _SOURCE_ID, self.packet, _SOURCE_ID, 16)

    def keep(self, data: "Any", start: int, size: int, heard_ms: int, ousted: bool) -> None:
        packets.copy(self.packet, 0, data, start, size)
        self.size, self.heard_ms, self.ousted = size, heard_ms, ousted


class Decoder(Universes):
    """Fills a strip from E1.31 packets.

    - `strip`: a `Strip`, a `Parallel` or a layout.
    - `universe`: the first, from 1 to 63999. The strip takes as many more as it needs, and the
      attribute `universes` is their range.
    - `slots`: the bytes used in each universe. By default, 510 for RGB and 512 for RGBW.
    - `channels`: the bytes that the sender gives a pixel, 3 or 4. By default, the strip's own.
    - `start_channel`: the slot, counted from 1, at which the first pixel begins.

    `packets` counts the calls of `feed`, and `frames` the frames made ready. `dropped` counts the
    packets that were of no use, and `clipped` those that ran past the strip. Each count wraps at
    2^29. `ended` is True once every sender has signed off. `reply` stays None.
    """

    _FORM = header_form(
        size=_HEADER,
        universe_high_at=_UNIVERSE,
        universe_low_at=_UNIVERSE + 1,
        sequence_at=_SEQUENCE,
        least_step=1,
    )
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
        self._backups: "dict[int, _Backup]" = {}  # Only for universes that have had two sources.
        # For each universe, and then for sync packets: the last sequence number that came again,
        # and how often it did.
        self._repeated = bytearray(self._needed + 1)
        self._repeats = bytearray(self._needed + 1)
        self._sync_universe = -1  # Where the data says that its sync packets come; 0 is nowhere.
        self._synced_on = -1  # Where the last one came.
        self._last_sync = bytearray(_SYNC_SIZE)
        self._last_sync_ms = -1

    def _wait(self, now_ms: int) -> bool:
        ready = False
        for index in self._backups:
            if not self._heard(index, now_ms):
                ready = self._fall_back(index, now_ms) or ready
        return Universes._wait(self, now_ms) or ready

    def _examine(self, data: "Any", size: int, sender: "Any", now_ms: int) -> int:
        if size < _SYNC_SIZE or not packets.matches(data, 0, _PREAMBLE, 0, 16):
            return self._reject()
        if data[_ROOT_VECTOR] == 8 and data[_FRAMING_VECTOR] == 1:
            return self._sync(data, now_ms)
        if (
            size < _HEADER
            or data[_ROOT_VECTOR] != 4
            or data[_FRAMING_VECTOR] != 2
            or data[_DMP_VECTOR] != 2
        ):
            return self._reject()
        index = (data[_UNIVERSE] << 8 | data[_UNIVERSE + 1]) - self._first
        length = (data[_VALUE_COUNT] << 8 | data[_VALUE_COUNT + 1]) - 1
        if not 0 <= index < self._needed or data[_OPTIONS] & _PREVIEW or data[_START_CODE]:
            return self._reject()
        if not 0 <= length <= _MOST_SLOTS or _HEADER + length > size:
            return self._reject()

        heard, backup = self._heard(index, now_ms), self._backups.get(index)
        owns = heard and self._is_owner(index, data)
        signs_off = data[_OPTIONS] & _TERMINATED
        if backup and (signs_off or not heard) and backup.sent(data):
            backup.size = 0  # It leaves, or gets the universe.
        if signs_off:
            return self._terminate(index, now_ms) if owns else self._reject()
        if owns:
            last = self._headers[index * _HEADER + _SEQUENCE]
            if self._is_stale(index, last, data[_SEQUENCE], self._silence_ms(index, now_ms)):
                return self._reject()
        elif heard and not self._contest(index, data, _HEADER + length, now_ms):
            return self._reject()
        self._sender, self.ended = sender, False
        self._sync_universe = data[_SYNC_UNIVERSE] << 8 | data[_SYNC_UNIVERSE + 1]
        if self._sync_universe != self._synced_on:
            self._end_sync()
        return self._admit(index, data, size, length, now_ms)

    def _is_owner(self, index: int, data: "Any") -> bool:
        """Whether the packet comes from the source that sent this universe's last."""
        return packets.matches(data, _SOURCE_ID, self._headers, index * _HEADER + _SOURCE_ID, 16)

    def _is_stale(self, index: int, last: int, number: int, after_ms: int) -> bool:
        """Whether sequence `number`, coming `after_ms` after `last`, is late or a copy."""
        if number != last:
            return last - number & 255 < _LATE
        if number != self._repeated[index]:
            self._repeated[index], self._repeats[index] = number, 0
        if self._repeats[index] >= _MOST_COPIES:
            return False
        self._repeats[index] += 1
        return after_ms < _COPY_MS

    def _contest(self, index: int, data: "Any", size: int, now_ms: int) -> bool:
        """Whether a source other than the owner gets the universe. The loser becomes its backup.

        At the same priority a newcomer wins, as it is most often the owner, restarted with a new
        ID. If the old owner then proves to be still there, it gets the universe back for good.
        """
        at = index * _HEADER
        lead = data[_PRIORITY] - self._headers[at + _PRIORITY]
        backup = self._backups.get(index)
        if backup is None:
            try:
                backup = self._backups[index] = _Backup()
            except MemoryError:
                return lead > 0
        live = backup.is_live(now_ms)
        known = live and backup.sent(data)
        if known and 0 < backup.packet[_SEQUENCE] - data[_SEQUENCE] & 255 < _LATE:
            return False
        wins_a_tie = backup.ousted if known else not backup.may_return(now_ms)
        if lead > 0 or (lead == 0 and wins_a_tie):
            heard_ms = now_ms - self._silence_ms(index, now_ms)
            backup.keep(self._headers, at, _HEADER, heard_ms, not known)
            return True
        if known or not live or data[_PRIORITY] > backup.packet[_PRIORITY]:
            backup.keep(data, 0, size, now_ms, False)
        return False

    def _fall_back(self, index: int, now_ms: int) -> bool:
        """Gives a free universe to its backup, by feeding that one's last packet again."""
        backup = self._backups.get(index)
        if backup is None or backup.size <= _HEADER or not backup.is_live(now_ms):
            return False
        self._end_sync()  # That packet's sync has passed.
        self.packets -= 1  # It has been counted before.
        return self.feed(backup.packet, backup.size, self._sender, now_ms)

    def _sync(self, data: "Any", now_ms: int) -> int:
        """Acts on a sync packet, if it is meant for this data."""
        named, last = self._sync_universe, self._last_sync
        universe = data[_SYNCED_UNIVERSE] << 8 | data[_SYNCED_UNIVERSE + 1]
        from_owner = self._highest >= 0 and self._is_owner(self._highest, data)
        is_named = universe and (named < 0 or named == universe)
        # xLights sends sync packets, although its data names no universe for them.
        if not (is_named or (named == 0 and from_owner)):
            return self._reject()
        after_ms = now_ms - self._last_sync_ms & WRAP
        if self._last_sync_ms >= 0 and after_ms < LOST_MS:
            if not packets.matches(data, _SOURCE_ID, last, _SOURCE_ID, 16):
                if not from_owner:
                    return self._reject()  # A backup's sync would cut the owner's frames in two.
            elif self._is_stale(self._needed, last[_SYNC_SEQUENCE], data[_SYNC_SEQUENCE], after_ms):
                return self._reject()
        packets.copy(last, 0, data, 0, _SYNC_SIZE)
        self._last_sync_ms = now_ms
        if not is_named:
            return self._finish_if_begun()
        self._synced_on = universe
        return self._release(now_ms)

    def _terminate(self, index: int, now_ms: int) -> int:
        """Frees a universe whose sender has signed off. With the last source, the stream ends."""
        self._forget(index)
        if self._fall_back(index, now_ms):
            return READY
        for other in range(self._needed):
            backup = self._backups.get(other)
            if self._heard(other, now_ms) or (backup and backup.is_live(now_ms)):
                return NOTHING
        self.ended = True
        self._end_sync()
        return NOTHING
