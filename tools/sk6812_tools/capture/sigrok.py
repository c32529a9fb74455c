"""Reads sigrok's session files (.sr): a zip of raw samples."""

import configparser
import re
import struct
import zipfile
import zlib
from collections.abc import Iterator
from typing import BinaryIO

import numpy as np
from numpy.typing import NDArray

from . import limits
from .channels import Channels
from .limits import CaptureError
from .timebase import Capture, from_samples, parse_hz

_BLOCK_BYTES = 1 << 20
_MOST_METADATA_BYTES = 1 << 16
# zipfile lets each of these through for some kind of damage.
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    struct.error,
    EOFError,
    OSError,
    OverflowError,
    RuntimeError,
    ValueError,
)


def read(file: BinaryIO, channel: str | None, rate_hz: float | None) -> Capture:
    try:
        with zipfile.ZipFile(file) as archive:
            return _read_session(archive, channel, rate_hz)
    except _DAMAGE:
        raise CaptureError("the zip is cut short or damaged; save the capture again") from None


def _read_session(archive: zipfile.ZipFile, channel: str | None, rate_hz: float | None) -> Capture:
    _refuse_bombs(archive)
    device = _read_device(archive)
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


def _refuse_bombs(archive: zipfile.ZipFile) -> None:
    """zipfile reads no more of a deflated member than the size it declares."""
    members = archive.infolist()
    size = sum(member.file_size for member in members)
    if size > limits.MOST_BYTES:
        raise CaptureError(
            f"it expands to {size >> 20:,} MiB, past the limit of {limits.MOST_BYTES >> 20} MiB; "
            "record a shorter one"
        )
    if {member.compress_type for member in members} - {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
        raise CaptureError("the zip uses a compression that sigrok does not write")


def _read_device(archive: zipfile.ZipFile) -> dict[str, str]:
    names = archive.namelist()
    if "meta.json" in names:
        raise CaptureError("this is a Saleae session; in Logic 2, export the raw data as CSV")
    if "metadata" not in names:
        raise CaptureError("this zip is no sigrok session; give a .sr, VCD or CSV file")
    with archive.open("metadata") as member:
        text = member.read(_MOST_METADATA_BYTES).decode("utf-8-sig", "replace")
    parser = configparser.ConfigParser(interpolation=None, strict=False)
    try:
        parser.read_string(text)
        return dict(parser["device 1"])
    except (configparser.Error, KeyError):
        raise CaptureError("its metadata is damaged; save the capture again") from None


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
            while block := member.read(_BLOCK_BYTES):
                block = rest + block
                whole = len(block) - len(block) % unit_size
                rest = block[whole:]
                if whole:
                    yield np.frombuffer(block, np.uint8, whole).reshape(-1, unit_size)
    if rest:
        raise CaptureError("it ends inside a sample; save the capture again")
