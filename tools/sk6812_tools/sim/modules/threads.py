"""`_thread`. One thread runs at a time, the one furthest behind, so results repeat."""

import threading
from collections import deque
from collections.abc import Callable
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any, NoReturn

from ..clock import Clock, Stop

if TYPE_CHECKING:
    from ..simulator import Simulator

_PATIENCE_S = 2.0


class _Worker(threading.Thread):
    def __init__(self, body: Callable[["_Worker"], None], number: int, wake_ns: int) -> None:
        super().__init__(target=body, args=(self,), daemon=True)
        self.number, self.wake_ns = number, wake_ns
        self.turn = threading.Semaphore(0)
        self.interrupts_enabled = True
        self.ended = False
        self.error: Exception | None = None


class Threads:
    """The main thread moves the clock, and gives each worker its turn when that is due."""

    def __init__(self, sim: "Simulator") -> None:
        self.workers: list[_Worker] = []
        self._sim, self._clock = sim, sim.clock
        self._main_turn = threading.Semaphore(0)

    def module(self) -> SimpleNamespace:
        def exit() -> NoReturn:
            raise SystemExit

        return SimpleNamespace(
            start_new_thread=self._start,
            allocate_lock=lambda: Lock(self._clock),
            LockType=Lock,
            get_ident=lambda: getattr(threading.current_thread(), "number", 1),
            stack_size=lambda size=0: 0,
            exit=exit,
        )

    def _start(self, function: Callable[..., object], arguments: Any, options: Any = None) -> int:
        if not isinstance(arguments, tuple | list):
            raise TypeError(f"object '{type(arguments).__name__}' isn't a tuple or list")
        if len(self.workers) >= (most := self._sim.platform.most_threads):
            raise OSError("core1 in use" if most == 1 else "can't create thread")

        def body(worker: _Worker) -> None:
            try:
                self._await_turn(worker)
                function(*arguments, **(options or {}))
            except Exception as error:
                worker.error = error
            except (Stop, SystemExit, KeyboardInterrupt):
                pass
            finally:
                if not worker.ended:
                    worker.ended = True
                    self._main_turn.release()

        number = max((worker.number for worker in self.workers), default=1) + 1
        self.workers.append(_Worker(body, number, self._clock.now_ns))
        self.workers[-1].start()
        self._clock.switch_thread = self._switch
        self._clock.access()
        return number

    def _await_turn(self, worker: _Worker) -> None:
        worker.turn.acquire()
        if worker.ended:
            raise Stop

    def _switch(self, end_ns: int) -> None:
        clock, current = self._clock, threading.current_thread()
        if isinstance(current, _Worker):
            if current.ended:
                raise Stop
            current.wake_ns = end_ns
            self._main_turn.release()
            self._await_turn(current)
            return
        while self.workers:
            worker = min(self.workers, key=lambda worker: worker.wake_ns)
            if worker.wake_ns > end_ns:
                break
            wake_ns = worker.wake_ns
            clock.advance_to(wake_ns)
            if worker in self.workers and worker.wake_ns == wake_ns:  # A callback may wait too.
                self._give_turn(worker)
        clock.advance_to(end_ns)

    def _give_turn(self, worker: _Worker) -> None:
        clock = self._clock
        enabled, clock.interrupts_enabled = clock.interrupts_enabled, worker.interrupts_enabled
        worker.turn.release()
        self._main_turn.acquire()
        worker.interrupts_enabled, clock.interrupts_enabled = clock.interrupts_enabled, enabled
        if worker.ended:
            self.workers.remove(worker)
            if worker.error:
                clock.fail(worker.error)

    def end_others(self) -> None:
        """Unwinds every worker but the caller."""
        clock, current = self._clock, threading.current_thread()
        halted, enabled = clock.halted, clock.interrupts_enabled
        clock.halted = Stop
        for worker in [worker for worker in self.workers if worker is not current]:
            self.workers.remove(worker)
            worker.ended = True
            worker.turn.release()
            worker.join(_PATIENCE_S)
        clock.halted, clock.interrupts_enabled = halted, enabled


class Lock:
    """Those who wait get it in the order in which they came."""

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._locked = False
        self._waiting: deque[object] = deque()

    def acquire(self, waitflag: int = 1, timeout: float = -1) -> bool:
        # MicroPython ignores the timeout.
        self._waiting.append(ticket := object())
        try:
            while self._locked or self._waiting[0] is not ticket:
                self._clock.poll()
                if not waitflag:
                    return False
        finally:
            self._waiting.remove(ticket)
        self._locked = True
        return True

    def release(self) -> None:
        if not self._locked:
            raise RuntimeError
        self._locked = False

    def locked(self) -> bool:
        self._clock.poll()
        return self._locked

    __enter__ = acquire

    def __exit__(self, *_: object) -> None:
        self.release()
