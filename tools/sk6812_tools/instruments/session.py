"""An attached board that runs the host's code from RAM, so that none of its files changes."""

import ast
import re
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

from ..deploy import discovery
from ..deploy.compact import compact
from ..deploy.connection import Connection
from ..deploy.remote import Execute
from ..deploy.target import CIRCUITPYTHON, MICROPYTHON, Firmware, chip_of
from ..errors import InputError, ToolError

HOW_TO_RESTART = "reset it, or press Ctrl-D at its REPL"

_ON_BOARD = Path(__file__).with_name("on_board")
_TOLD = re.compile("\x1e(.*?)\x1f", re.DOTALL)


class BoardError(ToolError):
    """Code raised on the board. `reason` is the last line of its traceback."""

    def __init__(self, traceback: str) -> None:
        self.reason = traceback.strip().splitlines()[-1]
        super().__init__(f"the board raised {self.reason}")


class WrongBoardError(InputError):
    """The board cannot do this job, and nothing has been done to its pins."""


class Session:
    """Runs code through `execute`. `description` and `build` are the board's own words."""

    def __init__(self, execute: Execute) -> None:
        self._execute = execute
        self.load("identity")
        name, version, self.build, self.description, self.clock_hz = self.value("identify()")
        implementation = MICROPYTHON if name == "micropython" else CIRCUITPYTHON
        self.firmware = Firmware(implementation, version, chip_of(self.description))

    @property
    def has_pio(self) -> bool:
        return self.firmware.chip in ("rp2040", "rp2350")

    def run(self, code: str) -> str:
        """Returns what `code` printed. If it raises, this raises `BoardError`."""
        output, traceback = self._execute(code)
        if traceback.strip():
            raise BoardError(traceback)
        return output

    def load(self, name: str) -> None:
        """Runs the module `name` of `on_board`, whose names then stay at the REPL."""
        source = (_ON_BOARD / f"{name}.py").read_bytes().replace(b"\r\n", b"\n")
        self.run(compact(source).decode())

    def value(self, expression: str) -> Any:
        """The value of `expression` on the board, which must be plain data."""
        output = self.run(f"tell({expression})")
        try:
            return ast.literal_eval(_TOLD.findall(output)[-1])
        except (IndexError, SyntaxError, ValueError):
            raise ToolError(
                f"something else on the board is printing ({output.strip()[:60]!r}); "
                "stop the timer or thread that boot.py starts"
            ) from None


def choose_port(port: str | None) -> str:
    """The device that `--port` names, or else the only board's."""
    if port == "":  # As from a shell variable that is not set.
        raise InputError("--port is empty; name a port, or leave the option out")
    return discovery.find_port() if port in (None, "auto") else discovery.resolve_port(port)


@contextmanager
def attach(port: str) -> Iterator[Session]:
    """Stops the board's program, and leaves the board at its prompt in the end.

    If it proves to be the wrong board, its program starts again.
    """
    remedy = "check the cable, and that its program starts no watchdog"
    with closing(Connection(port, if_lost=remedy)) as connection:
        is_wrong = False
        try:
            yield Session(connection.execute)
        except WrongBoardError:
            is_wrong = True
            raise
        finally:
            with suppress(ToolError):  # A board that has gone is no news by now.
                if is_wrong:
                    connection.restart()
                else:
                    connection.leave()
