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
_LONGEST_STEP_NS = 251  # Below 4 MHz, a zero's pulse can fall between two samples.

_Numbers = NDArray[np.float64]


def read(
    lines: Iterable[str], layout: ScopeLayout, channel: str | None, rate_hz: float | None
) -> Capture:
    names = [column.name for column in layout.columns]
    if not names:
        raise CaptureError("it has no column of volts")
    if not all(names):
        raise CaptureError("a column has no label; put a line such as Time (s),CH1 (V) above them")
    channels = Channels(names, channel)
    positions = [layout.columns[index].position for index in channels.tracks]
    if layout.timing.column is None:
        table = _read_table(lines, layout, positions)
        start_ns, step_ns = layout.timing.start_ns, layout.timing.interval_ns
    else:
        table = _read_table(lines, layout, [*positions, layout.timing.column])
        start_ns, step_ns = _start_and_step_ns(table[:, -1], layout.timing)
    if step_ns is not None and not 1e9 / limits.MOST_RATE_HZ <= step_ns <= _LONGEST_STEP_NS:
        raise CaptureError(
            f"its samples are {step_ns / 1e9:.3g} s apart; save the memory, at 12 MHz or more, "
            "and label the times with their unit, as in Time (ns)"
        )
    stated_hz = 1e9 / step_ns if step_ns else None
    sampled_hz = min(stated_hz or rate_hz or 0, limits.MOST_RATE_HZ)
    measured = {}
    for at, (index, track) in enumerate(channels.tracks.items()):
        samples_v = table[:, at] * layout.columns[index].unit_v
        if found := digitize(samples_v, sampled_hz):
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
    """For rows as the instrument wrote them, which NumPy parses six times as fast. Else None."""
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
        clock = layout.timing.column
        # Keysight's first and last rows may lack a sample. Elsewhere the gap in time would show.
        if clock is None or all(cells[at] for at in positions if at != clock):
            yield [_number(cells[at], number, at == clock) for at in positions]


def _number(cell: str, line: int, is_time: bool) -> float:
    number = parse_number(cell)
    if number is None or abs(number) >= _HUGE:
        fault = "time; use plain numbers" if is_time else "voltage; keep the trace on the screen"
        raise CaptureError(f"line {line}: {quote(cell)} is no {fault}")
    return number


def _start_and_step_ns(times: _Numbers, timing: Timing) -> tuple[float, float | None]:
    """The time of the first sample, and the time between samples if the file gives it."""
    even, step = np.linspace(times[0], times[-1], times.size, retstep=True)
    # Rounded times will do, while the first and the last still give the step to a thousandth.
    slack = max(0.3 * step, min(_last_digit(times), (times[-1] - times[0]) / 1000))
    in_pairs = np.array_equal(times[:-1:2], times[1::2])  # The least and most of each moment.
    if in_pairs or not step > 0 or np.abs(times - even).max() > slack:
        raise CaptureError(
            "its times are not evenly spaced; save one segment without peak detection, and keep "
            "the file out of spreadsheets, which drop digits"
        )
    if timing.unit_ns is None:
        return timing.start_ns, None
    start_ns, step_ns = timing.start_ns + times[0] * timing.unit_ns, step * timing.unit_ns
    # sigrok adds a whole number for each sample: 41 ns at 24 MHz, where 41.67 have passed.
    if timing.interval_ns and timing.interval_ns // timing.unit_ns == step:
        step_ns = timing.interval_ns
    return float(start_ns), float(step_ns)


def _last_digit(times: _Numbers) -> float:
    """The power of ten to which the largest of `times` were rounded when they were printed."""
    largest = times[-100:] if abs(times[-1]) > abs(times[0]) else times[:100]
    for exponent in range(0, -16, -1):
        digits = largest / 10.0**exponent
        if digits.round().any() and np.abs(digits - digits.round()).max() < 1e-4:
            return 10.0**exponent
    return 0.0
