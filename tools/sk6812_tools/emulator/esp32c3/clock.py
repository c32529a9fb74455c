"""The chip's time. Each instruction takes one cycle, and alarms ring between instructions."""

import ctypes
from collections.abc import Callable

XTAL_HZ = 40_000_000
RC_FAST_HZ = 17_500_000
RC_SLOW_HZ = 136_000

# A loop that only waits is the slowest code to emulate, as each turn of it calls Python.
# So once it has spun for longer than any LED's bit, each turn skips a share of the time so far.
_LONGEST_TURN_CYCLES = 120
_EXACT_SPIN_NS = 3_000
_SKIPPED_SHARE = 1 / 16
_LONGEST_SKIP_NS = 20_000

Alarm = Callable[[], None]


class Slice(ctypes.Structure):
    """A run of instructions. The CPU counts them in `done`, and stops when that passes `limit`."""

    _fields_ = (("done", ctypes.c_size_t), ("limit", ctypes.c_size_t))


class Clock:
    """Time, the rates of the CPU and its bus, and what is due when."""

    def __init__(self) -> None:
        self.slice = Slice()
        self.apb_hz = XTAL_HZ
        self._cycle_ns = 1e9 / XTAL_HZ
        self._slice_start_ns = 0.0
        self._cycle_zero_ns = 0.0
        self._alarms: dict[Alarm, float] = {}
        self._spin_start_ns = self._last_poll_ns = 0.0

    @property
    def now_ns(self) -> float:
        """While an instruction runs, this is the time of its end."""
        return self._slice_start_ns + self.slice.done * self._cycle_ns

    @property
    def cycles(self) -> int:
        return round((self.now_ns - self._cycle_zero_ns) / self._cycle_ns)

    def set_rates(self, cpu_hz: int, apb_hz: int) -> None:
        now_ns, cycles = self.now_ns, self.cycles
        self.apb_hz, self._cycle_ns = apb_hz, 1e9 / cpu_hz
        self._slice_start_ns = now_ns - self.slice.done * self._cycle_ns
        self._cycle_zero_ns = now_ns - cycles * self._cycle_ns
        self.end_slice()

    # Alarms

    def schedule(self, alarm: Alarm, due_ns: float) -> None:
        """Has `alarm` called at `due_ns`, in place of any time that it had."""
        self._alarms[alarm] = due_ns
        if self.slice.done:
            self._shorten_slice()

    def cancel(self, alarm: Alarm) -> None:
        self._alarms.pop(alarm, None)

    def is_scheduled(self, alarm: Alarm) -> bool:
        return alarm in self._alarms

    def cycles_to_alarm(self) -> int:
        """How many whole instructions fit before the next alarm."""
        return max(0, int((min(self._alarms.values()) - self.now_ns) / self._cycle_ns))

    def ring_next(self) -> None:
        """Moves on to the next alarm, and calls it. The CPU must be between slices."""
        alarm = min(self._alarms, key=self._alarms.__getitem__)
        self._slice_start_ns = max(self._slice_start_ns, self._alarms.pop(alarm))
        alarm()

    # The CPU's slices

    def end_slice(self) -> None:
        """Stops the CPU after the instruction that it is in."""
        self.slice.limit = self.slice.done

    def count_slice(self) -> None:
        """Adds the slice that has just ended to the time."""
        self._slice_start_ns += min(self.slice.done, self.slice.limit) * self._cycle_ns
        self.slice.done = 0

    def _shorten_slice(self) -> None:
        self.slice.limit = min(self.slice.limit, self.slice.done + self.cycles_to_alarm())

    # Loops that wait

    def note_poll(self) -> None:
        """The CPU reads something that only time can change. If it spins on that, time skips."""
        now_ns = self.now_ns
        if now_ns - self._last_poll_ns > _LONGEST_TURN_CYCLES * self._cycle_ns:
            self._spin_start_ns = now_ns
        elif (spun_ns := now_ns - self._spin_start_ns) > _EXACT_SPIN_NS:
            wanted = int(min(spun_ns * _SKIPPED_SHARE, _LONGEST_SKIP_NS) / self._cycle_ns)
            self._slice_start_ns += min(wanted, self.cycles_to_alarm()) * self._cycle_ns
            self._shorten_slice()
        self._last_poll_ns = self.now_ns

    def note_work(self) -> None:
        """The CPU has moved a pin, so its next poll begins a new wait."""
        self._spin_start_ns = self.now_ns
