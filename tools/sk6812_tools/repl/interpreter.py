"""A simulated board that takes one statement at a time, and outlives their errors."""

import ast
import pydoc
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from types import FrameType

from ..sim import failures, layouts
from ..sim.clock import Reset, Stop
from ..sim.compiler import SPEND
from ..sim.leds import Tap
from ..sim.session import Session
from ..sim.settings import Settings
from ..view.display import Display
from .opening import Opening
from .panel import LedPanel

_ECHO = "__repl_print__"  # As a board calls it.
_USUAL_PIN, _PI_PWM_PIN = 2, 18
_STEP_MS = 5
_LONGEST_FRAME_MS = 3000
_SCOPES = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)


def _expressions(node: ast.AST) -> Iterator[ast.Expr]:
    if isinstance(node, ast.Expr):
        yield node
    elif not isinstance(node, _SCOPES):
        for child in ast.iter_child_nodes(node):
            yield from _expressions(child)


def with_echoes(statement: str) -> str:
    """`statement`, so that the value of each expression outside a function is printed."""
    try:
        found = list(_expressions(ast.parse(statement)))
    except (SyntaxError, ValueError, RecursionError):
        return statement  # The board's compiler has the last word.
    lines = [bytearray(line) for line in statement.encode().splitlines(keepends=True)]
    for node in reversed(found):
        assert node.end_lineno is not None
        lines[node.end_lineno - 1][node.end_col_offset : node.end_col_offset] = b"))"
        lines[node.lineno - 1][node.col_offset : node.col_offset] = f"{_ECHO}((".encode()
    return b"".join(lines).decode()


def _help(subject: object = None) -> None:
    """Python's own would start a pager or a prompt, and either would take the screen."""
    if subject is None:
        print("help(strip) describes an object, and Tab lists its names. Ctrl-D leaves.")
    else:
        shown = subject if hasattr(subject, "__name__") else type(subject)
        print(pydoc.plaintext.document(shown))  # type: ignore[attr-defined]


class Interpreter:
    """Use it inside `with sim`. `report` takes each traceback, and `failed` tells of any.

    With no profile in the `settings`, `strip` is the `spare_strip`.
    """

    def __init__(
        self, settings: Settings, panel: LedPanel, report: Callable[[str], object]
    ) -> None:
        self._session = session = Session(settings, self._attach)
        self.sim = sim = session.sim
        self.failed = self.was_interrupted = False
        self._report = report
        self._told: set[str] = set()
        self._display = Display(lambda: sim.now_ns, in_terminal=False)
        self._display.add_view(panel)
        self._profile = settings.profile
        if self._profile:
            self._display.follow_maps(self._profile)
        layouts.watch(sim, self._display.place)
        session.on_near_miss = failures.print_near_miss
        sim.files.folder = Path.cwd()
        sim.clock.on_error = self._fail_in_background
        sim.clock.after_step.append(panel.refresh)
        sim.importer.script_builtins |= {_ECHO: self._echo, "help": _help}

    def _attach(self, tap: Tap) -> None:
        part = tap.part
        self._display.attach(
            lambda _, each: tap.listeners.append(each),
            tap.pin,
            part.variant,
            part.order,
            part.count,
        )

    def _echo(self, value: object) -> None:
        if value is not None:
            print(repr(value))
            self.sim.globals["_"] = value

    def _fail(self, error: BaseException) -> None:
        self.failed, self.was_interrupted = True, isinstance(error, KeyboardInterrupt)
        self._report(failures.describe(error, self.sim))

    def _fail_in_background(self, error: Exception) -> None:
        """A timer's error is told once for each statement, as its repeats would bury the prompt."""
        self.failed = True
        if (traceback := failures.describe(error, self.sim)) not in self._told:
            self._told.add(traceback)
            self._report(traceback)

    @property
    def spare_strip(self) -> str:
        """The code for `strip` where there is no profile."""
        board, is_pi = self.sim.board, self.sim.platform.implementation == "cpython"
        pin = board.suggested_pin if board else _PI_PWM_PIN if is_pi else _USUAL_PIN
        return f"Strip({pin}, 30)"

    def power_on(self) -> None:
        """Opens the strips. Each sends a dark frame, so that its LEDs are in the picture."""
        sim = self.sim
        for name in sim.platform.boot_imports:
            sim.exec(f"import {name}")
        if self._profile:
            opening = Opening.of(self._profile)
            code = opening.code()
            strips = {
                name: each for each, name in opening.variables.items() if name in opening.strips
            }
            code += "".join(f"{variable}.show()\n" for variable in strips.values())
        else:
            code = f"{Opening().code()}strip = {self.spare_strip}\nstrip.show()"
        self._guarded(lambda: sim.exec(code))
        self._finish_frames()

    def run(self, statement: str) -> None:
        """Runs `statement` as if it were typed. SystemExit passes."""
        sim = self.sim
        sim.clock.ctrl_c = False
        self._told.clear()
        self._guarded(lambda: sim.execute(sim.compiler.script(with_echoes(statement), "<stdin>")))
        self._finish_frames()

    def _guarded(self, action: Callable[[], object]) -> None:
        try:
            action()
        except Reset:
            self._session.restart()
            print("The simulated board has restarted.")
            self.power_on()
        except (Exception, KeyboardInterrupt) as error:
            self._fail(error)

    def _finish_frames(self) -> None:
        """Lets a frame that is on its way reach the LEDs, but does not wait for a timer's."""
        sim, taps = self.sim, self._session.leds.taps
        counts = {pin: tap.frame_count for pin, tap in taps.items()}
        for _ in range(_LONGEST_FRAME_MS // _STEP_MS):
            started_ns = sim.now_ns
            self._guarded(lambda: sim.run_ms(_STEP_MS))
            if not any(
                tap.last_edge_ns > started_ns and tap.frame_count < counts.get(pin, 0) + 2
                for pin, tap in taps.items()
            ):
                return

    @contextmanager
    def idling(self) -> Iterator[None]:
        """Meanwhile another thread runs the board in real time, so leave the board alone."""
        done = threading.Event()

        def idle() -> None:
            try:
                while not done.is_set():
                    self._guarded(lambda: self.sim.run_ms(_STEP_MS))
            except (Stop, SystemExit):
                pass

        self.sim.clock.real_time = True
        thread = threading.Thread(target=idle, daemon=True)
        thread.start()
        try:
            yield
        finally:
            done.set()
            thread.join()

    def interrupt(self, frame: FrameType | None) -> None:
        """For a handler of Ctrl-C, which found the main thread in `frame`.

        In the simulator's own code an exception could leave the hardware half changed. So there
        the next wait raises it, unless the user insists.
        """
        clock = self.sim.clock
        if clock.ctrl_c or (frame and SPEND in frame.f_builtins):
            clock.ctrl_c = False
            raise KeyboardInterrupt
        clock.ctrl_c = True
