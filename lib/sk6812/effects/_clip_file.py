"""Private. Reads the frame of any time from a .clip file. docs/formats.md defines the file."""

import struct

from .. import _kernels, _platform
from .._platform import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_MAGIC = b"SKCL"
_VERSION = const(1)
_HEADER_SIZE = const(32)
_KEY_SIZE = const(8)
_FRAME_HEADER_SIZE = const(6)
_PALETTE_SIZE = const(192)
_GROUP_FRAMES = const(64)
_MOST_PIXELS = const(65535)
_LONGEST_MS = const(14_400_000)
_MOST_BYTES = const(1 << 29)
_NO_SUCH_FILE = const(2)  # ENOENT

_DAMAGED = "is damaged; copy or convert it again"
_CUT_SHORT = "is cut short; copy or convert it again"

_decode = _kernels.load("clip").decode


class ClipFile:
    """The clip at `path`. Its `picture` holds one frame, with `depth` bytes for each pixel.

    That frame lasts from `_from_ms` until just before `_until_ms`, and the next one is at
    `_next_at` in the file. While the picture is not to be trusted, both times are `length_ms`.
    """

    def __init__(self, path: str) -> None:
        self._path = path
        self._file: "Any" = None
        self._header = b""
        try:
            self._open()
            self._take_header()
        except BaseException:
            self.close()
            raise
        self._from_ms = self._until_ms = self.length_ms
        self._next_at = 0
        self._next_key_ms = 0  # No key frame lies between the picture and this time.

    def _error(self, problem: str) -> ValueError:
        return ValueError(f"'{self._path}' {problem}")

    def _open(self) -> None:
        try:
            self._file = open(self._path, "rb")  # noqa: SIM115 - It stays open while it plays.
        except OSError as error:
            if error.args[0] == _NO_SUCH_FILE:
                raise OSError(f"there is no file '{self._path}'; copy the clip to the board")
            raise OSError(f"cannot open '{self._path}' ({error}); give a .clip file's path")
        header = self._file.read(_HEADER_SIZE)
        if self._header and header != self._header:
            raise self._error("has changed; make a new Clip of it")
        self._header = header

    def _take_header(self) -> None:
        header = self._header
        if not (header and _MAGIC.startswith(header[:4])):
            raise self._error(f"is {_what_else(header)}; make one with sk6812 convert")
        if len(header) > 4 and header[4] > _VERSION:
            raise self._error("is newer than this library; update it, or convert the clip again")
        if len(header) < _HEADER_SIZE:
            raise self._error(_CUT_SHORT)
        version, self.channels, alpha, _, self.width, self.height = struct.unpack_from(
            "<4B2H", header, 4
        )
        self.frames, self.length_ms, self._keys, largest, self._size = struct.unpack_from(
            "<5I", header, 12
        )
        count, self.depth = self.width * self.height, self.channels + alpha
        if not (
            version == _VERSION
            and self.channels in (3, 4)
            and alpha in (0, 1)
            and 1 <= count <= _MOST_PIXELS
            and 1 <= self._keys <= self.frames <= self.length_ms <= _LONGEST_MS
            and 1 <= largest <= (count + _PALETTE_SIZE) * (self.depth + 1)
            and _HEADER_SIZE + self._keys * _KEY_SIZE < self._size <= _MOST_BYTES
        ):
            raise self._error(_DAMAGED)
        size = self._file.seek(0, 2)
        if size != self._size:
            raise self._error(_CUT_SHORT if size < self._size else _DAMAGED)
        try:
            self.picture = bytearray(count * self.depth)
            self._codes = bytearray(largest)
            self._palette = bytearray(_PALETTE_SIZE * self.depth)
            self._fields = bytearray(_KEY_SIZE)
        except MemoryError:
            raise MemoryError(
                f"no room for '{self._path}', of {count} pixels; use fewer or smaller"
            )

    def close(self) -> None:
        """Closes the file. `go_to` opens it again when it needs another frame."""
        file, self._file = self._file, None
        if file:
            file.close()

    def go_to(self, time_ms: int) -> bool:
        """Makes `picture` the frame of `time_ms`, under `length_ms`. Tells if it is a new one."""
        if self._from_ms <= time_ms < self._until_ms:
            return False
        try:
            if not self._file:
                self._open()
                self._file.seek(self._next_at)
            # Mostly the very next frame is wanted. The index is spared then, because a seek on an
            # SD card walks the file's clusters.
            if time_ms >= self._until_ms:
                self._read_frame()
            if time_ms < self._from_ms or time_ms >= max(self._until_ms, self._next_key_ms):
                self._skip_to_key(time_ms)
            for _ in range(_GROUP_FRAMES):
                if time_ms < self._until_ms:
                    break
                self._read_frame()
            if time_ms >= self._until_ms:
                raise self._error(_DAMAGED)
        except BaseException:
            # The picture may be half made, and after an error FAT refuses a file until it is
            # opened anew. So the next call starts afresh.
            self._from_ms = self._until_ms = self.length_ms
            self.close()
            raise
        return True

    def _skip_to_key(self, time_ms: int) -> None:
        """Goes to the last key frame up to `time_ms`, unless the picture is nearer to that time."""
        low, high = 0, self._keys
        self._next_key_ms = self.length_ms
        while high - low > 1:
            middle = low + high >> 1
            key_ms = self._read_key(middle)
            if key_ms <= time_ms:
                low = middle
            else:
                high, self._next_key_ms = middle, key_ms
        key_ms = self._read_key(low)
        key_at = self._number(4) | self._fields[7] << 24
        if key_ms > time_ms or key_at >= self._size:
            raise self._error(_DAMAGED)
        if time_ms < self._from_ms or key_ms > self._until_ms:
            self._until_ms, self._next_at = key_ms, key_at
        self._file.seek(self._next_at)

    def _read_key(self, number: int) -> int:
        """Reads an entry of the index into `_fields`, and returns its time."""
        self._file.seek(_HEADER_SIZE + number * _KEY_SIZE)
        self._read(self._fields, _KEY_SIZE)
        return self._number(0) | self._fields[3] << 24

    def _read_frame(self) -> None:
        self._read(self._fields, _FRAME_HEADER_SIZE)
        until_ms, size = self._until_ms + self._number(0), self._number(3)
        if size > len(self._codes) or not self._until_ms < until_ms <= self.length_ms:
            raise self._error(_DAMAGED)
        self._read(self._codes, size)
        picture = self.picture
        if not _decode(picture, len(picture), self._palette, self._codes, size, self.depth):
            raise self._error(_DAMAGED)
        self._from_ms, self._until_ms = self._until_ms, until_ms
        self._next_at += _FRAME_HEADER_SIZE + size

    def _number(self, at: int) -> int:
        """Three bytes of `_fields`. `struct` would allocate."""
        fields = self._fields
        return fields[at] | fields[at + 1] << 8 | fields[at + 2] << 16

    def _read(self, buffer: bytearray, size: int) -> None:
        if _platform.on_cpython:
            count = self._file.readinto(memoryview(buffer)[:size])
        else:  # A board's `readinto` takes a size, and so needs no slice to be allocated.
            count = self._file.readinto(buffer, size)
        if count != size:
            raise self._error(_DAMAGED)


def _what_else(header: bytes) -> str:
    """Words for a file that begins with `header`, and is no clip."""
    if header[1:4] == b"SEQ":
        return "a .fseq sequence, and not yet a clip"
    if header[:3] == b"GIF":
        return "a GIF, and not yet a clip"
    if header[1:4] == b"PNG" or header[:2] == b"\xff\xd8":
        return "a picture, and not yet a clip"
    return "not a clip"
