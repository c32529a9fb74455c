"""Private. Effects that slide a table of colors along the strip."""

from .. import _kernels, _platform
from ._effect import Effect

if _platform.implementation == "circuitpython":
    from ._reel_circuitpython import painter

_kernel = _kernels.load("gradient")
_sweep, _tile = _kernel.sweep, _kernel.tile
# By default a pattern repeats after this many pixels at most. A longer one would barely vary to
# the eye, and copying a repeat is far faster than looking its colors up.
_LONGEST_DEFAULT = 1000


class Moving(Effect):
    """Repeats a table of colors along the strip. A subclass's options go to `_slide_table`."""

    def _slide_table(self, table: bytearray, length: "int | None", reverse: bool) -> None:
        """Makes `table` span `length` pixels, and move by that length in a period."""
        length = length or min(self._count, _LONGEST_DEFAULT)
        self._table = table
        self._step = (1 << 24) // length
        self._swept = min(length, self._count) * self._channels
        self._direction = 256 if reverse else -256
        if _platform.implementation == "circuitpython":
            # With a step for each of the table's entries, it moves as smoothly as if it were drawn.
            paint = painter(self._strip, self._paint_repeat, length, reverse, 256)
            self._paint = paint  # type: ignore[method-assign, assignment]

    def _paint_repeat(self, buffer: bytearray, cycle: int, phase: int) -> None:
        phase = phase * self._direction & 0xFFFFFF
        _sweep(buffer, phase, self._table, self._step, self._channels, self._swept)

    def _paint(self, buffer: bytearray, cycle: int, phase: int) -> None:
        phase, swept = phase * self._direction & 0xFFFFFF, self._swept
        _sweep(buffer, phase, self._table, self._step, self._channels, swept)
        if swept < self._size:
            _tile(buffer, swept, self._size)
