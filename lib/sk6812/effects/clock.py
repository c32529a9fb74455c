"""`Clock`: the time of day on a matrix."""

import time

from .._base.clock import WRAP, ticks_ms
from .._pixels import Pixels
from .._platform import const
from ..font import ADVANCE, LEFT, NAMES, Font
from ._controls import Option
from ._lettering import Lettering, Line, as_align, as_font, as_valign, lit_rows, margin

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..color import Color
    from ._controls import Options

    # The advance of a digit, its lit rows, the advance of the colon, and the font's gap.
    Size = tuple[int, int, int, int]

__all__ = ["Clock"]

CHARACTERS = "0123456789:"
# The size of each font in `NAMES`, so that only the one that is chosen has to be loaded.
_SIZES = (4, 5, 2, 1), (5, 7, 2, 1), (7, 7, 3, 1), (7, 14, 3, 1)
# Where those do not fit, the small font's subscripts may.
_SUBSCRIPTS, _TINY = "₀₁₂₃₄₅₆₇₈₉:", (4, 4, 2, 1)
# What follows the hours and the minutes: a colon, a new row, or where room is short a thin space.
_FORMS, _TIGHT_FORMS = ("::", ":/", "//"), ("  ", " /")
_MOST_SCALE = const(16)

_SECOND_MS = const(995)  # A little short, so that readings drift up to the start of a second.
_RETRY_MS = const(100)
_DAY_S = const(86400)
_COLUMN_MS = const(120)


