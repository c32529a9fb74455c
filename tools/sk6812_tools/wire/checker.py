"""Judges a signal against a variant's limits, in one go or as it streams by."""

from copy import deepcopy
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sk6812 import variants
from sk6812.variants import Variant

from .edges import Edges, Pairing, Times
from .frames import LONGEST_LOW_NS, cut_frames, find_threshold_ns, variant_threshold_ns
from .orders import Framing, GivenOrder
from .report import Pulse, Report, Violation, limits_ns

Mask = NDArray[np.bool_]

# Times are sums of floats, so a pulse that sits on a limit can come out a hair past it.
_FLOAT_SLACK_NS = 0.05
# Bits judged at once. Small batches wait until they are worth the fixed cost of a pass.
_BATCH_BITS = 1 << 15


@dataclass
class _Bits:
    """A batch of bits, and where each of its frames starts; the first may start before it."""

    rises: Times
    starts: list[int]
    first_frame: int

    def locate(self, index: int, framing: Framing) -> tuple[float, int, int]:
        """The time, frame and pixel of a bit."""
        frame = int(np.searchsorted(self.starts, index, "right")) - 1
        pixel = framing.pixels(index - self.starts[frame])
        return float(self.rises[index]), self.first_frame + frame, pixel


class Checker:
    """A listener that judges a pin in flat memory. `report()` gives the verdict so far.

    `variant` and `order` are as for `check`.
    """

    def __init__(self, variant: str | Variant = "any", order: GivenOrder | None = None) -> None:
        self.variant = variants.get(variant)
        self._framing = Framing(order or self.variant.order)
        self.order = self._framing.order
        self._limits = limits_ns(self.variant)
        self._reset_ns = self._limits["reset"][0]
        self._longest_low_ns = max(self.variant.t0l_ns[1], self.variant.t1l_ns[1])
        self._gap_ns = min(max(LONGEST_LOW_NS, self._longest_low_ns), self._reset_ns)
        self._threshold_ns = variant_threshold_ns(self.variant)
        self._resolution_ns = 0.0
        self._slack_ns = _FLOAT_SLACK_NS
        self._pairing = Pairing()
        self._now_ns = -np.inf
        self._first_ns = 0.0
        self._waiting: list[tuple[Times, Times]] = []
        self._waiting_bits = 0
        self._judged_bits = 0
        self._frame = 0
        self._frame_bits = 0
        self._start_is_cut = False
        self._frame_starts: list[int] | None = None
        self._ragged_frames = 0
        self._pulses: dict[str, Pulse] = {}
        self._violations: dict[str, Violation] = {}
        self._doubts: dict[str, Violation] = {}

    def feed(self, times_ns: ArrayLike) -> None:
        """Takes the `times_ns` of the next flips of the line, which starts low."""
        rises, falls = self._pairing.feed(times_ns)
        for first in range(0, rises.size, _BATCH_BITS):
            batch = slice(first, first + _BATCH_BITS)
            self._waiting.append((rises[batch], falls[batch]))
            self._waiting_bits += rises[batch].size
            if self._waiting_bits >= _BATCH_BITS:
                self._judge_waiting()

    def advance(self, now_ns: float) -> None:
        """Learns that there was no further flip before `now_ns`."""
        self._now_ns = max(self._now_ns, now_ns)

    def report(self) -> Report:
        """The findings up to now. Feeding may go on afterward."""
        return deepcopy(self)._finish()

    def _judge_waiting(self) -> None:
        """Judges every bit but the newest, whose low has yet to end."""
        rises, falls = (np.concatenate(column) for column in zip(*self._waiting, strict=True))
        self._waiting, self._waiting_bits = [(rises[-1:].copy(), falls[-1:].copy())], 1
        self._judge(rises[:-1], (falls - rises)[:-1], rises[1:] - falls[:-1])

    def _finish(self) -> Report:
        open_rise_ns = self._pairing.open_rise_ns
        frame_count = 0
        if self._waiting:
            self._judge_waiting()
            rise, fall = self._waiting[0]
            frame_count = self._frame + 1
            # The end of a recording cuts the last low short, so that one is never judged.
            low = np.array([np.nan]) if open_rise_ns is None else open_rise_ns - fall
            self._judge(rise, fall - rise, low)
            if open_rise_ns is None and self._now_ns - fall[0] > self._reset_ns:
                self._count_ragged(self._frame_bits)
        if open_rise_ns is not None:
            high_ns = self._now_ns - open_rise_ns
            if high_ns > self.variant.t1h_ns[1] + self._resolution_ns + self._slack_ns:
                self._judge(np.array([open_rise_ns]), np.array([high_ns]), np.array([np.nan]))
        self._doubt_mean_period(frame_count)
        return Report(
            self.variant,
            self.order,
            self._resolution_ns,
            {name: self._pulses[name] for name in self._limits if name in self._pulses},
            _in_order(self._violations),
            _in_order(self._doubts),
            frame_count,
            self._ragged_frames,
        )

    def _count_ragged(self, bit_count: int) -> None:
        if not self._start_is_cut and not self._framing.is_whole(bit_count):
            self._ragged_frames += 1

    def _find_frames(self, rises: Times, lows: Times) -> tuple[_Bits, Mask, Mask]:
        """Returns the frames, the bits that end one, and those among them inside a byte."""
        bits = _Bits(rises, [-self._frame_bits], self._frame)
        ends, partial = np.zeros((2, lows.size), bool)
        for index in np.flatnonzero(lows > self._gap_ns).tolist():
            bit_count = index + 1 - bits.starts[-1]
            # A pause too short to latch was meant as a reset only if it follows a whole pixel.
            whole = self._start_is_cut or self._framing.is_whole(bit_count)
            if whole or lows[index] > self._reset_ns - self._resolution_ns:
                ends[index] = True
                partial[index] = not whole and bit_count % 8
                self._count_ragged(bit_count)
                self._start_is_cut = False
                bits.starts.append(index + 1)
        if self._frame_starts is not None:
            self._frame_starts += [self._judged_bits + start for start in bits.starts[1:]]
        self._judged_bits += lows.size
        self._frame += len(bits.starts) - 1
        self._frame_bits = lows.size - bits.starts[-1]
        return bits, ends, partial

    def _judge(self, rises: Times, highs: Times, lows: Times) -> None:
        bits, ends, partial = self._find_frames(rises, lows)
        ones = highs > self._threshold_ns
        inside = ~ends & ~np.isnan(lows)
        stalls = inside & (lows > min(2 * self._longest_low_ns, self._gap_ns) + self._slack_ns)
        steady = inside & ~stalls
        # Samples can blur a zero into a one. A bit that could be the other, and legal, is no proof.
        sure = np.ones(highs.size, bool)
        if self._resolution_ns:
            could_be_zero = self._could_be("T0H", highs) & (~inside | self._could_be("T0L", lows))
            could_be_one = self._could_be("T1H", highs) & (~inside | self._could_be("T1L", lows))
            sure = ~(could_be_zero | could_be_one)
        # Samples further apart than a zero is long miss whole pulses, and so stretch the lows.
        all_seen = np.full(highs.size, self._resolution_ns <= sum(self.variant.t0h_ns) / 2)
        for high, low, chosen in (("T0H", "T0L", ~ones), ("T1H", "T1L", ones)):
            self._measure(bits, high, highs, chosen, chosen, sure)
            self._measure(bits, low, lows, chosen & inside, chosen & steady, sure & all_seen)
        self._measure(bits, "period", highs + lows, steady, steady, all_seen)
        self._measure(bits, "reset", lows, ends, ends, ends)
        for kind, chosen in (("stall", stalls), ("partial byte", partial)):
            beyond = lows > self._longest_low_ns + self._resolution_ns
            certain = chosen & beyond & (all_seen | (stalls & (lows > self._gap_ns)))
            self._note(self._violations, kind, bits, certain, lows, self._longest_low_ns)
            self._note(self._doubts, kind, bits, chosen & ~certain, lows, self._longest_low_ns)

    def _could_be(self, name: str, widths: Times) -> Mask:
        least, most = self._limits[name]
        allowance = self._resolution_ns + self._slack_ns
        return (widths >= least - allowance) & (widths <= most + allowance)

    def _measure(
        self, bits: _Bits, name: str, widths: Times, counted: Mask, judged: Mask, sure: Mask
    ) -> None:
        """Adds the `counted` widths to the range of `name`, and notes faults among the `judged`."""
        values = widths[counted]
        if not values.size:
            return
        least, most = limits = self._limits[name]
        found = Pulse(limits, values.size, *map(float, (values.min(), values.max(), values.mean())))
        self._pulses[name] = _merge(self._pulses.get(name), found)
        # A reset must last longer than its figure; any other width may sit on its limit.
        slack = -_FLOAT_SLACK_NS if name == "reset" else self._slack_ns
        if found.margin_ns >= self._resolution_ns - slack:
            return
        for side, limit, excess in (
            ("short", least, least - widths),
            ("long", most, widths - most),
        ):
            kind = f"{name} too {side}"
            outside = judged & (excess > self._resolution_ns + slack)
            near = outside if name == "period" else judged & (excess > slack - self._resolution_ns)
            self._note(self._violations, kind, bits, outside & sure, widths, limit)
            self._note(self._doubts, kind, bits, near & ~(outside & sure), widths, limit)

    def _doubt_mean_period(self, frame_count: int) -> None:
        """Periods abut, so their errors cancel: the mean is known to a sample for each frame."""
        period = self._pulses.get("period")
        if period is None or not self._resolution_ns:
            return
        allowance = self._resolution_ns * frame_count / period.count + self._slack_ns
        least, most = period.limits_ns
        for kind, limit, excess in (
            ("period too short", least, least - period.mean_ns),
            ("period too long", most, period.mean_ns - most),
        ):
            if excess > allowance and kind not in self._violations:
                doubt = Violation(kind, period.count, self._first_ns, 0, 0, period.mean_ns, limit)
                self._doubts.setdefault(kind, doubt)

    def _note(
        self,
        found: dict[str, Violation],
        kind: str,
        bits: _Bits,
        chosen: Mask,
        widths: Times,
        limit_ns: float,
    ) -> None:
        values = widths[chosen]
        if not values.size:
            return
        place = bits.locate(int(chosen.argmax()), self._framing)
        known = found.get(kind) or Violation(kind, 0, *place, float(values[0]), limit_ns)
        worst = np.min if kind.endswith("short") else np.max
        found[kind] = replace(
            known,
            count=known.count + values.size,
            worst_ns=float(worst(values, initial=known.worst_ns)),
        )


