"""A run's process, and the pipe to it: `RunProcess` is the outside, and `Link` the inside."""

import io
import multiprocessing
import os
import queue
import signal
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from multiprocessing import resource_tracker
from multiprocessing.connection import Connection
from typing import Any

from .messages import FromRun, Positions, Printed, ToRun
from .watch import trace_files

_LONGEST_PIECE_BYTES = 65_536
_EXIT_S = 1


class Link:
    """`first_positions` are those of the buttons and sliders as the run starts."""

    def __init__(self, pipe: Connection) -> None:
        self._pipe = pipe
        self.first_positions: Positions = pipe.recv()

    def send(self, message: FromRun) -> None:
        with suppress(OSError):  # The supervisor has gone, and this process is about to.
            self._pipe.send(message)

    def received(self) -> Iterator[ToRun]:
        """Does not wait."""
        with suppress(EOFError, OSError):
            while self._pipe.poll():
                yield self._pipe.recv()


Job = Callable[[Link], object]


class RunProcess:
    """Does `job` in a new process, which gets this one's standard input. `job` must pickle."""

    def __init__(self, job: Job) -> None:
        context = multiprocessing.get_context("spawn")  # A fork would copy the server's sockets.
        # A process that is killed cannot remove its own temporary files.
        self._scratch = tempfile.TemporaryDirectory(prefix="sk6812-", ignore_cleanup_errors=True)
        self._pipe, theirs = context.Pipe()
        self._outbox: queue.SimpleQueue[ToRun | None] = queue.SimpleQueue()
        is_port = isinstance(sys.stdin, io.FileIO) and sys.stdin.writable()
        if is_port:  # That of --serial. Only descriptor 0 is inherited.
            os.dup2(sys.stdin.fileno(), 0)
        arguments = job, theirs, self._scratch.name, is_port
        self._process = context.Process(target=_main, args=arguments, daemon=True)
        # Otherwise a project's own `select.py` or `random.py` is what that Python starts up with.
        os.environ["PYTHONSAFEPATH"] = "1"
        with _deaf_to_ctrl_c(), theirs:
            self._process.start()
        self._sender = threading.Thread(target=self._send_all, daemon=True)
        self._sender.start()

    def send(self, message: ToRun) -> None:
        """Does not wait, as a script that never yields never reads."""
        self._outbox.put(message)

    def _send_all(self) -> None:
        with suppress(OSError):
            for message in iter(self._outbox.get, None):
                self._pipe.send(message)

    def receive(self, timeout_s: float) -> FromRun | None:
        """Raises EOFError once the process has gone."""
        try:
            return self._pipe.recv() if self._pipe.poll(timeout_s) else None
        except OSError:
            raise EOFError from None

    def exit_code(self) -> int | None:
        self._process.join(_EXIT_S)
        return self._process.exitcode

    def close(self) -> None:
        """Kills the process if it is still there."""
        self._process.kill()
        self._process.join()
        self._outbox.put(None)
        self._sender.join(_EXIT_S)
        self._pipe.close()
        self._scratch.cleanup()


@contextmanager
def _deaf_to_ctrl_c() -> Iterator[None]:
    """A terminal signals every process of a command. One started here leaves that to its parent."""
    if sys.platform == "win32":
        yield
        return
    resource_tracker.ensure_running()  # Starting that later would unblock the signal.
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


class _Output(io.RawIOBase):
    def __init__(self, link: Link) -> None:
        self._link = link

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        piece = bytes(data[:_LONGEST_PIECE_BYTES])
        self._link.send(Printed(piece))
        return len(piece)


def _main(job: Job, pipe: Connection, scratch: str, stdin_is_port: bool) -> None:
    threading.Thread(target=_end_with_parent, daemon=True).start()
    link = Link(pipe)
    tempfile.tempdir = scratch
    with suppress(OSError):  # `multiprocessing` has put an empty file in its place.
        sys.stdin = io.FileIO(0, "r+") if stdin_is_port else io.TextIOWrapper(io.FileIO(0))
    sys.stdout = sys.stderr = io.TextIOWrapper(
        io.BufferedWriter(_Output(link)), "utf-8", "replace", "\n", line_buffering=True
    )
    trace_files(link.send, scratch)
    job(link)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
