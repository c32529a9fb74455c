"""Readies an attached board's own REPL. All happens in its RAM, so none of its files changes."""

import ast
import re
import tempfile
import textwrap
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from typing import Any

from ..deploy.connection import Connection
from ..deploy.library import LIBRARY_LACKS
from ..deploy.payload import Choices, build_payload
from ..deploy.target import CIRCUITPYTHON, MICROPYTHON, Firmware, chip_of
from ..errors import InputError, ToolError
from ..output.text import one_line, shell_words
from ..profiles import MODULE_NAME, Profile, compile_profile, load_board
from ..profiles.glitches import avoid_glitches
from .opening import Opening, first_steps
from .terminal import IF_LOST, PASTE_MODE, PASTE_PROMPT, PROMPT, RUN

_SILENCE_S = 120  # A virtual board on a busy computer takes long to import the library.
_IDLE_S = 0.005
_PIECE_BYTES = 64  # A UART has no flow control, and the board's buffer holds 256.
_TOLD = re.compile("\x1e(.*?)\x1f", re.DOTALL)

_SYS = "__import__('sys')"  # These expressions leave no names behind at the prompt.
_IDENTITY = (
    f"(lambda i: (i.name, tuple(i.version)[:3], __import__('os').uname().machine, "
    f"getattr(i, '_mpy', 0)))({_SYS}.implementation)"
)
_DEPLOYED_NAMES = (
    "(lambda p: (p.NAMES, [each[0] for each in p.SECTIONS.get('layouts', ())]))"
    f"(__import__('{MODULE_NAME}'))"
)
_FORGET_LIBRARY = (
    f"(lambda modules: [modules.pop(name) for name in list(modules) if name[:6] == 'sk6812'])"
    f"({_SYS}.modules)"
)


class _BoardError(ToolError):
    def __init__(self, traceback: str) -> None:
        self.reason = traceback.strip().splitlines()[-1]
        super().__init__(f"the board raised {self.reason}")


def _as_module(profile: Profile) -> str:
    """Code that hides any deployed profile. A board cannot make a module, but a class will do."""
    return (
        f"class {MODULE_NAME}:\n{textwrap.indent(compile_profile(profile), ' ')}"
        f"{_SYS}.modules['{MODULE_NAME}'] = {MODULE_NAME}\ndel {MODULE_NAME}\n"
    )


