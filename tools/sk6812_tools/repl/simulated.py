"""The REPL on the simulator: the banner, and the loop over typed or piped statements."""

import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from types import FrameType

from ..sim.console import Stdin
from ..sim.settings import Settings
from . import editor
from .interpreter import Interpreter
from .opening import Opening, first_steps
from .panel import LedPanel
from .statements import Statements, split

_TITLES = {"micropython": "MicroPython", "circuitpython": "CircuitPython", "cpython": "Python"}


def _banner(interpreter: Interpreter, settings: Settings) -> Iterator[str]:
    sim, profile = interpreter.sim, settings.profile
    version = ".".join(map(str, sim.platform.version))
    board = sim.board.title if sim.board else sim.platform.chip
    yield f"{_TITLES[sim.platform.implementation]} {version} on a simulated {board}"
    if profile:
        yield from Opening.of(profile).describe(str(profile.path))
    else:
        yield f"Open, as there is no profile: strip = {interpreter.spare_strip}"
    yield from first_steps(has_strip=True, has_guide=True)
    yield "Ctrl-C stops a loop, and Ctrl-D leaves."


def _piped_lines(stdin: Stdin) -> Iterator[str]:
    """Through the board's own input, so that timers run meanwhile and `input` gets its share."""
    line = ""
    with suppress(SystemExit):  # Its way to say that the input has ended.
        while True:
            line += stdin.read(1)
            if line.endswith("\n"):
                yield line
                line = ""
    yield line


def run_piped(settings: Settings) -> bool:
    """Runs each statement of the standard input. Returns whether none failed."""
    with LedPanel(may_pin=False) as panel:
        interpreter = Interpreter(settings, panel, lambda text: print(text, file=sys.stderr))
        with interpreter.sim as sim:
            interpreter.power_on()
            for statement in split(_piped_lines(sim.stdin)):
                sim.clock.real_time = False
                try:
                    interpreter.run(statement)
                except SystemExit as request:
                    return not (interpreter.failed or request.code)
                if interpreter.was_interrupted:
                    raise KeyboardInterrupt
    return not interpreter.failed


class _Prompt:
    def __init__(self, interpreter: Interpreter, panel: LedPanel) -> None:
        self._interpreter, self._panel = interpreter, panel
        self._statements = Statements()
        self._keyboard = editor.Keyboard()
        self._is_editing = False
        interpreter.sim.stdin.read_from(self._keyboard)
        editor.set_up(lambda: interpreter.sim.globals)

    def on_ctrl_c(self, number: int, frame: FrameType | None) -> None:
        if self._is_editing:
            self._is_editing = False
            raise KeyboardInterrupt
        self._interpreter.interrupt(frame)

    def _read(self) -> str:
        self._panel.settle()
        with self._interpreter.idling():
            try:
                self._is_editing = True
                return editor.read("... " if self._statements.pending else ">>> ")
            finally:
                self._is_editing = False

    def _whole_statements(self, text: str) -> list[str]:
        statements = self._statements
        lines = text.replace("\r", "\n").split("\n")
        whole = [statement for line in lines for statement in statements.add(line)]
        # An empty line ends a block, unless it is in the middle of a paste.
        if not (lines[-1].strip() or statements.is_open or editor.keys_are_waiting()):
            whole += statements.finish()
        return whole

    def _run(self, statements: list[str]) -> None:
        """As in a script, an error skips the rest of a paste."""
        interpreter = self._interpreter
        interpreter.failed, self._keyboard.is_lent = False, True
        try:
            for statement in statements:
                interpreter.run(statement)
                if interpreter.failed:
                    return
        finally:
            self._keyboard.is_lent = False

    def loop(self) -> None:
        while True:
            try:
                self._run(self._whole_statements(self._read()))
            except KeyboardInterrupt:
                self._statements.finish()
                print()
            except EOFError:
                print()
                return


def run_interactive(settings: Settings, say: Callable[[str], object]) -> None:
    """Gives `say` the banner, and returns when the user leaves."""
    with LedPanel(may_pin=True) as panel:
        interpreter = Interpreter(settings, panel, print)
        for line in _banner(interpreter, settings):
            say(line)
        prompt = _Prompt(interpreter, panel)
        before = signal.signal(signal.SIGINT, prompt.on_ctrl_c)
        try:
            with interpreter.sim, suppress(SystemExit):
                interpreter.power_on()
                prompt.loop()
        finally:
            signal.signal(signal.SIGINT, before)
