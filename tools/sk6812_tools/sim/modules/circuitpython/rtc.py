"""`rtc`. It shares the date with `time`."""

import time
from types import SimpleNamespace

from ...context import Context
from ..language.time import set_date
from .time import mktime


def rtc_module(sim: Context) -> SimpleNamespace:
    class RTC:
        calibration = 0

        @property
        def datetime(self) -> time.struct_time:
            return sim.module("time").localtime()

        @datetime.setter
        def datetime(self, fields: tuple[int, ...]) -> None:
            set_date(sim, mktime(fields))

    return SimpleNamespace(RTC=RTC)
