"""Finds a time zone by its name, and compiles its rules into the bytes that a board follows."""

import functools
import re
import zoneinfo
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta

from sk6812.host import NO_OFFSET, RULE_YEARS

from . import values
from .values import Where, show

_QUARTER_S = 900
_DAY_QUARTERS = 96
_EPOCH_S = int(datetime(2000, 1, 1, tzinfo=UTC).timestamp())
_NO_PLACES = {"localtime", "Factory"}  # Files that a system keeps among its zones.
_EXAMPLES = 'name a city in your zone, such as "Europe/Berlin" or "America/New_York"'


@functools.cache
def zone_names() -> list[str]:
    return sorted(zoneinfo.available_timezones() - _NO_PLACES)


def _remedy(word: str) -> str:
    """Near misses are found by the city, which is what people know, and then by the whole name."""
    if re.search(r"[+-]\s*\d", word) or word.isupper():
        return f"an offset or an abbreviation tells nothing of daylight saving, so {_EXAMPLES}"
    by_city = {name.rpartition("/")[2]: name for name in reversed(zone_names()) if "/" in name}
    city = values.nearest(word.rpartition("/")[2], by_city)
    close = by_city[city] if city else values.nearest(word, zone_names())
    return f"did you mean {show(close)}?" if close else _EXAMPLES


def read_zone(value: object, where: Where) -> str:
    """The name of an IANA zone, as the database spells it."""
    if not isinstance(value, str):
        raise where.error(f"expected a zone's name in quotes, not {show(value)}; {_EXAMPLES}")
    word = value.strip()
    # Not `values.match`, which would take Etc/GMT1 for Etc/GMT-1.
    by_key = {name.lower(): name for name in zone_names()}
    name = by_key.get(word.lower().replace(" ", "_"))
    if name is None:
        raise where.error(f"unknown time zone {show(word)}; {_remedy(word)}")
    if found := re.fullmatch(r"Etc/GMT([+-])([1-9]\d?)", name):
        side = "behind" if found[1] == "+" else "ahead of"
        where.warn(f"{name} is {found[2]} h {side} UTC all year; if that is not meant, {_EXAMPLES}")
    elif name in ("EST", "MST"):
        where.warn(f"{name} has no daylight saving; if yours has, {_EXAMPLES}")
    return name


def _changes(zone: zoneinfo.ZoneInfo) -> Iterator[tuple[int, int]]:
    """When each offset begins, and that offset, both in quarter hours.

    `zoneinfo` lists no changes. So this looks at each day, and searches those that have one.
    """

    def offset_at(quarter: int) -> timedelta:
        moment = datetime.fromtimestamp(_EPOCH_S + quarter * _QUARTER_S, zone)
        return moment.utcoffset() or timedelta()

    first, end = (
        (int(datetime(year, 1, 1, tzinfo=UTC).timestamp()) - _EPOCH_S) // _QUARTER_S
        for year in (RULE_YEARS.start, RULE_YEARS.stop)
    )
    step, offset = timedelta(seconds=_QUARTER_S), offset_at(first)
    yield 0, offset // step
    for day in range(first, end, _DAY_QUARTERS):
        if offset_at(day + _DAY_QUARTERS) != offset:
            quarters = range(day + 1, day + _DAY_QUARTERS + 1)
            change = next(quarter for quarter in quarters if offset_at(quarter) != offset)
            offset = offset_at(change)
            yield change, offset // step


@functools.cache
def compile_rules(name: str) -> bytes:
    """Every change of that zone in `RULE_YEARS`, as `sk6812.timekeeper` describes them."""
    changes = _changes(zoneinfo.ZoneInfo(name))
    return b"".join(when.to_bytes(3) + bytes([NO_OFFSET + offset]) for when, offset in changes)
