"""What all peripherals share: a block of 32-bit registers, bit fields, and interrupt flags."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import ClassVar

WORD_MASK = 0xFFFFFFFF


class Field:
    """Bits `high` down to `low` of a register."""

    def __init__(self, high: int, low: int) -> None:
        self._low = low
        self._mask = (2 << high - low) - 1

    def of(self, word: int) -> int:
        return word >> self._low & self._mask

    def holding(self, value: int) -> int:
        """A word that has `value` in this field."""
        return (value & self._mask) << self._low


class Peripheral:
    """Registers, by offset. Each keeps what was written, unless a subclass gives it a meaning.

    A function in `_on_read` supplies a register's value. One in `_on_write` is called with a value
    once that is stored.
    """

    _DEFAULTS: ClassVar[Mapping[int, int]] = {}

    def __init__(self) -> None:
        self.words = defaultdict(int, self._DEFAULTS)
        self._on_read: dict[int, Callable[[], int]] = {}
        self._on_write: dict[int, Callable[[int], None]] = {}

    def reset(self) -> None:
        self.words.clear()
        self.words.update(self._DEFAULTS)

    def read(self, offset: int) -> int:
        reader = self._on_read.get(offset)
        return reader() if reader else self.words[offset]

    def write(self, offset: int, value: int) -> None:
        self.words[offset] = value
        if writer := self._on_write.get(offset):
            writer(value)

    def _bytes_at(self, offset: int, size: int) -> bytes:
        words = (self.words[at].to_bytes(4, "little") for at in range(offset, offset + size, 4))
        return b"".join(words)[:size]

    def _put_bytes(self, offset: int, data: bytes) -> None:
        for at in range(0, len(data), 4):
            self.words[offset + at] = int.from_bytes(data[at : at + 4], "little")


class Interrupter(Peripheral):
    """A peripheral with the usual four interrupt registers, whose offsets a subclass gives.

    It tells `request` which of its enabled flags are set, whenever that may have changed.
    """

    def __init__(
        self, request: Callable[[int], None], *, raw: int, status: int, enable: int, clear: int
    ) -> None:
        super().__init__()
        self._request, self._raw, self._enable = request, raw, enable
        self._on_read[status] = self._status
        self._on_read[clear] = lambda: 0
        self._on_write[raw] = self._on_write[enable] = lambda _: request(self._status())
        self._on_write[clear] = self._clear_flags

    def reset(self) -> None:
        super().reset()
        self._request(0)

    def _status(self) -> int:
        return self.words[self._raw] & self.words[self._enable]

    def _set_flags(self, flags: int) -> None:
        self.words[self._raw] |= flags
        self._request(self._status())

    def _clear_flags(self, flags: int) -> None:
        self.words[self._raw] &= ~flags
        self._request(self._status())
