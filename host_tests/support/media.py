"""Makes the files that users bring: sequences as FPP's FSEQFile.cpp writes them, and pictures."""

import io
import struct
import sys
import zlib

import numpy as np
from PIL import Image

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

_PACKERS = {"raw": (0, bytes), "zstd": (1, zstd.compress), "zlib": (2, zlib.compress)}
_VARIABLE_HEADERS = b"\x0d\x00mfsong.mp3\x00" + b"\x0c\x00spxLights\x00"


def show(frames, channels, seed=0):
    """Random values, with a row for each frame."""
    return np.random.default_rng(seed).integers(1, 256, (frames, channels), np.uint8)


def fseq(frames, step_ms=25, *, version=2, packing="raw", block=4, ranges=(), empty_entries=2):
    """`frames` has a row of all channels for each frame. `ranges` are (first, count), from 0."""
    frames = np.asarray(frames, np.uint8)
    if ranges:
        frames = np.hstack([frames[:, first : first + count] for first, count in ranges])
    kind, pack = _PACKERS[packing]
    starts = range(0, len(frames), block if kind else len(frames))
    blocks = [pack(frames[start : start + starts.step].tobytes()) for start in starts]
    if version == 1:
        rest = struct.pack("<HHBBH", 0, 0, 1, 2, 0)
    else:
        entries = [*zip(starts, map(len, blocks), strict=True), *[(0, 0)] * empty_entries]
        entries = entries if kind else []
        counts = len(entries) >> 4 & 0xF0 | kind, len(entries) & 255, len(ranges)
        rest = struct.pack("<BBBxQ", *counts, 1)
        rest += b"".join(struct.pack("<II", *entry) for entry in entries)
        rest += b"".join(number.to_bytes(3, "little") for each in ranges for number in each)
    fixed = 20 + len(rest)
    data_at = (fixed + len(_VARIABLE_HEADERS) + 3) // 4 * 4
    header = struct.pack(
        "<4sHBBHIIBx", b"PSEQ", data_at, 0, version, fixed, frames.shape[1], len(frames), step_ms
    )
    return (header + rest + _VARIABLE_HEADERS).ljust(data_at, b"\0") + b"".join(blocks)


def saved(frames, kind="PNG", **options):
    """The file of a picture, or of a list of them. Each is an `Image`, or an array of its rows."""
    first, *others = [
        each if isinstance(each, Image.Image) else Image.fromarray(np.asarray(each, np.uint8))
        for each in (frames if isinstance(frames, list) else [frames])
    ]
    file = io.BytesIO()
    first.save(
        file, kind, **options, **({"save_all": True, "append_images": others} if others else {})
    )
    return file.getvalue()


def art(width, height, seed=0):
    """Opaque pixel art, in which each pixel has one of eight colors at random."""
    random = np.random.default_rng(seed)
    return random.integers(0, 256, (8, 3), np.uint8)[random.integers(0, 8, (height, width))]
