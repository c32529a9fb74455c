"""One run of a script: its session, the display of its LEDs, and what there is to say of it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from sk6812 import variants

from .._library import host_library
from ..plan.heap import HeapWatch
from ..profiles import load_profile
from ..sim import failures, layouts
from ..sim.forecast import Forecast
from ..sim.leds import LONGEST_FRAME_S, Tap
from ..sim.session import LONGEST_SILENCE_S, Session
from ..sim.settings import Settings
from ..view.display import Display
from ..wire import Report
from ..wire.orders import Framing, format_order
from ..wire.report import limits_ns
from . import _streams

_SLOW_PART = "WS2811-400kHz"


@dataclass(frozen=True, kw_only=True)
class Options:
    """A run as it was asked for. Each `ScriptRun` reads the script and the profile anew."""

    script: Path
    settings: Settings
    profile: Path | None = None
    shape: str | None = None
    gif: Path | None = None
    gif_size: int | None = None
    gif_fps: int | None = None
    vcd: Path | None = None
    fast: bool = False


class ScriptRun:
    """A fresh board for a script. Make another to run the script again.

    While `run` has not returned, call the other methods only from an alarm of the board's clock.
    """

    def __init__(self, options: Options, *, in_terminal: bool = True) -> None:
        self.path = options.script
        profile = load_profile(options.profile) if options.profile else None
        self.warnings = list(profile.warnings) if profile else []
        settings = replace(options.settings, profile=profile)
        self.session = Session(settings, self._attach, self.path)
        self.session.on_near_miss = failures.print_near_miss
        sim = self.session.sim
        self.heap = HeapWatch(sim, self.path)
        self._forecast = Forecast(sim.meter, sim.platform) if sim.meter else None
        sizes = {"size_px": options.gif_size, "max_fps": options.gif_fps}
        picture = {name: size for name, size in sizes.items() if size}
        shape = "strip" if options.shape is None else options.shape
        self.display = Display(
            lambda: sim.now_ns, shape, options.gif, options.vcd, in_terminal=in_terminal, **picture
        )
        if options.shape is None:
            if profile:
                self.display.follow_maps(profile)
            layouts.watch(sim, self.display.place)
        sim.clock.real_time = self.display.terminal.is_live and not options.fast

    def _attach(self, tap: Tap) -> None:
        part = tap.part
        if self._forecast:
            self._forecast.attach(tap)
        self.display.attach(
            lambda _, each: tap.listeners.append(each),
            tap.pin,
            part.variant,
            part.order,
            part.count,
        )

    def run(self) -> None:
        """Returns when the script has ended or been stopped, and the files are written."""
        session = self.session
        with session.catching_ctrl_c(), _streams.unfiltered(), self.display, session.sim:
            session.run_file(self.path)

    @host_library()
    def summary(self) -> list[str]:
        """The lines that judge the run so far. A script that failed before any pixel has none."""
        reports = self.display.reports()
        if self.session.error and not reports:
            return []
        return [*self.display.summary(), *self._findings(reports)]

    def failure(self) -> str | None:
        """The script's traceback as a board words it, with any remedy."""
        error = self.session.error
        return failures.describe(error, self.session.sim) if error else None

    @property
    def failed(self) -> bool:
        """Whether the script raised, or broke the limits of a part that somebody named."""
        taps = self.session.leds.taps
        return bool(self.session.error) or any(
            report.violations and taps[pin].part.stated
            for pin, report in self.display.reports().items()
        )

    def _findings(self, reports: dict[int, Report]) -> Iterator[str]:
        """What the summary of the LEDs leaves to say."""
        session = self.session
        for pin, report in reports.items():
            if report.ragged_frames:
                kind = Framing(report.order).plain_kind
                if other := {"RGB": "GRBW", "RGBW": "GRB"}.get(kind):
                    yield f"GPIO {pin}: frames end inside an {kind} pixel; try --order {other}."
                else:
                    yield f"GPIO {pin}: frames end inside a pixel of {format_order(report.order)}."
            if _is_too_slow(report):
                yield f"GPIO {pin}: these bits come at about 400 kHz; try --variant {_SLOW_PART}."
            elif report.violations and not session.leds.taps[pin].part.stated:
                fitting = [name for name in variants.names() if _accepts(name, report)]
                yield (
                    f"GPIO {pin}: these pulses suit {', '.join(fitting) or 'no variant'}. "
                    "Name your LEDs with --variant."
                )
        if self._forecast:
            yield from self._forecast.lines()
        if session.fell_silent:
            yield f"Stopped after {LONGEST_SILENCE_S // 60} frameless minutes; --seconds waits on."
        if (endless := session.leds.endless_pin) is not None:
            yield f"Stopped after {LONGEST_FRAME_S} s of data on GPIO {endless} without a reset."
        if warning := self.heap.warning():
            yield warning
        if reports:
            passed = all(report.verdict == "pass" for report in reports.values())
            yield f"Timing: {'pass' if passed else 'fail'}."


def _is_too_slow(report: Report) -> bool:
    """Whether the bits have the pace of the slow part, and the attached one cannot follow."""
    period = report.pulses.get("period")
    least_ns, most_ns = variants.get(_SLOW_PART).period_ns
    is_slow = period is not None and least_ns <= period.mean_ns <= most_ns
    return is_slow and report.variant.period_ns[0] < least_ns and bool(report.violations)


def _accepts(name: str, report: Report) -> bool:
    limits = limits_ns(variants.get(name))
    return all(
        limits[kind][0] <= pulse.least_ns and pulse.most_ns <= limits[kind][1]
        for kind, pulse in report.pulses.items()
    )
