"""Reads the CSV of sigrok and Saleae, also after a spreadsheet has saved it."""

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, groupby, islice

import numpy as np

from .channels import Channels, Track
from .limits import CaptureError, quote
from .timebase import EXACT, Capture, from_changes, from_samples, stated_rate_hz

FOREIGN = "this is no capture; give a sigrok .sr, a VCD, or the CSV of sigrok or Saleae"

_MOST_PREAMBLE_LINES = 200
_LEVELS = {"0": 0, "1": 1, "false": 0, "true": 1}
_NUMBER = re.compile(r"[-+]?[.,]?[0-9][0-9.,' \xa0\u202f]{0,40}(?:[eE][-+]?[0-9]{1,3})?")
_THOUSANDS = re.compile(r"-?[1-9][0-9]{0,2}(?:[.,' \xa0\u202f][0-9]{3})+")
_UNITS_NS = {"s": 1e9, "ms": 1e6, "us": 1e3, "μs": 1e3, "ns": 1.0, "ps": 1e-3}
_UNIT_WORDS = {"seconds": "s", "milli": "ms", "micro": "us", "nano": "ns", "pico": "ps"}


@dataclass
class _Layout:
    delimiter: str
    width: int
    names: dict[int, str]  # Of the digital columns, by position.
    time_column: int | None
    unit_ns: float | None
    rate_hz: float | None


def read(lines: Iterable[str], channel: str | None, rate_hz: float | None) -> Capture:
    lines = iter(lines)
    preamble = []
    for line in islice(lines, _MOST_PREAMBLE_LINES):
        if _is_data(line):
            break
        preamble.append(line)
    else:
        raise CaptureError(FOREIGN)
    first_rows = [line, *islice(lines, 8)]
    layout = _find_layout(preamble, first_rows)
    channels = Channels(list(layout.names.values()), channel)
    rows = _rows(chain(first_rows, lines), layout, len(preamble) + 1, channels)
    columns = list(layout.names)
    tracks = [(columns[index], track) for index, track in channels.tracks.items()]
    if layout.time_column is None:
        count = 0
        for number, cells, repeats in rows:
            _set_levels(tracks, cells, count, number)
            count += repeats
        return from_samples(channels.pick(), count, layout.rate_hz, rate_hz)
    start, now, fractions = None, -np.inf, False
    for number, cells, _ in rows:
        before, now = now, _time(cells[layout.time_column], number, layout.unit_ns is None)
        if _set_levels(tracks, cells, now, number) and now == before:
            raise CaptureError(
                f"line {number} has the time of the line before; a spreadsheet may have dropped "
                "digits, so use the analyzer's own export"
            )
        if now < before:
            raise CaptureError(f"time goes back on line {number}; the file is cut short or sorted")
        start = now if start is None else start
        fractions = fractions or not now.is_integer()
    track = channels.pick()
    unit_ns = layout.unit_ns or 1e9
    if not fractions:
        unit_ns = _whole_unit_ns(track, layout)
    return from_changes(track, (start or 0, now), unit_ns, 0.001, layout.rate_hz, rate_hz)


def _delimiter(line: str) -> str:
    # A comma comes last: beside any of the others it is a decimal comma.
    return next((mark for mark in "\t;|" if mark in line), ",")


def _cells(line: str, delimiter: str) -> list[str]:
    if '"' not in line:
        return [cell.strip() for cell in line.split(delimiter)]
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        raise CaptureError(FOREIGN) from None
    return [cell.strip() for cell in cells]


def _level(cell: str) -> int | None:
    level = _LEVELS.get(cell)
    return _LEVELS.get(re.sub(r"[.,]0+$", "", cell[:40].lower())) if level is None else level


def _is_data(line: str) -> bool:
    cells = [cell for cell in _cells(line, _delimiter(line)) if cell]
    levels = [_level(cell) is not None for cell in cells]
    # sigrok names the channels of some analyzers 0, 1, 2, ...
    numbered = len(cells) > 2 and cells == [str(index) for index in range(len(cells))]
    numeric = all(
        level or _NUMBER.fullmatch(cell) for cell, level in zip(cells, levels, strict=True)
    )
    return any(levels) and numeric and not numbered


def _unit_ns(label: str) -> float | None:
    words = re.findall(r"[^\W\d_]+", label.casefold())
    for word in words:
        word = _UNIT_WORDS.get(word) or _UNIT_WORDS.get(word.removesuffix("seconds"), word)
        if word in _UNITS_NS:
            return _UNITS_NS[word]
    return None


