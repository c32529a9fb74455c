"""Reads the rows of an oscilloscope's CSV."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from . import limits
from .channels import Channels
from .columns import is_comment, split_cells
from .limits import CaptureError, quote
from .scope_columns import ScopeLayout, Timing, parse_number
from .timebase import Capture, from_samples
from .volts import digitize

_BLOCK_LINES = 4096
# Far past any time or voltage. Oscilloscopes write 9.9e37 for a sample that they do not have.
_HUGE = 1e18

_Numbers = NDArray[np.float64]


def read(
    lines: Iterable[str], layout: ScopeLayout, channel: str | None, rate_hz: float | None
) -> Capture:
    channels = Channels([column.name for column in layout.columns], channel)
    positions = [layout.columns[index].position for index in channels.tracks]
    if layout.timing.column is not None:
        positions.append(layout.timing.column)
    table = _read_table(lines, layout, positions)
    start_ns, step_ns = _clock(table[:, -1], layout.timing)
    stated_hz = 1e9 / step_ns if step_ns else None
    measured = {}
    for at, (index, track) in enumerate(channels.tracks.items()):
        samples_v = table[:, at] * layout.columns[index].unit_v
        if found := digitize(samples_v, stated_hz or rate_hz or 0):
            levels, measured[id(track)] = found
            channels.add_samples(track, levels, 0)
    track = channels.pick()
    capture = from_samples(track, len(table), stated_hz, rate_hz, start_ns)
    return replace(capture, volts=measured[id(track)])


def _read_table(lines: Iterable[str], layout: ScopeLayout, positions: list[int]) -> _Numbers:
    """A row for each sample, with the cells at `positions`."""
    lines = islice(lines, layout.first_row, None)
    number, size, parts = layout.first_row + 1, 0, []
    while block := list(islice(lines, _BLOCK_LINES)):
        part = _parse_plain(block, layout.delimiter, positions)
        if part is None:
            part = np.array(list(_parse_any(block, number, layout, positions)))
        parts.append(part.reshape(-1, len(positions)))
        number, size = number + len(block), size + part.size
        if size > limits.MOST_SCOPE_NUMBERS:
            raise CaptureError(
                f"it has over {limits.MOST_SCOPE_NUMBERS:,} times and voltages; "
                "save fewer points, or name one channel with --channel"
            )
    if size < 2 * len(positions):
        raise CaptureError("it has fewer than two samples")
    return np.concatenate(parts)


def _parse_plain(block: list[str], delimiter: str, positions: list[int]) -> _Numbers | None:
    """For rows as the instrument wrote them, which NumPy parses ten times as fast. Else None."""
    if any(map(str.strip, block)):
        with suppress(ValueError):
            part = np.loadtxt(block, delimiter=delimiter, usecols=positions, comments=None, ndmin=2)
            return part if (np.abs(part) < _HUGE).all() else None
    return None


def _parse_any(
    block: list[str], first_number: int, layout: ScopeLayout, positions: list[int]
) -> Iterator[list[float]]:
    """Also for rows that a spreadsheet wrote. It names the line of a bad one."""
    for number, line in enumerate(block, first_number):
        cells = split_cells(line, layout.delimiter)
        if not any(cells) or is_comment(line):
            continue
        if len(cells) <= max(positions):
            raise CaptureError(f"line {number} has too few columns, or is cut short: {quote(line)}")
        if not any(cells[at] for at in positions if at != layout.timing.column):
            continue  # Keysight's first and last rows may have a time and no sample.
        yield [_number(cells[at], number, at == layout.timing.column) for at in positions]


def _number(cell: str, line: int, is_time: bool) -> float:
    number = parse_number(cell)
    if number is None or abs(number) >= _HUGE:
        fault = "time; use plain numbers" if is_time else "voltage; keep the trace on the screen"
        raise CaptureError(f"line {line}: {quote(cell)} is no {fault}")
    return number


def _clock(times: _Numbers, timing: Timing) -> tuple[float, float | None]:
    """The time of the first sample, and the time between samples if the file gives it."""
    start_ns, step_ns = timing.start_ns, timing.interval_ns
    if timing.column is not None:
        even, step = np.linspace(times[0], times[-1], times.size, retstep=True)
        # Times are printed with about seven digits, which in a long record is less than a step.
        errors = np.abs(times - even)
        if not step > 0 or errors.max() > max(0.3 * step, 1e-6 * np.abs(even[[0, -1]]).max()):
            raise CaptureError(
                "its times are not evenly spaced; use the oscilloscope's own file, as a "
                "spreadsheet drops digits, of one segment and without peak detection"
            )
        if timing.unit_ns:
            start_ns, step_ns = start_ns + times[0] * timing.unit_ns, float(step) * timing.unit_ns
    if step_ns is not None and not 1e9 / limits.MOST_RATE_HZ <= step_ns <= 1e6:
        raise CaptureError(
            f"its samples are {step_ns / 1e9:.3g} s apart; record at 12 MHz or more, and label "
            "the times with their unit, as in Time (ns)"
        )
    return float(start_ns), step_ns
