"""Data-line signals built from pulse widths, independently of the driver."""

import numpy as np

from sk6812_tools.wire import Edges

# T0H, T0L, T1H and T1L in ns.
INSIDE_ALL = (300, 950, 700, 550)
MICROPYTHON_STOCK = (400, 850, 800, 450)
OLDER_NOMINAL = (300, 900, 600, 600)


def flips(frames, widths=INSIDE_ALL, gap_ns=300_000, start_ns=300_000, pauses=None):
    """`gap_ns` runs from a frame's last fall; `pauses` maps a bit's number to its low."""
    times, now, number = [], start_ns, 0
    for frame in frames:
        for bit in "".join(f"{byte:08b}" for byte in frame):
            high, low = widths[2:] if bit == "1" else widths[:2]
            times += [now, now + high]
            now += high + (pauses or {}).get(number, low)
            number += 1
        now = times[-1] + gap_ns
    return np.array(times, dtype=float)


def signal(frames, *arguments, **options):
    """An exact recording that ends 400 µs after the last frame."""
    times = flips(frames, *arguments, **options)
    return Edges(times, end_ns=times[-1] + 400_000)


def sampled(edges, rate_hz, phase=0.37):
    """What an analyzer records: each flip at the next sample, and none between two samples."""
    step = 1e9 / rate_hz
    samples, counts = np.unique(np.ceil(edges.times_ns / step + phase), return_counts=True)
    end_ns = np.ceil(edges.end_ns / step) * step
    return Edges(samples[counts % 2 == 1] * step, edges.first_level, 0, end_ns, step)
