"""Collects the flips of a file's channels, and picks the one to judge."""

import re
from array import array
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from . import limits
from .limits import CaptureError, quote

# Fewer flips than one byte has are a trigger, a button or noise.
_LEAST_DATA_EDGES = 16


@dataclass
class Track:
    """One channel's flips, in the file's own unit of time. Its level is None until first seen."""

    name: str
    first_level: int = 0
    level: int | None = None
    times: "array[float]" = field(default_factory=lambda: array("d"))

    def set(self, time: float, level: int) -> None:
        if self.level is None:
            self.first_level = level
        elif level != self.level:
            # A level that lasts no time is a simulator's intermediate value, and no pulse.
            if self.times and self.times[-1] == time:
                self.times.pop()
            else:
                self.times.append(time)
        self.level = level


class Channels:
    """`tracks` holds the wanted channel, or all if none was named, by position in `names`."""

    def __init__(self, names: Sequence[str], wanted: str | None) -> None:
        if not names:
            raise CaptureError("it has no digital channel")
        if len(names) > limits.MOST_CHANNELS:
            raise CaptureError(f"it has over {limits.MOST_CHANNELS} channels; export fewer")
        names = ["".join(filter(str.isprintable, name))[:80] for name in names]
        chosen = range(len(names)) if wanted is None else [_find(names, wanted)]
        self.tracks = {index: Track(names[index]) for index in chosen}

    def check_size(self, coming: int = 0) -> None:
        """Refuses to go on if the edges so far, and those `coming`, are too many."""
        if coming + sum(len(track.times) for track in self.tracks.values()) > limits.MOST_EDGES:
            remedy = "name one with --channel" if len(self.tracks) > 1 else "record a shorter one"
            raise CaptureError(f"it has over {limits.MOST_EDGES:,} edges; {remedy}")

    def add_samples(self, track: Track, levels: NDArray[np.uint8], first: int) -> None:
        """Continues `track` with a level for each sample, from the sample numbered `first`."""
        if levels.size:
            track.set(first, int(levels[0]))
            flips = np.flatnonzero(levels[1:] != levels[:-1]) + 1
            self.check_size(flips.size)
            track.times.frombytes((flips + float(first)).tobytes())
            track.level = int(levels[-1])

    def pick(self) -> Track:
        """The one channel that carries data."""
        self.check_size()
        tracks = list(self.tracks.values())
        busy = [track for track in tracks if len(track.times) >= _LEAST_DATA_EDGES]
        busy = busy or [track for track in tracks if len(track.times) >= 2]
        if len(busy) > 1:
            names = _listing([track.name for track in busy])
            raise CaptureError(f"several channels carry data ({names}); name one with --channel")
        if not busy:
            names = _listing([track.name for track in tracks])
            raise CaptureError(f"no pulse on {names}; check the probe, the channel and the trigger")
        return busy[0]


def _listing(names: Sequence[str]) -> str:
    return ", ".join(names[:16]) + (", ..." if len(names) > 16 else "")


def _find(names: Sequence[str], wanted: str) -> int:
    """Matches a name, then loosely, then without its scope, then by number or position."""

    def loose(name: str) -> str:
        return re.sub(r"[\s_]", "", name).casefold()

    key = loose(wanted)
    is_number = re.fullmatch(r"[0-9]{1,4}", key) is not None
    for fits in (
        [name == wanted for name in names],
        [loose(name) == key for name in names],
        [loose(name).endswith("." + key) for name in names],
        [is_number and re.sub(r"^\D+", "", name) == key for name in names],
        [is_number and index == int(key) for index in range(len(names))],
    ):
        if sum(fits) == 1:
            return fits.index(True)
        if any(fits):
            same = _listing([name for name, fit in zip(names, fits, strict=True) if fit])
            raise CaptureError(f"channel {quote(wanted)} could be any of {same}")
    raise CaptureError(f"it has no channel {quote(wanted)}; use one of {_listing(names)}")
