"""A plot of a zero and a one over the datasheet's windows."""

from pathlib import Path
from typing import Any

from sk6812.timing import Timing

from ..wire.figures import INSIDE, OUTSIDE, WINDOW, new_figure, save_figure
from ..wire.report import limits_ns
from .timing_report import faults, widths_ns


def plot_waveforms(title: str, timings: list[Timing], path: Path) -> None:
    """A row for each distinct timing. Each edge must fall in the band behind it."""
    groups: dict[str, list[Timing]] = {}
    for timing in timings:
        groups.setdefault(repr((widths_ns(timing), limits_ns(timing.variant))), []).append(timing)
    figure = new_figure(10, 1.0 + 1.6 * len(groups))
    panels = figure.subplots(len(groups), 2, sharex=True, squeeze=False)
    right_ns = 1.3 * max(timing.period_ns for timing in timings)
    for (zero, one), group in zip(panels, groups.values(), strict=True):
        _draw_bit(zero, group[0], "T0H", "T0L", right_ns)
        _draw_bit(one, group[0], "T1H", "T1L", right_ns)
        names = ", ".join(timing.variant.name for timing in group)
        zero.set_title(names, loc="left", fontsize=10, fontweight="bold", parse_math=False)
        wrong = ", ".join(f"{name} {fault}" for name, fault in faults(group[0]).items())
        outcome = f"{wrong or 'inside'}; margin {group[0].margin_ns:.0f} ns"
        one.set_title(outcome, loc="right", fontsize=10, color=OUTSIDE if wrong else "black")
    panels[-1][0].set_xlabel("a zero, ns")
    panels[-1][1].set_xlabel("a one, ns")
    legend = "Green: where the datasheet lets each edge fall"
    figure.suptitle(f"{title}\n{legend}", fontsize=11, parse_math=False)
    save_figure(figure, path)


def _draw_bit(axes: Any, timing: Timing, high: str, low: str, right_ns: float) -> None:
    limits, widths, wrong = limits_ns(timing.variant), widths_ns(timing), faults(timing)
    fall_ns, rise_ns = widths[high], widths[high] + widths[low]
    # The next rise ends both the low and the period.
    earliest_ns = max(fall_ns + limits[low][0], limits["period"][0])
    latest_ns = min(fall_ns + limits[low][1], limits["period"][1])
    axes.axvspan(*limits[high], color=WINDOW)
    if earliest_ns <= latest_ns:
        axes.axvspan(earliest_ns, latest_ns, color=WINDOW)
    left_ns = -0.04 * right_ns
    times = [left_ns, 0, fall_ns, rise_ns, right_ns]
    axes.step(times, [0, 1, 0, 1, 1], where="post", color=INSIDE, linewidth=1.8)
    late_or_early = not earliest_ns - 0.01 < rise_ns < latest_ns + 0.01
    for name, start_ns, end_ns, level, outside in (
        (high, 0, fall_ns, 1.08, high in wrong),
        (low, fall_ns, rise_ns, 0.08, late_or_early),
    ):
        color = OUTSIDE if name in wrong else "black"
        label = f"{name} {widths[name]:.0f}"
        axes.text((start_ns + end_ns) / 2, level, label, ha="center", color=color, fontsize=9)
        if outside:
            axes.plot([end_ns, end_ns], [0, 1], color=OUTSIDE, linewidth=3)
    axes.set(xlim=(left_ns, right_ns), ylim=(-0.15, 1.35), yticks=[])
