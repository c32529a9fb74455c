"""Writes and reads .clip files, which a board plays. docs/formats.md defines the format."""

import struct
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import IntEnum

import numpy

from ..errors import InputError
from . import codes
from .codes import Pixels, Runs

SUFFIX = ".clip"
MAGIC = b"SKCL"
VERSION = 1

MAX_PIXELS = 65_535
MAX_FRAMES = 1_000_000
MAX_LENGTH_MS = 4 * 3_600_000
MAX_BYTES = 512 * 2**20

# A board seeks by decoding from a key frame on. So that this is quick, the format limits the frames
# of a group. We also end one once it has written 8 frames' worth of pixels, and at least 8,000.
_GROUP_FRAMES = 64
_GROUP_WORK = 8
_SMALL_FRAME = 1000

# Magic, version, channels, alpha, kind; width, height; frames, length, keys, largest frame, size.
_HEADER = struct.Struct("<4s4B2H5I")
_KEY = struct.Struct("<2I")  # When a key frame starts, and where it is in the file.
_FRAME_HEADER_SIZE = 6  # Its duration and the size of its codes, in three bytes each.

_DAMAGED = "the clip is damaged; convert its source again"
_CUT_SHORT = "the clip is cut short; copy or convert it again"


class Kind(IntEnum):
    """What a clip was made of. Its frames cannot tell: a pause in a show is one, as a still is."""

    SEQUENCE = 0
    ANIMATION = 1
    STILL = 2


@dataclass(frozen=True)
class Header:
    """What a clip holds. `frames` counts equal frames in a row as one."""

    width: int
    height: int
    channels: int
    has_alpha: bool
    frames: int
    length_ms: int
    kind: Kind


def encode(
    frames: Iterable[tuple[Pixels, int]],
    *,
    width: int,
    height: int,
    channels: int = 3,
    has_alpha: bool = False,
    kind: Kind = Kind.SEQUENCE,
) -> bytes:
    """The clip of `frames`, each of which is its pixels and its duration in ms, from 1 up.

    The pixels have the shape (width * height, channels + has_alpha), with straight alpha last.
    Raises `InputError` as soon as the clip passes one of the `MAX_` limits.
    """
    if channels not in (3, 4):
        raise ValueError(f"a clip has 3 or 4 channels, not {channels}")
    if min(width, height) < 1 or width * height > MAX_PIXELS:
        raise InputError(
            f"a clip has 1 to {MAX_PIXELS:,} pixels, not {width:,} x {height:,}; resize it"
        )
    count, depth = width * height, channels + has_alpha
    body, keys = bytearray(), []
    stored = length_ms = largest = 0
    for group in _groups(_changes(frames, (count, depth)), count):
        keys.append((length_ms, len(body)))
        coded = codes.encode_group([runs for runs, _ in group], depth)
        for data, (_, duration_ms) in zip(coded, group, strict=True):
            body += duration_ms.to_bytes(3, "little") + len(data).to_bytes(3, "little") + data
            stored, length_ms, largest = (
                stored + 1,
                length_ms + duration_ms,
                max(largest, len(data)),
            )
        body_at = _HEADER.size + len(keys) * _KEY.size
        if body_at + len(body) > MAX_BYTES:
            raise InputError(f"the clip passes {MAX_BYTES >> 20} MB; use fewer pixels or frames")
    if not keys:
        raise InputError("there are no frames; a clip needs at least one")
    shape = channels, has_alpha, kind, width, height
    totals = stored, length_ms, len(keys), largest, body_at + len(body)
    index = b"".join(_KEY.pack(start_ms, body_at + at) for start_ms, at in keys)
    return _HEADER.pack(MAGIC, VERSION, *shape, *totals) + index + body


