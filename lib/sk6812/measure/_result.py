"""Private. What `measure` returns, and how it prints."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..variants import Variant

NAMES = "T0H", "T0L", "T1H", "T1L", "period", "reset"
_ROW = "%-6s%12s%12s%12s  %s"


def format_ns(time_ns: float) -> str:
    return "%.0f ns" % time_ns if time_ns < 100_000 else "%.1f us" % (time_ns / 1000)


class Pulse:
    """All pulses of one kind, beside the variant's `limits_ns`, which are `(least, most)`.

    `count` is how many there were, and `least_ns`, `mean_ns` and `most_ns` how long. `margin_ns`
    is their least distance from the limits, and negative outside. With `capped`, the longest
    outlasted the counter, and `most_ns` is only a lower bound.
    """

    def __init__(
        self,
        limits_ns: "tuple[float, float]",
        count: int,
        least_ns: float,
        mean_ns: float,
        most_ns: float,
        capped: bool,
    ) -> None:
        self.limits_ns, self.count, self.capped = limits_ns, count, capped
        self.least_ns, self.mean_ns, self.most_ns = least_ns, mean_ns, most_ns
        self.margin_ns = min(least_ns - limits_ns[0], limits_ns[1] - most_ns)

    def __repr__(self) -> str:
        least, most = format_ns(self.least_ns), format_ns(self.most_ns)
        return f"<Pulse {least} to {most}, {self.count} times>"


class Measurement:
    """What `measure` saw on a pin, judged by `variant`. Print it for a table.

    - `pulses`: a `Pulse` for each of "T0H", "T0L", "T1H", "T1L", "period" and "reset" seen.
    - `t0h_ns`, `t0l_ns`, `t1h_ns`, `t1l_ns`, `period_ns`: as in `strip.timing`, but means.
      `reset_us` is the shortest pause between two frames. Each is None if it was not seen.
    - `margin_ns`, `legal`: how the worst pulse stands against the limits, taken as it was read.
    - `resolution_ns`: each length is known to this much, which is two cycles of `clock_hz`.
    - `violations`, `doubts`: a line of text for each fault, and for each length that is too near
      a limit to tell. It is a doubt too if only zeros came, as from a dark strip, or only ones.
    - `frames`: the bytes of each frame. `bit_count` is the number of bits in all of them, and
      `truncated` says whether that reached `max_bits`.
    - `stuck`: "low" if no pulse came, "high" if the pin stayed high, else None. It is the pin's
      own level, so with `invert` the two swap. `shorted` says whether the pad was seen to differ
      from what the chip drove.
    - `divider`, `cycles`: zeros, as a pin does not show how its pulses were made.

    A low of over 20 us ends a frame, and is judged as a reset. One frame alone shows no reset, and
    its verdict is on the pulses. The counters stop at 16.4 us high and 16.8 ms low, at 125 MHz, and
    a longer pulse prints with a `+`. Sampling ends once the pin has been quiet for the variant's
    reset and 1 to 2 ms more.

    | the chip drives | the pad reads | `stuck` | `shorted` | cause |
    | --- | --- | --- | --- | --- |
    | high | low | "low" | true | A short to ground |
    | low | high | "high" | true | A short to a supply |
    | low | low | "low" | false | A short to ground, or `send` sent nothing |
    | high | high | "high" | false | The program leaves the pin high. |
    | nothing | either | either | false | The wrong pin, or a driver that has let go of it |

    A short to ground shows only while the chip drives high, so proving it takes a frame that is
    still going out when `send` returns. A `Strip` of 100 pixels on PIO leaves time for that.
    """

    divider = 0
    cycles = (0, 0, 0)

    def __init__(
        self,
        variant: "Variant",
        clock_hz: int,
        resolution_ns: float,
        pulses: "dict[str, Pulse]",
        frames: "list[bytes]",
    ) -> None:
        self.variant, self.clock_hz, self.resolution_ns = variant, clock_hz, resolution_ns
        self.pulses, self.frames = pulses, frames
        found = [pulses.get(name) for name in NAMES[:4]]
        means = [pulse.mean_ns if pulse else None for pulse in found]
        self.t0h_ns, self.t0l_ns, self.t1h_ns, self.t1l_ns = means
        periods = [high + low for high, low in (means[:2], means[2:]) if high and low]
        self.period_ns = max(periods) if periods else None
        self.reset_us = pulses["reset"].least_ns / 1000 if "reset" in pulses else None
        self.margin_ns = min(pulse.margin_ns for pulse in found if pulse) if pulses else None
        self.bit_count = sum(pulse.count for pulse in found[0::2] if pulse)
        self.legal, self.truncated, self.shorted = True, False, False
        self.stuck: "str | None" = None
        self.violations: "list[str]" = []
        self.doubts: "list[str]" = []

    @property
    def verdict(self) -> str:
        """With violations "fail", else with doubts "inconclusive", else "pass"."""
        return "fail" if self.violations else "inconclusive" if self.doubts else "pass"

    def __repr__(self) -> str:
        found = "no pulses" if self.margin_ns is None else "margin %.0f ns" % self.margin_ns
        reasons = "".join("; " + reason for reason in self.violations or self.doubts)
        return f"<Measurement {self.verdict} for {self.variant.name}: {found}{reasons}>"

    def __str__(self) -> str:
        frames = "1 frame" if len(self.frames) == 1 else f"{len(self.frames)} frames"
        seen = f"{self.bit_count} bits in {frames}, read to {format_ns(self.resolution_ns)}"
        lines = [f"{self.verdict} for {self.variant.name}: " + seen]
        if self.pulses:
            lines.append(_ROW % ("", "least", "mean", "most", "limits"))
            lines += [self._row(name) for name in NAMES]
        if self.truncated:
            lines.append("max_bits was reached: any later bits were not seen")
        return "\n".join(lines + self.violations + self.doubts)

    def _row(self, name: str) -> str:
        pulse = self.pulses.get(name)
        if not pulse:
            return "%-6s%12s" % (name, "not seen")
        least, most = pulse.limits_ns
        limits = "over " + format_ns(least) if name == "reset" else "%d to %d ns" % (least, most)
        longest = format_ns(pulse.most_ns) + "+" * pulse.capped
        return _ROW % (name, format_ns(pulse.least_ns), format_ns(pulse.mean_ns), longest, limits)
