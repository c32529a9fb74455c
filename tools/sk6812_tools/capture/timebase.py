"""From a file's own times to nanoseconds, and how finely they were sampled."""

import re
from dataclasses import dataclass

import numpy as np

from ..wire import Edges
from ..wire.edges import Times
from . import limits
from .channels import Track
from .limits import CaptureError
from .volts import Volts

EXACT = float("inf")  # The sample rate of a simulated pin.

_RATE = r"([0-9]{1,13}(?:[.,][0-9]{1,9})?(?:e\+?[0-9]{1,2})?)\s{0,3}([kmg]?)"
_STATED_RATE = re.compile(
    rf"(?:sample[ _]?rate\W{{1,4}}|channels at )(?:(exact)|{_RATE})", re.IGNORECASE
)
_PREFIXES = {"": 1, "k": 1e3, "m": 1e6, "g": 1e9}


@dataclass(frozen=True)
class Capture:
    """One channel of a file. `rate_source` says how its resolution is known.

    `volts` has its levels if an oscilloscope recorded it, and is None otherwise.
    """

    channel: str
    edges: Edges
    rate_source: str
    volts: Volts | None = None


def _to_hz(number: str, prefix: str) -> float | None:
    rate_hz = float(number.replace(",", ".")) * _PREFIXES[prefix.lower()]
    return rate_hz if limits.LEAST_RATE_HZ <= rate_hz <= limits.MOST_RATE_HZ else None


def parse_hz(text: str) -> float | None:
    """Reads "24 MHz", "24M", "24 MS/s" or "24e6"; None if it is no frequency."""
    match = re.fullmatch(_RATE + r"(?:hz|sa?/s|sps)?", text.strip().replace("_", ""), re.IGNORECASE)
    return _to_hz(match[1], match[2]) if match else None


def stated_rate_hz(comment: str) -> float | None:
    """The sample rate that a file's comment gives."""
    match = _STATED_RATE.search(comment)
    if not match:
        return None
    return EXACT if match[1] else _to_hz(match[2], match[3])


def format_hz(rate_hz: float) -> str:
    size, unit = (
        (1e9, "GHz") if rate_hz >= 1e9 else (1e6, "MHz") if rate_hz >= 1e6 else (1e3, "kHz")
    )
    return f"{rate_hz / size:.6g} {unit}"


def _scale(track: Track, span: tuple[float, float], unit_ns: float) -> tuple[Times, float, float]:
    if not max(map(abs, span)) * unit_ns <= limits.MOST_TIME_NS:
        raise CaptureError("its times run past two days; export them relative to the start")
    return np.array(track.times) * unit_ns, span[0] * unit_ns, span[1] * unit_ns


def from_samples(
    track: Track, count: int, stated_hz: float | None, given_hz: float | None, start_ns: float = 0
) -> Capture:
    """For a file that lists every sample, so that the rate is also its clock."""
    rate_hz = stated_hz or given_hz
    if rate_hz is None or rate_hz == EXACT:
        raise CaptureError("it does not state its sample rate; give --sample-rate, such as 24MHz")
    if given_hz and not np.isclose(given_hz, rate_hz):
        raise CaptureError(f"it was sampled at {format_hz(rate_hz)}; leave out --sample-rate")
    step_ns = 1e9 / rate_hz
    first = start_ns / step_ns
    times, start_ns, end_ns = _scale(track, (first, first + count), step_ns)
    edges = Edges(times + start_ns, track.first_level, start_ns, end_ns, step_ns)
    return Capture(track.name, edges, "the file" if stated_hz else "--sample-rate")


def from_changes(
    track: Track,
    span: tuple[float, float],
    unit_ns: float,
    tick_ns: float,
    stated_hz: float | None,
    given_hz: float | None,
) -> Capture:
    """For a file that lists changes at times in `unit_ns`, rounded to `tick_ns`."""
    times, start_ns, end_ns = _scale(track, span, unit_ns)
    rate_hz = given_hz or stated_hz
    source = "--sample-rate" if given_hz else "the file" if stated_hz else "the edges' spacing"
    if rate_hz == EXACT and tick_ns <= 1:
        edges = Edges(times, track.first_level, start_ns, end_ns, rounding_ns=tick_ns)
        return Capture(track.name, edges, source)
    step_ns = max(1e9 / rate_hz, tick_ns) if rate_hz else _common_step_ns(times)
    # Undoing the rounding gives every export of one recording the same widths.
    rounding_ns = max(tick_ns, 1)
    if step_ns >= 4 * rounding_ns and _on_grid(times, step_ns, rounding_ns):
        times = times[0] + ((times - times[0]) / step_ns).round() * step_ns
    return Capture(track.name, Edges(times, track.first_level, start_ns, end_ns, step_ns), source)


def _on_grid(times: Times, step_ns: float, tick_ns: float) -> bool:
    steps = (times - times[0]) / step_ns
    return bool(np.abs(steps - steps.round()).max() * step_ns < 0.99 * tick_ns)


def _common_step_ns(times: Times) -> float:
    """The greatest common divisor of the intervals, seen through any rounding of the times."""
    intervals_ps = (np.diff(times) * 1000).round().astype(np.int64)
    divisor_ns = max(int(np.gcd.reduce(intervals_ps)), 1) / 1000
    # At 24 MHz a sample is 41.67 ns. Rounded to whole ns, the times would claim 1 ns.
    for step_ns in 1000 / np.arange(1, 501):
        if step_ns < 8 * divisor_ns or times.size < 32:
            break
        if _on_grid(times[:64], step_ns, divisor_ns) and _on_grid(times, step_ns, divisor_ns):
            return float(step_ns)
    return divisor_ns
