"""What the `sk6812_sim` fixture gives a test."""

import contextlib
import os
import textwrap
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

from ..errors import InputError
from ..profiles import load_profile
from ..wire import Chain, Checker, Report
from ..wire.orders import Colors
from .failures import note_stubs
from .inputs import Inputs
from .leds import Tap
from .session import Session
from .settings import Settings, pin_number
from .simulator import Simulator

DEFAULT_SECONDS = 10

Pixel = tuple[int, ...]


@dataclass
class Recording:
    """What the LEDs on one pin showed. A frame is a list of (R, G, B) or (R, G, B, W)."""

    _checker: Checker = field(repr=False)
    frames: list[list[Pixel]] = field(default_factory=list, repr=False)
    times_ms: list[float] = field(default_factory=list, repr=False)
    """When each frame lit up."""

    @property
    def timing(self) -> Report:
        """The pulses against the limits of the LEDs' variant."""
        return self._checker.report()

    def _latch(self, time_ns: float, colors: Colors) -> None:
        if len(colors):
            self.frames.append(list(map(tuple, colors.tolist())))
            self.times_ms.append(time_ns / 1e6)


class Run:
    """One board. `frames`, `times_ms` and `timing` are those of its only pin with LEDs."""

    def __init__(self, settings: Settings, script: Path | str) -> None:
        self.pins: dict[int, Recording] = {}
        self._session = Session(settings, self._attach, script)
        self.sim: Simulator = self._session.sim
        self.inputs: Inputs = self._session.inputs
        """Works the buttons and knobs of a board from `start`."""

    def __repr__(self) -> str:
        found = [f"{len(each.frames)} frames on GPIO {pin}" for pin, each in self.pins.items()]
        return f"<Run of {self.sim.now_ns / 1e9:.3f} s: {', '.join(found) or 'no pixels'}>"

    def _attach(self, tap: Tap) -> None:
        part = tap.part
        checker = Checker(part.variant, part.order)
        recording = self.pins[tap.pin] = Recording(checker)
        tap.listeners += [checker, Chain(part.count, part.variant, part.order, recording._latch)]

    def on(self, pin: int | str) -> Recording:
        """The LEDs on `pin`, by its number or its name on the board."""
        number = pin_number(self.sim, pin, "pin")
        if number not in self.pins:
            raise LookupError(f"GPIO {number} carried no pixel in {self}")
        return self.pins[number]

    def _only(self) -> Recording:
        if len(self.pins) != 1:
            raise LookupError(f"{self}; choose with on(pin)" if self.pins else repr(self))
        return next(iter(self.pins.values()))

    @property
    def frames(self) -> list[list[Pixel]]:
        """Each frame, as a list of (R, G, B) or (R, G, B, W). Cool white and amber follow W."""
        return self._only().frames if self.pins else []

    @property
    def times_ms(self) -> list[float]:
        """When each frame lit up."""
        return self._only().times_ms if self.pins else []

    @property
    def timing(self) -> Report:
        """The pulses against the limits of the LEDs' variant."""
        return self._only().timing

    @property
    def globals(self) -> dict[str, Any]:
        """The script's variables, as it left them."""
        return self.sim.globals


class Bench:
    """Each method starts a fresh board, with the options of `sk6812 run` as keywords.

    A relative path is looked for in the current folder, and then in `folder`.
    """

    def __init__(self, folder: Path | None = None) -> None:
        self._folder = folder or Path()
        self._running = contextlib.ExitStack()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._running.close()

    def run(self, script: str | Path | Callable[[], object], **options: Any) -> Run:
        """Runs the file `script`, or calls it if it is a function.

        It stops at its end, or at the `frames` or `seconds` among the `options`.
        """
        __tracebackhide__ = True
        if callable(script):
            return self._run("", options, lambda session: session.run(script))
        path = self._find(script)
        if not path.is_file():
            raise InputError(f"{script}: no such file; for source text, use exec()")
        return self._run(path, options, lambda session: session.run_file(path))

    def exec(self, source: str, **options: Any) -> Run:
        """As `run` with the same `options`, for a script's `source`. It may be indented."""
        __tracebackhide__ = True
        text = textwrap.dedent(source)
        return self._run(text, options, lambda each: each.run(lambda: each.sim.exec(text)))

    def start(self, **options: Any) -> Run:
        """Makes the rest of the test the board's program. `sim.run_ms` lets time pass.

        The `options` are those of `run`, but for `frames` and `seconds`.
        """
        if options.keys() & {"frames", "seconds"}:
            raise TypeError("start() runs as long as the test does; use run() for a limit")
        run = self._power_on("", options)
        run.sim.clock.on_error = None
        return run

    def _find(self, path: str | Path) -> Path:
        return Path(path) if os.path.exists(path) else self._folder / path

    def _power_on(self, script: Path | str, options: dict[str, Any]) -> Run:
        self._running.close()
        if isinstance(options.get("profile"), str | Path):
            options["profile"] = load_profile(self._find(options["profile"]))
        run = Run(Settings(**options), script)
        self._running.enter_context(run.sim)
        return run

    def _run(
        self, script: Path | str, options: dict[str, Any], go: Callable[[Session], None]
    ) -> Run:
        __tracebackhide__ = True
        if options.get("frames") is None:
            options.setdefault("seconds", DEFAULT_SECONDS)
        run = self._power_on(script, options)
        with self._running:
            go(run._session)
        if error := run._session.error:
            note_stubs(error, run.sim)
            place = error.__traceback__
            while place and place.tb_frame.f_globals.get("__package__") == __package__:
                place = place.tb_next
            raise error.with_traceback(place)
        return run