def _merge(known: Pulse | None, found: Pulse) -> Pulse:
    if known is None:
        return found
    count = known.count + found.count
    return Pulse(
        known.limits_ns,
        count,
        min(known.least_ns, found.least_ns),
        max(known.most_ns, found.most_ns),
        (known.mean_ns * known.count + found.mean_ns * found.count) / count,
    )


def _in_order(found: dict[str, Violation]) -> list[Violation]:
    return sorted(found.values(), key=lambda fault: (fault.first_ns, fault.kind))


class _RecordingChecker(Checker):
    """Adds what only a whole recording tells: its resolution, its clusters and its frames."""

    def judge(self, edges: Edges) -> Report:
        rises, falls = edges.pulses()
        starts = self._frame_starts = [0]
        self._resolution_ns = edges.resolution_ns
        self._slack_ns += edges.rounding_ns
        if edges.resolution_ns:
            self._threshold_ns = find_threshold_ns(edges, self._threshold_ns)
        if rises.size:
            self._first_ns = float(rises[0])
            low_since_ns = edges.times_ns[0] if edges.first_level else edges.start_ns
            self._start_is_cut = rises[0] - low_since_ns <= self._gap_ns
        self.feed(edges.times_ns[edges.first_level :])
        self.advance(edges.end_ns)
        report = self._finish()
        return replace(report, frames=cut_frames(rises, falls, starts, self._threshold_ns))


def check(edges: Edges, variant: str | Variant = "any", order: GivenOrder | None = None) -> Report:
    """Judges `edges` against `variant`. `order` gives a pixel's size, if not the variant's.

    A width is known to one sample: "fail" needs a pulse outside its limits even after allowing
    that, and "pass" needs all inside. What the start or the end cuts off is no violation.
    """
    return _RecordingChecker(variant, order).judge(edges)
