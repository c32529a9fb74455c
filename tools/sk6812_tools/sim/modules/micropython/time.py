"""MicroPython's `time`, with its tick counters, on the virtual clock."""

import time
from types import SimpleNamespace

from ...context import Context
from ...integers import whole
from ..language.time import seconds_since_1970

TICKS_PERIOD = 1 << 30


def ticks_diff(end: int, start: int) -> int:
    return (end - start + TICKS_PERIOD // 2) % TICKS_PERIOD - TICKS_PERIOD // 2


def ticks_add(ticks: int, delta: int) -> int:
    if not -TICKS_PERIOD // 2 < delta < TICKS_PERIOD // 2:
        raise OverflowError("ticks interval overflow")
    return (ticks + delta) % TICKS_PERIOD


def time_module(sim: Context, epoch_year: int = 1970) -> SimpleNamespace:
    clock = sim.clock
    epoch_s = seconds_since_1970((epoch_year, 1, 1, 0, 0, 0))

    def read(unit_ns: int) -> int:
        clock.poll()
        return clock.now_ns // unit_ns

    def ticks(unit_ns: int) -> int:
        return (read(1) - sim.boot_ns) // unit_ns % TICKS_PERIOD

    def seconds() -> int:
        return sim.boot_time_s - epoch_s + read(1_000_000_000)

    def gmtime(at: float | None = None) -> tuple[int, ...]:
        return tuple(time.gmtime(epoch_s + (seconds() if at is None else at)))[:8]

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
        time_ns=lambda: (sim.boot_time_s - epoch_s) * 1_000_000_000 + read(1000) * 1000,
        gmtime=gmtime,
        localtime=gmtime,
        mktime=lambda fields: seconds_since_1970(fields) - epoch_s,
    )
