"""`time` with seconds as floats, as CPython has it. Each firmware's own differs from this."""

import calendar
import time
from collections.abc import Sequence
from types import SimpleNamespace

from ...context import Context


def seconds_since_1970(fields: Sequence[int]) -> int:
    """Takes a year, month, day, hour, minute and second. One out of its range carries over."""
    years, month = divmod(fields[1] - 1, 12)
    return calendar.timegm((fields[0] + years, month + 1, *fields[2:6]))


def set_date(sim: Context, now_s: int) -> None:
    """Sets the board's clock to `now_s`, in seconds since 1970."""
    sim.boot_time_s = now_s - sim.now_ns // 1_000_000_000


def time_module(sim: Context) -> SimpleNamespace:
    clock = sim.clock

    def monotonic_ns() -> int:
        clock.poll()
        return clock.now_ns

    def gmtime(at: float | None = None) -> time.struct_time:
        return time.gmtime(sim.boot_time_s + monotonic_ns() // 10**9 if at is None else at)

    def sleep(seconds: float) -> None:
        if seconds < 0:
            raise ValueError("sleep length must be non-negative")
        clock.sleep(max(seconds * 1e9, 1000))

    return SimpleNamespace(
        sleep=sleep,
        monotonic=lambda: monotonic_ns() / 1e9,
        monotonic_ns=monotonic_ns,
        perf_counter=lambda: monotonic_ns() / 1e9,
        perf_counter_ns=monotonic_ns,
        time=lambda: sim.boot_time_s + monotonic_ns() / 1e9,
        gmtime=gmtime,
        localtime=gmtime,
        mktime=calendar.timegm,
        struct_time=time.struct_time,
    )
