"""Finds where an oscilloscope's CSV has its samples, and their units.

No maker has a reader of its own. Each writes some of these, in this order: settings, a row of
names, a row of units, and a row for each sample. Older models put the settings beside the samples.
"""

import re
from dataclasses import dataclass
from math import isfinite

from .columns import TIME_LABEL, find_delimiter, is_comment, split_cells, time_unit_ns
from .timebase import EXACT, stated_rate_hz

# The end of "Volt", "(mV)", "CH1 (V)", "C1 in V", "CH1V", "0 (Unit: V)" or "CH1_Voltage(mV)".
_VOLTS = re.compile(
    r"(?:^|(?:_voltage)?[(\[](?:unit: )?| in |[ /_]|(?<=\d))"
    r"(?P<prefix>[mk]?)(?:v|volts?|voltage)(?: dc)?[)\]]?$",
    re.IGNORECASE,
)
# A bare A or W is taken for a channel's name.
_OTHER_UNIT = re.compile(r"[(\[](m?[aw]|db|hz)[)\]]$|^(amperes?|watts?)$", re.IGNORECASE)
_PREFIXES = {"": 1.0, "m": 1e-3, "k": 1e3}
_AXES = ("x", "x-axis", "t")
_COUNTERS = ("sequence", "index")
_ROWS_TO_VOTE = 9

_Row = list[str]


@dataclass(frozen=True)
class Column:
    """`unit_v` is what a 1 in the column stands for. `name` is empty if it has no label."""

    position: int
    name: str
    unit_v: float


@dataclass(frozen=True)
class Timing:
    """The `column` of times counts in `unit_ns` from `start_ns`.

    Without that unit, or without the column, the rows are `interval_ns` apart, if the file says so.
    """

    column: int | None
    unit_ns: float | None
    start_ns: float
    interval_ns: float | None


@dataclass(frozen=True)
class ScopeLayout:
    """`is_sure` says that the file shows volts, by a label or by a sample with a fraction."""

    first_row: int
    delimiter: str
    columns: list[Column]
    timing: Timing
    is_sure: bool


@dataclass(frozen=True)
class _Heading:
    """The two cells above a column. The lower has a name, a unit or both; the upper, a name."""

    upper: str
    lower: str

    @property
    def label(self) -> str:
        return self.lower or self.upper

    @property
    def name(self) -> str:
        names = (_VOLTS.sub("", cell).strip() for cell in (self.lower, self.upper))
        return next((name for name in names if name.lower() not in ("", "value")), "")


def parse_number(cell: str) -> float | None:
    """Takes a decimal comma too."""
    try:
        number = float(cell.replace(",", ".").replace("\N{MINUS SIGN}", "-"))
    except ValueError:
        return None
    return number if isfinite(number) else None


def find_layout(head: list[str]) -> ScopeLayout | None:
    """From the first lines of a file. None if they are no table of samples."""
    lines = {number: line for number, line in enumerate(head) if not is_comment(line)}
    # The settings may hold any separator, so a row of samples decides.
    delimiter = find_delimiter(next(filter(_has_digit, reversed(lines.values())), ""))
    split = {number: split_cells(line, delimiter) for number, line in lines.items()}
    table = {number: cells for number, cells in split.items() if any(cells)}
    used = _used_columns(list(table.values())[-_ROWS_TO_VOTE:])
    first_row = _first_row(table, used)
    if first_row is None:
        return None
    above = [cells for number, cells in table.items() if number < first_row]
    rows = [cells for number, cells in table.items() if number >= first_row]
    settings = _settings(above, rows)
    headings = _headings(above, used, settings)
    timing = _timing(headings, settings, preamble="\n".join(head[:first_row]))
    channels = {
        at: heading
        for at, heading in headings.items()
        if at != timing.column and heading.label.lower() not in _COUNTERS
    }
    says_volts = any(_VOLTS.search(heading.label) for heading in channels.values())
    has_fraction = any((parse_number(_cell(row, used[-1])) or 0) % 1 for row in rows)
    if above and timing.column is None and not says_volts:
        return None  # Its labels speak of neither time nor volts.
    columns = _columns(channels, settings.get("verticalunits", ""))
    return ScopeLayout(first_row, delimiter, columns, timing, says_volts or has_fraction)


def _has_digit(line: str) -> bool:
    return any(map(str.isdigit, line))


def _cell(row: _Row, position: int) -> str:
    return row[position] if position < len(row) else ""


