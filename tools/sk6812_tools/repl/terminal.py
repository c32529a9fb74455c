"""Joins the user to a board's serial console, which does its own line editing."""

import os
import queue
import re
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from ..deploy.connection import Line

PROMPT, PASTE_PROMPT = b">>> ", b"=== "
INTERRUPT, RUN, PASTE_MODE, LEAVE = b"\x03", b"\x04", b"\x05", b"\x1d"
IF_LOST = "check the cable, or that `sk6812 emulate` still runs"

# A terminal that is asked to puts these around what is pasted.
_MARK_PASTES, _STOP_MARKING = b"\x1b[?2004h", b"\x1b[?2004l"
_PASTE_START, _PASTE_END = b"\x1b[200~", b"\x1b[201~"
_CONTROLS = re.compile(rb"[\x00-\x08\x0b\x0c\x0e-\x1f]")
# Half of what 115,200 baud carries. A UART has no flow control, and the board has to echo.
_TURN_S, _TURN_BYTES = 0.005, 28
_LONGEST_READ = 4096
_QUIET_S = 3


class Keys:
    """Turns what is typed into what the board should get. `left` is set by a key that leaves.

    With `ctrl_d_leaves` false, Ctrl-D goes to the board, which then restarts its program.
    """

    def __init__(self, ctrl_d_leaves: bool, last_line: bytes = b"") -> None:
        self.outgoing = bytearray()
        self.left = False
        self._ctrl_d_leaves = ctrl_d_leaves
        self._last_line = last_line
        self._unread = b""

    def hear(self, output: bytes) -> None:
        """Follows the board's `output`, to know at which prompt it is."""
        self._last_line = (self._last_line + output).rpartition(b"\n")[2][:_LONGEST_READ]

    def type(self, keys: bytes) -> None:
        """Takes the `keys` of one turn, which may be none."""
        rest = self._unread + keys
        while rest and not self.left:
            if rest.startswith(_PASTE_START) and _PASTE_END in rest:
                text, _, rest = rest.removeprefix(_PASTE_START).partition(_PASTE_END)
                self._paste(text)
            elif rest.startswith(_PASTE_START) or (keys and _PASTE_START.startswith(rest)):
                break  # The rest is on its way.
            else:
                self._press(rest[:1])
                rest = rest[1:]
        self._unread = rest

    def _press(self, key: bytes) -> None:
        in_paste_mode = self._last_line.startswith(PASTE_PROMPT) or PASTE_MODE in self.outgoing
        if key == LEAVE or (key == RUN and self._ctrl_d_leaves and not in_paste_mode):
            self.left = True
            return
        if key == INTERRUPT:
            self.outgoing.clear()
        self.outgoing += key

    def _paste(self, text: bytes) -> None:
        """Several lines go through paste mode, or the board would indent them a second time."""
        text = re.sub(rb"\r?\n", b"\r", _CONTROLS.sub(b"", text))
        # CircuitPython may put its status in the terminal's title, ahead of the prompt.
        if b"\r" in text.strip() and PROMPT in self._last_line:
            text = PASTE_MODE + text + RUN
        self.outgoing += text


def _exchange(line: Line, outgoing: bytearray) -> bytes:
    """One turn: sends a little of `outgoing`, and returns what the board has printed."""
    if outgoing:
        line.send(bytes(outgoing[:_TURN_BYTES]))
        del outgoing[:_TURN_BYTES]
    output = bytearray()
    while len(output) < _LONGEST_READ and (data := line.receive()):
        output += data
    if outgoing or not output:
        time.sleep(_TURN_S)
    return bytes(output)


@contextmanager
def _raw_console() -> Iterator[Any]:
    from mpremote.console import Console

    console = Console()
    marks_pastes = sys.platform != "win32"  # There, keys come from the console, without marks.
    console.enter()
    try:
        console.write(_MARK_PASTES * marks_pastes)
        yield console
    finally:
        try:
            console.write(_STOP_MARKING * marks_pastes + b"\r\n")
        finally:
            console.exit()


def converse(line: Line, keys: Keys, prompt: bytes = b"") -> None:
    """Passes keys and output until the user leaves. `prompt` is one that the board has sent."""
    with _raw_console() as console:
        output = prompt
        while not keys.left or keys.outgoing:
            keys.hear(output)
            console.write(output)
            typed = b""
            while key := console.readchar():
                typed += key
            keys.type(typed)
            keys.left |= key == b""  # The terminal has closed.
            output = _exchange(line, keys.outgoing)


def relay(line: Line, on_output: Callable[[bytes], object]) -> None:
    """Sends piped input as if it were typed. After its end, waits for the board to fall quiet."""
    pieces: queue.Queue[bytes] = queue.Queue(16)

    def read() -> None:  # In a thread, because Windows cannot poll a pipe.
        while piece := os.read(sys.stdin.fileno(), _LONGEST_READ):
            pieces.put(piece)

    reader = threading.Thread(target=read, daemon=True)
    reader.start()
    outgoing, active_s = bytearray(), time.monotonic()
    while time.monotonic() - active_s < _QUIET_S:
        if not outgoing and not pieces.empty():
            outgoing += pieces.get().replace(b"\r\n", b"\r").replace(b"\n", b"\r")
        is_sending = reader.is_alive() or bool(outgoing)
        on_output(output := _exchange(line, outgoing))
        if is_sending or output:
            active_s = time.monotonic()
