"""Tells an oscilloscope's CSV from a logic analyzer's, and finds its columns and their units.

No maker has a reader of its own. Each writes some of these, in this order: settings, a row of
names, a row of units, and a row for each sample. Older models put the settings beside the samples.
"""

import re
from dataclasses import dataclass
from math import isfinite
from typing import Literal

from .columns import TIME_LABEL, find_delimiter, is_comment, parse_level, split_cells, time_unit_ns
from .limits import CaptureError
from .timebase import EXACT, stated_rate_hz

# As in "Volt", "(mV)", "CH1 (V)", "C1 in V", "0 (Unit: V)" and "CH1V". Not "RECV" or "DIN 5V".
_UNIT = re.compile(
    r"(?:^|(?:_voltage)?[(\[](?:unit: )?|_| in |(?<=^ch\d))"
    r"(?P<prefix>[mk]?)(?:(?P<volts>v|volts?|voltage)|value|(?P<other>amperes?|a|watts?|w|db|hz))"
    r"[)\]]?$",
    re.IGNORECASE,
)
_PREFIXES = {"": 1.0, "m": 1e-3, "k": 1e3}
_AXES = ("x", "x-axis", "t")
_COUNTERS = ("sequence", "index")
_ROWS_TO_VOTE = 9


@dataclass(frozen=True)
class Column:
    """`unit_v` is what a 1 in the column stands for."""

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
    first_row: int
    delimiter: str
    columns: list[Column]
    has_logic: bool  # Whether there are columns of 0 and 1 too.
    timing: Timing


@dataclass(frozen=True)
class _Heading:
    """What the cells above a column say. `label` is the nearest of them."""

    label: str
    name: str
    unit: Literal["volts", "other", "unstated"]
    scale: float = 1.0


def parse_number(cell: str) -> float | None:
    """Takes a decimal comma too."""
    try:
        number = float(cell.replace(",", ".").replace("\N{MINUS SIGN}", "-"))
    except ValueError:
        return None
    return number if isfinite(number) else None


def find_layout(head: list[str]) -> ScopeLayout | None:
    """From the first lines of a file. None if no column holds volts."""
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
    clock = next((at for at in used if _is_time(headings[at].label)), None)
    counter = next((at for at in used if headings[at].label.lower() in _COUNTERS), None)

    channels = {at: headings[at] for at in used if at not in (clock, counter)}
    says_volts = any(heading.unit == "volts" for heading in channels.values())
    if above and clock is None and not says_volts:
        return None
    logic = [
        at
        for at, heading in channels.items()
        if heading.unit != "volts" and _is_logic([_cell(row, at) for row in rows])
    ]
    # Beside volts, a column without a label is no logic, but may be half of "3,28".
    logic = [at for at in logic if channels[at].label or not says_volts]
    if not logic and not all(heading.label for heading in channels.values()):
        raise CaptureError("a column has no label; put a line such as Time (s),CH1 (V) above them")
    analog = [at for at in channels if at not in logic and channels[at].unit != "other"]
    if not analog:
        return None
    columns = [
        Column(at, channels[at].name or f"CH{number}", channels[at].scale)
        for number, at in enumerate(analog, 1)
    ]

    interval_ns = _interval_ns(settings, "\n".join(head[:first_row]))
    if clock is None:
        start_s = parse_number(settings.get("start", settings.get("t0", ""))) or 0
        timing = Timing(counter, interval_ns, start_s * 1e9, interval_ns)
    else:
        timing = Timing(clock, time_unit_ns([headings[clock].label]) or 1e9, 0, interval_ns)
    return ScopeLayout(first_row, delimiter, columns, bool(logic), timing)


def _has_digit(line: str) -> bool:
    return any(map(str.isdigit, line))


def _cell(cells: list[str], position: int) -> str:
    return cells[position] if position < len(cells) else ""


