"""The frame rate to expect on the board, and what holds it back."""

import contextlib
import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from ..output.text import one_line
from ..wire import Chain
from ..wire.chain import Colors
from .compiler import read_source
from .cpu.meter import Meter
from .leds import Tap
from .platform import Platform

_USUAL_BIT_NS = 1250
_WIRE_MARGIN = 1.15  # Frames that follow this closely are held back by the wire.
_LONGEST_QUOTE = 100


@dataclass
class _Frames:
    """What one pin has carried."""

    first_ns: float
    last_ns: float = 0
    gaps: int = -1
    wire_ns: float = 0
    """The least time that the latest frame needs."""

    @property
    def period_ns(self) -> float:
        return (self.last_ns - self.first_ns) / self.gaps


def _two_figures(rate: float) -> str:
    return f"{round(rate, 1 - math.floor(math.log10(rate))):g}"


class Forecast:
    """Follows the frames of a board whose computing is charged to `meter`."""

    def __init__(self, meter: Meter, platform: Platform) -> None:
        self._profile, self._platform = meter.profile, platform
        self._pins: dict[int, _Frames] = {}

    def attach(self, tap: Tap) -> None:
        part = tap.part
        tap.listeners.append(Chain(None, part.variant, part.order, partial(self._latch, tap)))

    def _latch(self, tap: Tap, time_ns: float, colors: Colors) -> None:
        if len(colors):
            frames = self._pins.setdefault(tap.pin, _Frames(time_ns))
            frames.last_ns, frames.gaps = time_ns, frames.gaps + 1
            frames.wire_ns = 8 * colors.size * _USUAL_BIT_NS + 1000 * tap.part.variant.reset_us
            self._profile.note_frame(round(time_ns))

    def lines(self) -> Iterator[str]:
        """For the summary. There are none until a pin has carried two frames."""
        running = {pin: frames for pin, frames in sorted(self._pins.items()) if frames.gaps}
        rates = defaultdict(list)
        for pin, frames in running.items():
            rates[_two_figures(1e9 / frames.period_ns)].append(str(pin))
        for rate, pins in rates.items():
            unit = "frame" if rate == "1" else "frames"
            yield f"GPIO {', '.join(pins)}: expect about {rate} {unit} a second on the board."
        if running and self._platform.chip != "rp2040":
            megahertz = self._platform.clock_hz / 1e6
            yield f"Computing times for this chip are a guess: an RP2040's, at {megahertz:g} MHz."
        if running and all(it.period_ns > _WIRE_MARGIN * it.wire_ns for it in running.values()):
            yield from self._computing()

    def _computing(self) -> Iterator[str]:
        lines, span_ns = self._profile.lines, self._profile.span_ns
        if 2 * lines.total() <= span_ns or not lines:
            return
        [(line, line_ns)] = lines.most_common(1)
        span_ns = max(span_ns, lines.total())
        yield (
            f"Computing takes {lines.total() / span_ns:.0%} of the time, and line {line.number} of "
            f"{one_line(Path(line.file).name)} alone {line_ns / span_ns:.0%}:"
        )
        with contextlib.suppress(OSError, IndexError):  # It has no file, or that has changed.
            text = read_source(Path(line.file)).split("\n")[line.number - 1]
            yield f"  {one_line(text.strip()[:_LONGEST_QUOTE])}"
        if not line.draws_in_bulk:
            yield (
                "A pattern (sk6812.pattern) or bulk drawing (sk6812.draw) is far quicker than "
                "a loop over pixels."
            )
