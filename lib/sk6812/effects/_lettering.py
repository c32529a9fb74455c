"""Private. What `Text` and `Clock` share: lines of glyphs on black, which scroll if too wide."""

from array import array

from .. import _kernels
from .._base.checks import width_of
from ..font import ADVANCE, ALIGNS, COLUMNS, LEFT, ROWS, TOP, Font, check_choice, paint
from ._effect import Effect

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

VALIGNS = "top", "middle", "bottom"
_BLACK = bytes(4)


def as_font(font: "str | Font") -> Font:
    return font if isinstance(font, Font) else Font(font)


def as_align(align: str) -> int:
    """How many halves of the spare columns lie to the left of a line."""
    return ALIGNS.index(check_choice("align", align, ALIGNS))


def as_valign(valign: str) -> int:
    """How many halves of the spare rows lie above the lines."""
    return VALIGNS.index(check_choice("valign", valign, VALIGNS))


def margin(spare: int, halves: int) -> int:
    """So many `halves` of the `spare` pixels. It rounds toward 0, also if there are too few."""
    return spare * halves // 2 if spare > 0 else -(-spare * halves // 2)


def lit_rows(glyphs: "Sequence[bytes]") -> "tuple[int, int]":
    """The first row that any of `glyphs` lights, and the row after the last."""
    lit = [glyph for glyph in glyphs if glyph[ROWS]] or [bytes(ROWS + 1)]
    return min(glyph[TOP] for glyph in lit), max(glyph[TOP] + glyph[ROWS] for glyph in lit)


class Line:
    """A font's `glyphs` side by side, in the color `ink`. `width` leaves out the font's `gap`.

    Its owner then sets `y`, and `x` unless it scrolls.
    """

    def __init__(self, glyphs: "Sequence[bytes]", gap: int, scale: int, ink: bytearray) -> None:
        self.glyphs, self.scale, self.ink = glyphs, scale, ink
        self.x: "int | None" = None
        self.y = 0
        self.pens = array("I", range(len(glyphs)))
        pen = reach = 0
        for i, glyph in enumerate(glyphs):
            self.pens[i] = pen
            pen += glyph[ADVANCE] * scale
            reach = max(reach, 128 - glyph[LEFT], glyph[LEFT] - 128 + glyph[COLUMNS])
        self.width = max(pen - gap * scale, 0)
        self.reach = reach * scale  # No glyph lights a pixel further from its pen.

    def first_from(self, column: int) -> int:
        """The index of the first glyph whose pen is at `column` or beyond."""
        low, high = 0, len(self.pens)
        while low < high:
            middle = low + high >> 1
            if self.pens[middle] < column:
                low = middle + 1
            else:
                high = middle
        return low


class Lettering(Effect):
    """An effect whose picture is some `Line`s."""

    _ON_POINTS = "picture"

    def _fit_shape(self) -> None:
        self._width = width_of(self._strip)
        self._height = self._count // self._width

    def _show_lines(self, lines: "list[Line]", scrolled: int) -> None:
        """Sets every pixel. Lines without an `x` have come in from the right by `scrolled`."""
        buffer, channels = self._strip._buffer, self._channels
        width, height = self._width, self._height
        _kernels.copy(buffer, 0, _BLACK, 0, channels)
        _kernels.repeat(buffer, channels, self._size)
        for line in lines:
            x, first, stop = line.x, 0, len(line.glyphs)
            if x is None:
                x = width - 1 - scrolled
                first = line.first_from(-x - line.reach)
                stop = line.first_from(width - x + line.reach)
            glyphs, pens, ink = line.glyphs, line.pens, line.ink
            y, scale = line.y, line.scale
            for i in range(first, stop):
                paint(buffer, glyphs[i], ink, channels, width, height, x + pens[i], y, scale)
        self._strip._push()