class Clock(Lettering):
    """The board's time, from `time.localtime()`, on black. It scrolls if it cannot fit.

    - `strip`: the matrix to draw on.
    - `font`: a `Font`, its name or its file. By default it is the largest that fits.
    - `color`: the color of the digits.
    - `twelve_hour`: hours run from 1 to 12, and not from 00 to 23.
    - `seconds`: shows the seconds too.
    - `blink`: the colon is dark in every odd second.
    - `stacked`: whether the hours stand over the minutes. By default they do where that allows
      larger digits.
    - `align`: "left", "center" or "right".
    - `valign`: "top", "middle" or "bottom".
    - `scale`: each pixel of the font becomes a square of this size, from 1 to 16. By default it is
      1 for a `font` that you name, and otherwise as large as fits.

    | matrix | font | form | with `seconds` |
    | --- | --- | --- | --- |
    | 32 x 8 | `bold` | 12:34 | `small` |
    | 24 x 8 | `medium` | 12:34 | 3 x 4 digits, with the seconds below |
    | 16 x 8 | `small` | 12 34, with no room for a colon | The same |
    | 8 x 8 | 3 x 4 digits | 12 over 34, which is dimmer | Scrolls |
    | 16 x 16 | `bold` | 12 over 34 | `small`, with the seconds below |
    | 32 x 16 | `large` | 12:34 | `bold`, with the seconds below |
    | 64 x 32 | `large`, doubled | 12:34 | `bold`, doubled, with the seconds below |

    With `twelve_hour` there is no AM or PM, and `blink` needs a form with a colon. It reads the
    time about once a second, and only those frames allocate. A new minute shows within 0.1 s and a
    frame, and a time that was just set within a second.
    """

    font = Option("font", "text", None, 1, 255, as_font)
    color = Option("color", "color", 0xFFFFFF)
    twelve_hour = Option("twelve_hour", "flag", False)
    seconds = Option("seconds", "flag", False)
    blink = Option("blink", "flag", False)
    stacked = Option("stacked", "flag", None)
    align = Option("align", "text", "center", 4, 6, as_align)
    valign = Option("valign", "text", "middle", 3, 6, as_valign)
    scale = Option("scale", "whole", None, 1, _MOST_SCALE)

    def __init__(
        self,
        strip: Pixels,
        *,
        font: "str | Font | None" = None,
        color: "Color" = 0xFFFFFF,
        twelve_hour: bool = False,
        seconds: bool = False,
        blink: bool = False,
        stacked: "bool | None" = None,
        align: str = "center",
        valign: str = "middle",
        scale: "int | None" = None,
    ) -> None:
        self._time_of_day = _TimeOfDay()
        super().__init__(
            strip,
            font=font,
            color=color,
            twelve_hour=twelve_hour,
            seconds=seconds,
            blink=blink,
            stacked=stacked,
            align=align,
            valign=valign,
            scale=scale,
        )

    def _take_options(self, options: "Options") -> None:
        font, width, height = options["font"], self._width, self._height
        if font:
            glyphs = font._glyphs(CHARACTERS)
            size = _size_of(glyphs, font._gap)
            size, form, scale = _choose(width, height, options, (size,), size)
        else:
            size, form, scale = _choose(width, height, options, _SIZES, _TINY)
            font = Font(NAMES[0 if size is _TINY else _SIZES.index(size)])
            glyphs = font._glyphs(_SUBSCRIPTS if size is _TINY else CHARACTERS)
        self._clock_face = _Face(width, height, options, glyphs, size, form, scale)

    def draw(self, time_ms: int) -> None:
        """Sets every pixel to the time of day. `time_ms` only moves a clock that scrolls."""
        face = self._clock_face
        face.set(self._time_of_day.second())
        self._show_lines(face.lines, hash(int(time_ms) // _COLUMN_MS % face.lap))


class _TimeOfDay:
    """`time.localtime()` allocates. So this calls it about once a second, as each begins."""

    def __init__(self) -> None:
        self._second, self._read_ms, self._wait_ms = 0, 0, 0

    def second(self) -> int:
        """The seconds since midnight."""
        now_ms = ticks_ms()
        if now_ms - self._read_ms & WRAP >= self._wait_ms:
            now = time.localtime()
            second = now[3] * 3600 + now[4] * 60 + now[5]
            if self._wait_ms and (second - self._second) % _DAY_S == 1:
                # Count from when this reading was due, as the frame may be late.
                self._read_ms, self._wait_ms = self._read_ms + self._wait_ms & WRAP, _SECOND_MS
            else:  # It came too soon, or the time was set. Look for the start of the next second.
                self._read_ms, self._wait_ms = now_ms, _RETRY_MS
            self._second = second
        return self._second


class _Face:
    """How a clock's `options` look on `width` by `height` pixels. `set` makes its `lines`.

    `glyphs` are the ten digits and the colon. `lap` is how far it scrolls, if it must.
    """

    def __init__(
        self,
        width: int,
        height: int,
        options: "Options",
        glyphs: "list[bytes]",
        size: "Size",
        form: str,
        scale: int,
    ) -> None:
        self._width, self._height, self._options = width, height, options
        self._size, self._form, self._scale = size, form, scale
        self._digits = [_widened(glyph, size[0]) for glyph in glyphs[:10]]
        self._colon, self._top = glyphs[10], lit_rows(glyphs[:10])[0]
        self._step_s = 1 if options["seconds"] or options["blink"] else 60
        self._shown = -1
        self.lines: "list[Line]" = []
        self.lap = width + _width(size, form) * scale

    def set(self, second: int) -> None:
        """Makes `lines` show that `second` of the day. It allocates only if they change."""
        if second // self._step_s != self._shown:
            self.lines = self._placed(self._rows(second))
            self._shown = second // self._step_s

    def _rows(self, second: int) -> "list[list[bytes]]":
        options, digits = self._options, self._digits
        hour = (second // 3600 + 11) % 12 + 1 if options["twelve_hour"] else second // 3600
        rows = [[digits[hour // 10], digits[hour % 10]]]
        if options["twelve_hour"] and hour < 10:
            rows[0].pop(0)
        colon = _blank(self._colon[ADVANCE]) if options["blink"] and second & 1 else self._colon
        for mark, value in zip(self._form, (second // 60 % 60, second % 60)):
            if mark == "/":
                rows.append([])
            else:
                rows[-1].append(colon if mark == ":" else _blank(1))
            rows[-1] += digits[value // 10], digits[value % 10]
        return rows

    def _placed(self, rows: "list[list[bytes]]") -> "list[Line]":
        options, scale, (_, height, _, gap) = self._options, self._scale, self._size
        spare, between = self._height - len(rows) * height * scale, len(rows) - 1
        apart = max(min(spare // max(between, 1), 2 * scale), 0)
        y = margin(spare - apart * between, options["valign"]) - self._top * scale
        lines = []
        for i, row in enumerate(rows):
            ink = options["color"]
            if i == 1 and not apart:  # Rows that touch would run together in one color.
                ink = bytearray(value + 1 >> 1 for value in ink)
            line = Line(row, gap, scale, ink)
            line.y = y + i * (height * scale + apart)
            if line.width <= self._width:
                line.x = margin(self._width - line.width, options["align"])
            lines.append(line)
        return lines


def _blank(advance: int) -> bytes:
    return bytes((advance, 128, 0, 0, 0))


def _widened(glyph: bytes, advance: int) -> bytes:
    """`glyph` in the middle of a wider `advance`, so that no font's digits make the time jitter."""
    left = min(glyph[LEFT] + (advance - glyph[ADVANCE]) // 2, 255)
    return bytes((advance, left)) + glyph[LEFT + 1 :]


def _size_of(glyphs: "list[bytes]", gap: int) -> "Size":
    top, bottom = lit_rows(glyphs[:10])
    return max(glyph[ADVANCE] for glyph in glyphs[:10]), bottom - top, glyphs[10][ADVANCE], gap


def _width(size: "Size", form: str) -> int:
    """That of the first row, as no other is wider."""
    digit, _, colon, gap = size
    marks = form.split("/")[0]
    return max(2 * digit * (len(marks) + 1) + colon * marks.count(":") + marks.count(" ") - gap, 1)


def _choose(
    width: int, height: int, options: "Options", sizes: "tuple[Size, ...]", last_resort: "Size"
) -> "tuple[Size, str, int]":
    """The size, the form and the scale of the largest digits that fit. `sizes` must rise."""
    marks, stacked = 2 if options["seconds"] else 1, options["stacked"]
    least = options["scale"] or 1
    most = options["scale"] or (1 if options["font"] else _MOST_SCALE)
    # Each way is less good than the one before. In the last, no dark row lies between the rows.
    ways = (sizes, _FORMS, 1), (sizes, _TIGHT_FORMS, 1), ((last_resort,), _FORMS + _TIGHT_FORMS, 0)
    for candidates, forms, apart in ways:
        best, best_area = None, 0
        for form in forms:
            form = form[:marks]
            rows = form.count("/") + 1
            if stacked is not None and stacked != (form[0] == "/"):
                continue
            for size in candidates:
                down = (height - apart * (rows - 1)) // max(rows * size[1], 1)
                scale = min(width // _width(size, form), down, most)
                area = size[0] * size[1] * scale * scale
                if scale >= least and area > best_area:
                    best, best_area = (size, form, scale), area
        if best:
            return best
    return sizes[0], ("//" if stacked else "::")[:marks], least
