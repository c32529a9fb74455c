"""Reads the .fseq files of xLights and FPP, a frame at a time.

The format is that of docs/FSEQ_Sequence_File_Format.txt and src/fseq/FSEQFile.cpp in
FalconChristmas/fpp. Channels count from 0 here, as they do in the file.
"""

import struct
import sys
import zlib
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, BinaryIO, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .limits import EXPANDED_BYTES, LARGEST_SEQUENCE_BYTES, Budget, check_size
from .model import ConvertError

MAGICS = (b"PSEQ", b"FSEQ")

# Where the frames begin, the major version, channels in a frame, frames, and ms for each.
_HEADER = struct.Struct("<4xHxB2xIIB")
_HEADER_SIZES = {1: 28, 2: 32}
_RAW, _ZSTD, _ZLIB = 0, 1, 2
_BLOCK = struct.Struct("<II")  # Its first frame, and its size in the file.
_RANGE_SIZE = 6  # Its first channel and its count of channels, in three bytes each.
_MOST_CHANNELS = 1 << 24  # As many as a sparse range can address.
_PIECE_BYTES = 1 << 20

_SAVE_AGAIN = "save it again in xLights"


def _cut_short() -> ConvertError:
    return ConvertError(f"this sequence is cut short; copy it again, or {_SAVE_AGAIN}")


def _damaged(fault: str) -> ConvertError:
    return ConvertError(f"this sequence is damaged ({fault}); {_SAVE_AGAIN}")


class _Block(NamedTuple):
    """The `size` bytes from `offset`, which unpack to `frames` without the rest of the file."""

    frames: range
    offset: int
    size: int


