"""What the checker found."""

from dataclasses import dataclass, field
from math import inf
from typing import Literal

from sk6812.variants import Variant

from .frames import LONGEST_LOW_NS, Frame
from .orders import Order

Verdict = Literal["pass", "fail", "inconclusive"]
# Of the commands that end in a verdict. 2 is for bad input.
EXIT_CODES: dict[Verdict, int] = {"pass": 0, "fail": 1, "inconclusive": 3}

BIT_PULSES = ("T0H", "T0L", "T1H", "T1L")


def worst(verdicts: list[Verdict]) -> Verdict:
    """A fail outweighs a doubt. With no verdict at all, nothing is proved."""
    return min(verdicts, key=("fail", "inconclusive", "pass").index, default="inconclusive")


def limits_ns(variant: Variant) -> dict[str, tuple[float, float]]:
    """The least and most of everything that is judged, by name."""
    return {
        "T0H": variant.t0h_ns,
        "T0L": variant.t0l_ns,
        "T1H": variant.t1h_ns,
        "T1L": variant.t1l_ns,
        "period": variant.period_ns,
        "reset": (variant.reset_us * 1000, inf),
    }


def format_count(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def format_ns(time_ns: float) -> str:
    """A time in the unit that suits it."""
    for unit, size, least in (("s", 1e9, 1e9), ("ms", 1e6, 1e6), ("µs", 1e3, 1e4)):
        if abs(time_ns) >= least:
            return f"{time_ns / size:.3f}".rstrip("0").rstrip(".") + f" {unit}"
    return f"{time_ns:.1f}".removesuffix(".0") + " ns"


def format_limits(limits: tuple[float, float]) -> str:
    """A window as a datasheet would give it."""
    least, most = limits
    if most == inf:
        return f"over {format_ns(least)}"
    if most >= 2 * LONGEST_LOW_NS:
        return f"{format_ns(least)} or more"
    return f"{least:g}–{most:g} ns"


@dataclass(frozen=True)
class Pulse:
    """The measured range of one kind of pulse, beside its limits."""

    limits_ns: tuple[float, float]
    count: int
    least_ns: float
    most_ns: float
    mean_ns: float

    @property
    def margin_ns(self) -> float:
        """The least distance from a limit; negative outside."""
        return min(self.least_ns - self.limits_ns[0], self.limits_ns[1] - self.most_ns)


@dataclass(frozen=True)
class Violation:
    """All faults of one kind: how many, where the first was, and the worst width.

    `kind` is "T0H", "T0L", "T1H", "T1L", "period" or "reset" with " too short" or " too long";
    "stall", a pause inside a frame; or "partial byte", a reset inside a byte. `frame` and `pixel`
    count from 0.
    """

    kind: str
    count: int
    first_ns: float
    frame: int
    pixel: int
    worst_ns: float
    limit_ns: float

    def __str__(self) -> str:
        times = "once" if self.count == 1 else f"{self.count:,} times, first"
        return (
            f"{self.kind}: {format_ns(self.worst_ns)} against {format_ns(self.limit_ns)}, "
            f"{times} at {format_ns(self.first_ns)} (frame {self.frame}, pixel {self.pixel})"
        )


@dataclass(frozen=True, repr=False)
class Report:
    """A signal, judged against one variant.

    `pulses` maps "T0H", "T0L", "T1H", "T1L", "period" and "reset" to their ranges, and lacks
    those that never occurred. `violations` are certain; `doubts` are within one sample of a
    limit. `ragged_frames` counts frames that end inside a pixel, which breaks no limit. A
    `Checker` keeps no frames, so only `check` fills `frames`.
    """

    variant: Variant
    order: Order
    resolution_ns: float
    pulses: dict[str, Pulse]
    violations: list[Violation]
    doubts: list[Violation]
    frame_count: int
    ragged_frames: int
    frames: list[Frame] = field(default_factory=list)

    @property
    def verdict(self) -> Verdict:
        """A line without pulses proves nothing, and is inconclusive."""
        if self.violations:
            return "fail"
        return "inconclusive" if self.doubts or not self.frame_count else "pass"

    @property
    def margin_ns(self) -> float:
        """The least distance of T0H, T0L, T1H or T1L from a limit; NaN without pulses."""
        margins = [self.pulses[name].margin_ns for name in BIT_PULSES if name in self.pulses]
        return min(margins, default=float("nan"))

    def __repr__(self) -> str:
        found = f"margin {self.margin_ns:.0f} ns" if self.frame_count else "no pulses"
        faults = "".join(f"; {fault}" for fault in self.violations or self.doubts)
        return f"<Report {self.verdict} for {self.variant.name}: {found}{faults}>"
