"""LEDs that stay at the foot of the terminal, while a prompt and its output scroll above them.

Rich's live view redraws around the cursor, and so cannot share the screen with a line editor. This
takes the last rows out of the terminal's scrolling region, and never moves the editor's cursor.
"""

import os
import signal
import sys
import time
from contextlib import suppress
from dataclasses import replace
from types import FrameType
from typing import Self

from rich.segment import Segment, Segments

from ..output.console import Console
from ..view.light import Colors
from ..view.shapes import Panel
from ..view.terminal import TerminalView

_REDRAW_S = 1 / 30
_LEAST_TEXT_ROWS = 2  # A scrolling region has no fewer.

# From the VT100's user guide. Setting a region moves the cursor, hence `_SAVE` and `_RESTORE`.
_SAVE, _RESTORE = "\x1b7", "\x1b8"
_DOWN = "\x1bD"  # At the foot of the region, it scrolls.
_WHOLE_SCREEN = f"{_SAVE}\x1b[r{_RESTORE}"
_ERASE_LINE, _ERASE_BELOW = "\x1b[2K", "\x1b[J"


class LedPanel:
    """A view for `Display`. Inside a `with` block, call `refresh` often.

    It is pinned only if it `may_pin` and the terminal can do that. Otherwise `settle` prints it.
    """

    def __init__(self, may_pin: bool) -> None:
        self._console = console = Console()
        self._view = TerminalView(console=console)
        is_able = console.is_terminal and not (console.is_dumb_terminal or console.legacy_windows)
        self.is_pinned = may_pin and is_able
        self._changed = False
        self._due_s = 0.0
        self._screen = console.size
        self._rows = 0

    def show(self, panel: Panel, time_ns: float, colors: Colors, number: int) -> None:
        self._view.show(panel, time_ns, colors, number)
        self._changed = True

    def remove(self, panel: Panel) -> None:
        self._view.remove(panel)
        self._changed = True

    def __enter__(self) -> Self:
        if self.is_pinned and sys.platform != "win32":
            self._on_suspend = signal.signal(signal.SIGTSTP, self._suspend)
        return self

    def __exit__(self, *_: object) -> None:
        """The last picture stays, as ordinary output."""
        if self.is_pinned:
            if sys.platform != "win32":
                signal.signal(signal.SIGTSTP, self._on_suspend)
            self._changed, self.is_pinned = True, False
            with suppress(OSError):  # The terminal may have closed.
                self._release()
        self.settle()

    def _suspend(self, number: int, frame: FrameType | None) -> None:
        """After Ctrl-Z, the shell gets the whole screen. It may not give back the modes."""
        import termios

        self._due_s, modes = float("inf"), termios.tcgetattr(sys.stdin)
        self._release()
        os.kill(os.getpid(), signal.SIGSTOP)
        termios.tcsetattr(sys.stdin, termios.TCSANOW, modes)
        self._due_s, self._changed = 0, True

    def settle(self) -> None:
        """Brings the picture up to date, as before a prompt. Ctrl-L may have wiped it."""
        if self.is_pinned:
            self._draw()
        elif self._changed:
            self._changed = False
            self._console.print(self._view, crop=False)

    def refresh(self) -> None:
        """Redraws a pinned picture if it has changed, up to 30 times a second."""
        if self.is_pinned and (now_s := time.monotonic()) >= self._due_s:
            self._due_s = now_s + _REDRAW_S
            if self._changed or self._console.size != self._screen:
                self._draw()

    def _write(self, text: str) -> None:
        self._console.file.write(text)
        self._console.file.flush()

    def _release(self) -> None:
        if self._rows:
            self._rows = 0
            self._write(_WHOLE_SCREEN + _ERASE_BELOW)

    def _lines(self) -> list[str]:
        """The picture, in at most two thirds of the screen."""
        console, screen = self._console, self._screen
        most = min(screen.height * 2 // 3, screen.height - _LEAST_TEXT_ROWS)
        options = replace(console.options, size=screen._replace(height=most + 1))
        with console.capture() as capture:
            for line in console.render_lines(self._view, options, pad=False)[: max(0, most)]:
                console.print(Segments([*line, Segment.line()]), crop=False)
        return capture.get().splitlines()

    def _draw(self) -> None:
        self._changed = False
        if self._console.size != self._screen:
            self._screen = self._console.size
            self._release()
        lines = self._lines()
        if len(lines) > self._rows:
            self._reserve(len(lines))
        top = self._screen.height - self._rows + 1
        lines += [""] * (self._rows - len(lines))
        rows = (f"\x1b[{row};1H{_ERASE_LINE}{line}" for row, line in enumerate(lines, top))
        self._write(_SAVE + "".join(rows) + _RESTORE)

    def _reserve(self, rows: int) -> None:
        """Scrolls the text up if it is in the way, and confines it to the rows above."""
        self._release()
        self._rows = rows
        make_room = _DOWN * rows + f"\x1b[{rows}A"
        self._write(f"{make_room}{_SAVE}\x1b[1;{self._screen.height - rows}r{_RESTORE}")
