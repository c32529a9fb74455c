"""What `sk6812 verify` prints: plain lines, to be pasted into a bug report."""

from collections.abc import Iterator

from sk6812 import __version__

from ..capture.timebase import format_hz
from ..profiles import Profile
from ..wire.orders import format_order
from ..wire.report import Pulse, Verdict, format_count, format_limits, format_ns
from .session import Session
from .verification import Finding, Lane

_CONCLUSIONS = {
    "pass": "every pulse that was measured is inside its limits",
    "fail": "a pin is stuck, or its signal is outside its limits",
    "inconclusive": "not every pin could be proved inside its limits, or outside",
}
_ROW = "    {:<6} {:>6} {:>11} {:>11} {:>18} {:>11}"


def heading(session: Session, profile: Profile, library: tuple[str, str] | None) -> Iterator[str]:
    yield f"Board:     {session.description} (in the profile: {profile.board.name})"
    yield f"Firmware:  {session.firmware.implementation} {session.build}"
    yield f"Clock:     {format_hz(session.clock_hz)}"
    on_board = "{} on the board, in {}".format(*library) if library else "none on the board"
    yield f"Library:   {on_board}; {__version__} on this computer"


def describe(finding: Finding) -> Iterator[str]:
    strip = finding.strip
    size = format_count(strip.count, "pixel")
    if strip.parallel:
        size += f" in {format_count(len(strip.pins), 'lane')}"
    backend = strip.options.get("backend", "pio")
    yield ""
    yield (
        f"Strip {strip.name!r}: {size}, {format_order(strip.order)}, "
        f"variant {strip.variant.name!r}, backend {backend}{', inverted' * strip.inverted}"
    )
    if finding.why_lent:
        yield f"  Driver: this computer's, run from RAM (on the board: {finding.why_lent})"
    else:
        yield "  Driver: the board's own"
    if finding.error:
        yield f"  INCONCLUSIVE: not measured, as the board raised {finding.error}"
    for lane in finding.lanes:
        yield from _describe_lane(lane)


def conclusion(verdict: Verdict) -> str:
    return f"{verdict.upper()}: {_CONCLUSIONS[verdict]}."


def _describe_lane(lane: Lane) -> Iterator[str]:
    yield (
        f"  GPIO {lane.pin}: {lane.verdict.upper()}, "
        f"at a resolution of {format_ns(lane.resolution_ns)}"
    )
    if lane.pulses:
        yield _ROW.format("pulse", "count", "least", "most", "limits", "margin")
    yield from (_row(name, pulse) for name, pulse in lane.pulses.items())
    yield from (f"    {remark}" for remark in (*lane.violations, *lane.doubts))


def _row(name: str, pulse: Pulse) -> str:
    least, most, margin = map(format_ns, (pulse.least_ns, pulse.most_ns, pulse.margin_ns))
    return _ROW.format(name, pulse.count, least, most, format_limits(pulse.limits_ns), margin)
