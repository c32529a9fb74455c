"""`sk6812 capture`: records another board's line with a Pico, for `sk6812 check`."""

import sys
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from ..capture.timebase import format_hz, parse_hz
from ..errors import InputError
from ..instruments.recording import MOST_EDGES, MOST_SECONDS, PINS, Analyzer, Recording, Settings
from ..instruments.session import HOW_TO_RESTART, attach, choose_port
from ..output.text import shell_words
from ..view.target import check_target
from ..view.vcd import write_recording
from ..wire.report import format_count, format_ns

_LONGEST_TIMEOUT_S = 3600
_WIRING = (
    "the Pico's input takes 3.3 V only, and 5 V can destroy it: tap the line before any level "
    "shifter. Join the grounds of the two boards."
)


def _settings(pin: int, seconds: float, timeout_s: float, edges: int, rate: str | None) -> Settings:
    if pin not in PINS:
        raise InputError(f"--pin {pin} is out of range; use a GPIO from 0 to {PINS[-1]}")
    for option, value, most in (
        ("--seconds", seconds, MOST_SECONDS),
        ("--timeout", timeout_s, _LONGEST_TIMEOUT_S),
    ):
        if not 0 < value <= most:
            raise InputError(f"{option} {value:g} is out of range; use more than 0, up to {most}")
    if not 2 <= edges <= MOST_EDGES:
        raise InputError(f"--edges {edges} is out of range; use 2 to {MOST_EDGES}")
    rate_hz = None if rate is None else parse_hz(rate)
    if rate is not None and rate_hz is None:
        raise InputError(f"{rate!r} is no sample rate; write it as 25MHz or 25000000")
    return Settings(pin, seconds, timeout_s, edges, rate_hz)


def _describe(recording: Recording, invert: bool) -> str:
    edges = recording.edges
    length = format_ns(edges.end_ns - edges.times_ns[0])
    lines = [f"Recorded {format_count(len(edges), 'edge')} in {length}, with no overrun."]
    if edges.first_level and not invert:
        lines.append(
            "The line did not rest low, so the recording starts at a falling edge. "
            "If it is meant to rest high, give --invert."
        )
    elif invert and not edges.first_level:
        lines.append("The line did not rest high, so the recording starts at a rising edge.")
    if recording.is_full:
        lines.append("There was room for no more edges, so the last frame may be cut off.")
    return "\n".join(lines)


def command(
    pin: Annotated[int, typer.Option(help="The Pico's GPIO that is wired to the line.")],
    out: Annotated[Path, typer.Option(help="The VCD file to write.")],
    port: Annotated[
        str | None, typer.Option(help="The Pico: any port that mpremote takes.")
    ] = None,
    seconds: Annotated[float, typer.Option(help="How long to record, from the first edge.")] = 1,
    edges: Annotated[
        int,
        typer.Option(help="Stop at this many edges. Default: all that fit.", show_default=False),
    ] = MOST_EDGES,
    timeout: Annotated[float, typer.Option(help="Seconds to wait for the first edge.")] = 10,
    sample_rate: Annotated[
        str | None, typer.Option(help="Such as 25MHz. Default: half the Pico's clock.")
    ] = None,
    invert: Annotated[
        bool, typer.Option("--invert", help="The line rests high, as with invert=True.")
    ] = False,
) -> None:
    """Record another board's line with a Pico, as a VCD for `sk6812 check`.

    The Pico's input takes 3.3 V only, and the grounds of the two boards must be joined.
    """
    settings = replace(_settings(pin, seconds, timeout, edges, sample_rate), invert=invert)
    check_target(out, ".vcd")
    port = choose_port(port)
    print(f"warning: {_WIRING}", file=sys.stderr)
    with attach(port) as session:
        analyzer = Analyzer(session, settings)
        print(f"{session.firmware} at {port}")
        # Starting it again is left to the user, as that program may drive the pin.
        print(f"Its own program is stopped. Once the wire is off, {HOW_TO_RESTART}.")
        print(
            f"Sampling at {format_hz(analyzer.rate_hz)}, so a width is known to "
            f"{format_ns(analyzer.step_ns)}, with room for {analyzer.depth:,} edges."
        )
        print(f"Waiting up to {timeout:g} s for GPIO {pin} to move...", flush=True)
        recording = analyzer.record()
    write_recording(out, f"GPIO{pin}", recording.edges)
    print(_describe(recording, invert))
    check = shell_words("sk6812", "check", out, *["--invert"] * invert)
    print(f"Wrote {out}. To judge it: {check}")
