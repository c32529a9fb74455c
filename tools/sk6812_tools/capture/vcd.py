"""Reads Value Change Dump files (IEEE 1364).

pyvcd's reader takes a byte at a time, which is too slow for a million edges.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain

from .channels import Channels
from .limits import CaptureError, quote
from .timebase import Capture, from_changes, stated_rate_hz

_UNITS_NS = {"s": 1e9, "ms": 1e6, "us": 1e3, "ns": 1.0, "ps": 1e-3, "fs": 1e-6}
_MOST_HEADER_WORDS = 1_000_000
_MOST_TIME_DIGITS = 20


@dataclass
class _Header:
    tick_ns: float = 0.0
    rate_hz: float | None = None
    # The name, and the name with its scopes, of each one-bit variable, by its code.
    wires: dict[str, tuple[str, str]] = field(default_factory=dict)


def read(lines: Iterable[str], channel: str | None, rate_hz: float | None) -> Capture:
    words = chain.from_iterable(map(str.split, lines))
    header = _read_header(words)
    uses = Counter(name for name, _ in header.wires.values())
    names = [name if uses[name] == 1 else path for name, path in header.wires.values()]
    paths = [path for _, path in header.wires.values()]
    channels = Channels(paths if channel in paths else names, channel)
    codes = list(header.wires)
    tracks = {codes[index]: track for index, track in channels.tracks.items()}
    start: int | None = None
    now = 0
    for number, word in enumerate(words):
        kind, rest = word[0], word[1:]
        if kind == "#":
            if not (rest.isascii() and rest.isdigit() and len(rest) <= _MOST_TIME_DIGITS):
                raise CaptureError(f"{quote(word)} is no time; the VCD is cut short or damaged")
            if int(rest) < now:
                raise CaptureError(f"time goes back at {word}; the VCD is cut short or damaged")
            now = int(rest)
            start = now if start is None else start
        elif kind in "01xXzZbBrRsS":
            value, code = (rest[-1:], next(words, "")) if kind in "bBrRsS" else (kind, rest)
            if not code:
                raise CaptureError(f"{quote(word)} names no channel; the VCD is cut short")
            if code in tracks:
                # An unknown or floating line counts as low.
                tracks[code].set(now, int(value == "1"))
                start = now if start is None else start
        elif word == "$comment":
            comment = " ".join(_until_end(words))
            header.rate_hz = header.rate_hz or stated_rate_hz(comment)
        elif kind != "$":
            raise CaptureError(f"{quote(word)} after #{now} is no value change; the VCD is damaged")
        if not number & 0xFFFF:
            channels.check_size()
    tick_ns = header.tick_ns
    return from_changes(
        channels.pick(), (start or 0, now), tick_ns, tick_ns, header.rate_hz, rate_hz
    )


def _until_end(words: Iterator[str]) -> list[str]:
    body: list[str] = []
    for word in words:
        if word == "$end":
            return body
        if len(body) > _MOST_HEADER_WORDS:
            break
        body.append(word)
    raise CaptureError("a section has no $end; the VCD is cut short")


def _read_header(words: Iterator[str]) -> _Header:
    header = _Header()
    scopes: list[str] = []
    size = 0
    for word in words:
        # sigrok-cli puts a "META samplerate" line among the sections.
        body = _until_end(words) if word.startswith("$") else []
        size += 1 + len(body)
        if size > _MOST_HEADER_WORDS:
            raise CaptureError(f"its header has over {_MOST_HEADER_WORDS:,} words; dump less")
        if word == "$enddefinitions":
            if not header.tick_ns:
                raise CaptureError("it has no $timescale, so its times have no unit")
            return header
        if word == "$timescale":
            match = re.fullmatch(r"([0-9]{1,9}(?:\.[0-9]+)?)([munpf]?s)", "".join(body).lower())
            if not match:
                raise CaptureError(f"{quote(' '.join(body))} is no timescale, such as '1 ns'")
            header.tick_ns = float(match[1]) * _UNITS_NS[match[2]]
        elif word == "$comment":
            header.rate_hz = header.rate_hz or stated_rate_hz(" ".join(body))
        elif word == "$scope":
            scopes.append(body[-1][:80] if body else "")
        elif word == "$upscope":
            del scopes[-1:]
        elif word == "$var" and len(body) >= 4 and body[1] == "1" and body[0] != "real":
            name = " ".join(body[3:]).replace(" [", "[")
            header.wires.setdefault(body[2], (name, ".".join([*scopes[-8:], name])))
    raise CaptureError("it ends before $enddefinitions; the VCD is cut short")
