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

# docs/text.md has the layout of a file.
_VERSION = const(1)
_HEADER_BYTES = const(13)
_ENTRY_BYTES = const(6)
_GLYPH_HEAD_BYTES = const(5)
_ADVANCE = const(0)
_COLUMNS = const(3)
_ROWS = const(4)

_KEPT_BYTES = const(4096)  # The heap that a font may fill with the glyphs it has read.
_BYTES_TO_KEEP_ONE = const(40)  # Beside the glyph's own.
_FAR = const(0x100000)  # No glyph reaches a matrix from here, and viper's integers hold it.

paint = _kernels.load("glyph").paint


class Font:
    """A font. `height` is that of a line of its text, in pixels.

    - `name_or_path`: "small" (3 by 5), "medium" or "bold" (8 high), "large" (16 high), or the path
      of a `.font` file from `sk6812 convert`. A file stays on the drive, and may be of any size.

    A character that the font lacks shows as a stand-in, such as "?", and a control character as
    a space.
    """

    def __init__(self, name_or_path: str = "medium") -> None:
        name = name_or_path
        if not isinstance(name, str):
            if not hasattr(name, "__fspath__"):
                raise TypeError("a font takes a name, such as 'small', or a .font file's path")
            name = str(name)
        self._name, self._data = name, b""
        if name.strip().lower() in NAMES:
            self._data = __import__(f"{__name__}._{name.strip().lower()}", None, None, ("",)).DATA
        self._kept: "dict[int, bytes]" = {}
        self._kept_bytes = 0
        self._ink = Pixels(1, 4)
        with _Reader(name, self._data) as reader:
            self.height, self._gap = reader.height, reader.gap

    def __repr__(self) -> str:
        return f"Font({self._name!r})"

    def width(self, text: str) -> int:
        """How many pixels wide `text` is."""
        total = 0
        for character in check_text(text):
            total += self._glyph(character)[_ADVANCE]
        return max(total - self._gap, 0)

    def missing(self, text: str) -> str:
        """The characters of `text` that the font lacks, each once."""
        found = ""
        with _Reader(self._name, self._data) as reader:
            for character in check_text(text):
                if character not in found and not reader.find(ord(character)):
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
            x += glyph[_ADVANCE]
        pixels._push()

    def _glyph(self, character: str) -> bytes:
        """The record for `character`. It is whole, so `paint` stays inside it."""
        code = ord(character)
        glyph = self._kept.get(code)
        if glyph is None:
            with _Reader(self._name, self._data) as reader:
                glyph = reader.glyph(code)
            if self._kept_bytes > _KEPT_BYTES:
                self._kept, self._kept_bytes = {}, 0
            self._kept[code] = glyph
            self._kept_bytes += len(glyph) + _BYTES_TO_KEEP_ONE
        return glyph


class _Reader:
    """Reads a font's `data`, or without any the file at `path`, which is open inside `with`."""

    def __init__(self, path: str, data: bytes) -> None:
        self._path, self._data = path, data
        self._file: "Any" = None

    def __enter__(self) -> "_Reader":
        if not self._data:
            try:
                self._file = open(self._path, "rb")
            except OSError:
                raise self._error("is no font or file; use " + ", ".join(NAMES) + " or a .font")
        try:
            self._read_header()
        except Exception:
            self.__exit__()
            raise
        return self

    def __exit__(self, *exception: object) -> None:
        if self._file:
            self._file.close()

    def _error(self, what: str) -> ValueError:
        return ValueError(f"{self._path[-60:]!r} {what}")

    def _read(self, at: int, size: int) -> bytes:
        if self._file:
            self._file.seek(at)
        data = self._file.read(size) if self._file else self._data[at : at + size]
        if len(data) != size:
            raise self._error("is damaged or cut short; convert and copy it again")
        return data

    def _number(self, at: int) -> int:
        return int.from_bytes(self._read(at, 3), "little")

    def _read_header(self) -> None:
        if self._file and self._file.read(4) != b"SKFT":
            raise self._error("is not a .font file; make one with sk6812 convert")
        version, self.height, self.gap = self._read(4, 3)
        if version != _VERSION:
            raise self._error(f"is a font of version {version}; update the library")
        self._entries = self._number(7)
        self._read(max(self._number(10) - 1, 0), 1)  # The last byte must be there.

    def find(self, code: int) -> int:
        """Where the glyph for `code` begins, or 0 if there is none."""
        code, low, high = max(code, 32), 0, self._entries
        while low < high:
            middle = low + high >> 1
            at = _HEADER_BYTES + _ENTRY_BYTES * middle
            found = self._number(at)
            if found == code:
                return self._number(at + 3)
            if found < code:
                low = middle + 1
            else:
                high = middle
        return 0

    def glyph(self, code: int) -> bytes:
        """The record for `code`, or else the stand-in, which follows the index."""
        at = self.find(code) or _HEADER_BYTES + _ENTRY_BYTES * self._entries
        head = self._read(at, _GLYPH_HEAD_BYTES)
        return self._read(at, _GLYPH_HEAD_BYTES + head[_COLUMNS] * (head[_ROWS] + 7 >> 3))


def check_text(text: str) -> str:
    if not isinstance(text, str):
        raise TypeError("text must be a string; use str()")
    return text


def check_choice(name: str, value: str, choices: "tuple[str, ...]") -> str:
    if value not in choices:
        raise ValueError(f"unknown {name} {value!r}; use one of " + ", ".join(choices))
    return value
