"""Guesses at why a signal is wrong, and what to do about it."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from sk6812 import variants

from ..wire import Edges, Frame, Report, Violation
from ..wire.frames import LONGEST_LOW_NS
from ..wire.orders import Framing
from ..wire.report import format_ns

_GLITCH_NS = 100
_STALL_REMEDY = (
    "An interrupt, a garbage collection or an empty FIFO held up the sender; send by DMA."
)


def likely_causes(edges: Edges, report: Report, whole_frames: list[Frame]) -> list[str]:
    """Each cause starts with its name and a colon."""
    if _is_inverted(edges):
        # Every other finding then follows from this one.
        return [
            "Inverted line: it rests high between frames. Behind a level shifter that inverts, "
            "give the strip invert=True. If this was recorded before one, add --invert."
        ]
    faults = {fault.kind: fault for fault in report.violations}
    return [
        *_blurred_bits(report, whole_frames),
        *_pauses(faults, report, whole_frames),
        *_widths(faults, report),
        *_pixel_size(report, whole_frames),
    ]


def _is_inverted(edges: Edges) -> bool:
    if len(edges) < 16:
        return False
    rests = np.diff(np.concatenate(([edges.start_ns], edges.times_ns, [edges.end_ns])))
    rests_high = rests[1 - edges.first_level :: 2] > LONGEST_LOW_NS
    rests_low = rests[edges.first_level :: 2] > LONGEST_LOW_NS
    # A pin may sit low until its program starts, inverted or not.
    return bool(rests_high.any() and not rests_low[1 - edges.first_level :].any())


def _blurred_bits(report: Report, frames: list[Frame]) -> Iterator[str]:
    """A width gives two readings at most. Of three in a row, the middle one may be either bit."""
    step_ns = report.resolution_ns
    if step_ns <= _GLITCH_NS or not frames:
        return
    highs = np.concatenate([frame.highs for frame in frames])
    readings = np.unique((highs / step_ns).round())
    if len(readings) == 3 and readings[2] - readings[0] == 2:
        yield (
            f"Too few samples: a high of {format_ns(readings[1] * step_ns)} may be a zero or a "
            "one, so the colors may be wrong. Record at 12 MHz or more."
        )


def _split_frames(report: Report, frames: list[Frame]) -> list[tuple[Frame, Frame]]:
    """Neighbors that add up to a frame of the usual size, or that share a pixel."""
    sizes = Counter(frame.bit_count for frame in frames)
    is_whole = Framing(report.order).is_whole

    def belong_together(first: int, second: int) -> bool:
        share_pixel = first != second and not is_whole(first) and is_whole(first + second)
        return share_pixel or sizes[first + second] >= max(sizes[first], 2)

    return [
        (first, second)
        for first, second in pairwise(frames)
        if belong_together(first.bit_count, second.bit_count)
    ]


def _pauses(faults: dict[str, Violation], report: Report, frames: list[Frame]) -> Iterator[str]:
    reset_ns = report.variant.reset_us * 1000
    splits = _split_frames(report, frames)
    stall = faults.get("stall") or faults.get("partial byte")
    if stall:
        yield (
            f"Stall inside a frame: the line paused for up to {format_ns(stall.worst_ns)}, first "
            f"at pixel {stall.pixel} of frame {stall.frame}. {_STALL_REMEDY}"
        )
    elif splits:
        first, second = splits[0]
        yield (
            f"Stall inside a frame: a pause of {format_ns(second.start_ns - first.end_ns)} at "
            f"{format_ns(first.end_ns)} seems to split one frame in two. {_STALL_REMEDY}"
        )
    short_splits = sum(second.start_ns - first.end_ns <= reset_ns for first, second in splits)
    reset = faults.get("reset too short")
    remedy = (
        f"Keep the line low for over {format_ns(reset_ns)} after the last bit has left the pin."
    )
    if reset and reset.count > short_splits:
        yield (
            f"Short reset: frames are as little as {format_ns(reset.worst_ns)} apart, so the next "
            f"one can run on down the strip. {remedy}"
        )
    elif "stall" in faults and _pauses_are_regular(report):
        yield f"Short reset: the pauses fall between equal runs of whole pixels. {remedy}"


def _pauses_are_regular(report: Report) -> bool:
    """Whether the stalls may be the ends of frames, with a reset far too short."""
    longest_ns = 2 * max(report.variant.t0l_ns[1], report.variant.t1l_ns[1])
    runs: set[int] = set()
    for frame in report.frames:
        pauses = np.flatnonzero(frame.lows > longest_ns) + 1
        if pauses.size:
            runs.update(np.diff([0, *pauses, frame.bit_count]).tolist())
    return len(runs) == 1 and Framing(report.order).is_whole(runs.pop())


def _widths(faults: dict[str, Violation], report: Report) -> Iterator[str]:
    variant = report.variant
    kinds = [kind for kind in faults if kind[0] == "T" or kind.startswith("period")]
    glitches = [kind for kind in kinds if faults[kind].worst_ns < _GLITCH_NS]
    period = report.pulses.get("period")
    remedy = f"Send with Strip(..., variant={variant.name!r}), or see `sk6812 timing`."
    if variant.name not in variants.names():
        remedy = "Give the driver the same variant."
    if glitches:
        yield (
            f"Glitches: some pulses last under {_GLITCH_NS} ns. Suspect ringing on a long wire, or "
            "a poor ground at the strip or the probe."
        )
    elif "T1H too long" in faults and faults["T1H too long"].worst_ns > 4 * variant.t1h_ns[1]:
        yield (
            f"Line held high: for up to {format_ns(faults['T1H too long'].worst_ns)}. The sender "
            "stopped in the middle of a bit, or let go of the pin."
        )
    elif kinds and period and not 1000 <= period.mean_ns <= 1600:
        yield (
            f"Wrong bit rate: {1e6 / period.mean_ns:.0f} kbit/s, where 800 is usual. The driver is "
            "set for another part, or the clock changed after it started."
        )
    elif "T1H too long" in faults:
        yield f"WS2812 timing: its ones, of about 800 ns, are too long for this part. {remedy}"
    elif "T1H too short" in faults:
        yield f"Short ones: newer parts need over 620 ns, where older ones took 600. {remedy}"
    elif kinds:
        yield f"Timing for another part: the widths do not fit {variant.name!r}. {remedy}"


def _pixel_size(report: Report, frames: list[Frame]) -> Iterator[str]:
    sizes = np.array([frame.bit_count for frame in frames])
    framing = Framing(report.order)
    other = {"RGB": 32, "RGBW": 24}.get(framing.plain_kind)
    misfits = np.array([size for size in sizes.tolist() if not framing.is_whole(size)])
    if misfits.size and other and not (sizes % other).any():
        data, part, order = ("RGBW", "RGB", "GRBW") if other == 32 else ("RGB", "RGBW", "GRB")
        yield (
            f"{data} data on an {part} part: a frame of {misfits[0]} bits is {misfits[0] // other} "
            f"{data} pixels, but no whole number of {part} ones, so colors shift along the strip. "
            f"If the part is {data}, give --order {order}; if not, set the driver's order."
        )
    elif misfits.size and not report.violations and not _split_frames(report, frames):
        yield (
            f"Ragged frames: {misfits.size:,} end inside a pixel, first after {misfits[0]} bits. "
            "The sender pads or breaks off its frames, or the analyzer missed pulses."
        )