class Sequence:
    """The sequence in an open `file`: `frame_count` frames that each last `step_ms`.

    A stored frame holds the channels of each of `ranges` in turn, and the others are dark. Only a
    sparse file leaves any out.
    """

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        size = file.seek(0, 2)
        check_size(size, LARGEST_SEQUENCE_BYTES, "export only this board's channels")
        header = self._read(0, _HEADER.size)
        self._data_at, version, self._frame_size, self.frame_count, self.step_ms = _HEADER.unpack(
            header
        )
        self._check_header(version)
        self._compression = _RAW
        self._blocks: list[_Block] = []
        self.ranges = [range(self._frame_size)]
        if version == 2:
            self._read_tables(self._read(0, self._data_at))
        if self._compression == _RAW:
            self._blocks = [self._raw_block(range(self.frame_count))]
        if self._blocks[-1].offset + self._blocks[-1].size > size:
            raise _cut_short()

    @property
    def channel_count(self) -> int:
        """With those that a sparse file leaves out before its last one."""
        return max(channels.stop for channels in self.ranges)

    def _read(self, offset: int, size: int) -> bytes:
        self._file.seek(offset)
        data = self._file.read(size)
        if len(data) < size:
            raise _cut_short()
        return data

    def _check_header(self, version: int) -> None:
        if version not in _HEADER_SIZES:
            raise ConvertError(f"this is FSEQ version {version}; save it as version 1 or 2")
        if not (self.frame_count and self._frame_size):
            raise ConvertError(f"this sequence is empty; add a model, render, and {_SAVE_AGAIN}")
        if self._data_at < _HEADER_SIZES[version]:
            raise _damaged("its frames begin inside its header")
        if self._frame_size > _MOST_CHANNELS:
            raise _damaged(f"{self._frame_size:,} channels")
        if not self.step_ms:
            raise _damaged("its frames last 0 ms")

    def _read_tables(self, header: bytes) -> None:
        """The variable headers after them name the music and the producer, and are of no use."""
        self._compression = header[20] & 0x0F
        block_count, range_count = (header[20] & 0xF0) << 4 | header[21], header[22]
        if self._compression not in (_RAW, _ZSTD, _ZLIB):
            raise ConvertError(
                f"its compression, type {self._compression}, is unknown; save it with zstd or zlib"
            )
        ranges_at = _HEADER_SIZES[2] + block_count * _BLOCK.size
        end = ranges_at + range_count * _RANGE_SIZE
        if end > len(header):
            raise _damaged("its frames begin inside its header")
        if self._compression != _RAW:
            self._read_blocks(header[_HEADER_SIZES[2] : ranges_at])
        if range_count:
            self._read_ranges(header[ranges_at:end])

    def _read_blocks(self, table: bytes) -> None:
        # A writer reserves the table before it knows how many blocks it needs, so some are empty.
        entries = [(first, size) for first, size in _BLOCK.iter_unpack(table) if size]
        if not entries or entries[0][0]:
            raise _damaged("no block has its first frame")
        offset = self._data_at
        for (first, size), (stop, _) in pairwise([*entries, (self.frame_count, 0)]):
            if stop < first:
                raise _damaged("its blocks are out of order")
            self._blocks.append(_Block(range(first, stop), offset, size))
            offset += size

    def _read_ranges(self, table: bytes) -> None:
        numbers = [int.from_bytes(table[at : at + 3], "little") for at in range(0, len(table), 3)]
        pairs = zip(numbers[::2], numbers[1::2], strict=True)
        self.ranges = [range(first, first + count) for first, count in pairs if count]
        if not 0 < sum(map(len, self.ranges)) <= self._frame_size:
            raise _damaged("its sparse ranges do not fit its frames")

    def _raw_block(self, frames: range) -> _Block:
        size = self._frame_size
        return _Block(frames, self._data_at + frames.start * size, len(frames) * size)

    def places_of(self, channels: NDArray[np.int64]) -> NDArray[np.int64]:
        """Where each of `channels` is in a stored frame, or -1 if the file does not have it."""
        places, offset = np.full(channels.shape, -1), 0
        for stored in self.ranges:
            inside = (stored.start <= channels) & (channels < stored.stop)
            places[inside] = channels[inside] - stored.start + offset
            offset += len(stored)
        return places

    def read(
        self, channels: NDArray[np.int64], frames: range, budget: Budget
    ) -> Iterator[NDArray[np.uint8]]:
        """For each of `frames`, the values of `channels`, in an array of the same shape."""
        blocks = [self._raw_block(frames)] if self._compression == _RAW else self._blocks
        blocks = [
            block
            for block in blocks
            if max(block.frames.start, frames.start) < min(block.frames.stop, frames.stop)
        ]
        expanded = (frames.stop - blocks[0].frames.start) * self._frame_size
        budget.spend(EXPANDED_BYTES, max(expanded, sum(block.size for block in blocks)))
        places = self.places_of(channels)
        is_stored = places >= 0
        for block in blocks:
            number = block.frames.start
            for rows in self._rows(block):
                for row in rows[max(frames.start - number, 0) : frames.stop - number]:
                    yield row[places] * is_stored
                number += len(rows)
                if frames.stop <= number < block.frames.stop:
                    return

    def _rows(self, block: _Block) -> Iterator[NDArray[np.uint8]]:
        """The stored frames of `block`, some at a time, with a row for each."""
        left, pending = len(block.frames), bytearray()
        for piece in self._unpacked(block):
            if not left:
                return  # As in FPP, what a block holds beyond its frames is ignored.
            pending += piece
            if count := min(len(pending) // self._frame_size, left):
                size = count * self._frame_size
                yield np.frombuffer(pending[:size], np.uint8).reshape(count, -1)
                del pending[:size]
                left -= count
        if left:
            raise _damaged(f"frame {block.frames.stop - left + 1:,} is missing")

    def _unpacked(self, block: _Block) -> Iterator[bytes]:
        """The contents of `block`, in pieces that stay small however far it expands."""
        end = block.offset + block.size
        pieces = (
            self._read(at, min(_PIECE_BYTES, end - at))
            for at in range(block.offset, end, _PIECE_BYTES)
        )
        if self._compression == _RAW:
            yield from pieces
            return
        unpacker, failure = _unpacker(self._compression)
        try:
            for data in pieces:
                while not unpacker.eof and (piece := unpacker.decompress(data, _PIECE_BYTES)):
                    yield piece
                    data = getattr(unpacker, "unconsumed_tail", b"")  # zstd keeps its own.
        except failure:
            raise _damaged(f"the block at frame {block.frames.start + 1:,} is unreadable") from None


def _unpacker(compression: int) -> tuple[Any, type[Exception]]:
    """A decompressor for one block, and what it raises."""
    if compression == _ZLIB:
        return zlib.decompressobj(), zlib.error
    if sys.version_info >= (3, 14):
        from compression import zstd
    else:
        from backports import zstd
    return zstd.ZstdDecompressor(), zstd.ZstdError