def _changes(
    frames: Iterable[tuple[Pixels, int]], shape: tuple[int, int]
) -> Iterator[tuple[Runs, int]]:
    """The runs of each frame that differs from the one before, and how long it stays."""
    runs, last, stays_ms, length_ms = None, None, 0, 0
    for number, (pixels, duration_ms) in enumerate(frames, 1):
        if pixels.shape != shape or pixels.dtype != numpy.uint8 or duration_ms < 1:
            raise ValueError(
                f"frame {number} must be uint8 of shape {shape}, and last 1 ms or more"
            )
        length_ms += int(duration_ms)
        if number > MAX_FRAMES:
            raise InputError(f"the clip passes {MAX_FRAMES:,} frames; use a shorter part")
        if length_ms > MAX_LENGTH_MS:
            hours = MAX_LENGTH_MS // 3_600_000
            raise InputError(f"the clip lasts over {hours} hours; use a shorter part")
        packed = codes.pack(pixels)
        changed = numpy.ones(len(packed), bool) if last is None else packed != last
        if changed.any():
            if runs:
                yield runs, stays_ms
            runs, last, stays_ms = codes.find_runs(packed, changed), packed, 0
        stays_ms += int(duration_ms)
    if runs:
        yield runs, stays_ms


def _groups(frames: Iterable[tuple[Runs, int]], count: int) -> Iterator[list[tuple[Runs, int]]]:
    """The `frames`, of `count` pixels, in lists that each start with a key frame."""
    group: list[tuple[Runs, int]] = []
    work = 0
    for runs, duration_ms in frames:
        group.append((runs if group else runs.as_key(), duration_ms))
        work += group[-1][0].work
        if len(group) == _GROUP_FRAMES or work >= _GROUP_WORK * max(count, _SMALL_FRAME):
            yield group
            group, work = [], 0
    if group:
        yield group


def describe(data: bytes) -> Header:
    """The header of the clip in `data`. Raises `InputError` if it is no whole clip of ours."""
    if not data or not MAGIC.startswith(data[: len(MAGIC)]):
        raise InputError("this is not a clip; make one with sk6812 convert")
    if len(data) > len(MAGIC) and data[len(MAGIC)] > VERSION:
        raise InputError(
            f"the clip has format {data[len(MAGIC)]}, and this sk6812 reads {VERSION}; "
            "update sk6812, or convert its source again"
        )
    if len(data) < _HEADER.size:
        raise InputError(_CUT_SHORT)
    _, version, channels, alpha, kind, width, height, *totals = _HEADER.unpack_from(data)
    frames, length_ms, keys, largest, size = totals
    if not (
        version == VERSION
        and channels in (3, 4)
        and alpha in (0, 1)
        and kind <= max(Kind)
        and 1 <= width * height <= MAX_PIXELS
        and 1 <= keys <= frames <= length_ms <= MAX_LENGTH_MS
        and frames <= MAX_FRAMES
        and 1 <= largest <= (width * height + codes.PALETTE_SIZE) * (channels + alpha + 1)
        and _HEADER.size + keys * _KEY.size + frames * _FRAME_HEADER_SIZE < size <= MAX_BYTES
        and len(data) <= size
    ):
        raise InputError(_DAMAGED)
    if len(data) < size:
        raise InputError(_CUT_SHORT)
    return Header(width, height, channels, bool(alpha), frames, length_ms, Kind(kind))


def decode(data: bytes) -> Iterator[tuple[Pixels, int]]:
    """Each frame of the clip in `data`, as `encode` takes it. Equal frames in a row come as one.

    Raises `InputError` on reaching a part that is damaged.
    """
    header = describe(data)
    *_, keys, largest, _ = _HEADER.unpack_from(data)
    depth = header.channels + header.has_alpha
    picture = bytearray(header.width * header.height * depth)
    palette = bytearray(codes.PALETTE_SIZE * depth)
    at, time_ms = _HEADER.size + keys * _KEY.size, 0
    index = list(_KEY.iter_unpack(data[_HEADER.size : at]))[::-1]
    if index[-1] != (0, at):
        raise InputError(_DAMAGED)
    in_group = 0
    for _ in range(header.frames):
        if index and index[-1] == (time_ms, at):
            index.pop()
            in_group = 0
        in_group += 1
        duration_ms = int.from_bytes(data[at : at + 3], "little")
        size = int.from_bytes(data[at + 3 : at + 6], "little")
        at += _FRAME_HEADER_SIZE + size
        time_ms += duration_ms
        is_sound = duration_ms and size <= largest and at <= len(data) and in_group <= _GROUP_FRAMES
        if not (is_sound and codes.apply(data[at - size : at], picture, palette, depth)):
            raise InputError(_DAMAGED)
        yield numpy.array(picture, numpy.uint8).reshape(-1, depth), duration_ms
    if index or (time_ms, at) != (header.length_ms, len(data)):
        raise InputError(_DAMAGED)