def _is_sample(cell: str) -> bool:
    return parse_number(cell) is not None or parse_level(cell) is not None


def _used_columns(rows: list[list[str]]) -> list[int]:
    """Those in which most of `rows` have a sample."""
    return [
        position
        for position in range(max(map(len, rows), default=0))
        if 2 * sum(_is_sample(_cell(row, position)) for row in rows) > len(rows)
    ]


def _first_row(table: dict[int, list[str]], used: list[int]) -> int | None:
    numbers = list(table)
    whole = (all(_is_sample(_cell(cells, at)) for at in used) for cells in table.values())
    first = next((at for at, is_whole in enumerate(whole) if is_whole), None)
    if first is None or not used:
        return None
    # The rows before it may have a time and no sample, or a bad one.
    while first and _is_sample(_cell(table[numbers[first - 1]], used[0])):
        first -= 1
    return numbers[first]


def _is_time(label: str) -> bool:
    return bool(label.lower() in _AXES or TIME_LABEL.fullmatch(label) or time_unit_ns([label]))


def _headings(
    above: list[list[str]], used: list[int], settings: dict[str, str]
) -> dict[int, _Heading]:
    names, labels = ([_cell(cells, at) for at in used] for cells in [[], [], *above][-2:])
    if not any(labels) and "sampleinterval" in settings and len(used) == 2:
        # The settings stand beside the samples, and nothing above them.
        names, labels = ["", settings.get("source", "")], ["s", "value"]
    elif re.search(r"[\s\d:]", names[0]):
        names = [""] * len(used)  # That row is no "X", "Time" or "Source", but a setting or title.
    stated = _UNIT.search(settings.get("verticalunits", ""))
    return {
        at: _heading(name, label, stated)
        for at, name, label in zip(used, names, labels, strict=True)
    }


def _heading(name_above: str, label: str, stated: re.Match[str] | None) -> _Heading:
    """The label holds a name, a unit or both. What it lacks is in the row above, or `stated`."""
    unit = None if label.upper() in ("A", "W") else _UNIT.search(label)  # Those are names.
    name = label if unit is None else label[: unit.start()].strip() or name_above
    if unit is None or not (unit["volts"] or unit["other"]):
        unit = stated
    if unit and unit["volts"]:
        return _Heading(label, name, "volts", _PREFIXES[unit["prefix"].lower()])
    return _Heading(label, name, "other" if unit and unit["other"] else "unstated")


def _is_logic(cells: list[str]) -> bool:
    """A bad cell does not make a column one of volts, but a fraction does."""
    if any((parse_number(cell) or 0) % 1 for cell in cells):
        return False
    return 2 * sum(parse_level(cell) is not None for cell in cells) > len(cells)


def _settings(above: list[list[str]], rows: list[list[str]]) -> dict[str, str]:
    """By their names, in lower case and without spaces or marks."""
    pairs = [[*filter(None, cells), ""][:2] for cells in above + rows]  # Sample Interval,1e-9
    for cells in above:
        pairs += [cell.split("=", 1) for cell in cells if "=" in cell]  # tInc = 1e-9
    if len(above) > 1:  # Start,Increment, with their values beneath.
        beneath = zip(above[-2], above[-1], strict=False)
        pairs += [[key, value] for key, value in beneath if key.lower() in ("start", "increment")]
    return {re.sub(r"\W", "", key.lower()): value.strip() for key, value in pairs}


def _interval_ns(settings: dict[str, str], preamble: str) -> float | None:
    for key in ("increment", "tinc", "sampleinterval", "timeinterval"):
        text = settings.get(key, "").casefold()  # As in "1e-09" and "0.20uS".
        if (interval := parse_number(text.rstrip("mu\u03bcnps "))) and interval > 0:
            return interval * (time_unit_ns([text]) or 1e9)
    rate_hz = stated_rate_hz(preamble)
    return 1e9 / rate_hz if rate_hz and rate_hz != EXACT else None