class BoardRepl:
    """The board behind `connection`."""

    def __init__(self, connection: Connection) -> None:
        self.connection = connection
        self._at_prompt = self._is_mounted = False
        self._lent_files = ExitStack()
        name, version, machine, mpy = self._value(_IDENTITY)
        implementation = MICROPYTHON if name == "micropython" else CIRCUITPYTHON
        self.firmware = Firmware(implementation, version, chip_of(machine), mpy)

    def open(self, profile: Profile | None, lend: bool, say: Callable[[str], object]) -> None:
        """Opens the strips of `profile`, or else of the deployed one, and gives `say` the banner.

        With `lend`, or if its own will not do, the board reads this computer's library.
        """
        if profile:
            self.firmware.check(profile)
            profile, _ = avoid_glitches(profile, self.firmware.implementation)
        opening = Opening.of(profile) if profile else self._deployed()
        code = (_as_module(profile) if profile else "") + opening.code()
        if not lend and (reason := self._try(code)):
            self._check_can_lend(f"its library is missing or will not do ({reason})", profile)
            say(one_line(f"The board's library is missing or will not do ({reason})."))
            lend = True
        if lend:
            self._check_can_lend("--lend needs MicroPython", profile)
            say("Lending it this computer's library until you leave.")
            self._lend(profile)
            self._run(opening.code())
        if opening.strips:
            for line in opening.describe(str(profile.path) if profile else "the board's profile"):
                say(line)
        for line in first_steps(bool(opening.strips), self._has_guide()):
            say(line)

    def _has_guide(self) -> bool:
        """An old library has none, and `deploy --minimal` leaves its text out."""
        try:
            self._run(
                f"__import__('sk6812._guide')\ndel sk6812._guide, {_SYS}.modules['sk6812._guide']"
            )
        except _BoardError:
            return False
        return True

    def _deployed(self) -> Opening:
        try:
            return Opening(*self._value(_DEPLOYED_NAMES))
        except _BoardError:
            return Opening()

    def _try(self, code: str) -> str | None:
        """Runs `code`. Returns the reason if it fails for what the library lacks."""
        try:
            self._run(code)
        except _BoardError as error:
            if not error.reason.startswith(LIBRARY_LACKS):
                remedy = "if its library is older than this computer's, deploy again"
                raise ToolError(f"cannot open the strips, as {error}; {remedy}") from None
            return error.reason
        return None

    def _check_can_lend(self, need: str, profile: Profile | None) -> None:
        if self.firmware.implementation == CIRCUITPYTHON:
            deploy = shell_words("sk6812", "deploy", profile.path if profile else "PROFILE")
            raise InputError(f"the board runs CircuitPython, and {need}; first run: {deploy}")

    def _lend(self, profile: Profile | None) -> None:
        empty, choices = Profile(Path(), load_board("pico")), Choices(compact=True, lamp=True)
        payload = build_payload(profile or empty, self.firmware, choices)
        folder = Path(self._lent_files.enter_context(tempfile.TemporaryDirectory()))
        for path, data in payload.files.items():
            if profile or MODULE_NAME not in path:
                (folder / path).parent.mkdir(parents=True, exist_ok=True)
                (folder / path).write_bytes(data)
        lent = self.connection.mount(folder) + "/lib"
        self._is_mounted = True
        self._run(f"{_FORGET_LIBRARY}\n{_SYS}.path.insert(0, {lent!r})")

    def close(self, restart: bool) -> None:
        """Leaves the board at its prompt, or with `restart` in its own program.

        What the user has started runs on, unless it depends on the lent library.
        """
        with self._lent_files:
            if self._is_mounted:
                self.connection.unmount()
            if restart:
                self.connection.restart()
            elif self._is_mounted or not self._at_prompt:
                self.connection.leave()

    def run_script(
        self, statements: Iterable[str], on_output: Callable[[bytes], object]
    ) -> Iterator[str]:
        """Runs each statement as if it were typed. Yields the traceback of each that fails."""
        for statement in statements:
            code = f"exec(compile({statement + chr(10)!a}, '<stdin>', 'single'))"
            if lines := self.connection.follow(code, on_output).splitlines():
                yield "\n".join([lines[0], *lines[2:]])  # Without the line for our `exec`.

    def go_to_prompt(self) -> None:
        """Leaves the raw REPL. CircuitPython then forgets every variable."""
        if not self._at_prompt:
            self.connection.send(b"\r\x02")
            self._read_until(PROMPT)
            self._at_prompt = True

    def _read_until(self, mark: bytes) -> bytes:
        heard, deadline = bytearray(), time.monotonic() + _SILENCE_S
        while mark not in heard:
            if time.monotonic() > deadline:
                raise ToolError(f"the board has stopped answering; {IF_LOST}")
            heard += (data := self.connection.receive())
            if not data:
                time.sleep(_IDLE_S)
        return bytes(heard)

    def _paste(self, code: str) -> tuple[str, str]:
        """As `Connection.execute`, at the ordinary prompt."""
        self.connection.send(PASTE_MODE)
        self._read_until(PASTE_PROMPT)
        for line in code.encode().splitlines():
            *pieces, last = (
                line[at : at + _PIECE_BYTES] for at in range(0, len(line), _PIECE_BYTES)
            )
            for piece in pieces:
                self.connection.send(piece)
                self._read_until(piece)
            self.connection.send(last + b"\r")
            self._read_until(b"\n" + PASTE_PROMPT)
        self.connection.send(RUN)
        reply, _, _ = self._read_until(b"\n" + PROMPT).partition(b"\n" + PROMPT)
        output, *traceback = reply.decode(errors="replace").partition("Traceback")
        return output, "".join(traceback)

    def _run(self, code: str) -> str:
        output, traceback = self._paste(code) if self._at_prompt else self.connection.execute(code)
        if traceback.strip():
            raise _BoardError(traceback)
        return output

    def _value(self, expression: str) -> Any:
        """It is printed between marks, since a timer or a thread may print too."""
        output = self._run(f"print('\\x1e' + repr({expression}) + '\\x1f')")
        try:
            return ast.literal_eval(_TOLD.findall(output)[-1])
        except (IndexError, SyntaxError, ValueError):
            raise ToolError(
                "something else on the board is printing; stop the timer or thread that boot.py "
                "starts, or use --attach"
            ) from None


@contextmanager
def board_repl(port: str) -> Iterator[BoardRepl]:
    """Stops the board's program. It starts again if the board proves not to suit."""
    with closing(Connection(port, IF_LOST)) as connection:
        repl, suits = BoardRepl(connection), True
        try:
            yield repl
        except InputError:
            suits = False
            raise
        finally:
            with suppress(ToolError):  # A board that has gone is no news by now.
                repl.close(restart=not suits)
