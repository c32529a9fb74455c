"""`Comet`: a bright head with a tail."""

from .. import _platform
from ._controls import Option
from ._effect import DAY_MS, along
from ._line import Line, streak

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._pixels import Pixels
    from ..color import Color
    from ._controls import Options
    from ._reel_circuitpython import Paint

if _platform.implementation == "circuitpython":
    from ._reel_circuitpython import painter

__all__ = ["Comet"]


class Comet(Line):
    """A bright head with a fading tail, which leaves at one end as it enters at the other.

    On a matrix, every row shows the same line.

    - `strip`: a `Strip`, a `Parallel` or a layout to draw on.
    - `color`: the tail's color.
    - `head`: the head's color.
    - `background`: the color behind. Keep it dim, as what moves only adds light.
    - `count`: 1 to 16 comets, evenly spaced.
    - `tail`: its length, 1 to 65535 pixels. By default the tails together cover half the strip.
    - `period_ms`: the time of one lap, from 20 ms to a day.
    - `reverse`: runs the other way.
    """

    color = Option("color", "color", 0x0070FF)
    head = Option("head", "color", 0xFFFFFF)
    background = Option("background", "color", 0)
    count = Option("count", "whole", 1, 1, 16)
    tail = Option("tail", "whole", None, 1, 65535)
    period_ms = Option("period_ms", "whole", 2000, 20, DAY_MS)
    reverse = Option("reverse", "flag", False)

    def __init__(
        self,
        strip: "Pixels",
        *,
        color: "Color" = 0x0070FF,
        head: "Color" = 0xFFFFFF,
        background: "Color" = 0,
        count: int = 1,
        tail: "int | None" = None,
        period_ms: int = 2000,
        reverse: bool = False,
    ) -> None:
        super().__init__(
            strip,
            color=color,
            head=head,
            background=background,
            count=count,
            tail=tail,
            period_ms=period_ms,
            reverse=reverse,
        )

    def _take_options(self, options: "Options") -> None:
        super()._take_options(options)
        self._colors = options["color"] + options["head"]
        self._comets = options["count"]
        self._trail = self._tail(options["tail"], 2 * options["count"])
        if _platform.implementation == "circuitpython":
            paint: "Paint" = super()._paint
            if self._trail < self._length:  # Or else a lap is longer than the line.
                steps = options["period_ms"] // 10  # At 100 a second, the eye sees none.
                paint = painter(self._strip, paint, self._length, self._reverse, steps)
            self._paint = paint  # type: ignore[method-assign, assignment]

    def _light(self, buffer: bytearray, cycle: int, phase: int) -> None:
        colors, channels, length = self._colors, self._channels, self._length
        tail, back = self._trail << 8, self._reverse
        lap = max(length << 8, tail + 256)
        for comet in range(self._comets):
            head = along(phase + (comet << 16) // self._comets & 0xFFFF, lap >> 8)
            # Draw it once for each lap from which some of its head or tail is on the line.
            if head > lap - 256:
                head -= lap
            while head < lap + tail:
                streak(buffer, colors, 0, channels, length, head, tail, back, 0)
                streak(buffer, colors, 4, channels, length, head, (tail >> 3) + 256, back, 0)
                head += lap
