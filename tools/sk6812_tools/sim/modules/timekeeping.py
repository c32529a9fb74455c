"""`time`, on the virtual clock."""

import calendar
import time
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ..simulator import Simulator

TICKS_PERIOD = 1 << 30
BOOT_TIME_S = 1_609_459_200  # A Pico starts at 2021-01-01.


def ticks_diff(end: int, start: int) -> int:
    return (end - start + TICKS_PERIOD // 2) % TICKS_PERIOD - TICKS_PERIOD // 2


def ticks_add(ticks: int, delta: int) -> int:
    if not -TICKS_PERIOD // 2 < delta < TICKS_PERIOD // 2:
        raise OverflowError("ticks interval overflow")
    return (ticks + delta) % TICKS_PERIOD


def whole(value: Any) -> int:
    if not isinstance(value, int):
        raise TypeError(f"can't convert {type(value).__name__} to int")
    return value


def micropython_time(sim: "Simulator") -> SimpleNamespace:
    clock = sim.clock

    def read(unit_ns: int) -> int:
        clock.poll()
        return clock.now_ns // unit_ns

    def ticks(unit_ns: int) -> int:
        return (read(1) - sim.boot_ns) // unit_ns % TICKS_PERIOD

    def seconds() -> int:
        return sim.boot_time_s + read(1_000_000_000)

    def gmtime(at: float | None = None) -> tuple[int, ...]:
        return tuple(time.gmtime(seconds() if at is None else at))[:8]

    def sleep(duration_ns: int) -> None:
        if duration_ns > 0:
            clock.sleep(duration_ns)
        else:
            clock.poll()

    return SimpleNamespace(
        sleep=lambda duration: sleep(int(duration * 1000) * 1_000_000),
        sleep_ms=lambda duration: sleep(whole(duration) * 1_000_000),
        sleep_us=lambda duration: sleep(whole(duration) * 1000),
        ticks_ms=lambda: ticks(1_000_000),
        ticks_us=lambda: ticks(1000),
        ticks_cpu=lambda: ticks(1000),
        ticks_diff=ticks_diff,
        ticks_add=ticks_add,
        time=seconds,
        time_ns=lambda: sim.boot_time_s * 1_000_000_000 + read(1000) * 1000,
        gmtime=gmtime,
        localtime=gmtime,
        mktime=lambda fields: calendar.timegm(tuple(fields)[:6]),
    )


def float_time(sim: "Simulator") -> SimpleNamespace:
    """`time` as CircuitPython and CPython have it."""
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
