"""Reads DSView's logic captures (.dsl): a zip with a folder of packed samples for each channel."""

import re
import zipfile
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from .archives import BLOCK_BYTES, read_settings
from .channels import Channels
from .limits import CaptureError
from .timebase import Capture, from_samples, parse_hz

_LOGIC_MODE = "0"


def read(archive: zipfile.ZipFile, channel: str | None, rate_hz: float | None) -> Capture:
    header = read_settings(archive, "header", "header")
    if header.get("device mode", _LOGIC_MODE) != _LOGIC_MODE:
        raise CaptureError("this is an analog capture of DSView; export it from there as CSV")
    members = set(archive.namelist())
    if "data" in members:
        raise CaptureError("this is DSView's oldest format; open it there and save it again")
    # As in DSView's own reader, the nth probe has the nth folder, whatever their numbers.
    names = [name for key, name in header.items() if re.fullmatch(r"probe[0-9]+", key)]
    matches = (re.fullmatch(r"L-([0-9]{1,4})/[0-9]+", member) for member in members)
    folders = sorted({int(match[1]) for match in matches if match})
    if len(folders) != len(names):
        raise CaptureError(
            f"it names {len(names)} channel(s) and has samples of {len(folders)}; "
            "save the capture again"
        )
    channels = Channels(names, channel)
    blocks, most = _whole_number(header, "total blocks"), _whole_number(header, "total samples")
    counts = set()
    for index, track in channels.tracks.items():
        # A part saved between cursors has fewer samples than its header says.
        count = 0
        for levels in _levels(archive, members, folders[index], blocks):
            levels = levels[: most - count]
            channels.add_samples(track, levels, count)
            count += levels.size
        counts.add(count)
    if len(counts) > 1:
        raise CaptureError("its channels differ in length; save the capture again")
    stated_hz = parse_hz(header.get("samplerate", ""))
    return from_samples(channels.pick(), counts.pop(), stated_hz, rate_hz)


def _whole_number(header: dict[str, str], key: str) -> int:
    if not re.fullmatch(r"[0-9]{1,15}", header.get(key, "")):
        raise CaptureError(f"its header has no number for {key!r}; save the capture again")
    return int(header[key])


def _levels(
    archive: zipfile.ZipFile, members: set[str], folder: int, blocks: int
) -> Iterator[NDArray[np.uint8]]:
    """One channel's samples in order. A byte holds eight, the earliest in its lowest bit."""
    for number in range(blocks):
        name = f"L-{folder}/{number}"
        if name not in members:
            raise CaptureError(f"part {name} of its samples is missing; save the capture again")
        with archive.open(name) as member:
            while block := member.read(BLOCK_BYTES):
                yield np.unpackbits(np.frombuffer(block, np.uint8), bitorder="little")
