"""What the stand-ins share: the object that `irq()` returns, and errors as a board words them."""

import errno
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

from ..clock import Clock

# From MicroPython's mperrno.h. They are Linux's, and differ from those of Windows and macOS.
ERROR_NUMBERS = {
    **{"EPERM": 1, "ENOENT": 2, "EIO": 5, "EBADF": 9, "EAGAIN": 11, "ENOMEM": 12, "EACCES": 13},
    **{"EBUSY": 16, "EEXIST": 17, "ENODEV": 19, "ENOTDIR": 20, "EISDIR": 21, "EINVAL": 22},
    **{"ENOTEMPTY": 39, "EOPNOTSUPP": 95, "EADDRINUSE": 98, "ECONNABORTED": 103},
    **{"ECONNRESET": 104, "ENOBUFS": 105, "ENOTCONN": 107, "ETIMEDOUT": 110},
    **{"ECONNREFUSED": 111, "EHOSTUNREACH": 113, "EALREADY": 114, "EINPROGRESS": 115},
}


def os_error(host_number: int) -> OSError:
    """The board's error for one of the host's `errno`."""
    names = (name for name in ERROR_NUMBERS if getattr(errno, name) == host_number)
    name = next(names, None) or errno.errorcode[host_number]
    error = OSError()  # Given the number, CPython would make one of its subclasses.
    error.errno, error.strerror = error.args = ERROR_NUMBERS.get(name, host_number), name
    return error


def errno_module() -> SimpleNamespace:
    errorcode = {number: name for name, number in ERROR_NUMBERS.items()}
    return SimpleNamespace(**vars(errno) | ERROR_NUMBERS | {"errorcode": errorcode})


class Interrupt:
    """Calls `handler(parent)` for the bits in `events`."""

    def __init__(
        self,
        clock: Clock,
        parent: object,
        handler: Callable[[Any], object] | None,
        events: int,
        hard: bool,
    ) -> None:
        self.handler, self.events = handler, events
        self._clock, self._parent, self._hard = clock, parent, hard
        self._flags = 0

    def fire(self, events: int) -> None:
        if self.handler and events & self.events:
            self._flags = events & self.events
            self._clock.interrupt(self, self._hard)

    def __call__(self) -> None:
        if self.handler:
            self.handler(self._parent)

    def flags(self) -> int:
        return self._flags

    def trigger(self, events: int | None = None) -> int:
        before = self.events
        self.events = before if events is None else events
        return before
