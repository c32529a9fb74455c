"""Virtual time. It passes in sleeps, polls, hardware accesses and a script's statements."""

import heapq
import itertools
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NoReturn, Protocol

ACCESS_NS = 2_000
"""What one access to a clock, pin or register costs: about the least that bytecode needs."""

NEVER_NS = 1 << 62
_LONGEST_STEP_NS = 20_000_000
_SCHEDULER_DEPTH = 8
# Moving the clock is slow, so the time that statements take adds up and passes in lumps, each twice
# the last. The first is short enough that a full FIFO of pixels does not run empty during it.
_FIRST_LUMP_NS, _LARGEST_LUMP_NS = 100_000, 1_000_000
_MOST_LAG_NS = 100_000_000


class Stop(BaseException):
    """Ends the board's program. It is not an `Exception`, so `except Exception` lets it pass."""


class Reset(Stop):
    """The program has restarted the board, by `machine.reset()` or by waking from deep sleep."""


class Device(Protocol):
    """Hardware that works while time passes."""

    def run_until(self, now_ns: int) -> None:
        """Does everything that happens before `now_ns`."""

    def next_interrupt_ns(self) -> int:
        """The time up to which this device surely needs no attention, or `NEVER_NS`."""


class Alarm:
    """A call that is due at a time."""

    def __init__(self, action: Callable[[], object]) -> None:
        self.action: Callable[[], object] | None = action

    def cancel(self) -> None:
        self.action = None


