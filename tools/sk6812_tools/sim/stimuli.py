"""What is done to a board from outside, as the options of a run give it."""

import re
from collections.abc import Sequence
from datetime import UTC, date, datetime, time
from numbers import Real
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

from ..errors import InputError

LONGEST_RUN_S = 10 * 365 * 86_400
_FIRST_DATE, _END_DATE = datetime(2000, 1, 1, tzinfo=UTC), datetime(2100, 1, 1, tzinfo=UTC)
_LENGTH_SIGN = re.compile(r"(?<=[^eE])\+")  # Not the sign of a number or of its exponent.
_LONE_HOUR_DIGIT = re.compile(r"(?:^|(?<=[ T]))(?=\d:)")


class Press(NamedTuple):
    """A button on `pin` is held from `second` on, for `length_s`."""

    pin: int | str
    second: float
    length_s: float = 0.1


class Turn(NamedTuple):
    """From `second` on, an ADC's `source` goes to `level`, which takes `length_s`."""

    source: int | str
    level: float
    second: float = 0
    length_s: float = 0


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def _times(text: str) -> list[float]:
    """Reads SECOND or SECOND+LENGTH."""
    return [_number(each.strip().lower().removesuffix("s")) for each in _LENGTH_SIGN.split(text, 1)]


def parse_press(text: str) -> Press:
    """Reads PIN@SECOND[+LENGTH]."""
    pin, _, times = text.partition("@")
    try:
        return Press(pin, *_times(times))
    except ValueError:
        raise InputError(
            f"--press takes a pin and a second, as in 14@1.5, not {text!r}; 14@1.5+2 holds for 2 s"
        ) from None


def parse_turn(text: str) -> Turn:
    """Reads PIN=LEVEL[@SECOND[+LENGTH]]. The level may be a percentage."""
    source, _, rest = text.partition("=")
    level, is_timed, times = (part.strip() for part in rest.partition("@"))
    try:
        share = _number(level[:-1]) / 100 if level.endswith("%") else _number(level)
        return Turn(source, share, *(_times(times) if is_timed else ()))
    except ValueError:
        raise InputError(
            f"--adc takes a pin and a level, as in 26=0.3, not {text!r}; "
            "26=1@5 steps at 5 s, and 26=1@5+2 ramps for 2 s"
        ) from None


def _check_form(entry: Any, option: str, sizes: range, example: str) -> None:
    is_row = isinstance(entry, tuple | list) and len(entry) in sizes
    if not (is_row and all(isinstance(number, Real) for number in entry[1:])):
        raise InputError(f"{option} takes a list of such as {example}, not of {entry!r}")


def _check_second(option: str, second: float) -> None:
    if not 0 <= second <= LONGEST_RUN_S:
        raise InputError(f"{option} cannot happen at {second:g} s; use 0 or later, up to 10 years")


def checked_press(entry: Sequence[Any]) -> Press:
    _check_form(entry, "presses", range(2, 4), "(14, 1.5)")
    press = Press(*entry)
    _check_second("--press", press.second)
    if not 0 < press.length_s <= LONGEST_RUN_S:
        raise InputError(f"--press cannot last {press.length_s:g} s; use over 0, up to 10 years")
    return press


def checked_turn(entry: Sequence[Any]) -> Turn:
    _check_form(entry, "adc", range(2, 5), "(26, 0.3)")
    turn = Turn(*entry)
    if not 0 <= turn.level <= 1:
        raise InputError(f"--adc level {turn.level:g} out of range; use 0 to 1, or 0% to 100%")
    _check_second("--adc", turn.second)
    if not 0 <= turn.length_s <= LONGEST_RUN_S:
        raise InputError(f"--adc cannot ramp for {turn.length_s:g} s; use 0 up to 10 years")
    return turn


def date_at_power_on(clock: str | date | time, usual_s: int) -> int:
    """The seconds since 1970 for `--clock`. A time alone falls on the day of `usual_s`.

    A board has no time zone. It shows a date as it is given, or in UTC if that names a zone.
    """
    moment = _moment(clock, usual_s)
    moment = moment.replace(tzinfo=moment.tzinfo or UTC)
    if not _FIRST_DATE <= moment < _END_DATE:
        raise InputError(f"--clock {clock} out of range; use 2000 to 2099")
    return int(moment.timestamp())


def utc_at_power_on(clock: str | date | time, zone: str | None) -> float:
    """What a time server tells for `--clock`, which is local time in the profile's `zone`.

    A time alone falls on today.
    """
    now_s = datetime.now(UTC).timestamp()
    if str(clock).strip().lower() == "now":
        return now_s
    moment = _moment(clock, now_s)
    return moment.replace(tzinfo=moment.tzinfo or (ZoneInfo(zone) if zone else UTC)).timestamp()


def _moment(clock: str | date | time, usual_s: float) -> datetime:
    moment = _parse_date(clock) if isinstance(clock, str) else clock
    if isinstance(moment, time):
        moment = datetime.combine(datetime.fromtimestamp(usual_s, UTC), moment)
    elif not isinstance(moment, date):
        raise InputError(f"clock takes a datetime, or text such as 2026-12-24T18:30, not {clock!r}")
    elif not isinstance(moment, datetime):
        moment = datetime.combine(moment, time())
    return moment


def _parse_date(text: str) -> datetime | time:
    plain = _LONE_HOUR_DIGIT.sub("0", text.strip().upper())
    try:
        if plain == "NOW":
            return datetime.now()
        return time.fromisoformat(plain) if plain[2:3] == ":" else datetime.fromisoformat(plain)
    except ValueError:
        raise InputError(
            f"--clock takes a date and time as in 2026-12-24T18:30, one of them, or now, "
            f"not {text!r}"
        ) from None
