"""`Simulator`: one simulated board."""

import time
from collections.abc import Callable, Sequence
from pathlib import Path
from types import CodeType, TracebackType
from typing import Any, ClassVar

import numpy as np

from ..profiles import Board
from ..wire import Probe
from . import dialect, viper
from .clock import Alarm, Clock, Stop
from .compiler import SPEND, STATEMENT_NS, Compiler
from .console import Stdin
from .cpu import prices
from .cpu.counting import METER
from .cpu.meter import Meter
from .drive import Drive
from .importer import Importer
from .modules.language.micropython import compiler_names
from .pins import Listener, Pins
from .platform import Version
from .platforms import find_platform
from .threads import Threads

_BOOT_TIME_S = 1_609_459_200  # A Pico starts at 2021-01-01.


def _parse_version(version: str | Sequence[int]) -> Version:
    try:
        parts = version.lstrip("vV").split(".") if isinstance(version, str) else version
        major, minor, patch = (*map(int, parts), 0, 0)[:3]
    except ValueError:
        raise ValueError(f"version {version!r} is not like 1.28 or 10.0.3") from None
    return major, minor, patch


class Simulator:
    """A board on virtual time. Inside its `with` block, `import machine` gives that board's.

    - `platform`: one of `platform_names()`.
    - `version`: the firmware's, as "1.25" or (1, 25, 0).
    - `clock_hz`: the system clock, in place of the usual one.
    - `seed`: gives `random` and `os.urandom` other numbers.
    - `board`: sets the clock, heap and Wi-Fi.
    - `cpu`: with "board", code takes about as long as it would there. With "instant", a script's
      statements take 4 µs each, and the library's none.

    Further `options` are the platform's own. `Context` describes the attributes.
    """

    _entered: ClassVar["Simulator | None"] = None

    def __init__(
        self,
        platform: str = "rp2040",
        version: str | Sequence[int] | None = None,
        clock_hz: int | None = None,
        *,
        seed: int = 0,
        board: Board | None = None,
        cpu: str = "instant",
        **options: Any,
    ) -> None:
        name = platform.strip().lower()
        self.seed = seed
        self.boot_time_s = _BOOT_TIME_S
        self.boot_utc_s = time.time()
        self.boot_ns = 0
        self.board = board
        self.host_address = "127.0.0.1"
        self.on_reset: list[Callable[[], object]] = []
        self.environment: dict[str, str] = {}
        self.files = Drive()
        self.clock = Clock()
        self.stdin = Stdin(self.clock)
        self.threads = Threads(self.clock)
        self.importer = Importer(self)
        self.platform = find_platform(name)(self, name)
        if board:
            self.platform.clock_hz, self.platform.heap_bytes = board.clock_hz, board.heap_bytes
            self.platform.has_wifi = board.wifi
        if version is not None:
            self.platform.version = _parse_version(version)
        if clock_hz is not None:
            if clock_hz < 1:
                raise ValueError(f"clock_hz {clock_hz} is not a frequency; use such as 125_000_000")
            self.platform.clock_hz = int(clock_hz)
        self.pins = Pins(self.clock, self.platform.pin_numbers)
        self.clock.devices.append(self.pins)
        self.platform.power_on(**options)
        self.importer.factories = self.platform.modules()
        self.globals: dict[str, Any] = {"__name__": "__main__"}
        self._set_up_cpu(cpu)
        self._set_up_language()

    def _set_up_cpu(self, cpu: str) -> None:
        choice = str(cpu).strip().lower()
        if choice not in ("board", "instant"):
            raise ValueError(f"unknown cpu {cpu!r}; use board or instant")
        implementation = self.platform.implementation
        # A Raspberry Pi runs CPython itself, and there are no prices for that.
        metered = choice == "board" and implementation != "cpython"
        self.compiler = Compiler(implementation, metered)
        self.meter: Meter | None = None
        if metered:
            self.meter = Meter(
                prices.load(implementation), self.clock, self.platform, self.compiler
            )
            self.importer.builtins[METER] = self.meter

    @property
    def is_metered(self) -> bool:
        """Whether code is charged for all that it computes, the stand-ins' work included."""
        return self.meter is not None

    def _set_up_language(self) -> None:
        importer, spend = self.importer, self.clock.spend
        importer.script_builtins |= dialect.HELPERS
        importer.script_builtins["input"] = self.stdin.input
        importer.script_builtins[SPEND] = lambda statements: spend(statements * STATEMENT_NS)
        if self.platform.implementation != "cpython":
            importer.builtins["open"] = self.files.open
            importer.script_builtins |= compiler_names() | viper.casts(self)
        importer.script_builtins |= self.platform.script_builtins()
        importer.script_modules |= self.platform.script_modules()

    def __enter__(self) -> "Simulator":
        if Simulator._entered:
            raise RuntimeError("another Simulator is running; leave its `with` block first")
        Simulator._entered = self
        self.importer.install()
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        try:
            self._release_host()
        finally:
            self.importer.uninstall()
            self.files.close()
            Simulator._entered = None

    def _release_host(self) -> None:
        self.threads.end_others()
        while self.on_reset:
            self.on_reset.pop()()

    @property
    def now_ns(self) -> int:
        """Virtual time since power-on."""
        return self.clock.now_ns

    @property
    def import_path(self) -> list[str]:
        """The board's `sys.path`."""
        return self.importer.path

    def run_ms(self, duration_ms: float) -> None:
        """Lets `duration_ms` pass: the hardware works, and callbacks and threads run."""
        self.clock.sleep(duration_ms * 1_000_000)

    def after_ms(self, delay_ms: float, action: Callable[[], object]) -> Alarm:
        """Calls `action` after `delay_ms` of virtual time, wherever the program then waits."""
        return self.clock.at(self.now_ns + delay_ms * 1_000_000, action)

    def watch(self, pin: Any) -> Probe:
        """Records `pin` from now on."""
        probe = Probe(lambda: self.now_ns)
        self.listen(pin, probe)
        return probe

    def listen(self, pin: Any, listener: Listener) -> None:
        """Feeds the edges of `pin` to `listener` from now on."""
        line = self.pins[self.platform.pin_number(pin)]
        self.pins.run_until(self.now_ns)
        line.listeners.append(listener)
        if line.level:
            listener.feed(np.array([float(self.now_ns)]))

    def drive(self, pin: Any, level: int | None) -> None:
        """Holds the input `pin` at the `level` 0 or 1, as a button does. None lets go of it."""
        line = self.pins[self.platform.pin_number(pin)]
        line.outside = None if level is None else int(bool(level))
        line.settle()
        self.pins.run_until(self.now_ns)

    def has_module(self, name: str) -> bool:
        """Whether this board has a stand-in called `name`."""
        return name in self.importer.factories

    def module(self, name: str) -> Any:
        """The board's module called `name`. Use it for `time`, which the host has too."""
        return self.importer.module(name)

    def exec(self, source: str) -> dict[str, Any]:
        """Runs `source` as the REPL would. Returns the globals, which last until a soft reset."""
        return self.execute(self.compiler.script(source))

    def run_file(self, path: str | Path) -> dict[str, Any]:
        """Runs the script at `path`.

        The first one's folder is the board's drive, which writes leave alone.
        """
        folder = Path(path).parent.resolve()
        self.files.folder = self.files.folder or folder
        if folder != self.files.folder:
            self.add_path(folder)
        self.globals["__file__"] = Path(path).name
        return self.execute(self.compiler.script_file(path))

    def add_path(self, folder: str | Path) -> None:
        """Lets the board import from the host's `folder`."""
        if str(folder) not in self.importer.host_path:
            self.importer.host_path.add(str(folder))
            self.importer.path.append(str(folder))

    def execute(self, code: CodeType) -> dict[str, Any]:
        """As `exec`, for `code` that is already compiled for the board."""
        try:
            self.importer.execute(code, self.globals)
            if self.clock.halted:
                raise self.clock.halted
        finally:
            if self.clock.halted is not Stop:
                self.clock.halted = None
        return self.globals

    def soft_reset(self) -> None:
        """Restarts the interpreter. Pins, the clock and DMA stay as firmware leaves them."""
        self._release_host()
        self.clock.halted = None
        self.files.directory = "/"
        self.platform.soft_reset()
        self.clock.forget_interrupts()
        self.importer.forget()
        if self.meter:
            self.meter.heap.clear()
        self.globals = {"__name__": "__main__"}