def _find_layout(preamble: list[str], first_rows: list[str]) -> _Layout:
    delimiter = _delimiter(first_rows[0])
    first = _cells(first_rows[0], delimiter)
    used = [index for index, cell in enumerate(first) if cell]
    labels = [""] * len(first)
    for line in preamble:
        cells = _cells(line, delimiter)
        filled = [index for index, cell in enumerate(cells) if cell]
        if filled == used and not cells[used[0]].startswith((";", "#", "META ")):
            labels = cells
    time_label = re.compile(r"time(stamp)?(?![a-z])|(milli|micro|nano|pico)?seconds", re.IGNORECASE)
    time_column = next((index for index in used if time_label.match(labels[index])), None)
    if time_column is None and len(used) > 1:
        # Under any other label, times give themselves away: they rise, and are not 0 or 1.
        rows = [_cells(row, delimiter) for row in first_rows if _is_data(row)]
        leading = [row[used[0]] for row in rows if len(row) > used[0]]
        if any(_level(cell) is None for cell in leading):
            time_column = used[0]
    others = [index for index in used if index != time_column]
    listed = re.search(r"Channels \(\d+/\d+\):(.*)", "\n".join(preamble), re.IGNORECASE)
    names = [name.strip(' "') for name in re.split(r"[,;\t|]", listed[1])] if listed else []
    names = [name for name in names if name]
    if not any(labels) and time_column is not None and not listed:
        raise CaptureError("it has no header, so its times have no unit; add 'Time [s],Channel 0'")
    if len(names) != len(others):
        names = [f"D{number}" for number in range(len(others))]
    return _Layout(
        delimiter,
        used[-1] + 1,
        {
            # By default sigrok labels every digital column "logic".
            index: name if labels[index].lower() in ("", "logic") else labels[index]
            for index, name in zip(others, names, strict=True)
            if _level(first[index]) is not None
        },
        time_column,
        None if time_column is None else _unit_ns(labels[time_column]),
        stated_rate_hz("\n".join(preamble)),
    )


def _rows(
    lines: Iterable[str], layout: _Layout, number: int, channels: Channels
) -> Iterator[tuple[int, list[str], int]]:
    """The line number, cells and length of each run of equal rows."""
    for runs, (line, run) in enumerate(groupby(lines)):
        repeats = sum(1 for _ in run)
        cells = _cells(line, layout.delimiter)
        if any(cells) and not (cells[0].startswith((";", "#")) or line.startswith("; ")):
            if len(cells) < layout.width:
                raise CaptureError(f"line {number} has too few columns; the file is cut short")
            if any(cells[layout.width :]):
                raise CaptureError(f"line {number} has too many columns: {quote(line)}")
            yield number, cells, repeats
        number += repeats
        if not runs & 0xFFF:
            channels.check_size()


def _set_levels(tracks: list[tuple[int, Track]], cells: list[str], time: float, line: int) -> bool:
    """Returns whether any level changed."""
    changed = False
    for column, track in tracks:
        level = _level(cells[column])
        if level is None:
            raise CaptureError(f"line {line}: {track.name} is {quote(cells[column])}, not 0 or 1")
        if level != track.level:
            track.set(time, level)
            changed = True
    return changed


def _time(cell: str, line: int, whole_numbers: bool) -> float:
    """sigrok's times have no unit and no fraction, so there 339,000 is in thousands."""
    text = cell.replace("\N{MINUS SIGN}", "-")
    if whole_numbers and _THOUSANDS.fullmatch(text):
        text = re.sub(r"[^-0-9]", "", text)
    try:
        time = float(text.replace(",", "."))
    except ValueError:
        time = np.nan
    if not -np.inf < time < np.inf:
        raise CaptureError(f"line {line}: {quote(cell)} is no time; use plain numbers")
    return time


def _whole_unit_ns(track: Track, layout: _Layout) -> float:
    """sigrok counts in the largest of s, ms, µs, ns and ps that is no longer than a sample."""
    rate_hz = layout.rate_hz
    if rate_hz is None or rate_hz == EXACT:
        return layout.unit_ns or 1.0
    units_per_second = 1
    while units_per_second < rate_hz:
        units_per_second *= 1000
    # It adds a whole number of them for each sample: 41 ns at 24 MHz, where 41.67 have passed.
    units_per_sample = units_per_second // rate_hz
    unit_ns = layout.unit_ns or 1e9 / units_per_second
    if unit_ns == 1e9 / units_per_second and not (np.diff(track.times) % units_per_sample).any():
        return 1e9 / rate_hz / units_per_sample
    return unit_ns
