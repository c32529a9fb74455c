"""Reads a font in Adobe's Glyph Bitmap Distribution Format (BDF), versions 2.1 and 2.2."""

import codecs
import gzip
import re
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from ..errors import InputError
from .charsets import decoder_for
from .format import MOST_BYTES, MOST_OFFSET, MOST_PIXELS, Glyph, encode

MOST_FILE_BYTES = 64_000_000  # GNU Unifont, with 57,000 glyphs, has 9 MB.

_GZIP = b"\x1f\x8b"
_OTHER_FORMATS = {
    (b"\x01fcp",): "a PCF font; convert it with pcf2bdf",
    (b"\0\1\0\0", b"OTTO", b"ttcf", b"wOF"): "an outline font; convert it with otf2bdf",
}
_HEX = re.compile(r"[0-9A-Fa-f]+")
_NUMBER = re.compile(r"[+-]?[0-9]{1,9}")


class _Fault(Exception):
    """What is wrong with the file, to follow its name."""


@dataclass(frozen=True, slots=True)
class _Line:
    number: int
    keyword: str  # In capitals.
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


def _lines(text: str) -> Iterator[_Line]:
    """The lines up to ENDFONT, without comments and empty ones."""
    has_begun = False
    for number, line in enumerate(re.split(r"\r\n?|\n", text), 1):
        keyword, *rest = line.split(None, 1) or ["COMMENT"]
        keyword = keyword.upper()
        if keyword.startswith("COMMENT"):
            continue
        has_begun = has_begun or keyword == "STARTFONT"
        if not has_begun:
            break
        if keyword == "ENDFONT":
            return
        yield _Line(number, keyword, "".join(rest).strip())
    if not has_begun:
        raise _Fault("is not a BDF font, which begins with STARTFONT")
    raise _Fault("is cut short, before ENDFONT; copy or download it again")


def _read_character(start: _Line, lines: Iterator[_Line]) -> tuple[_Fields, list[_Line]]:
    """What stands between STARTCHAR and ENDCHAR: the fields, and the rows of the bitmap."""
    fields, rows = {start.keyword: start}, []
    for line in lines:
        if line.keyword == "ENDCHAR":
            return fields, rows
        if line.keyword == "STARTCHAR":
            break
        if "BITMAP" in fields:
            rows.append(line)
        else:
            fields[line.keyword] = line
    raise start.fault("this glyph has no ENDCHAR; add it")


def _field(fields: _Fields, keyword: str) -> _Line:
    if keyword not in fields:
        raise fields["STARTCHAR"].fault(f"this glyph has no {keyword}; add it")
    return fields[keyword]


def _bits(row: _Line, width: int) -> str:
    digits = row.keyword
    if row.rest or not _HEX.fullmatch(digits) or 4 * len(digits) < width:
        raise row.fault(f"expected {width} pixels in hexadecimal; correct this row or the BBX")
    return f"{int(digits, 16):0{4 * len(digits)}b}"[:width]


def _glyph(fields: _Fields, rows: list[_Line], header: _Fields) -> Glyph:
    """Its `top` counts down from the baseline."""
    box = _field(fields, "BBX")
    width, height, left, bottom = box.numbers(4)
    step = fields.get("DWIDTH") or header.get("DWIDTH")
    advance = step.numbers(1)[0] if step else max(left + width, 0)
    if not (0 <= width <= MOST_PIXELS and 0 <= height <= MOST_PIXELS):
        raise box.fault(f"a glyph of {width} by {height}; use a font of up to {MOST_PIXELS} pixels")
    if not 0 <= advance <= MOST_PIXELS:
        raise (step or box).fault(f"an advance of {advance}; use 0 to {MOST_PIXELS}")
    if width and height and len(rows) != height:
        raise box.fault(f"the BBX has {height} rows, and the bitmap {len(rows)}; make them equal")
    picture = tuple(_bits(row, width) for row in rows if width and height)
    glyph = Glyph(advance, left, -bottom - height, picture).trimmed()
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
        name_shown = ascii("-".join(charset)[:40])
        raise _Fault(f"has the unknown charset {name_shown}; use a Unicode font") from None


