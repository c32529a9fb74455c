"""Bitmap fonts, to measure text and to draw it on a matrix or a `Canvas`."""

from .. import _kernels
from .._base.checks import width_of
from .._pixels import Pixels
from .._platform import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..color import Color

__all__ = ["Font"]

NAMES = "small", "medium", "bold", "large"
ALIGNS = "left", "center", "right"

# docs/formats.md has the layout of a file.
_VERSION = const(1)
_HEADER_BYTES = const(13)
_ENTRY_BYTES = const(6)
_GLYPH_HEAD_BYTES = const(5)
ADVANCE, LEFT, TOP, COLUMNS, ROWS = range(5)  # The bytes of a glyph's head.

_KEPT_BYTES = const(4096)  # The heap that a font may fill with the glyphs it has read.
_BYTES_TO_KEEP_ONE = const(40)  # Beside the glyph's own.
_FAR = const(0x100000)  # No glyph reaches a matrix from here, and viper's integers hold it.

paint = _kernels.load("glyph").paint


class Font:
    """A font. `height` is that of a line of its text, in pixels.

    - `name_or_path`: "small" (3 by 5), "medium" or "bold" (8 high), "large" (16 high), or the path
      of a `.font` file from `sk6812 convert`. A file stays on the drive, and need not fit the heap.

    A character that the font lacks shows as a stand-in, such as "?", and a control character as
    a space.
    """

    def __init__(self, name_or_path: str = "medium") -> None:
        name = name_or_path
        if not isinstance(name, str):
            if not hasattr(name, "__fspath__"):
                raise TypeError("a font takes a name, such as 'small', or a .font file's path")
            name = str(name)
        self._name, self._data = name, ()
        if name.strip().lower() in NAMES:
            self._data = __import__(f"{__name__}._{name.strip().lower()}", None, None, ("",)).DATA
        self._kept: "dict[int, bytes]" = {}
        self._kept_bytes = 0
        self._ink = Pixels(1, 4)
        with _Reader(name, self._data) as reader:
            self.height, self._gap, self._entries = reader.header()

    def __repr__(self) -> str:
        return f"Font({self._name!r})"

    def width(self, text: str) -> int:
        """How many pixels wide `text` is."""
        total = 0
        for character in check_text(text):
            total += self._glyph(character)[ADVANCE]
        return max(total - self._gap, 0)

    def missing(self, text: str) -> str:
        """The characters of `text` that the font lacks, each once."""
        found = ""
        with _Reader(self._name, self._data) as reader:
            for character in check_text(text):
                if character not in found and not reader.find(character, self._entries):
                    found += character
        return found

    def draw(
        self, pixels: Pixels, text: str, x: int, y: int, color: "Color", align: str = "left"
    ) -> None:
        """Writes one line of `text` in `color` on `pixels`, a matrix or a `Canvas`.

        Other pixels keep their colors, and what falls outside is left out.

        - `x`: where the text begins, has its middle, or has ended, as `align` is "left", "center"
          or "right". So `pixels.width` puts right-aligned text against the edge.
        - `y`: the top row of the line.
        """
        if not isinstance(pixels, Pixels):
            raise TypeError("a font draws on a matrix or a Canvas")
        if not (isinstance(x, int) and isinstance(y, int)):
            raise TypeError("x and y must be whole numbers; use int() or round()")
        check_text(text)
        if align != "left":
            x += -self.width(text) * ALIGNS.index(check_choice("align", align, ALIGNS)) // 2
        channels, width = pixels._channels, width_of(pixels)
        if self._ink._channels != channels:
            self._ink = Pixels(1, channels)
        self._ink[0] = color
        buffer, ink, height = pixels._buffer, self._ink._buffer, pixels._count // width
        pixels._pull()
        for character in text:
            glyph = self._glyph(character)
            if -_FAR < x < _FAR and -_FAR < y < _FAR:
                paint(buffer, glyph, ink, channels, width, height, x, y, 1)
            x += glyph[ADVANCE]
        pixels._push()

    def _glyph(self, character: str) -> bytes:
        """The record for `character`. It is kept, so that drawing it again allocates nothing."""
        code = ord(character)
        glyph = self._kept.get(code)
        if glyph is None:
            (glyph,) = self._glyphs(character)
            if self._kept_bytes > _KEPT_BYTES:
                self._kept, self._kept_bytes = {}, 0
            self._kept[code] = glyph
            self._kept_bytes += len(glyph) + _BYTES_TO_KEEP_ONE
        return glyph

    def _glyphs(self, text: str) -> "list[bytes]":
        """The record for each character of `text`. Each is whole, so `paint` stays inside it."""
        found, stand_in = {}, _HEADER_BYTES + _ENTRY_BYTES * self._entries
        with _Reader(self._name, self._data) as reader:
            for character in set(text):
                found[character] = reader.glyph(reader.find(character, self._entries) or stand_in)
        return [found[character] for character in text]


