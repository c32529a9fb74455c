"""`asyncio`: its functions, events and locks, over the loop in `tasks`."""

import functools
from collections.abc import Callable
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

from . import streams
from .tasks import CancelledError, Loop, Steps, Task, TimeoutError, Waiter, awaitable
from .timekeeping import whole

if TYPE_CHECKING:
    from ..simulator import Simulator


class Event:
    _loop: Loop

    def __init__(self) -> None:
        self.state = False
        self._waiters: list[Task] = []

    def is_set(self) -> bool:
        return self.state

    def set(self) -> None:
        self.state = True
        while self._waiters:
            self._loop.wake(self._waiters.pop(0))

    def clear(self) -> None:
        self.state = False

    @awaitable
    def wait(self) -> Steps:
        if not self.state:
            yield from self._loop.wait_in(self._waiters)
        return True


class ThreadSafeFlag:
    _loop: Loop
    state = False

    def set(self) -> None:
        self.state = True

    def clear(self) -> None:
        self.state = False

    @awaitable
    def wait(self) -> Steps:
        if not self.state:
            yield from self._loop.wait_until(lambda: self.state)
        self.state = False


class Lock:
    _loop: Loop

    def __init__(self) -> None:
        self._locked = False
        self._heir: Task | None = None
        self._waiters: list[Task] = []

    def locked(self) -> bool:
        return self._locked

    @awaitable
    def acquire(self) -> Steps:
        if self._locked or self._heir:
            try:
                yield from self._loop.wait_in(self._waiters)
            except CancelledError:
                if self._heir is self._loop.current:
                    self._pass_on()
                raise
        self._locked, self._heir = True, None
        return True

    def release(self) -> None:
        if not self._locked:
            raise RuntimeError("Lock not acquired")
        self._locked = False
        self._pass_on()

    def _pass_on(self) -> None:
        self._heir = self._waiters.pop(0) if self._waiters else None
        if self._heir:
            self._loop.wake(self._heir)

    async def __aenter__(self) -> Any:
        return await self.acquire()

    async def __aexit__(self, *_: object) -> None:
        self.release()


@awaitable
def _wait_for_ms(loop: Loop, work: Any, timeout_ms: int | None) -> Steps:
    task = loop.as_task(work)
    task.awaited = True
    if timeout_ms is not None and not task.done():
        loop.wake(loop.current_task(), timeout_ms)
        try:
            yield from loop.wait_in(task.waiters)
        except CancelledError:
            task.cancel()
            raise
        if task.cancel():
            yield from loop.wait_in(task.waiters)
            raise TimeoutError
    return (yield from task)


@awaitable
def _gather(loop: Loop, *work: Any, return_exceptions: bool = False) -> Steps:
    tasks = [loop.as_task(each) for each in work]
    me = loop.current_task()
    for task in tasks:
        task.awaited = True
        task.waiters.append(me)
    try:
        while True:
            failed = [task for task in tasks if task.error]
            if failed and not return_exceptions:
                return failed[0].outcome()
            if all(task.done() for task in tasks):
                return [task.error or task.result for task in tasks]
            try:
                yield None
            except CancelledError:
                for task in tasks:
                    task.cancel()
                raise
    finally:
        for task in tasks:
            task.awaited = task.done()
            task.waiters.remove(me)


def asyncio_module(sim: "Simulator") -> SimpleNamespace:
    loop = Loop(sim.clock)
    sim.on_reset.append(loop.discard_tasks)

    def bound(function: Callable[..., Any]) -> Callable[..., Any]:
        return functools.partial(function, loop)

    def wait_for(work: Any, timeout: float | None) -> Waiter:
        return _wait_for_ms(loop, work, None if timeout is None else int(timeout * 1000))

    classes = (Event, ThreadSafeFlag, Lock)
    return SimpleNamespace(
        CancelledError=CancelledError,
        TimeoutError=TimeoutError,
        Task=Task,
        Loop=loop,
        run=loop.run_until_complete,
        create_task=loop.create_task,
        current_task=loop.current_task,
        get_event_loop=lambda *sizes, **named_sizes: loop,
        new_event_loop=loop.clear,
        sleep=lambda seconds: Waiter(loop.sleep(int(seconds * 1000))),
        sleep_ms=lambda delay_ms: Waiter(loop.sleep(whole(delay_ms))),
        wait_for=wait_for,
        wait_for_ms=bound(_wait_for_ms),
        gather=bound(_gather),
        **{kind.__name__: type(kind.__name__, (kind,), {"_loop": loop}) for kind in classes},
        **streams.functions(sim, loop),
    )
