"""Private. Segments without `sk6812.layout`, whose 27 KB a Pico W would lack for effects."""

from .. import _kernels
from .._pixels import Pixels

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Span(Pixels):
    """One row that is made of `runs`: some pixels, the first of them to take, and how many.

    They must have the same channels. Unlike in a layout, a write reaches them only at `_push()`.
    With one run of a strip, it has as much of that strip as a zone needs.
    """

    def __init__(self, runs: "list[tuple[Any, int, int]]") -> None:
        first = runs[0][0]
        super().__init__(sum(count for _, _, count in runs), first.channels)
        self._runs, self.strips = runs, (first,)
        self.show, self.gamma, self.brightness = first.show, first.gamma, first.brightness
        self.order = first.order

    def _push(self) -> None:
        channels, done = self._channels, 0
        for pixels, start, count in self._runs:
            _kernels.copy(pixels._buffer, start * channels, self._buffer, done, count * channels)
            pixels._push()
            done += count * channels
