"""The `board` fixture: one test, run on simulated chips and on real firmware alike."""

import ast
import contextlib
import io
import textwrap

import pytest

from sk6812_tools.sim import Simulator

from .firmware import boot

SIMULATED = ["rp2040-1.22", "rp2040-1.28", "rp2350-1.24", "rp2350-1.28"]
EMULATED = ["mp1.25", "mp1.28"]

_PRELUDE = """
import gc, machine, sys, time
if sys.platform == "rp2":
    import rp2
from sk6812 import Strip, Variant, _backends
"""
# A soft reset would do as well, but importing the library again takes seconds.
_TIDY = """
for backend in _backends.opened[:]:
    _backends.release(backend)
globals().clear()
"""
# What earlier tests have imported stays, and must not leave the next one short of heap.
_HAS_ROOM = "[__import__('gc').collect(), __import__('gc').mem_free()][1] > 130_000"


class Board:
    def __init__(self, device):
        self.device = device
        self.watch, self.run_ms = device.watch, device.run_ms

    def run(self, code):
        """Runs `code` at the REPL, and returns what it printed."""
        return self._exec(textwrap.dedent(code))

    def value(self, expression):
        return ast.literal_eval(self.run(f"print(repr({expression}))"))

    def error(self, statement):
        """What `statement` raises, as "Kind: message"."""
        printed = self.run(
            f"try:\n {statement}\nexcept Exception as e:\n print(type(e).__name__ + ':', e)"
        )
        assert printed, f"{statement} raised nothing"
        return printed

    def soft_reset(self):
        self.device.soft_reset()
        self.run(_PRELUDE)


class SimulatedBoard(Board):
    real = False

    def _exec(self, code):
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            self.device.exec(code)
        return printed.getvalue().rstrip()

    def interrupt(self, code, after_ms):
        """Presses Ctrl-C while `code` runs."""

        def press():
            raise KeyboardInterrupt

        self.device.after_ms(after_ms, press)
        with pytest.raises(KeyboardInterrupt):
            self.run(code)


class EmulatedBoard(Board):
    real = True

    def _exec(self, code):
        return self.device.exec(code)

    def interrupt(self, code, after_ms):
        self.device.start(textwrap.dedent(code))
        self.run_ms(after_ms)
        self.device.interrupt()
        with pytest.raises(Exception, match="KeyboardInterrupt"):
            self.device.finish()


@contextlib.contextmanager
def simulated(platform="rp2040", version=None, **options):
    with Simulator(platform, version, **options) as simulator:
        board = SimulatedBoard(simulator)
        board.run(_PRELUDE)
        yield board


_picos = {}


@contextlib.contextmanager
def emulated(name, session):
    board = EmulatedBoard(_picos.pop(name, None) or boot(name))
    board.run(_PRELUDE)
    failures = session.testsfailed
    yield board
    if session.testsfailed == failures:
        board.device.drop_listeners()
        board.run("from sk6812 import _backends" + _TIDY)
        if board.value(_HAS_ROOM):
            _picos[name] = board.device


@pytest.fixture(params=SIMULATED + EMULATED)
def board(request):
    """MicroPython with `Strip`, `Variant`, `gc`, `machine`, `rp2` and `time` imported."""
    if request.param in EMULATED:
        context = emulated(request.param, request.session)
    else:
        context = simulated(*request.param.split("-"))
    with context as board:
        yield board


def only(*names):
    """Runs a test's `board` on just these."""
    return pytest.mark.parametrize("board", names, indirect=True)


on_firmware = only(*EMULATED)
on_simulator = only(*SIMULATED)
