"""Private. From the sampler's words to pulses, bytes and a verdict."""

from .._platform import const
from ._program import CYCLES_PER_SAMPLE, LONGEST_HIGH, LONGEST_LOW, high_samples, low_samples
from ._result import NAMES, Measurement, Pulse, format_ns

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ..variants import Variant
    from ._sampler import Levels

_LONGEST_LOW_NS = const(20_000)  # No datasheet allows a longer one inside a frame.
_SLACK_NS = 0.05  # A board's floats can put a pulse that sits on a limit just past it.

_LEVELS, _RAILS = ("low", "high"), ("ground", "a supply")
# Why a pin is stuck, by what the chip drives and what the pad reads. Here 0 is the idle level.
_SHORTED = "the pin is shorted to {rail}: it read {level} while the chip drove it {other}"
_UNDRIVEN = "the pin stayed {level}, and the chip does not drive it: check its number"
_STUCK = {
    (0, 0): "the pin stayed {level}: it is shorted to {rail}, or no frame was sent on it",
    (1, 1): "the pin stayed {level}: the chip drives it so, and the LEDs get no reset",
    (1, 0): _SHORTED,
    (0, 1): _SHORTED,
    (None, 0): _UNDRIVEN,
    (None, 1): _UNDRIVEN,
}


def analyze(
    variant: "Variant",
    clock_hz: int,
    words: "Sequence[int]",
    idle: "Levels",
    starts_late: bool,
    truncated: bool,
    invert: bool,
) -> Measurement:
    """`idle` is the line without pulses. Two flags say that the first or last frame may be cut.

    `words` and `idle` are as the LEDs see them. `invert` says that the pin is their opposite.
    """
    reader = _Reader(variant, CYCLES_PER_SAMPLE * 1e9 / clock_hz)
    reader.read(words)
    result = Measurement(variant, clock_hz, reader.sample_ns, reader.pulses(), reader.frames)
    result.truncated = truncated
    driven, read = idle
    if not words or (read and not truncated):
        at = 1 - read if invert else read
        result.stuck, result.shorted = _LEVELS[at], driven == 1 - read
        result.violations.append(
            _STUCK[idle].format(level=_LEVELS[at], other=_LEVELS[1 - at], rail=_RAILS[at])
        )
    for size in reader.sizes[int(starts_late) : len(reader.sizes) - int(truncated)]:
        if size % 8:
            result.violations.append(f"partial byte: a frame ended after bit {size}")
            break
    result.legal = not result.violations
    for name in NAMES:
        if name in result.pulses:
            _judge(result, name, "short")
            _judge(result, name, "long")
    for name, bits in ("T0H", "zeros"), ("T1H", "ones"):
        # Most drivers that break a limit do so with their ones, which a dark strip never sends.
        if name not in result.pulses and not result.violations:
            result.doubts.append(f"no {bits} were seen: send a color with zeros and ones")
    return result


class _Tally:
    """Lengths in whole samples, as a board allocates for each float."""

    def __init__(self) -> None:
        self.count = self.total = self.most = 0
        self.least = LONGEST_LOW

    def add(self, samples: int) -> None:
        self.count += 1
        self.total += samples
        if samples < self.least:
            self.least = samples
        if samples > self.most:
            self.most = samples


class _Reader:
    """Reads bits and frames as `variant` would. `sizes` has the number of bits in each frame."""

    def __init__(self, variant: "Variant", sample_ns: float) -> None:
        self.sample_ns = sample_ns
        self.frames: "list[bytes]" = []
        self.sizes: "list[int]" = []
        self._variant = variant
        self._tallies = [_Tally() for _ in NAMES]

    def _samples(self, time_ns: float) -> int:
        return int((time_ns + _SLACK_NS) / self.sample_ns)

    def read(self, words: "Sequence[int]") -> None:
        variant = self._variant
        longest_low_ns = max(_LONGEST_LOW_NS, variant.t0l_ns[1], variant.t1l_ns[1])
        longest_low = self._samples(min(longest_low_ns, 1000 * variant.reset_us))
        threshold = self._samples((variant.t0h_ns[1] + variant.t1h_ns[0]) / 2)
        # Where the limits touch, a high may be of either bit. Its low is then held to neither's.
        surely_zero = min(threshold, self._samples(variant.t1h_ns[0]) - 1)
        surely_one = max(threshold, self._samples(variant.t0h_ns[1]) + 1)
        t0h, t0l, t1h, t1l, period, reset = self._tallies
        data, size, high = bytearray(), 0, 0
        for word in words:
            low = low_samples(word)
            if not high:
                pass  # The first word's low came before the measurement.
            elif low > longest_low:
                reset.add(low)
                self._end_frame(data, size)
                data, size = bytearray(), 0
            else:
                period.add(high + low)
                if high > surely_one:
                    t1l.add(low)
                elif high <= surely_zero:
                    t0l.add(low)
            if not size & 7:
                data.append(0)
            high = high_samples(word)
            if high > threshold:
                t1h.add(high)
                data[-1] |= 0x80 >> (size & 7)
            else:
                t0h.add(high)
            size += 1
        if size:
            self._end_frame(data, size)

    def _end_frame(self, data: bytearray, size: int) -> None:
        self.frames.append(bytes(data))
        self.sizes.append(size)

    def pulses(self) -> "dict[str, Pulse]":
        variant, sample_ns = self._variant, self.sample_ns
        bit_limits = variant.t0h_ns, variant.t0l_ns, variant.t1h_ns, variant.t1l_ns
        limits = bit_limits + (variant.period_ns, (1000 * variant.reset_us, float("inf")))
        return {
            name: Pulse(
                limits_ns,
                tally.count,
                tally.least * sample_ns,
                tally.total / tally.count * sample_ns,
                tally.most * sample_ns,
                tally.most == (LONGEST_HIGH if name[-1] == "H" else LONGEST_LOW),
            )
            for name, tally, limits_ns in zip(NAMES, self._tallies, limits)
            if tally.count
        }


def _judge(result: Measurement, name: str, side: str) -> None:
    """A length is known to one sample. Further outside is a violation, and nearer a doubt."""
    pulse, sample_ns = result.pulses[name], result.resolution_ns
    if side == "short":
        sign, worst_ns, limit_ns = -1, pulse.least_ns, pulse.limits_ns[0]
    else:
        sign, worst_ns, limit_ns = 1, pulse.most_ns, pulse.limits_ns[1]
    is_bound = pulse.capped and worst_ns == pulse.most_ns
    excess_ns = sign * (worst_ns - limit_ns) - _SLACK_NS
    is_certain = excess_ns > sample_ns and not (is_bound and side == "short")
    is_near = excess_ns > -sample_ns
    if name == "period" and not is_certain:
        # Periods abut, so their errors cancel: the mean is known to a sample for each frame.
        worst_ns, error_ns = pulse.mean_ns, sample_ns * len(result.frames) / pulse.count
        excess_ns = sign * (worst_ns - limit_ns) - _SLACK_NS - error_ns
        is_near = excess_ns > 0
    if not is_near:
        return
    if excess_ns > 0:
        result.legal = False
    found = (
        format_ns(worst_ns) + (" or more" if is_bound else "") + " against " + format_ns(limit_ns)
    )
    if is_certain:
        result.violations.append(f"{name} too {side}: {found}")
    else:
        result.doubts.append(f"{name} may be too {side}: {found}")
