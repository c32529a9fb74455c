"""What a capture holds, which parts accept it, and what would settle a doubt."""

from dataclasses import dataclass, replace

import numpy as np

from sk6812 import variants
from sk6812.variants import Variant

from ..wire import Edges, Frame, Report, check, decode
from ..wire.frames import LONGEST_LOW_NS
from ..wire.orders import Order
from ..wire.report import BIT_PULSES, Verdict, limits_ns, worst
from .causes import likely_causes
from .volts import Volts, level_causes

_ANALYZER_RATES_HZ = [mhz * 1e6 for mhz in (24, 50, 100, 200, 250, 500, 1000)]


@dataclass(frozen=True)
class Analysis:
    """`frames` are the whole ones; `cut_frames` has those cut by the "start" or the "end".

    `verdicts` has every built-in variant's verdict on the timing where none was named; `report`
    is then against the one that fits best. `volts` has the line's levels, where they are known.
    """

    report: Report
    frames: list[Frame]
    cut_frames: dict[str, Frame]
    causes: list[str]
    verdicts: dict[str, Verdict]
    volts: Volts | None = None

    @property
    def verdict(self) -> Verdict:
        """That of `report`, or that of the levels if it is worse."""
        levels = self.volts.verdict(self.report.variant) if self.volts else "pass"
        return worst([self.report.verdict, levels])

    @property
    def frames_per_second(self) -> float | None:
        """The mean rate of the whole frames, or None with fewer than two."""
        starts = [frame.start_ns for frame in self.frames]
        return 1e9 * (len(starts) - 1) / (starts[-1] - starts[0]) if len(starts) > 1 else None

    @property
    def settling_rate_hz(self) -> float | None:
        """A common sample rate that would settle an inconclusive verdict, 1 GHz at most."""
        report = self.report
        if report.verdict != "inconclusive" or not report.resolution_ns:
            return None
        # Over many pulses the mean is close to the true width.
        margins = [
            min(pulse.mean_ns - pulse.limits_ns[0], pulse.limits_ns[1] - pulse.mean_ns)
            for name, pulse in report.pulses.items()
            if name in BIT_PULSES
        ]
        doubted = {doubt.kind.split()[0] for doubt in report.doubts}
        if "reset" in doubted:
            margins.append(report.pulses["reset"].margin_ns)
        if "period" in doubted:
            period = report.pulses["period"]
            margins.append(min(period.mean_ns - period.limits_ns[0], min(margins)))
        # A reading may be a sample off, and the verdict then allows one more.
        step_ns = min(abs(min(margins, default=np.inf)), report.resolution_ns) / 2
        fine_enough = (rate for rate in _ANALYZER_RATES_HZ if rate * step_ns >= 1e9)
        return next(fine_enough, _ANALYZER_RATES_HZ[-1])


def analyze(
    edges: Edges,
    variant: str | Variant | None = None,
    order: Order | None = None,
    volts: Volts | None = None,
) -> Analysis:
    """Judges `edges` against `variant`, or against every built-in one.

    `order` gives the size of a pixel, where it is not the variant's. With the `volts` of a
    capture, the levels are judged too.
    """
    verdicts: dict[str, Verdict] = {}
    if variant is None:
        order = order or _guess_order(edges)
        variant, verdicts = _try_every_variant(edges, order, volts)
    report = check(edges, variant, order)
    frames, cut_frames = _set_cut_frames_aside(report.frames, edges)
    causes = list(level_causes(volts, report.variant)) if volts else []
    causes += likely_causes(edges, report, frames)
    return Analysis(report, frames, cut_frames, causes, verdicts, volts)


def _guess_order(edges: Edges) -> str:
    sizes = np.array([frame.bit_count for frame in decode(edges)])
    return max(("GRB", "GRBW", "RGBWC"), key=lambda dies: (sizes % (8 * len(dies)) == 0).sum())


def _try_every_variant(
    edges: Edges, order: Order, volts: Volts | None
) -> tuple[Variant, dict[str, Verdict]]:
    """The best fit, and the verdict of each."""
    parts = [variants.get(name) for name in variants.names()]
    by_limits: dict[str, Report] = {}
    reports = {}
    for part in parts:
        key = repr(limits_ns(part))
        if key not in by_limits:
            by_limits[key] = replace(check(edges, part, order), frames=[])
        reports[part.name] = by_limits[key]

    def distance(part: Variant) -> tuple[int, bool, int, float]:
        report = reports[part.name]
        verdict = worst([report.verdict, volts.verdict(part) if volts else "pass"])
        rank = ("pass", "inconclusive", "fail").index(verdict)
        return rank, len(part.order) != len(order), len(report.violations), -report.margin_ns

    if volts:
        # A few parts take 3.3 V data. As the best fit, one would hide that fault of other strips.
        parts = [part for part in parts if part.supply_v[0] <= 5 and part.vih_v > 3.3]
    return min(parts, key=distance), {name: report.verdict for name, report in reports.items()}


def _set_cut_frames_aside(
    frames: list[Frame], edges: Edges
) -> tuple[list[Frame], dict[str, Frame]]:
    """A frame is cut if it touches an end of the recording and has not the size of a whole one."""
    if not frames:
        return [], {}
    low_from_ns = edges.times_ns[0] if edges.first_level else edges.start_ns
    low_until_ns = edges.times_ns[-1] if edges.last_level else edges.end_ns
    touching = {}
    if frames[0].start_ns - low_from_ns <= LONGEST_LOW_NS:
        touching["start"] = frames[0]
    if low_until_ns - frames[-1].end_ns <= LONGEST_LOW_NS:
        touching["end"] = frames[-1]
    sizes = [frame.bit_count for frame in frames if frame not in touching.values()]
    cut = {}
    for side, frame in touching.items():
        size = frame.bit_count
        odd = size % 24 and size % 32 and size not in sizes
        short = len(sizes) > 1 and size < min(sizes) == max(sizes)
        if odd or short:
            cut[side] = frame
    return [frame for frame in frames if frame not in cut.values()], cut