def _has_number(row: _Row, position: int) -> bool:
    return parse_number(_cell(row, position)) is not None


def _used_columns(rows: list[_Row]) -> list[int]:
    """Those in which most of `rows` have a number."""
    return [
        position
        for position in range(max(map(len, rows), default=0))
        if 2 * sum(_has_number(row, position) for row in rows) > len(rows)
    ]


def _first_row(table: dict[int, _Row], used: list[int]) -> int | None:
    """The line of the first row of samples."""
    lines, rows = list(table), list(table.values())
    whole = (index for index, row in enumerate(rows) if all(_has_number(row, at) for at in used))
    first = next(whole, None)
    if first is None or not used:
        return None
    # The rows before the first whole one may have a time and no sample, or a bad one.
    while first and _has_number(rows[first - 1], used[0]):
        first -= 1
    return lines[first]


def _settings(above: list[_Row], rows: list[_Row]) -> dict[str, str]:
    """By their names, in lower case and without spaces or marks."""
    pairs = []
    for row in above + rows:  # As in: Sample Interval,1e-9
        filled = [cell for cell in row if cell]
        pairs.append([filled[0], _cell(filled, 1)])
    for row in above:  # As in: tInc = 1e-9
        pairs += [cell.split("=", 1) for cell in row if "=" in cell]
    if len(above) > 1:  # As in: Start,Increment, with their values beneath.
        beneath = zip(above[-2], above[-1], strict=False)
        pairs += [[key, value] for key, value in beneath if key.lower() in ("start", "increment")]
    return {re.sub(r"\W", "", key.lower()): value.strip() for key, value in pairs}


def _is_time(label: str) -> bool:
    return bool(label.lower() in _AXES or TIME_LABEL.fullmatch(label) or time_unit_ns([label]))


def _headings(above: list[_Row], used: list[int], settings: dict[str, str]) -> dict[int, _Heading]:
    lower = above[-1] if above else []
    upper = above[-2] if len(above) > 1 else []
    if len(used) == 2 and "sampleinterval" in settings and not any(_cell(lower, at) for at in used):
        # The settings stand beside the samples, and nothing above them.
        return {used[0]: _Heading("", "s"), used[1]: _Heading(settings.get("source", ""), "value")}
    # A row of names starts with "X", "Time" or "Source". A setting or a title has several words.
    start = _cell(upper, used[0])
    if re.search(r"[\s\d:]", start) and not _is_time(start):
        upper = []
    return {at: _Heading(_cell(upper, at), _cell(lower, at)) for at in used}


def _columns(channels: dict[int, _Heading], stated_unit: str) -> list[Column]:
    """The channels that may hold volts. `stated_unit` is the first one's, from the settings."""
    columns = []
    for number, (position, heading) in enumerate(channels.items(), 1):
        label = heading.label
        if number == 1 and stated_unit and not _VOLTS.search(label):
            label = f"({stated_unit})"
        if not _OTHER_UNIT.search(label):
            volts = _VOLTS.search(label)
            name = (heading.name or f"CH{number}") if heading.label else ""
            columns.append(
                Column(position, name, _PREFIXES[volts["prefix"].lower() if volts else ""])
            )
    return columns


def _timing(headings: dict[int, _Heading], settings: dict[str, str], preamble: str) -> Timing:
    interval_ns = _interval_ns(settings, preamble)
    for position, heading in headings.items():
        if _is_time(heading.label):
            unit_ns = time_unit_ns([heading.label]) or 1e9
            return Timing(position, unit_ns, start_ns=0, interval_ns=interval_ns)
    # Without times, a column may count the samples.
    counter = next((at for at in headings if headings[at].label.lower() in _COUNTERS), None)
    start_s = parse_number(settings.get("start", settings.get("t0", ""))) or 0
    return Timing(counter, unit_ns=interval_ns, start_ns=start_s * 1e9, interval_ns=interval_ns)


def _interval_ns(settings: dict[str, str], preamble: str) -> float | None:
    for key in ("increment", "tinc", "sampleinterval", "timeinterval"):
        text = settings.get(key, "").casefold()  # As in "1e-09" and "0.20uS".
        if (interval := parse_number(text.rstrip("mu\u03bcnps "))) and interval > 0:
            return interval * (time_unit_ns([text]) or 1e9)
    rate_hz = stated_rate_hz(preamble)
    return 1e9 / rate_hz if rate_hz and rate_hz != EXACT else None
