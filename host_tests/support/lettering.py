"""For tests of text: pictures as rows of "#" and ".", and fonts in BDF."""

import textwrap

from sk6812.draw import Canvas
from sk6812.font import Font
from sk6812.host import Pixels
from sk6812_tools.fonts import convert_bdf

# By character: the advance, the offsets of the bottom left from the pen, and the picture.
GLYPHS = {
    "A": (4, 0, 0, ".#. #.# ### #.#"),
    "j": (2, -1, -1, ".# .. .# .# #."),
    "?": (3, 0, 0, "## .# .. #."),
    "\u0301": (0, -3, 5, ".# #."),  # An accent, over the letter before it.
    "中": (11, 0, -1, "....#..... ########## #...#....# ##########" + " ....#....." * 6),
    "😀": (4, 0, 1, "#.# ... ###"),
}


def canvas(width, height, channels=3):
    return Canvas(Pixels(1, channels), width=width, height=height)


def picture(pixels):
    marks = "".join("#" if any(color) else "." for color in pixels)
    return textwrap.wrap(marks, pixels.width)


def box(pixels):
    """The left, top, width and height of what is lit."""
    lit = [divmod(i, pixels.width) for i, color in enumerate(pixels) if any(color)]
    ys, xs = zip(*lit, strict=True)
    return min(xs), min(ys), max(xs) - min(xs) + 1, max(ys) - min(ys) + 1


def written(font, text, x, y, width, height):
    """The picture of `text` in a `Font`, or the font of that name."""
    pixels = canvas(width, height)
    (font if isinstance(font, Font) else Font(font)).draw(pixels, text, x, y, 0xFFFFFF)
    return picture(pixels)


def bdf(glyphs=GLYPHS, charset="ISO10646-1", ascent=5, descent=1):
    """As Adobe's specification 2.1 has it. A key of `glyphs` is a character or a code."""
    registry, encoding = charset.split("-")
    size = ascent + descent
    lines = [
        *("STARTFONT 2.1", "COMMENT For tests"),
        f"FONT -test-plain-medium-r-normal--{size}-{size}0-72-72-p-40-{charset}",
        *(f"SIZE {size} 72 72", f"FONTBOUNDINGBOX 4 {size} 0 {-descent}", "STARTPROPERTIES 5"),
        *(f"PIXEL_SIZE {size}", f"FONT_ASCENT {ascent}", f"FONT_DESCENT {descent}"),
        *(f'CHARSET_REGISTRY "{registry}"', f'CHARSET_ENCODING "{encoding}"', "ENDPROPERTIES"),
        f"CHARS {len(glyphs)}",
    ]
    for key, (advance, left, bottom, drawing) in glyphs.items():
        code = key if isinstance(key, int) else ord(key)
        rows = drawing.replace("#", "1").replace(".", "0").split()
        digits = (len(rows[0]) + 7) // 8 * 2
        lines += [f"STARTCHAR u{code}", f"ENCODING {code}", "SWIDTH 500 0", f"DWIDTH {advance} 0"]
        lines += [f"BBX {len(rows[0])} {len(rows)} {left} {bottom}", "BITMAP"]
        lines += [f"{int(row.ljust(4 * digits, '0'), 2):0{digits}X}" for row in rows]
        lines.append("ENDCHAR")
    return "\n".join([*lines, "ENDFONT", ""])


def font_file(folder, source=None, characters=None):
    """Converts the BDF `source`, text or bytes, and returns the path of the `.font` file."""
    source = bdf() if source is None else source
    (folder / "test.bdf").write_bytes(source.encode() if isinstance(source, str) else source)
    (folder / "test.font").write_bytes(convert_bdf(folder / "test.bdf", characters))
    return str(folder / "test.font")