class _Reader:
    """Reads a font's pieces of `data`, or with none the file at `path`, open inside `with`.

    Its methods nest little, because the second core's stack is shallow.
    """

    def __init__(self, path: str, data: "tuple[bytes, ...]") -> None:
        self._path, self._data = path, data
        self._file: "Any" = None

    def __enter__(self) -> "_Reader":
        try:
            self._file = None if self._data else open(self._path, "rb")
        except OSError:
            raise self._error("is no font or file; use " + ", ".join(NAMES) + " or a .font file")
        return self

    def __exit__(self, *exception: object) -> None:
        if self._file:
            self._file.close()

    def _error(self, what: str) -> ValueError:
        return ValueError(f"{self._path[-80:]!r} {what}")

    def _read(self, at: int, size: int) -> bytes:
        if self._file:
            self._file.seek(at)
            data = self._file.read(size)
        else:  # No glyph is as long as a piece, so two at most hold it.
            piece, at = divmod(at, len(self._data[0]))
            data = self._data[piece][at : at + size]
            if len(data) < size:
                data += self._data[piece + 1][: size - len(data)]
        if len(data) != size:
            raise self._error("is damaged or cut short; convert and copy it again")
        return data

    def header(self) -> "tuple[int, int, int]":
        """Checks the font, and returns its height, its gap and the entries of its index."""
        if self._file and self._file.read(4) != b"SKFT":
            raise self._error("is not a .font file; make one with sk6812 convert")
        header = self._read(0, _HEADER_BYTES)
        if header[4] != _VERSION:
            raise self._error(f"is a font of version {header[4]}; update the library")
        self._read(max(_number(header, 10) - 1, 0), 1)  # The last byte must be there.
        return header[5], header[6], _number(header, 7)

    def find(self, character: str, entries: int) -> int:
        """Where the glyph for `character` begins, or 0 if none of the `entries` is for it."""
        code, low, high = max(ord(character), 32), 0, entries
        while low < high:
            middle = low + high >> 1
            entry = self._read(_HEADER_BYTES + _ENTRY_BYTES * middle, _ENTRY_BYTES)
            found = _number(entry, 0)
            if found == code:
                return _number(entry, 3)
            if found < code:
                low = middle + 1
            else:
                high = middle
        return 0

    def glyph(self, at: int) -> bytes:
        head = self._read(at, _GLYPH_HEAD_BYTES)
        return self._read(at, _GLYPH_HEAD_BYTES + head[COLUMNS] * (head[ROWS] + 7 >> 3))


def _number(data: bytes, at: int) -> int:
    return data[at] | data[at + 1] << 8 | data[at + 2] << 16


def check_text(text: str) -> str:
    if not isinstance(text, str):
        raise TypeError("text must be a string; use str()")
    return text


def check_choice(name: str, value: str, choices: "tuple[str, ...]") -> str:
    if value not in choices:
        raise ValueError(f"unknown {name} {value!r}; use one of " + ", ".join(choices))
    return value
