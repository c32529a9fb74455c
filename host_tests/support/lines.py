"""Stands in for deploy's `Connection`, so that a command reaches a board in this thread."""

import contextlib
import io

from sk6812_tools.sim import Simulator


class Line:
    """`before` maps a piece of code to an action, which comes just before a command with it runs.

    `ending` says how the command left the board.
    """

    cut_boot = False

    def __init__(self, board):
        self.board = board
        self.before = {}
        self.ending = None
        self._defined = set()

    def execute(self, code):
        if "\ndef " in code:  # Compiling the same module again would take the emulator seconds.
            if code in self._defined:
                return "", ""
            self._defined.add(code)
        for piece, action in self.before.items():
            if piece in code:
                action()
        return self._simulate(code) if isinstance(self.board, Simulator) else self._emulate(code)

    def _simulate(self, code):
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            try:
                self.board.exec(code)
            except KeyboardInterrupt:
                raise
            except BaseException as error:  # A REPL reports every kind.
                return printed.getvalue(), f"Traceback:\n{type(error).__name__}: {error}\n"
        return printed.getvalue(), ""

    def _emulate(self, code):
        from sk6812_tools.emulator import DeviceError

        try:
            # `exec` strips white space from the end, and Python counts "\x1f" as that.
            return self.board.exec(code + "\nprint(end='$')").removesuffix("$"), ""
        except DeviceError as error:
            return "", str(error)

    def restart(self):
        self.ending = "restarted"

    def leave(self):
        self.ending = "left"

    def close(self):
        pass
