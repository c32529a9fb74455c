"""Reads a font in Adobe's Glyph Bitmap Distribution Format (BDF), versions 2.1 and 2.2."""

import codecs
import gzip
import re
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from ..errors import InputError
from .charsets import decoder_for
from .format import MOST_BYTES, MOST_OFFSET, MOST_PIXELS, Glyph, encode

# GNU Unifont, with 57,000 glyphs, has 9 MB in 1.3 million lines.
MOST_FILE_BYTES = 64_000_000
MOST_LINES = 5_000_000

_GZIP = b"\x1f\x8b"
_OTHER_FORMATS = {
    (b"\x01fcp",): "a PCF font; convert it with pcf2bdf",
    (b"\0\1\0\0", b"OTTO", b"ttcf", b"wOF"): "an outline font; convert it with otf2bdf",
}
_COMMENT = re.compile(r"\n[ \t]*COMMENT.*")
_BOUNDARY = re.compile(r"\n[ \t]*(STARTCHAR|ENDFONT)")
_ENCODING = re.compile(r"\nENCODING ([0-9]{1,9})\n")
_HEX = re.compile(r"[0-9A-F]+")
_NUMBER = re.compile(r"[+-]?[0-9]{1,9}")


class _Fault(Exception):
    """What is wrong with the file, to follow its name."""


class _Line(NamedTuple):
    number: int
    keyword: str
    rest: str

    def fault(self, message: str) -> _Fault:
        return _Fault(f"line {self.number}: {message}")

    def numbers(self, count: int) -> list[int]:
        words = self.rest.split()[:count]
        if len(words) < count or not all(map(_NUMBER.fullmatch, words)):
            wanted = f"{count} whole numbers" if count > 1 else "a whole number"
            raise self.fault(f"{self.keyword} needs {wanted}; correct it")
        return list(map(int, words))


_Fields = dict[str, _Line]  # By keyword.


@dataclass(frozen=True, slots=True)
class _Part:
    """The font's header, or one character. `number` is that of its first line.

    A large font has a million lines, so only the parts that are wanted get split into lines.
    """

    number: int
    text: str

    def fault(self, message: str) -> _Fault:
        return _Fault(f"line {self.number}: {message}")

    def read(self, *required: str) -> tuple[_Fields, list[_Line]]:
        """Its fields, and the rows of its bitmap."""
        fields: _Fields = {}
        rows = []
        for number, text in enumerate(self.text.split("\n"), self.number):
            keyword, *rest = text.strip().split(None, 1) or [""]
            if keyword == "ENDCHAR":
                break
            if keyword and "BITMAP" in fields:
                rows.append(_Line(number, keyword, "".join(rest)))
            elif keyword:
                fields[keyword] = _Line(number, keyword, "".join(rest))
        for keyword in required:
            if keyword not in fields:
                raise self.fault(f"this glyph has no {keyword}; add it")
        return fields, rows


def _read_text(path: Path) -> str:
    with path.open("rb") as file:
        is_packed = file.peek(2).startswith(_GZIP)
        data = (gzip.GzipFile(fileobj=file) if is_packed else file).read(MOST_FILE_BYTES + 1)
    if len(data) > MOST_FILE_BYTES:
        raise _Fault(f"has over {MOST_FILE_BYTES // 1_000_000} MB; use a smaller font")
    for signatures, what in _OTHER_FORMATS.items():
        if data.startswith(signatures):
            raise _Fault(f"is not BDF but {what}")
    # Only comments and names go beyond ASCII, so their encoding does not matter.
    is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return data.decode("utf-16" if is_wide else "utf-8-sig", "replace")


def _parts(text: str) -> Iterator[_Part]:
    """The header and then each character, in capitals and without comments."""
    text = "\n" + text.upper().replace("\r\n", "\n").replace("\r", "\n")
    if text.count("\n") > MOST_LINES:
        raise _Fault(f"has over {MOST_LINES:,} lines; use a smaller font")
    text = _COMMENT.sub("\n", text)
    if not text.lstrip().startswith("STARTFONT"):
        raise _Fault("is not a BDF font, which begins with STARTFONT")
    number = start = 0
    for boundary in _BOUNDARY.finditer(text):
        part = _Part(number, text[start : boundary.start() + 1])
        yield part
        if boundary[1] == "ENDFONT":
            return
        number, start = number + part.text.count("\n"), boundary.start() + 1
    raise _Fault("is cut short, before ENDFONT; copy or download it again")


def _code(character: _Part) -> int:
    ends = character.text.count("ENDCHAR")
    if ends != 1:
        lack = "the glyph after this has no STARTCHAR" if ends else "this glyph has no ENDCHAR"
        raise character.fault(f"{lack}; add it")
    if found := _ENCODING.search(character.text):
        return int(found[1])
    fields, _ = character.read("ENCODING")  # The slow way can say what is wrong.
    return fields["ENCODING"].numbers(1)[0]


def _parse(text: str) -> tuple[_Fields, dict[int, _Part]]:
    """The font's own fields and properties, and its characters by their codes."""
    parts = _parts(text)
    header, rows = next(parts).read()
    if rows:
        raise header["BITMAP"].fault("this glyph has no STARTCHAR; add it")
    characters: dict[int, _Part] = {}
    for part in parts:
        if (code := _code(part)) >= 0:  # The others have only a name.
            characters.setdefault(code, part)
    depths = _property(header, "BITS_PER_PIXEL").split() + _property(header, "SIZE").split()[3:]
    if set(depths) - {"1"}:
        raise _Fault("has shades of gray; use a font with one bit for each pixel")
    return header, characters


