"""The frame rate to expect on the board, and what holds it back."""

import contextlib
import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ..output.text import one_line
from ..wire import Chain
from ..wire.orders import Colors
from .compiler import read_source
from .cpu.meter import Meter
from .cpu.sampler import Line
from .leds import Tap
from .platform import Platform

_USUAL_BIT_NS = 1250
_WIRE_MARGIN = 1.15  # Frames that follow this closely are held back by the wire.
_FEWEST_FRAMES = 4  # Fewer are no animation.
_FEWEST_PRODUCTS = 8  # In each frame of a script that loops over pixels.
_LONGEST_QUOTE = 100


class _Mark(NamedTuple):
    """The totals when a frame lit up."""

    frames: int
    time_ns: float
    lines: Counter[Line]
    products: int


class _Stretch:
    """The later frames of one pin: at least the last half, and not those of a script's start."""

    def __init__(self, first: _Mark) -> None:
        self.first = self._next_first = self.last = first
        self.wire_ns = 0.0
        """The least time that the latest frame needs."""

    def extend(self, mark: _Mark) -> None:
        self.last = mark
        if mark.frames == 2 * self._next_first.frames:
            self.first, self._next_first = self._next_first, mark

    @property
    def frames(self) -> int:
        return self.last.frames - self.first.frames

    @property
    def period_ns(self) -> float:
        return (self.last.time_ns - self.first.time_ns) / self.frames


def _two_figures(rate: float) -> str:
    return f"{round(rate, 1 - math.floor(math.log10(rate))):g}"


class Forecast:
    """Follows the frames of a board whose computing is charged to `meter`."""

    def __init__(self, meter: Meter, platform: Platform) -> None:
        self._sampler, self._platform = meter.sampler, platform
        self._pins: dict[int, _Stretch] = {}

    def attach(self, tap: Tap) -> None:
        part = tap.part
        tap.listeners.append(Chain(None, part.variant, part.order, partial(self._latch, tap)))

    def _latch(self, tap: Tap, time_ns: float, colors: Colors) -> None:
        if not len(colors):
            return
        stretch = self._pins.get(tap.pin)
        frames = stretch.last.frames + 1 if stretch else 1
        mark = _Mark(frames, time_ns, self._sampler.lines(), self._sampler.products)
        stretch = self._pins.setdefault(tap.pin, _Stretch(mark))
        stretch.extend(mark)
        stretch.wire_ns = 8 * colors.size * _USUAL_BIT_NS + 1000 * tap.part.variant.reset_us

    def lines(self) -> Iterator[str]:
        """For the summary. There are none until a pin has carried a few frames."""
        pins = sorted(self._pins.items())
        running = {pin: each for pin, each in pins if each.last.frames >= _FEWEST_FRAMES}
        rates = defaultdict(list)
        for pin, stretch in running.items():
            rates[_two_figures(1e9 / stretch.period_ns)].append(str(pin))
        for rate, numbers in rates.items():
            unit = "frame" if rate == "1" else "frames"
            yield f"GPIO {', '.join(numbers)}: expect about {rate} {unit} a second on the board."
        if running and self._platform.chip != "rp2040":
            megahertz = self._platform.clock_hz / 1e6
            yield f"Computing times for this chip are a guess: an RP2040's, at {megahertz:g} MHz."
        if running and all(it.period_ns > _WIRE_MARGIN * it.wire_ns for it in running.values()):
            yield from self._computing(min(running.values(), key=lambda each: each.period_ns))

    def _computing(self, stretch: _Stretch) -> Iterator[str]:
        first, last = stretch.first, stretch.last
        lines, span_ns = last.lines - first.lines, last.time_ns - first.time_ns
        if 2 * lines.total() <= span_ns:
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
        products = (last.products - first.products) / stretch.frames
        if products >= _FEWEST_PRODUCTS and not line.draws_in_bulk:
            yield (
                "A pattern (sk6812.pattern) or bulk drawing (sk6812.draw) is far quicker than "
                "a loop over pixels."
            )
