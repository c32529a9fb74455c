"""A plot of a capture's pulses against their limits."""

from pathlib import Path

import numpy as np

from ..wire import Report
from ..wire.figures import INSIDE, NEAR, OUTSIDE, WINDOW, new_figure, save_figure
from ..wire.report import BIT_PULSES, format_limits, limits_ns

_MOST_BARS = 300


def plot_histogram(report: Report, path: Path) -> None:
    """One panel for each of T0H, T0L, T1H and T1L. Widths off the scale gather at its end."""
    figure = new_figure(9, 7)
    widths = _widths(report)
    limits = limits_ns(report.variant)
    usual = [np.median(found) for found in widths.values() if found.size]
    right_ns = max(1400, 1.4 * min(max(usual, default=0), 20_000))
    sample_ns = report.resolution_ns
    bar_ns = max(sample_ns, right_ns / _MOST_BARS)
    panels = figure.subplots(len(BIT_PULSES), sharex=True)
    for axes, name in zip(panels, BIT_PULSES, strict=True):
        least, most = limits[name]
        axes.axvspan(least, most, color=WINDOW, label="datasheet window")
        slack_ns = 0.05 if sample_ns else 1.0
        margins = np.minimum(widths[name] - least, most - widths[name]) + slack_ns
        steps = (np.minimum(widths[name], right_ns) / bar_ns).round()
        for chosen, color, label in (
            (margins >= sample_ns, INSIDE, "inside"),
            ((margins < sample_ns) & (margins >= -sample_ns), NEAR, "within a sample of a limit"),
            (margins < -sample_ns, OUTSIDE, "outside"),
        ):
            places, counts = np.unique(steps[chosen], return_counts=True)
            # The bar of no height keeps this color in the legend.
            axes.bar(
                [0, *places * bar_ns], [0, *counts], min(0.8 * bar_ns, 40), color=color, label=label
            )
        axes.set_ylim(0.5, 3 * max(widths[name].size, 1))
        axes.set_yscale("log")
        axes.set_xlim(0, right_ns + min(bar_ns, 40))
        axes.set_ylabel("pulses")
        axes.set_title(f"{name}: {format_limits(limits[name])}", loc="left", fontsize=10)
    panels[-1].set_xlabel("width, ns")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    known = f"widths known to {sample_ns:.3g} ns" if sample_ns else "exact widths"
    figure.suptitle(f"Variant {report.variant.name}: {report.verdict} ({known})", parse_math=False)
    save_figure(figure, path)


def _widths(report: Report) -> dict[str, np.ndarray]:
    frames = report.frames
    highs = np.concatenate([[], *(frame.highs for frame in frames)])
    lows = np.concatenate([[], *(frame.lows for frame in frames)])
    ones = np.concatenate([[], *(frame.bits for frame in frames)]) > 0
    after_ones = np.concatenate([[], *(frame.bits[:-1] for frame in frames)]) > 0
    return {
        "T0H": highs[~ones],
        "T0L": lows[~after_ones],
        "T1H": highs[ones],
        "T1L": lows[after_ones],
    }
