"""Boards other than a Pico with PIO and MicroPython, behind the face of `support.board.Board`."""

import contextlib
import json
import subprocess
from importlib.machinery import PathFinder
from pathlib import Path

from sk6812_tools.sim import Simulator
from sk6812_tools.wire import Probe

from . import board as boards
from .firmware import boot

_ESP32 = Path(__file__).with_name("esp32")
_IMPORTS = "from sk6812 import Strip, Variant, _backends\n"
_PRELUDES = {
    "micropython": _IMPORTS + "import machine, time",
    "circuitpython": _IMPORTS + "import board, busio, digitalio, microcontroller, time",
}
_PRELUDES["cpython"] = _PRELUDES["circuitpython"]


def installed_source(name):
    """The files of an installed module or package, keyed by their paths on a board."""
    origin = Path(PathFinder.find_spec(name).origin)
    if origin.name != "__init__.py":
        return {f"lib/{name}.py": origin.read_bytes()}
    return {
        f"lib/{path.relative_to(origin.parents[1]).as_posix()}": path.read_bytes()
        for path in origin.parent.rglob("*.py")
    }


@contextlib.contextmanager
def simulated(platform, version=None, **options):
    with Simulator(platform, version, **options) as simulator:
        board = boards.SimulatedBoard(simulator)
        board.run(_PRELUDES[simulator.platform.implementation])
        yield board


_circuitpython = {}


@contextlib.contextmanager
def emulated(name, session, fresh=False):
    """The process's one Pico for `name`. On CircuitPython it has Adafruit's libraries too.

    There it keeps what earlier tests imported, unless it is to be `fresh`.
    """
    if name.startswith("mp"):
        with boards.emulated(name, session) as board:
            yield board
        return
    if fresh:
        _circuitpython.pop(name, None)
    pico = _circuitpython.pop(name, None) or boot(
        name, installed_source("neopixel") | installed_source("adafruit_led_animation")
    )
    board = boards.EmulatedBoard(pico)
    board.run(_PRELUDES["circuitpython"] + "\nheld = []")
    failures = session.testsfailed
    yield board
    if session.testsfailed == failures:
        pico.drop_listeners()
        # Importing the library again after a soft reset would take ten seconds.
        board.run("""
            for each in held:
                each.deinit()
            for each in _backends.opened[:]:
                _backends.release(each)
            globals().clear()
        """)
        _circuitpython[name] = pico


class UnixEsp32(boards.Board):
    """The Unix port, with `support/esp32/machine.py` below the library."""

    real = False

    def __init__(self, process):
        self._process, self._probes, self._now_ns = process, [], 0

    def watch(self, pin):
        self._probes.append((pin, Probe(lambda: self._now_ns)))
        return self._probes[-1][1]

    def run_ms(self, duration_ms):
        self.run(f"machine.now_us += {int(1000 * duration_ms)}")

    def _exec(self, code):
        print(json.dumps(code), file=self._process.stdin, flush=True)
        printed, error, edges, now_us = json.loads(self._process.stdout.readline())
        assert error is None, error
        self._now_ns = 1000 * now_us
        for watched, probe in self._probes:
            probe.feed([1000 * us + ns for pin, us, ns in edges if pin == watched])
        return printed


@contextlib.contextmanager
def unix_esp32(unix_port, chip="ESP32", version="1.28.0"):
    with subprocess.Popen(
        [*unix_port.command, _ESP32 / "repl.py", chip, version],
        env=unix_port.environment([_ESP32]),
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    ) as process:
        try:
            board = UnixEsp32(process)
            board.run(_PRELUDES["micropython"])
            yield board
        finally:
            process.kill()


def open_board(name, request):
    """Firmware such as `cp10`, the Unix port as `unix CHIP VERSION`, or a simulated platform."""
    kind, *details = name.split()
    if kind == "unix":
        return unix_esp32(request.getfixturevalue("unix_port"), *details)
    if kind[:2] in ("cp", "mp"):
        return emulated(kind, request.session)
    return simulated(kind, *details)