def _line_box(header: _Fields, glyphs: list[Glyph]) -> tuple[int, int]:
    """The rows above the baseline and below it: as the font states, or more if a glyph needs it."""
    ascent = descent = 0
    if "FONT_ASCENT" in header and "FONT_DESCENT" in header:
        ascent, descent = header["FONT_ASCENT"].numbers(1) + header["FONT_DESCENT"].numbers(1)
    elif "FONTBOUNDINGBOX" in header:
        _, height, _, bottom = header["FONTBOUNDINGBOX"].numbers(4)
        ascent, descent = height + bottom, -bottom
    for glyph in glyphs:
        if glyph.rows:
            ascent, descent = max(ascent, -glyph.top), max(descent, glyph.top + len(glyph.rows))
    if not 1 <= ascent + descent <= MOST_PIXELS:
        raise _Fault(f"is {ascent + descent} pixels high; use a font of 1 to {MOST_PIXELS}")
    return ascent, descent


def _empty_box(ascent: int) -> Glyph:
    """The stand-in of a font that offers none."""
    height = min(max(ascent - 1, 1), MOST_PIXELS)
    inner = height // 3
    edge, side = "1" * (inner + 2), "1" + "0" * inner + "1"
    rows = tuple(edge if y in (0, height - 1) else side for y in range(height))
    return Glyph(inner + 3, 0, -height, rows)


def _convert(text: str, characters: str | None) -> bytes:
    header: _Fields = {}
    by_code: dict[int, Glyph] = {}
    lines = _lines(text)
    for line in lines:
        if line.keyword == "STARTCHAR":
            fields, rows = _read_character(line, lines)
            (code,) = _field(fields, "ENCODING").numbers(1)
            if code >= 0:  # The others have only a name.
                by_code.setdefault(code, _glyph(fields, rows, header))
        elif line.keyword in ("BITMAP", "ENDCHAR"):
            raise line.fault("this glyph has no STARTCHAR; add it")
        else:
            header[line.keyword] = line
    if _property(header, "BITS_PER_PIXEL") not in ("", "1") or (
        _property(header, "SIZE").split()[3:] not in ([], ["1"])
    ):
        raise _Fault("has shades of gray; use a font with one bit for each pixel")

    decode = _decoder(header)
    glyphs = {key: glyph for code, glyph in by_code.items() if (key := decode(code))}
    if not glyphs:
        raise _Fault("has no glyph for any character; use another font")
    default = header["DEFAULT_CHAR"].numbers(1)[0] if "DEFAULT_CHAR" in header else -1
    offered = by_code.get(default), glyphs.get("\ufffd"), glyphs.get("?")
    ascent, _ = _line_box(header, []) if "FONTBOUNDINGBOX" in header else (8, 0)
    stand_in = next((glyph for glyph in offered if glyph and glyph.rows), _empty_box(ascent))
    # Fonts for Chinese and Japanese often leave the space to another font.
    glyphs.setdefault(" ", Glyph((stand_in.advance + 1) // 2, 0, 0, ()))
    if characters is not None:
        glyphs = {key: glyphs[key] for key in {" ", *characters} if key in glyphs}

    ascent, descent = _line_box(header, [stand_in, *glyphs.values()])

    def lowered(glyph: Glyph) -> Glyph:
        return replace(glyph, top=glyph.top + ascent)

    try:
        glyphs = {key: lowered(glyph) for key, glyph in glyphs.items()}
        return encode(glyphs, lowered(stand_in), ascent + descent)
    except OverflowError:
        raise _Fault(f"would take over {MOST_BYTES >> 20} MB; keep fewer characters") from None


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
