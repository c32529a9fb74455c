

import time

from..import _platform





WRAP=0x1FFFFFFF


def _monotonic_ms():
 return time.monotonic_ns()//1_000_000


def _sleep_ms(duration_ms):
 time.sleep(duration_ms/1000)


if _platform.implementation=="circuitpython":
 import supervisor

 ticks_ms=supervisor.ticks_ms
else:
 ticks_ms=getattr(time,"ticks_ms",_monotonic_ms)
sleep_ms=getattr(time,"sleep_ms",_sleep_ms)
