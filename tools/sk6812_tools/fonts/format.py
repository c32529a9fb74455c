"""Writes a `.font` file. docs/formats.md has its layout, and `sk6812.font` reads it."""

from collections.abc import Mapping
from dataclasses import dataclass

SUFFIX = ".font"
MAGIC = b"SKFT"
VERSION = 1
MOST_PIXELS = 255  # Of a font's height, and of a glyph's width and advance.
MOST_OFFSET = 127
MOST_BYTES = 0xFFFFFF

_HEADER_BYTES = 13
_ENTRY_BYTES = 6


@dataclass(frozen=True, slots=True)
class Glyph:
    """A picture whose top left is `left` pixels right of the pen and `top` below the line's top.

    `rows` are equally long, with "1" for a lit pixel and "0" for a dark one. The pen then moves on
    by `advance`.
    """

    advance: int
    left: int
    top: int
    rows: tuple[str, ...]

    def trimmed(self) -> "Glyph":
        """The same glyph without its dark margins."""
        lit = [y for y, row in enumerate(self.rows) if "1" in row]
        if not lit:
            return Glyph(self.advance, 0, 0, ())
        start = min(self.rows[y].index("1") for y in lit)
        stop = max(self.rows[y].rindex("1") for y in lit) + 1
        rows = tuple(row[start:stop] for row in self.rows[lit[0] : lit[-1] + 1])
        return Glyph(self.advance, self.left + start, self.top + lit[0], rows)


def _number(value: int) -> bytes:
    return value.to_bytes(3, "little")


def _record(glyph: Glyph) -> bytes:
    glyph = glyph.trimmed()
    height = len(glyph.rows)
    columns = [
        int("".join(column), 2).to_bytes((height + 7) // 8, "little")
        for column in zip(*reversed(glyph.rows), strict=True)
    ]
    head = bytes((glyph.advance, glyph.left + 128, glyph.top, len(columns), height))
    return head + b"".join(columns)


def encode(glyphs: Mapping[str, Glyph], stand_in: Glyph, height: int, gap: int = 0) -> bytes:
    """The file for `glyphs`, by character. Equal glyphs are stored once.

    `stand_in` shows for any other character. `gap` is the dark end of each advance, which does not
    count at the end of a text. Raises OverflowError if the file would exceed `MOST_BYTES`.
    """
    size = _HEADER_BYTES + _ENTRY_BYTES * len(glyphs)
    places = {_record(stand_in): size}
    size += len(_record(stand_in))
    index = []
    for character in sorted(glyphs):
        record = _record(glyphs[character])
        if record not in places:
            places[record] = size
            size += len(record)
        index.append(_number(ord(character)) + _number(places[record]))
    header = MAGIC + bytes((VERSION, height, gap)) + _number(len(glyphs)) + _number(size)
    return b"".join((header, *index, *places))
