"""CircuitPython's `time`. `monotonic_ns` moves in steps of 1/32768 s, `monotonic` of 1/1024 s."""

import time
from types import SimpleNamespace

from ...context import Context
from ..language import time as plain_time

TICK_NS = 1e9 / 1024
_SUBTICK_NS = 1e9 / 32768


def mktime(fields: tuple[int, ...]) -> int:
    if not isinstance(fields, tuple):
        raise TypeError(f"value must be of type struct_time, not {type(fields).__name__}")
    if len(fields) != 9:
        raise TypeError(f"function takes 9 positional arguments but {len(fields)} were given")
    return plain_time.seconds_since_1970(fields)


def time_module(sim: Context) -> SimpleNamespace:
    module = plain_time.time_module(sim)
    read_ns, read_s = module.monotonic_ns, module.time
    module.monotonic_ns = lambda: int(read_ns() // _SUBTICK_NS * _SUBTICK_NS)
    module.monotonic = lambda: read_ns() // TICK_NS / 1024
    module.time = lambda: int(read_s())
    utc = module.gmtime
    module.localtime = lambda at=None: time.struct_time((*utc(at)[:8], -1))  # No summer time.
    module.mktime = mktime
    del module.perf_counter, module.perf_counter_ns, module.gmtime
    return module
