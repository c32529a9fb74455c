"""Effects made of points of light on a line. On a matrix, every row shows that line."""

from .. import kernels
from ..pixels import Pixels, core
from ._colors import ink
from ._effect import Effect, flag, whole
from ._motion import along

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..color import Color

_streak = kernels.load("streak").streak
_tile = kernels.load("sweep").tile


class Line(Effect):
    def __init__(self, strip: Pixels, period_ms: int, background: "Color", reverse: bool) -> None:
        super().__init__(strip, period_ms)
        width = getattr(strip, "width", 1)
        self._length = width if width > 1 else self._count
        self._background = ink(strip, background)
        self._reverse = int(flag("reverse", reverse))

    def _tail(self, tail: "int | None", part: int) -> int:
        """The option `tail`, which by default is one `part` of the line."""
        return max(self._length // part, 2) if tail is None else whole("tail", tail, 1, 65535)

    def _paint(self, buffer: bytearray, cycle: int, phase: int) -> None:
        self._fill(buffer, self._background, self._length)
        self._light(buffer, cycle, phase)
        _tile(buffer, self._length * self._channels, self._size)

    def _light(self, buffer: bytearray, cycle: int, phase: int) -> None:
        raise NotImplementedError

    def _fill(self, buffer: bytearray, color: bytearray, count: int) -> None:
        channels = self._channels
        core.copy(buffer, 0, color, 0, channels)
        core.repeat(buffer, channels, count * channels)

    def _streak(
        self,
        buffer: bytearray,
        table: bytearray,
        entry: int,
        head: int,
        tail: int,
        backward: int = 0,
        grain: int = 0,
    ) -> None:
        """`head` and `tail` are in 1/256 of a pixel, from the end where the light set out."""
        backward ^= self._reverse
        _streak(buffer, table, entry, self._channels, self._length, head, tail, backward, grain)

    def _dot(self, buffer: bytearray, table: bytearray, entry: int, now: int, then: int) -> None:
        """A dot at `now` / 65536 of the line, blurred back to where it was `then`."""
        last = max(self._length - 1, 2)  # The shortest strips show one end of a longer line.
        head, tail = along(now, last), along(abs(now - then), last) + 384
        if now < then:
            self._streak(buffer, table, entry, (self._length - 1 << 8) - head, tail, 1)
        else:
            self._streak(buffer, table, entry, head, tail)