def _bits(row: _Line, width: int) -> str:
    digits = row.keyword
    if row.rest or not _HEX.fullmatch(digits) or 4 * len(digits) < width:
        raise row.fault(f"expected {width} pixels in hex; correct this row or the BBX")
    return f"{int(digits, 16):0{4 * len(digits)}b}"[:width]


def _glyph(character: _Part, header: _Fields) -> Glyph:
    """Its `top` counts down from the baseline."""
    fields, rows = character.read("BBX")
    box = fields["BBX"]
    width, height, left, bottom = box.numbers(4)
    step = fields.get("DWIDTH") or header.get("DWIDTH")
    advance = step.numbers(1)[0] if step else max(left + width, 0)
    if not (0 <= width <= MOST_PIXELS and 0 <= height <= MOST_PIXELS):
        raise box.fault(f"a glyph of {width} by {height}; use a font of up to {MOST_PIXELS} pixels")
    if not 0 <= advance <= MOST_PIXELS:
        raise (step or box).fault(f"an advance of {advance}; use 0 to {MOST_PIXELS}")
    if not (width and height):
        return Glyph(advance, 0, 0, ())
    if len(rows) != height:
        raise box.fault(f"the BBX has {height} rows, and the bitmap {len(rows)}; make them equal")
    glyph = Glyph(advance, left, -bottom - height, tuple(_bits(row, width) for row in rows))
    glyph = glyph.trimmed()
    if abs(glyph.left) > MOST_OFFSET:
        raise box.fault(f"an offset of {glyph.left}; use -{MOST_OFFSET} to {MOST_OFFSET}")
    return glyph


def _property(header: _Fields, keyword: str) -> str:
    return header[keyword].rest.strip('" ') if keyword in header else ""


def _decoder(header: _Fields) -> Callable[[int], str | None]:
    """By the properties, or else by the last two of the 14 parts of the font's X11 name."""
    charset = [_property(header, "CHARSET_REGISTRY"), _property(header, "CHARSET_ENCODING")]
    name = _property(header, "FONT").split("-")
    if not charset[0] and len(name) == 15:
        charset = name[-2:]
    try:
        return decoder_for(*charset)
    except LookupError:
        raise _Fault(
            f"has the unknown character set {'-'.join(charset)[:40]!a}; "
            'if its codes are Unicode, set its CHARSET_REGISTRY to "ISO10646"'
        ) from None


def _stated_line(header: _Fields) -> tuple[int, int]:
    """The rows that the font asks for above the baseline, and below it."""
    if "FONT_ASCENT" in header and "FONT_DESCENT" in header:
        return header["FONT_ASCENT"].numbers(1)[0], header["FONT_DESCENT"].numbers(1)[0]
    if "FONTBOUNDINGBOX" not in header:
        raise _Fault("has no FONTBOUNDINGBOX; add it")
    _, height, _, bottom = header["FONTBOUNDINGBOX"].numbers(4)
    return height + bottom, -bottom


def _empty_box(ascent: int) -> Glyph:
    """The stand-in of a font that offers none."""
    height = min(max(ascent - 1, 1), MOST_PIXELS)
    inner = height // 3
    edge, side = "1" * (inner + 2), "1" + "0" * inner + "1"
    rows = tuple(edge if y in (0, height - 1) else side for y in range(height))
    return Glyph(inner + 3, 0, -height, rows)


def _encoded(glyphs: dict[str, Glyph], stand_in: Glyph, ascent: int, descent: int) -> bytes:
    """The line grows beyond `ascent` and `descent` where a glyph needs that."""
    for glyph in (stand_in, *glyphs.values()):
        if glyph.rows:
            ascent, descent = max(ascent, -glyph.top), max(descent, glyph.top + len(glyph.rows))
    if not 1 <= ascent + descent <= MOST_PIXELS:
        raise _Fault(f"is {ascent + descent} pixels high; use a font of 1 to {MOST_PIXELS}")
    lowered = {key: replace(glyph, top=glyph.top + ascent) for key, glyph in glyphs.items()}
    try:
        return encode(lowered, replace(stand_in, top=stand_in.top + ascent), ascent + descent)
    except OverflowError:
        raise _Fault(f"would take over {MOST_BYTES:,} bytes; keep fewer characters") from None


def _convert(text: str, wanted: str | None) -> bytes:
    header, by_code = _parse(text)
    decode = _decoder(header)
    characters = {key: each for code, each in by_code.items() if (key := decode(code))}
    if not characters:
        raise _Fault("has no glyph for any character; use another font")
    ascent, descent = _stated_line(header)

    default = header["DEFAULT_CHAR"].numbers(1)[0] if "DEFAULT_CHAR" in header else -1
    offered = by_code.get(default), characters.get("\ufffd"), characters.get("?")
    stand_ins = (_glyph(each, header) for each in offered if each)
    stand_in = next((glyph for glyph in stand_ins if glyph.rows), _empty_box(ascent))

    kept = characters.keys() if wanted is None else {" ", *wanted}
    glyphs = {key: _glyph(each, header) for key, each in characters.items() if key in kept}
    # Fonts for Chinese and Japanese often leave the space to another font.
    glyphs.setdefault(" ", Glyph((stand_in.advance + 1) // 2, 0, 0, ()))
    return _encoded(glyphs, stand_in, ascent, descent)


def convert_bdf(path: Path | str, characters: str | None = None) -> bytes:
    """The `.font` file for the BDF font at `path`, which may be packed with gzip.

    With `characters`, it has only those of them that the font has, and the space. Raises
    `InputError` for a file that cannot be read.
    """
    try:
        return _convert(_read_text(Path(path)), characters)
    except _Fault as fault:
        raise InputError(f"{path}: {fault}") from None
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise InputError(f"{path}: is damaged or cut short; copy or download it again") from None
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