class Clock:
    """Moves the devices forward together, and runs alarms and interrupt handlers on time."""

    def __init__(self) -> None:
        self.now_ns = 0
        self.devices: list[Device] = []
        self.after_step: list[Callable[[], None]] = []
        self.interrupts_enabled = True
        self.halted: type[Stop] | None = None
        """What every wait raises from now on, so that not even a bare `except` can go on."""
        self.ctrl_c = False
        """Set to raise KeyboardInterrupt in the main program, where it next waits."""
        self._holds_ctrl_c = False
        self.real_time = False
        """Whether to keep in step with the wall clock."""
        self.on_error: Callable[[Exception], object] | None = None
        """Takes what a callback, thread or task raises. Without it the main program does."""
        self.switch_thread: Callable[[int], None] | None = None
        """Once a thread has started, every wait calls this with the time at which it ends."""
        self.on_poll: Callable[[], bool] | None = None
        """Hears of each read, and says whether the program has done real work since the last."""
        self.owed_ns: float = 0
        """Time spent computing that has yet to pass."""
        self._alarms: list[tuple[int, int, Alarm]] = []
        self._order = itertools.count()
        self._hard: deque[Callable[[], object]] = deque()
        self._soft: deque[Callable[[], object]] = deque()
        self._in_hard = self._in_soft = False
        self._polled_ns = 0  # How long the program has done nothing but poll.
        self._lump_ns = _FIRST_LUMP_NS
        self._wall_offset_ns = -NEVER_NS

    def halt(self, reason: type[Stop] = Stop) -> NoReturn:
        """Ends the program. A `Reset` does not undo a `Stop`."""
        if self.halted is not Stop:
            self.halted = reason
        raise self.halted

    def fail(self, error: Exception) -> None:
        """Reports an error that nothing in the program can catch."""
        if self.on_error is None:
            raise error
        self.on_error(error)

    def at(self, time_ns: float, action: Callable[[], object]) -> Alarm:
        """Calls `action` when that time comes, whether or not interrupts are enabled."""
        alarm = Alarm(action)
        if len(self._alarms) % 256 == 255:  # Now and then, drop the alarms that were cancelled.
            self._alarms = sorted(entry for entry in self._alarms if entry[2].action)
        heapq.heappush(self._alarms, (round(time_ns), next(self._order), alarm))
        return alarm

    def next_alarm_ns(self) -> int:
        while self._alarms and self._alarms[0][2].action is None:
            heapq.heappop(self._alarms)
        return self._alarms[0][0] if self._alarms else NEVER_NS

    def interrupt(self, handler: Callable[[], object], hard: bool = False) -> bool:
        """Queues a board's callback. Returns False if the queue is full, which drops it."""
        queue = self._hard if hard else self._soft
        if len(queue) >= _SCHEDULER_DEPTH:
            return False
        queue.append(handler)
        return True

    @property
    def interrupt_pending(self) -> bool:
        return bool(self._hard or self._soft)

    @contextmanager
    def interrupts_off(self) -> Iterator[None]:
        before, self.interrupts_enabled = self.interrupts_enabled, False
        try:
            yield
        finally:
            self.interrupts_enabled = before

    def forget_interrupts(self) -> None:
        self._hard.clear()
        self._soft.clear()
        self.interrupts_enabled = True

    def spend(self, duration_ns: int) -> None:
        """Notes time spent computing. It passes at the next wait, or once it makes a lump."""
        self.owed_ns += duration_ns
        if self.owed_ns >= self._lump_ns or self.halted or self.ctrl_c:
            lump_ns = self._lump_ns
            self._wait(self.now_ns)
            self._lump_ns = min(2 * lump_ns, _LARGEST_LUMP_NS)

    def catch_up(self, unless_under_ns: float = 0) -> None:
        """Lets the time spent computing pass, so that the write that follows is not early."""
        if self.owed_ns > unless_under_ns:
            self._wait(self.now_ns)

    def sleep(self, duration_ns: float) -> None:
        """Lets time pass, with callbacks and other threads running meanwhile."""
        self._polled_ns = 0
        self._wait(self.now_ns + max(0, round(duration_ns)))

    def block_until(self, end_ns: int) -> None:
        """Waits until `end_ns`. Time spent computing counts toward it: the hardware ran too."""
        self._polled_ns = 0
        self._wait(max(self.now_ns, end_ns - int(self.owed_ns)))

    def access(self) -> None:
        """Lets the time of one write to the hardware pass."""
        self.sleep(ACCESS_NS)

    def access_within_call(self) -> None:
        """As `access`, in the middle of a function of C, which Ctrl-C cannot cut short."""
        self._holds_ctrl_c = True
        try:
            self.access()
        finally:
            self._holds_ctrl_c = False

    def poll(self, quiet_until_ns: int | None = None) -> None:
        """Lets time pass for one read, which the program may be repeating in a busy loop.

        Each read in a row takes longer, so that a long wait needs few turns of that loop: 1/64 of
        the time polled so far. If the answer cannot change before `quiet_until_ns`, the steps up
        to that time grow much faster.
        """
        if self.on_poll and self.on_poll():
            self._polled_ns = 0
        if quiet_until_ns is None:
            step = min(self._polled_ns >> 6, 100_000)
        else:
            step = min(self._polled_ns * 8, quiet_until_ns - self.now_ns)
        step = max(ACCESS_NS, min(step, self.next_alarm_ns() - self.now_ns))
        self._polled_ns += step
        if quiet_until_ns is not None and self.now_ns < quiet_until_ns <= self.now_ns + step:
            self._polled_ns = 0  # That wait is over, so the next starts with short steps again.
        self._wait(self.now_ns + step)

    def idle(self, longest_ns: int = 1_000_000) -> None:
        """Sleeps until the next alarm or interrupt, but no longer than `longest_ns`."""
        self.sleep(max(ACCESS_NS, min(self._next_event_ns() - self.now_ns, longest_ns)))

    def _wait(self, end_ns: int) -> None:
        end_ns += int(self.owed_ns)
        self.owed_ns, self._lump_ns = 0, _FIRST_LUMP_NS
        if self.switch_thread:
            self.switch_thread(end_ns)
        else:
            self.advance_to(end_ns)

    def _next_event_ns(self) -> int:
        soonest = self.next_alarm_ns()
        for device in self.devices:
            soonest = min(soonest, device.next_interrupt_ns())
        return soonest

    def advance_to(self, end_ns: int) -> None:
        """Moves time to `end_ns`, or past it if a callback that starts earlier takes longer."""
        while True:
            if self.halted:
                raise self.halted
            if self.ctrl_c and not self._holds_ctrl_c:
                self.ctrl_c = False
                raise KeyboardInterrupt
            while self.next_alarm_ns() <= self.now_ns:
                action = heapq.heappop(self._alarms)[2].action
                assert action is not None
                action()
            if self._hard or self._soft:
                self._run_handler(end_ns)
            if self.halted:
                raise self.halted
            if self.now_ns >= end_ns:
                return
            next_ns = min(
                end_ns, self._next_event_ns(), self.now_ns + self._longest_step_ns(end_ns)
            )
            self.now_ns = max(next_ns, self.now_ns + 1)
            if self.real_time:
                self._keep_pace()
            for device in self.devices:
                device.run_until(self.now_ns)
            for observer in self.after_step:
                observer()

    def _longest_step_ns(self, end_ns: int) -> int:
        # In real time, steps are short so that a live view keeps moving. Otherwise they grow with
        # the wait, or a sleep of hours would take a million of them.
        return max(_LONGEST_STEP_NS, 0 if self.real_time else (end_ns - self.now_ns) >> 3)

    def _keep_pace(self) -> None:
        ahead_ns = self.now_ns + self._wall_offset_ns - time.perf_counter_ns()
        if not -_MOST_LAG_NS < ahead_ns < _MOST_LAG_NS:
            # Too far out of step: count from here, so that a slow host does not race afterwards.
            self._wall_offset_ns -= ahead_ns
        elif ahead_ns > 500_000:
            time.sleep(ahead_ns / 1e9)

    def _run_handler(self, end_ns: int) -> None:
        """Runs the queued callbacks. Only a hard one can interrupt another, and only a soft one."""
        if not self.interrupts_enabled or self._in_hard:
            return
        for _ in range(len(self._hard)):
            self._in_hard = True
            try:
                self._hard.popleft()()
            except Exception as error:
                self.fail(error)
            finally:
                self._in_hard = False
        while self._soft and not self._in_soft:
            started_ns = self.now_ns
            self._in_soft = True
            try:
                self._soft.popleft()()
            except Exception as error:
                self.fail(error)
            finally:
                self._in_soft = False
            # Callbacks that outlast their period must still leave the main program a turn.
            if self.now_ns > started_ns and self.now_ns >= end_ns:
                break
