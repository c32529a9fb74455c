"""`select`, which waits for streams on the virtual clock."""

import errno
import select
from collections.abc import Callable, Iterator
from types import SimpleNamespace
from typing import Any

from ...clock import NEVER_NS, Clock
from ...context import Context
from ...posix import POLLERR, POLLHUP, POLLIN, POLLOUT, os_error

_STREAM_POLL = 3  # The request of `ioctl` that asks a MicroPython stream for its events.
_STEP_NS = 1_000_000


def wait_for(clock: Clock, ready: Callable[[], Any], timeout_s: float | None) -> Any:
    """Asks `ready` until its answer is true or the time is up, and returns the last answer."""
    end_ns = NEVER_NS if timeout_s is None else clock.now_ns + round(timeout_s * 1e9)
    clock.poll()
    while not (answer := ready()) and clock.now_ns < end_ns:
        clock.sleep(min(_STEP_NS, end_ns - clock.now_ns))
    return answer


def events_of(stream: Any, wanted: int, clock: Clock) -> int:
    """Which of the `wanted` events a socket, a file or an object with `ioctl` has now."""
    if hasattr(stream, "ioctl"):
        return int(stream.ioctl(_STREAM_POLL, wanted))
    if getattr(stream, "inbox", None):  # A socket that the simulated router has answered.
        return wanted & (POLLIN | POLLOUT)
    try:
        if stream.fileno() < 0:
            return POLLHUP
        writers = [stream] * bool(wanted & POLLOUT)
        # Windows reports a connection that failed in the third list.
        found = select.select([stream] * (wanted & POLLIN), writers, writers, 0)
    except (OSError, ValueError):
        return 0  # Windows can `select` only sockets, so a file there is never ready.
    clock.real_time = True
    return POLLIN * bool(found[0]) | POLLOUT * bool(found[1] or found[2])


class Poll:
    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._streams: dict[Any, int] = {}

    def register(self, stream: Any, events: int = POLLIN | POLLOUT) -> None:
        self._streams[stream] = events

    def unregister(self, stream: Any) -> None:
        self._streams.pop(stream, None)

    def modify(self, stream: Any, events: int) -> None:
        if stream not in self._streams:
            raise os_error(errno.ENOENT)
        self._streams[stream] = events

    def _ready(self) -> list[tuple[Any, int]]:
        found = [(each, events_of(each, mask, self._clock)) for each, mask in self._streams.items()]
        return [entry for entry in found if entry[1]]

    def poll(self, timeout_ms: float | None = -1) -> list[tuple[Any, int]]:
        forever = timeout_ms is None or timeout_ms < 0
        return wait_for(self._clock, self._ready, None if forever else (timeout_ms or 0) / 1000)

    def ipoll(self, timeout_ms: float | None = -1, flags: int = 0) -> Iterator[tuple[Any, int]]:
        return iter(self.poll(timeout_ms))


def select_module(sim: Context) -> SimpleNamespace:
    clock = sim.clock

    def choose(readers: Any, writers: Any, _: Any, timeout_s: float | None = None) -> Any:
        def ready() -> Any:
            readable = [stream for stream in readers if events_of(stream, POLLIN, clock)]
            writable = [stream for stream in writers if events_of(stream, POLLOUT, clock)]
            return (readable or writable) and (readable, writable, [])

        return wait_for(clock, ready, timeout_s) or ([], [], [])

    return SimpleNamespace(
        poll=lambda: Poll(clock),
        select=choose,
        POLLIN=POLLIN,
        POLLOUT=POLLOUT,
        POLLERR=POLLERR,
        POLLHUP=POLLHUP,
    )
