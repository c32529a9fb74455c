"""`machine.RTC`. It shares the date with `time`."""

import time
from collections.abc import Sequence

from ....integers import whole
from ...language.time import seconds_since_1970, set_date
from ..port import MicroPythonPort

_FRACTIONS_PER_S = {"esp32": 1_000_000, "esp8266": 1000}


class Rtc:
    _platform: MicroPythonPort

    def datetime(self, fields: Sequence[int] | None = None, /) -> tuple[int, ...] | None:
        """Year, month, day, weekday, hour, minute, second, and on an ESP a fraction of that."""
        sim = self._platform.sim
        sim.clock.poll()
        if fields is not None:
            self._set(fields, hour_place=4)
            return None
        seconds, nanoseconds = divmod(sim.now_ns, 1_000_000_000)
        now = time.gmtime(sim.boot_time_s + seconds)
        fraction = nanoseconds * _FRACTIONS_PER_S.get(self._platform.system_name, 0) // 10**9
        return (*now[:3], now.tm_wday, *now[3:6], fraction)

    def _set(self, fields: Sequence[int], hour_place: int) -> None:
        if len(fields) != 8:
            raise ValueError(f"requested length 8 but object has length {len(fields)}")
        date = [whole(field) for field in (*fields[:3], *fields[hour_place : hour_place + 3])]
        set_date(self._platform.sim, seconds_since_1970(date))


class Esp32Rtc(Rtc):
    def init(self, fields: Sequence[int], /) -> None:
        """As `datetime`, but without the weekday before the hour."""
        self._set(fields, hour_place=3)


def rtc_class(platform: MicroPythonPort) -> type:
    """The `machine.RTC` of one board."""
    kind = Esp32Rtc if platform.system_name == "esp32" else Rtc
    return type("RTC", (kind,), {"_platform": platform})
