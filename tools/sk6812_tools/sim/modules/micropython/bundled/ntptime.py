"""`ntptime`. It asks no server: the true time is that with which the run began, plus the run's."""

from types import SimpleNamespace

from ...language.time import seconds_since_1970, set_date
from ..port import MicroPythonPort

_ROUND_TRIP_MS = 30


def ntptime_module(platform: MicroPythonPort) -> SimpleNamespace:
    sim = platform.sim

    def ask() -> int:
        sim.run_ms(_ROUND_TRIP_MS)
        return platform.true_boot_time_s + sim.now_ns // 1_000_000_000

    def time() -> int:
        return ask() - seconds_since_1970((platform.epoch_year, 1, 1, 0, 0, 0))

    return SimpleNamespace(
        host="pool.ntp.org", timeout=1, time=time, settime=lambda: set_date(sim, ask())
    )
