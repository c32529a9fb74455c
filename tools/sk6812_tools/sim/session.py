"""One run of a script, from power-on to its end, through any restarts."""

import contextlib
import signal
import threading
import warnings
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from itertools import starmap
from pathlib import Path
from types import FrameType

from . import near_misses
from .analog import Source
from .clock import Alarm, Reset, Stop
from .compiler import SPEND
from .inputs import Inputs
from .leds import Leds, Tap
from .near_misses import NearMiss, NearMissWarning
from .settings import Settings, adc_source, pin_number
from .stimuli import Press, Turn

_BOOT_MS = 100
_QUIET_MS = 5
_CLEANUP_MS = 1000
LONGEST_SILENCE_S = 1800


def _warn(miss: NearMiss) -> None:
    warnings.warn_explicit(str(miss), NearMissWarning, miss.filename, miss.line)


class Session:
    """`error` is the first exception that the program did not catch; it ends the run.

    `script` is the program's file, or its text.
    """

    def __init__(
        self, settings: Settings, on_tap: Callable[[Tap], object], script: Path | str = ""
    ) -> None:
        self.sim = sim = settings.build(script)
        self.leds = Leds(sim, settings, on_tap)
        self.inputs = Inputs(sim)
        self.awaits_inputs = False
        """Set it if buttons may be pressed at any time: a pin's handler then keeps a run going."""
        self.on_near_miss: Callable[[NearMiss], object] = _warn
        """Hears of a misspelled attribute. By default that is a warning, which pytest lists."""
        self.error: Exception | None = None
        self.fell_silent = False
        self._signals = 0
        self._interrupted = False
        self._last_press_ns = 0.0
        self._planned_turns: defaultdict[Source, list[Alarm]] = defaultdict(list)
        sim.clock.on_error = self._fail
        near_misses.watch(sim, lambda miss: self.on_near_miss(miss))
        if settings.seconds is not None:
            sim.after_ms(settings.seconds * 1000, sim.clock.halt)
        elif settings.frames is not None:
            self._give_up_if_silent()
        self._plan_inputs(settings)
        if settings.drive is not None:
            folder = script.parent.resolve() if isinstance(script, Path) else None
            sim.files.keep_writes_in(Path(settings.drive), folder)

    def _plan_inputs(self, settings: Settings) -> None:
        sim, inputs = self.sim, self.inputs
        releases = []
        for name, second, length_s in starmap(Press, settings.presses):
            pin = pin_number(sim, name, "--press")
            sim.after_ms(second * 1000, partial(inputs.press, pin))
            releases.append((pin, (second + length_s) * 1000))
        # Releases are planned last, so that a press that starts as another ends makes no edge.
        for pin, time_ms in releases:
            sim.after_ms(time_ms, partial(inputs.release, pin))
            self._last_press_ns = max(self._last_press_ns, time_ms * 1e6)
        # Steps are planned first, so that a ramp starts from a step that comes at the same time.
        turns = sorted(starmap(Turn, settings.adc), key=lambda turn: turn.length_s > 0)
        for name, level, second, length_s in turns:
            source = adc_source(sim, name)
            move = partial(sim.pins.analog(source).move, level, length_s * 1e9)
            self._planned_turns[source].append(sim.after_ms(second * 1000, move))

    def hold_level(self, source: Source, level: float) -> None:
        """Puts an ADC's input at `level`, and drops the turns that were planned for it."""
        for alarm in self._planned_turns.pop(source, ()):
            alarm.cancel()
        self.sim.pins.analog(source).move(level)

    def _fail(self, error: Exception) -> None:
        # An error that comes after we stopped the program is no fault of the program's.
        if self.sim.clock.halted is not Stop:
            self.error = self.error or error
        self.sim.clock.halted = Stop

    def stop(self) -> None:
        """Ends the run at the script's next statement or wait. Any thread may call this."""
        self.sim.clock.halted = Stop

    @property
    def interrupted(self) -> bool:
        """Whether Ctrl-C or a signal to terminate has come."""
        return self._interrupted

    def _give_up_if_silent(self) -> None:
        clock = self.sim.clock
        due_ns = self.leds.last_frame_ns + LONGEST_SILENCE_S * 1_000_000_000
        if clock.now_ns < due_ns:
            clock.at(due_ns, self._give_up_if_silent)
        elif not clock.real_time:
            self.fell_silent = True
            clock.halt()

    def run_file(self, path: Path) -> None:
        """As on a board, boot.py runs before main.py."""
        boot = path.with_name("boot.py")
        scripts = [boot, path] if path.name == "main.py" and boot.is_file() else [path]
        self.run(lambda: [self.sim.run_file(script) for script in scripts])

    def run(self, program: Callable[[], object]) -> None:
        """Call this inside the simulator's `with` block."""
        try:
            self._run_through_restarts(program)
        finally:
            for tap in self.leds.taps.values():
                tap.flush()

    def _run_through_restarts(self, program: Callable[[], object]) -> None:
        restarting = False
        while True:
            try:
                if restarting:
                    self.restart()
                self._run_once(program)
                return
            except Reset:
                restarting = True
            except (Stop, KeyboardInterrupt):
                return
            except Exception as error:
                self._fail(error)
                return

    def _run_once(self, program: Callable[[], object]) -> None:
        try:
            for name in self.sim.platform.boot_imports:
                self.sim.exec(f"import {name}")
            program()
        except SystemExit as request:
            if request.code not in (None, 0):
                self.error = RuntimeError(f"the script called sys.exit({request.code!r})")
                self.error.__traceback__ = request.__traceback__
        except KeyboardInterrupt:
            self._interrupted = True
        except Exception as error:
            if self.sim.clock.halted:
                raise Stop from None
            self.error = error
        self.sim.platform.finish()
        if self.error or self._interrupted:
            # Threads and callbacks end here, but a frame in flight gets time to reach the LEDs.
            self.sim.threads.end_others()
            self.sim.clock.interrupts_enabled = False
            self.sim.after_ms(_CLEANUP_MS, self.sim.clock.halt)
        self._linger()

    def _linger(self) -> None:
        """After the script's end, lets time pass until no frame, timer or thread is left."""
        sim = self.sim
        while True:
            started_ns = sim.now_ns
            sim.run_ms(_QUIET_MS)
            if any(tap.last_edge_ns > started_ns for tap in self.leds.taps.values()):
                continue
            if self.error or self._interrupted or not self._has_work_after(started_ns):
                return

    def _has_work_after(self, time_ns: int) -> bool:
        sim = self.sim
        if sim.platform.timers_running or sim.threads.workers:
            return True
        may_be_pressed = self.awaits_inputs or time_ns < self._last_press_ns
        return may_be_pressed and any(line.on_edges for line in sim.pins.lines.values())

    def restart(self) -> None:
        """Does what follows a `Reset`, up to the start of the program."""
        sim = self.sim
        sim.soft_reset()
        for line in sim.pins.lines.values():
            line.take(output=False)
        for measured in sim.pins.analog_inputs.values():
            measured.is_open = False
        sim.run_ms(_BOOT_MS)
        sim.boot_ns = sim.now_ns

    @contextlib.contextmanager
    def catching_ctrl_c(self) -> Iterator[None]:
        """Ctrl-C raises KeyboardInterrupt in the script, which has a second to tidy up."""
        if threading.current_thread() is not threading.main_thread():
            yield
            return
        numbers = (signal.SIGINT, signal.SIGTERM)
        before = {number: signal.signal(number, self._interrupt) for number in numbers}
        try:
            yield
        finally:
            for number, handler in before.items():
                signal.signal(number, handler)

    def _interrupt(self, number: int, frame: FrameType | None) -> None:
        clock = self.sim.clock
        self._signals += 1
        self._interrupted = True
        if self._signals == 1:
            self.sim.after_ms(_CLEANUP_MS, clock.halt)
        else:
            clock.halted = Stop
        # Raise at once only in the script's own code, or if the user insists. In the simulator's,
        # it could leave the hardware or a file half changed, so there the next wait raises it.
        if self._signals > 2 or (frame and SPEND in frame.f_builtins):
            raise KeyboardInterrupt
        clock.ctrl_c = True
