"""What E1.31 and Art-Net share: a frame that comes as a run of DMX universes."""

from ._clock import WRAP
from ._decoder import Base, check_setting

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def plan(
    count: int, channels: int, universe: int, slots: "int | None", start_channel: int, last: int
) -> "tuple[int, int]":
    """The slots in a universe, and how many universes `count` pixels take."""
    if slots is None:
        slots = 510 if channels == 3 else 512
    check_setting("slots", slots, 1, 512)
    check_setting("start_channel", start_channel, 1, slots)
    needed = (start_channel - 1 + count * channels + slots - 1) // slots
    if universe + needed - 1 > last:
        raise ValueError(f"{needed} universes from {universe} end past {last}; start lower")
    return slots, needed


class Universes(Base):
    """`universes` is the range of those that the strip takes."""

    def __init__(
        self,
        strip: "Any",
        universe: int,
        slots: "int | None",
        channels: "int | None",
        start_channel: int,
        last: int,
    ) -> None:
        super().__init__(strip, channels)
        self._slots, needed = plan(self._count, self._width, universe, slots, start_channel, last)
        self._skip = start_channel - 1
        self._first, self._needed = universe, needed
        self.universes = range(universe, universe + needed)
        # Frames are numbered, and each universe notes the last one that it was part of.
        self._seen_in = [-1] * needed
        self._highest = self._unfinished_at = -1
        self._final = needed - 1  # The universe that ends a frame.
        self._shown_sequence = self._shown_from = -1
        self._sync_ms = -1

    def _synchronized(self, now_ms: int, limit_ms: int) -> bool:
        if self._sync_ms >= 0 and now_ms - self._sync_ms & WRAP >= limit_ms:
            self._sync_ms = -1
        return self._sync_ms >= 0

    def _take(
        self, index: int, sequence: int, data: "Any", start: int, size: int, hold: bool
    ) -> bool:
        """Stores a universe. With `hold`, the frame waits for a sync packet."""
        seen_in, slots = self._seen_in, self._slots
        ready = straggler = False
        if not self._high:
            # Most senders give all universes of a frame one sequence number.
            straggler = sequence == self._shown_sequence and sequence >= 0
            straggler = straggler and seen_in[index] < self._shown_from
            self._highest = index
        elif seen_in[index] == self.frames and not hold:
            ready = self._finish_unmarked()
            self._highest = index
        elif index > self._highest:
            self._highest = index
        seen_in[index] = self.frames
        self._store(
            index * slots - self._skip, data, start, size if size < slots else slots, self._width
        )
        self._patience_ms = 250 if hold else 40
        if hold:
            return False
        if index >= self._final:
            self._final, self._unfinished_at = index, -1
            self._shown_sequence, self._shown_from = sequence, self.frames
            return self._finish()
        return self._finish() if straggler else ready

    def _finish_unmarked(self) -> bool:
        # Twice in a row is no lost packet, but a sender with fewer pixels than the strip.
        if self._highest == self._unfinished_at:
            self._final = self._highest
        self._unfinished_at = self._highest
        return self._finish()
