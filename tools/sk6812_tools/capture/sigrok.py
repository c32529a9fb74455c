"""Reads sigrok's session files (.sr): a zip of raw samples."""

import re
import zipfile
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from . import limits
from .archives import BLOCK_BYTES, read_settings
from .channels import Channels
from .limits import CaptureError
from .timebase import Capture, from_samples, parse_hz


def read(archive: zipfile.ZipFile, channel: str | None, rate_hz: float | None) -> Capture:
    device = read_settings(archive, "metadata", "device 1")
    probes = {
        int(match[1]) - 1: name
        for key, name in device.items()
        if (match := re.fullmatch(r"probe([1-9][0-9]{0,3})", key))
    }
    bits = sorted(probes)
    channels = Channels([probes[bit] for bit in bits], channel)
    unit_size = int(device["unitsize"]) if re.fullmatch("[0-9]+", device.get("unitsize", "")) else 1
    if not bits[-1] < 8 * unit_size <= limits.MOST_CHANNELS:
        raise CaptureError(
            f"its metadata puts probe {bits[-1] + 1} in samples of {unit_size} bytes"
        )
    count = 0
    for samples in _blocks(archive, device.get("capturefile", "logic-1"), unit_size):
        for byte in {bits[index] // 8 for index in channels.tracks}:
            column = samples[:, byte]
            # A block's first sample counts as a change, to be compared with the block before.
            changes = np.concatenate(([0], np.flatnonzero(column[1:] != column[:-1]) + 1))
            values = column[changes]
            for index, track in channels.tracks.items():
                if bits[index] // 8 == byte:
                    levels = (values >> bits[index] % 8) & 1
                    track.set(count, int(levels[0]))
                    flips = changes[1:][levels[1:] != levels[:-1]]
                    channels.check_size(flips.size)
                    track.times.frombytes((flips + float(count)).tobytes())
                    track.level = int(levels[-1])
        count += len(samples)
    return from_samples(channels.pick(), count, parse_hz(device.get("samplerate", "")), rate_hz)


def _blocks(archive: zipfile.ZipFile, stem: str, unit_size: int) -> Iterator[NDArray[np.uint8]]:
    """The samples in order, a row for each."""
    pattern = re.compile(re.escape(stem) + r"(?:-([0-9]{1,9}))?")
    parts = {
        int(match[1] or 1): match[0]
        for match in map(pattern.fullmatch, archive.namelist())
        if match
    }
    rest = b""
    for number in range(1, max(len(parts), 1) + 1):
        if number not in parts:
            raise CaptureError(f"part {number} of its samples is missing; save the capture again")
        with archive.open(parts[number]) as member:
            while block := member.read(BLOCK_BYTES):
                block = rest + block
                whole = len(block) - len(block) % unit_size
                rest = block[whole:]
                if whole:
                    yield np.frombuffer(block, np.uint8, whole).reshape(-1, unit_size)
    if rest:
        raise CaptureError("it ends inside a sample; save the capture again")
