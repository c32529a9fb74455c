"""The `sk6812` command in a pseudo-terminal, for tests that type at it."""

import os
import re
import select
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest

termios = pytest.importorskip("termios")

ROWS, COLUMNS = 24, 100
COMMAND = [sys.executable, "-m", "sk6812_tools"]
# Ctrl-C becomes a signal only on a process's controlling terminal.
_TAKE_TERMINAL = (
    "import fcntl, termios; fcntl.ioctl(0, termios.TIOCSCTTY, 0);"
    "from sk6812_tools.cli import main; main()"
)


class Terminal:
    """`seen` is all that the command has written."""

    def __init__(self, arguments, folder, environment):
        self._ours, self._theirs = os.openpty()
        termios.tcsetwinsize(self._theirs, (ROWS, COLUMNS))
        self._modes = termios.tcgetattr(self._theirs)
        self.seen, self._place = b"", 0
        self.process = subprocess.Popen(
            [sys.executable, "-c", _TAKE_TERMINAL, *map(str, arguments)],
            stdin=self._theirs,
            stdout=self._theirs,
            stderr=self._theirs,
            cwd=folder,
            env={"TERM": "xterm", "COLORTERM": "truecolor", "LC_ALL": "C.UTF-8"} | environment,
            start_new_session=True,
        )

    def type(self, keys):
        os.write(self._ours, keys.encode())

    def paste(self, text):
        """As a terminal does once a program has asked it to mark pastes."""
        self.type("\x1b[200~" + text.replace("\n", "\r") + "\x1b[201~")

    def _read(self):
        if readable := select.select([self._ours], [], [], 0.02)[0]:
            self.seen += os.read(self._ours, 65536)
        return readable

    def expect(self, pattern, seconds=60):
        """Waits for `pattern`, and returns all that came since the last one, up to its end."""
        deadline, search = time.monotonic() + seconds, re.compile(pattern.encode()).search
        while not (found := search(self.seen, self._place)):
            is_alive = self.process.poll() is None
            assert (self._read() or is_alive) and time.monotonic() < deadline, self.seen[-2000:]
        start, self._place = self._place, found.end()
        return self.seen[start : self._place].decode()

    def enter(self, keys):
        """Types a line at the prompt, and returns what comes up to the next prompt."""
        self.type(keys + "\r")
        return self.expect("\n") + self.expect(r"(>>>|\.\.\.) ")

    def pause(self):
        """Before a signal. Python's readline overlooks one that comes while it handles a key."""
        time.sleep(0.5)

    def wait(self, seconds=60):
        """The exit code. The command must have left the terminal as it found it."""
        deadline = time.monotonic() + seconds
        while self._read() or self.process.poll() is None:
            assert time.monotonic() < deadline, self.seen[-2000:]
        while self._read():
            pass
        assert termios.tcgetattr(self._theirs) == self._modes
        assert self.seen.rfind(b"\x1b[?2004l") >= self.seen.rfind(b"\x1b[?2004h")
        assert re.findall(rb"\x1b\[([\d;]*)r", self.seen)[-1:] in ([], [b""])  # All rows scroll.
        return self.process.returncode

    def close(self):
        self.process.kill()
        self.process.wait()
        os.close(self._ours)
        os.close(self._theirs)


@contextmanager
def in_terminal(*arguments, folder, **environment):
    terminal = Terminal(arguments, folder, environment)
    try:
        yield terminal
    finally:
        terminal.close()


def piped(*arguments, text, folder):
    """The finished command, which had `text` as its standard input."""
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.run(
        command, input=text, cwd=folder, capture_output=True, encoding="utf-8", timeout=300
    )
