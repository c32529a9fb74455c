"""An analysis as text for a terminal, or as JSON."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from rich.console import Console
from rich.table import Table
from rich.text import Text

from sk6812 import variants

from ..wire import Frame, Report
from ..wire.orders import Framing, format_order
from ..wire.report import Verdict, format_count, format_limits, format_ns, worst
from .analysis import Analysis
from .timebase import Capture, format_hz

_STYLES = {"pass": "bold green", "fail": "bold red", "inconclusive": "bold yellow"}
_PIXELS_IN_BRIEF = 8


def to_json(capture: Capture, analysis: Analysis) -> dict[str, Any]:
    report, volts = analysis.report, None
    if analysis.volts:
        volts = asdict(analysis.volts) | {"needed_v": report.variant.vih_v}
        volts["verdict"] = analysis.volts.verdict(report.variant)
    return {
        "verdict": analysis.verdict,
        "frames": [frame.data.hex() for frame in analysis.frames],
        "violations": [asdict(fault) for fault in report.violations],
        "doubts": [asdict(doubt) for doubt in report.doubts],
        "causes": analysis.causes,
        "cut_frames": [
            {"by": side, "bits": frame.bit_count, "start_ns": frame.start_ns}
            for side, frame in analysis.cut_frames.items()
        ],
        "channel": capture.channel,
        "variant": report.variant.name,
        "variants": _each_verdict(analysis) or {report.variant.name: analysis.verdict},
        "order": format_order(report.order),
        "frames_per_second": analysis.frames_per_second,
        "resolution_ns": report.resolution_ns,
        "settling_rate_hz": analysis.settling_rate_hz,
        "volts": volts,
        "pulses": {
            name: {
                "count": pulse.count,
                "least_ns": round(pulse.least_ns, 3),
                "most_ns": round(pulse.most_ns, 3),
                "margin_ns": round(pulse.margin_ns, 3),
            }
            for name, pulse in report.pulses.items()
        },
    }


def _each_verdict(analysis: Analysis) -> dict[str, Verdict]:
    """Of each variant that was tried, on the timing and the levels together."""
    volts = analysis.volts
    return {
        name: worst([timing, volts.verdict(variants.get(name)) if volts else "pass"])
        for name, timing in analysis.verdicts.items()
    }


def show(console: Console, capture: Capture, analysis: Analysis, every_color: bool) -> None:
    """Prints the findings, with the verdict last."""

    def say(text: str | Text = "", style: str = "") -> None:
        console.print(text, style=style, markup=False, highlight=False, emoji=False, soft_wrap=True)

    report, edges = analysis.report, capture.edges
    sampling = "exact times"
    if edges.resolution_ns:
        rate, step = format_hz(1e9 / edges.resolution_ns), format_ns(edges.resolution_ns)
        sampling = f"sampled at {rate}, so a width is known to {step}"
    length = format_ns(edges.end_ns - edges.start_ns)
    say(f"Channel {capture.channel}: {length}, {sampling} (from {capture.rate_source}).")
    say(_describe_frames(analysis))
    for side, frame in analysis.cut_frames.items():
        left = format_count(frame.bit_count, "bit")
        say(f"The {side} of the capture cuts off a frame, leaving {left}.")
    framing = Framing(report.order)
    if analysis.frames:
        say(f"\nColors as {framing.columns}, read in the order {format_order(report.order)}:")
    # Violations count a frame that the start cut off, so these numbers do too.
    first_number = int("start" in analysis.cut_frames)
    for number, frame in enumerate(analysis.frames[: None if every_color else 4], first_number):
        say(_colors(number, frame, framing, every_color, console.is_terminal))
    if analysis.frames and not every_color:
        say("  (--colors lists every pixel of every frame)", "dim")
    say()
    if analysis.verdicts:
        say("\n".join(_which_accept(analysis)))
    console.print(_pulse_table(report))
    if volts := analysis.volts:
        say(
            f"\nLow {volts.low_v:.2f} V, high {volts.high_v:.2f} V, and the weakest pulse holds "
            f"{volts.weakest_v:.2f} V. A high must reach {report.variant.vih_v:g} V."
        )
    doubts = [str(doubt).replace(" too ", " may be too ", 1) for doubt in report.doubts]
    for title, lines in (
        ("Violations", report.violations),
        ("Too close to tell", [] if report.violations else doubts),
        ("Likely causes", analysis.causes),
    ):
        if lines:
            say(f"\n{title}:", "bold")
            say("\n".join(f"  {line}" for line in lines))
    say()
    say(_verdict(analysis), _STYLES[analysis.verdict])


def _describe_frames(analysis: Analysis) -> str:
    if not analysis.frames:
        return "No whole frame."
    framing = Framing(analysis.report.order)
    sizes = Counter(frame.bit_count for frame in analysis.frames).most_common()
    parts = [
        f"{format_count(count, 'frame')} of "
        + (
            format_count(framing.pixels(bits), "pixel")
            if framing.is_whole(bits)
            else format_count(bits, "bit")
        )
        for bits, count in sizes[:3]
    ]
    if sizes[3:]:
        parts.append(f"{sum(count for _, count in sizes[3:]):,} of other sizes")
    if analysis.frames_per_second:
        parts.append(f"{analysis.frames_per_second:,.1f} frames a second")
    return ", ".join(parts) + "."


def _colors(number: int, frame: Frame, framing: Framing, every: bool, swatches: bool) -> Text:
    colors = framing.to_colors(frame.data[: frame.bit_count // 8])
    text = Text(f"  frame {number} at {format_ns(frame.start_ns)}:")
    for color in colors[: None if every else _PIXELS_IN_BRIEF]:
        digits = color.tobytes().hex()
        text.append(f" {digits}")
        if swatches:
            text.append("●", f"#{digits[:6]}")
    return text if every or len(colors) <= _PIXELS_IN_BRIEF else text.append(" ...")


def _which_accept(analysis: Analysis) -> Iterator[str]:
    for verdict, title in (
        ("pass", "Timing accepted by"),
        ("inconclusive", "Too close to tell for"),
        ("fail", "Timing rejected by"),
    ):
        names = [name for name, found in analysis.verdicts.items() if found == verdict]
        if names or verdict == "pass":
            yield f"{title}: {', '.join(names) or 'none for certain'}"
    if volts := analysis.volts:
        names = [name for name in analysis.verdicts if volts.verdict(variants.get(name)) == "pass"]
        yield f"Levels accepted by: {', '.join(names) or 'none for certain'}"
    yield f"\nAgainst the best fit, {analysis.report.variant.name}:"


def _pulse_table(report: Report) -> Table:
    table = Table("pulse", box=None, pad_edge=False)
    for heading in ("count", "least", "most", "limits", "margin"):
        table.add_column(heading, justify="right")
    for name, pulse in report.pulses.items():
        table.add_row(
            name,
            f"{pulse.count:,}",
            format_ns(pulse.least_ns),
            format_ns(pulse.most_ns),
            format_limits(pulse.limits_ns),
            format_ns(pulse.margin_ns),
        )
    return table


def _verdict(analysis: Analysis) -> str:
    report = analysis.report
    name = f"variant {report.variant.name!r}"
    if analysis.verdict == "pass":
        return f"PASS: every pulse is inside the limits of {name}."
    if report.verdict == "fail":
        every = set(analysis.verdicts.values()) == {"fail"}
        return f"FAIL: outside the limits of {'every variant' if every else name}."
    if analysis.verdict == "fail":
        return f"FAIL: the highs are too low for {name}."
    if report.verdict == "pass":
        return f"INCONCLUSIVE: the timing suits {name}, but these levels cannot be right."
    rate_hz = analysis.settling_rate_hz
    if not report.frame_count or rate_hz is None:
        return "INCONCLUSIVE: there is no whole pulse to judge."
    if rate_hz >= 1e9:
        advice = "A width sits almost on its limit: it takes a sample rate of 1 GHz or more."
    else:
        advice = f"A sample rate of {format_hz(rate_hz)} would settle it."
    return f"INCONCLUSIVE: these samples prove neither verdict for {name}. {advice}"
