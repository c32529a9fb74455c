"""Finds where a logic analyzer's CSV rows begin, and what their columns hold."""

import csv
import re
from dataclasses import dataclass

from .limits import FOREIGN, CaptureError
from .timebase import stated_rate_hz

HEAD_LINES = 200  # A layout is found from that many.
_LEVELS = {"0": 0, "1": 1, "false": 0, "true": 1}
_NUMBER = re.compile(r"[-+]?[.,]?\d[\d.,'\s]{0,40}(?:[eE][-+]?\d{1,3})?")
TIME_LABEL = re.compile(
    r"time(stamp)?[\W_]{0,3}([mu\xb5\u03bcnp]?s|sec|[a-z]{0,5}seconds)?\W?|[a-z]{0,5}seconds",
    re.IGNORECASE,
)
_UNITS_NS = {"s": 1e9, "ms": 1e6, "us": 1e3, "\u03bcs": 1e3, "ns": 1.0, "ps": 1e-3, "sec": 1e9}
_UNITS_NS |= {"seconds": 1e9, "milliseconds": 1e6, "microseconds": 1e3, "nanoseconds": 1.0}
_UNITS_NS |= {"picoseconds": 1e-3, "second": 1e9, "msec": 1e6, "usec": 1e3, "nsec": 1.0}
_ROWS_TO_VOTE = 9


@dataclass
class Layout:
    first_row: int
    delimiter: str
    width: int
    names: dict[int, str]  # Of the digital columns, by position.
    time_column: int | None
    unit_ns: float | None
    rate_hz: float | None


def split_cells(line: str, delimiter: str | None = None) -> list[str]:
    delimiter = delimiter or find_delimiter(line)
    if '"' not in line:
        return [cell.strip() for cell in line.split(delimiter)]
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        raise CaptureError(FOREIGN) from None
    return [cell.strip() for cell in cells]


def parse_level(cell: str) -> int | None:
    level = _LEVELS.get(cell)
    return _LEVELS.get(re.sub(r"[.,]0+$", "", cell[:40].lower())) if level is None else level


def is_comment(line: str) -> bool:
    # Without the space, a semicolon may follow an empty first column.
    return line.lstrip(' "').startswith(("; ", "# ", "META "))


def find_delimiter(line: str) -> str:
    # A comma comes last: beside any of the others it is a decimal comma.
    return next((mark for mark in "\t;|" if mark in line), ",")


def _has_level(cells: list[str]) -> bool:
    # sigrok names the channels of some analyzers 0, 1, 2, ...
    numbered = len(cells) > 2 and cells == [str(index) for index in range(len(cells))]
    return not numbered and any(parse_level(cell) is not None for cell in cells)


def _is_numeric(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    return _has_level(filled) and all(
        parse_level(cell) is not None or _NUMBER.fullmatch(cell) for cell in filled
    )


def _is_header(cells: list[str]) -> bool:
    filled = [cell.lower() for cell in cells if cell]
    return "logic" in filled or (len(filled) > 1 and any(map(TIME_LABEL.fullmatch, filled)))


def _find_rows(table: dict[int, list[str]]) -> tuple[int | None, int]:
    """The line of the header, if any, and of the first row. A bad row is never passed over."""
    numeric = next((number for number, cells in table.items() if _is_numeric(cells)), None)
    above = [number for number in table if numeric is None or number < numeric]
    header = next((number for number in reversed(above) if _is_header(table[number])), None)
    if header is None:
        if numeric is None:
            raise CaptureError(FOREIGN)
        # Other labels stand right above the rows, over the same columns.
        first, shape = numeric, [bool(cell) for cell in table[numeric]]
        for number in reversed(above):
            if [bool(cell) for cell in table[number]] != shape:
                break
            if not _has_level(table[number]):
                return number, first
            first = number
        return None, first
    # A row without digits under the header gives units.
    for number, cells in table.items():
        if number > header and (_has_level(cells) or re.search(r"\d", "".join(cells))):
            return header, number
    raise CaptureError("it has a header but no rows")


def time_unit_ns(labels: list[str]) -> float | None:
    words = re.findall(r"[^\W\d_]+", " ".join(labels).casefold().replace("time", " "))
    return next((_UNITS_NS[word] for word in words if word in _UNITS_NS), None)


def _listed_names(preamble: str) -> list[str]:
    listed = re.search(r"Channels \(\d+/\d+\):(.*)", preamble, re.IGNORECASE)
    names = [name.strip(' "') for name in re.split(r"[,;\t|]", listed[1])] if listed else []
    return [name for name in names if name]


def find_layout(head: list[str]) -> Layout:
    """From the first lines of a file."""
    lines = ((number, line) for number, line in enumerate(head) if not is_comment(line))
    table = {number: cells for number, line in lines if any(cells := split_cells(line))}
    header, first_row = _find_rows(table)
    rows = [cells for number, cells in table.items() if number >= first_row][:_ROWS_TO_VOTE]
    width = len(table[first_row if header is None else header])
    labels = [""] * width if header is None else table[header]
    columns = [[row[index] for row in rows if index < len(row)] for index in range(width)]
    used = [index for index, cells in enumerate(columns) if any(cells)]
    # Analog channels and notes are left out. One bad cell does not make a column one of those.
    digital = [
        index
        for index in used
        if 2 * sum(parse_level(cell) is not None for cell in columns[index]) > len(columns[index])
    ]
    time_column = next((index for index in used if TIME_LABEL.fullmatch(labels[index])), None)
    if time_column is None and digital and used[0] < digital[0] and "logic" not in labels:
        time_column = used[0]
    preamble = "\n".join(head[:first_row])
    names = _listed_names(preamble)
    unit_ns = None
    if time_column is not None:
        if header is None and not names:
            raise CaptureError("it has no header to give its times a unit; add Time [s],Channel 0")
        heads = [cells for number, cells in table.items() if (header or 0) <= number < first_row]
        unit_ns = time_unit_ns([cells[time_column] for cells in heads if time_column < len(cells)])
    # By default sigrok labels every digital column "logic", and lists their names above.
    names += [f"D{number}" for number in range(len(names), width)]
    digital = [index for index in digital if index != time_column]
    return Layout(
        first_row,
        find_delimiter(head[first_row if header is None else header]),
        width,
        {
            index: name if labels[index].lower() in ("", "logic") else labels[index]
            for index, name in zip(digital, names, strict=False)
        },
        time_column,
        unit_ns,
        stated_rate_hz(preamble),
    )
