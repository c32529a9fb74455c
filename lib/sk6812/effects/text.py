"""`Text`: steady text on a matrix."""

from .._pixels import Pixels
from ..font import Font, check_text
from ._controls import Option
from ._lettering import Lettering, Line, as_align, as_font, as_valign, lit_rows, margin

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..color import Color
    from ._controls import Options

__all__ = ["Text"]

_LONGEST = 1000


def _split(text: str) -> "list[str]":
    if len(check_text(text)) > _LONGEST:
        raise ValueError(f"text has {len(text)} characters; use at most {_LONGEST}")
    return text.replace("\r\n", "\n").rstrip("\n").split("\n")


class Text(Lettering):
    """Steady text on black. A line that is wider than the matrix scrolls.

    - `strip`: the matrix to draw on.
    - `text`: up to 1000 characters. A newline begins another line.
    - `font`: a `Font`, its name or its file. By default it is "medium", or "small" where a line
      has fewer than 7 rows.
    - `color`: the color of the text.
    - `align`: "left", "center" or "right".
    - `valign`: "top", "middle" or "bottom".
    - `scale`: each pixel of the font becomes a square of this size, from 1 to 16.
    - `scroll`: with False, a line that is too wide stays, and is cut off.
    - `column_ms`: the time to scroll by one pixel, from 1 to 10000.
    """

    text = Option("text", "text", "Hello!", 0, _LONGEST, _split)
    font = Option("font", "text", None, 1, 255, as_font)
    color = Option("color", "color", 0xFFFFFF)
    align = Option("align", "text", "center", 4, 6, as_align)
    valign = Option("valign", "text", "middle", 3, 6, as_valign)
    scale = Option("scale", "whole", 1, 1, 16)
    scroll = Option("scroll", "flag", True)
    column_ms = Option("column_ms", "whole", 80, 1, 10000)

    # The lines, the pixels that they scroll before they repeat, `column_ms`, and the pixels that
    # its changes have added. It is one tuple, so that `draw` never sees half a change.
    _lettering: "tuple[list[Line], int, int, int]" = [], 1, 1, 0
    _default_font: "tuple[str, Font | None]" = "", None

    def __init__(
        self,
        strip: Pixels,
        text: str = "Hello!",
        *,
        font: "str | Font | None" = None,
        color: "Color" = 0xFFFFFF,
        align: str = "center",
        valign: str = "middle",
        scale: int = 1,
        scroll: bool = True,
        column_ms: int = 80,
    ) -> None:
        super().__init__(
            strip,
            text=text,
            font=font,
            color=color,
            align=align,
            valign=valign,
            scale=scale,
            scroll=scroll,
            column_ms=column_ms,
        )

    def _take_options(self, options: "Options") -> None:
        texts, font, scale = options["text"], options["font"], options["scale"]
        if font is None:
            name = "medium" if self._height + 1 >= 8 * scale * len(texts) else "small"
            if self._default_font[0] != name:
                self._default_font = name, Font(name)
            font = self._default_font[1]
        lines = []
        for text in texts:  # A comprehension would be too deep for the second core.
            lines.append(Line(font._glyphs(text), font._gap, scale, options["color"]))
        self._stack_lines(lines, font.height, options["valign"])
        for line in lines:
            if line.width <= self._width or not options["scroll"]:
                line.x = margin(self._width - line.width, options["align"])

        lap = self._width + max(line.width for line in lines)
        column_ms, time_ms = options["column_ms"], self._picture_ms
        _, _, old_ms, lead = self._lettering
        if time_ms is not None and column_ms != old_ms:  # Go on from where the text is.
            lead = hash((time_ms // old_ms + lead - time_ms // column_ms) % lap)
        self._lettering = lines, lap, column_ms, lead

    def _stack_lines(self, lines: "list[Line]", height: int, valign: int) -> None:
        """Gives each of the `lines`, in a font of that `height`, its `y`."""
        scale, count, top = lines[0].scale, len(lines), 0
        room = self._height // scale
        if height * count > room:  # Place what is lit, as fonts often have rows to spare.
            top, bottom = lit_rows([glyph for line in lines for glyph in line.glyphs])
            height = bottom - top
        gap = 1 if (height + 1) * count - 1 <= room else 0
        y = margin(self._height - ((height + gap) * count - gap) * scale, valign) - top * scale
        for line in lines:
            line.y = y
            y += (height + gap) * scale

    def draw(self, time_ms: int) -> None:
        """Sets every pixel to the picture at `time_ms`, which may be any number."""
        lines, lap, column_ms, lead = self._lettering
        self._picture_ms = time_ms = int(time_ms)
        # `hash` turns a long integer into a small one, as in the other effects' clock.
        self._show_lines(lines, (hash(time_ms // column_ms % lap) + lead) % lap)
