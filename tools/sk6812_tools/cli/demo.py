"""`sk6812 demo`: a first look, with no board."""

from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Annotated

import typer
from rich.text import Text

from sk6812 import variants
from sk6812.timing import Timing

from ..errors import InputError
from ..paths import FIRMWARE
from ..plan import timing_report
from ..sim import Simulator
from ..sim.clock import Stop
from ..view.display import Display
from ..wire import Report
from ..wire.report import BIT_PULSES

_EXAMPLE = FIRMWARE / "examples" / "rainbow.py"
_PIN = 2


def _play(seconds: float, gif: Path | None) -> Display:
    sim = Simulator()
    display = Display(lambda: sim.now_ns, gif=gif)
    display.terminal.console.print(
        Text(f"firmware/examples/{_EXAMPLE.name} on a simulated Pico", "bold"),
        Text("These colors are decoded from the pulses on its pin.\n"),
        sep="\n",
    )
    display.attach(sim.listen, _PIN)
    sim.clock.real_time = display.terminal.is_live
    sim.after_ms(seconds * 1000, sim.clock.halt)
    with display, sim, suppress(Stop):
        sim.run_file(_EXAMPLE)
    return display


def _measure(name: str) -> Report:
    """Two frames back to back, which have both kinds of bit and the shortest reset."""
    with Simulator() as sim:
        probe = sim.watch(_PIN)
        with import_module("sk6812").Strip(_PIN, 4, variant=name) as strip:
            strip.fill((0x0F, 0xA5, 0x33))
            strip.show()
            strip.show()
    return probe.check(name)


def _worst_timing(report: Report) -> Timing:
    """Of each kind of pulse, the width that came closest to a limit."""
    t0h, t0l, t1h, t1l = (
        pulse.least_ns if pulse.least_ns - pulse.limits_ns[0] == pulse.margin_ns else pulse.most_ns
        for pulse in map(report.pulses.__getitem__, BIT_PULSES)
    )
    reset_us = max(1, int(report.pulses["reset"].least_ns / 1000))
    return Timing(report.variant, t0h, t0l, t1h, t1l, reset_us)


def command(
    seconds: Annotated[float, typer.Option(help="How long the LEDs play.")] = 3,
    gif: Annotated[Path | None, typer.Option(help="Write the LEDs to an animated GIF.")] = None,
) -> None:
    """Light a simulated strip, then measure each variant's pulses against its limits."""
    if not 0.1 <= seconds <= 3600:
        raise InputError(f"--seconds {seconds:g} out of range; use 0.1 to 3600")
    display = _play(seconds, gif)
    print(*display.summary(), "", sep="\n")
    reports = [_measure(name) for name in variants.names()]
    console = display.terminal.console
    title = "Each variant's pulses, as measured on the simulated pin at 125 MHz"
    timing_report.show(console, title, [(r.variant, _worst_timing(r)) for r in reports], True)
    print("\nNext, run a script of your own with `sk6812 run SCRIPT`, or see `sk6812 --help`.")
    played = display.reports().values()
    if not played or any(report.verdict != "pass" for report in (*played, *reports)):
        raise typer.Exit(1)
