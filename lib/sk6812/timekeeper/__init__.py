"""Keeps the board's clock on local time, by NTP and a time zone's rules. See docs/time.md."""

import time

from .. import _platform
from .._base.checks import whole
from .._base.clock import WRAP, ticks_ms
from .._platform import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = ["Timekeeper", "open_timekeeper"]

# Times here are minutes since 2000 began. A board holds those without allocating, and they do not
# depend on its `time`, whose epoch differs among ports and whose seconds may overflow in 2038.
_DAY_MIN = const(1440)
_LEAP_CYCLE_DAYS = const(1461)
_MARCH_1996_DAYS = const(1401)  # From then to 2000. Years that begin in March end on any leap day.
_SATURDAY = const(5)  # The first day of 2000, where Monday is 0.
# A clock outside these years has not been set, and a zone's rules cover no others.
YEARS = range(2025, 2100)
# The rules have four bytes for each change: three for when, in quarter hours since 2000 in UTC, and
# one for the quarter hours that local time is then ahead, plus `NO_OFFSET`. The first is at 0.
NO_OFFSET = 64


def _days_until(year: int, month: int, day: int) -> int:
    years, months = divmod(12 * (year - 1996) + month - 3, 12)
    return _LEAP_CYCLE_DAYS * years // 4 + (153 * months + 2) // 5 + day - 1 - _MARCH_1996_DAYS


def _date_after(days: int) -> "tuple[int, int, int]":
    years, quarter_days = divmod(4 * (days + _MARCH_1996_DAYS) + 3, _LEAP_CYCLE_DAYS)
    months, fifth_days = divmod(5 * (quarter_days // 4) + 2, 153)
    return 1996 + years + months // 10, (months + 2) % 12 + 1, fifth_days // 5 + 1


def _offset_at(rules: bytes, minute: int, is_local: bool = False) -> int:
    """The minutes that local time is ahead at that `minute`, which is in UTC unless `is_local`.

    A local time that comes twice is taken for the second, so that no clock is put back twice.
    """
    found = 0
    for at in range(0, len(rules), 4):
        start = 15 * (rules[at] << 16 | rules[at + 1] << 8 | rules[at + 2])
        offset = 15 * (rules[at + 3] - NO_OFFSET)
        if minute < start + offset * is_local:
            break
        found = offset
    return found


def _set_rtc(minute: int, second: int) -> None:
    days, of_day = divmod(minute, _DAY_MIN)
    date, weekday = _date_after(days), (days + _SATURDAY) % 7
    clock = of_day // 60, of_day % 60, second
    if _platform.implementation == "circuitpython":
        import rtc

        rtc.RTC().datetime = time.struct_time(date + clock + (weekday, -1, -1))
    else:
        import machine

        machine.RTC().datetime(date + (weekday,) + clock + (0,))


class Timekeeper:
    """Sets the board's clock, so that `time.localtime()` is the local time. Call `poll` often.

    - `zone`: the minutes that local time is ahead of UTC, in steps of 15. For daylight saving, use
      `open_timekeeper`, which passes the rules that were compiled from the profile.
    - `server`, `port`: the NTP server's name or address, and its port. With None, none is asked.
    - `wifi`: the network to join, with the password that `sk6812 deploy` brought. Without it,
      other code must join one.

    `is_synced` tells whether a server has answered yet. `offset_min` is the minutes that the clock
    is ahead of UTC, or None while it has not been set. A computer's clock is left alone.
    """

    def __init__(
        self,
        zone: "int | bytes" = 0,
        *,
        server: "str | None" = "pool.ntp.org",
        port: int = 123,
        wifi: "str | None" = None,
    ) -> None:
        if not isinstance(zone, bytes):
            if isinstance(zone, str) or whole("zone", zone, -720, 840) % 15:
                raise ValueError("zone takes minutes in steps of 15; name a zone in [time] instead")
            zone = bytes((0, 0, 0, NO_OFFSET + zone // 15))
        if not (server is None or isinstance(server, str)):
            raise TypeError("server must be text, such as '192.168.1.1'")
        port = whole("port", port, 1, 65535)
        self._rules = zone
        self.is_synced = False
        self.offset_min: "int | None" = None
        # UTC, and the tick at which its second began. They count only once there is an offset.
        self._minute = self._second = self._second_ms = 0
        self._is_rtc_late = False  # It was set in the midst of a second, which it began anew.
        self._client: "Any" = None
        if _platform.implementation == "cpython" or _platform.chip() == "pc":
            return
        self._trust_rtc()
        if server:
            from ._sntp import Client

            try:
                self._client = Client(server, port, wifi, self._take_answer)
            except OSError as error:  # The light goes on without.
                print("cannot set the clock:", error)

    def poll(self, now_ms: "int | None" = None) -> None:
        """Does what is due, without waiting. Call it at least once a second.

        `now_ms` is ignored. It lets this be one of a lamp's `controls`.
        """
        if self._client:
            self._client.poll(self.offset_min is not None)
        if self.offset_min is not None:
            seconds = (ticks_ms() - self._second_ms & WRAP) // 1000
            if seconds:
                self._count(seconds)

    def _trust_rtc(self) -> None:
        """A clock that is set is on local time: so a soft reset, mpremote and Thonny leave it."""
        year, month, day, hour, minute, second = tuple(time.localtime())[:6]
        if YEARS[0] <= year <= YEARS[-1]:
            local = _days_until(year, month, day) * _DAY_MIN + 60 * hour + minute
            self.offset_min = offset = _offset_at(self._rules, local, True)
            self._minute, self._second, self._second_ms = local - offset, second, ticks_ms()

    def _take_answer(self, minute: int, since_ms: int) -> bool:
        """Takes the time that a server has just told, unless its own clock is not set."""
        minute, rest_ms = minute + since_ms // 60_000, since_ms % 60_000
        if not YEARS[0] <= _date_after(minute // _DAY_MIN)[0] <= YEARS[-1]:
            return False
        self._minute, self._second = minute, rest_ms // 1000
        self._second_ms = ticks_ms() - rest_ms % 1000 & WRAP
        self._set_clock()
        self._is_rtc_late = True
        if not self.is_synced:
            self.is_synced = True
            print("the clock is set")
        return True

    def _count(self, seconds: int) -> None:
        self._second_ms = self._second_ms + 1000 * seconds & WRAP
        minutes, self._second = (self._second + seconds) // 60, (self._second + seconds) % 60
        self._minute += minutes
        has_changed = minutes and _offset_at(self._rules, self._minute) != self.offset_min
        if has_changed or self._is_rtc_late:
            self._set_clock()
            self._is_rtc_late = False

    def _set_clock(self) -> None:
        offset = _offset_at(self._rules, self._minute)
        _set_rtc(self._minute + offset, self._second)
        self.offset_min = offset


def open_timekeeper() -> Timekeeper:
    """The `Timekeeper` that the deployed profile's [time] describes.

    `open_player` and `open_lamp` have their own, so this is for programs that use neither.
    """
    from .. import profile

    settings = profile.section("time")
    if not settings:
        raise ValueError('the profile has no [time]; add it, with such as zone = "Europe/Berlin"')
    server, port = settings["server"]
    return Timekeeper(settings["rules"], server=server, port=port, wifi=settings.get("wifi"))
