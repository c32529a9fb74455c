"""Reads the CSV of sigrok and Saleae, also after a spreadsheet has saved it."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, groupby, islice

import numpy as np

from .channels import Channels, Track
from .columns import HEAD_LINES, Layout, find_layout, is_comment, parse_level, split_cells
from .limits import CaptureError, quote
from .timebase import EXACT, Capture, from_changes, from_samples

_THOUSANDS = re.compile(r"-?[1-9][0-9]{0,2}(?:[.,' \xa0\u202f][0-9]{3})+")


def read(lines: Iterable[str], channel: str | None, rate_hz: float | None) -> Capture:
    lines = iter(lines)
    head = list(islice(lines, HEAD_LINES))
    layout = find_layout(head)
    channels = Channels(list(layout.names.values()), channel)
    rows = _rows(chain(head[layout.first_row :], lines), layout, layout.first_row + 1, channels)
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


def _rows(
    lines: Iterable[str], layout: Layout, number: int, channels: Channels
) -> Iterator[tuple[int, list[str], int]]:
    """The line number, cells and length of each run of equal rows."""
    last_column = max([*layout.names, layout.time_column or 0])
    for runs, (line, run) in enumerate(groupby(lines)):
        repeats = sum(1 for _ in run)
        cells = split_cells(line, layout.delimiter)
        if any(cells) and not is_comment(line):
            if len(cells) <= last_column:
                raise CaptureError(
                    f"line {number} has too few columns, or is cut short: {quote(line)}"
                )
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
        level = parse_level(cells[column])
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


def _whole_unit_ns(track: Track, layout: Layout) -> float:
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
