"""Private. The drawing that needs no painter: placing a canvas, or text by its font and width."""

from . import _kernels
from ._base.checks import any_integer, width_of
from ._pixels import Pixels
from ._platform import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_MOST_FONTS = const(4)  # That are kept open.
_HALF_CELL = const(4)

_ALIGNS = "left", "center", "right"
_fonts: "dict[Any, Any]" = {}  # By name or path.
_keys = Pixels(1, 3), Pixels(1, 4)  # Scratch space for a key's bytes, for RGB and RGBW images.
_paste_row = _kernels.load("drawing").paste


def open_font(font: "Any") -> "Any":
    """The `Font` for a name or a path, kept for the next call. A `Font` stands as it is."""
    if hasattr(font, "draw"):
        return font
    if not (isinstance(font, str) or hasattr(font, "__fspath__")):
        raise TypeError("font must be a name such as 'small', a path or a Font")
    if font not in _fonts:
        try:
            from .font import Font
        except ImportError:
            raise ImportError("this board lacks sk6812.font; deploy it, or use package-media.json")
        if len(_fonts) >= _MOST_FONTS:
            _fonts.clear()
        _fonts[font] = Font(font)
    return _fonts[font]


def first_cell(text: "Any", x: int, align: str) -> int:
    """Where `text` begins if it is aligned at `x`. framebuf gives each byte of UTF-8 a cell."""
    if align not in _ALIGNS:
        raise ValueError(f"unknown align {align!r}; use one of left, center, right")
    cells = len(text)
    if isinstance(text, str):
        for character in text:  # `encode` would allocate.
            code = ord(character)
            cells += (code > 0x7F) + (code > 0x7FF) + (code > 0xFFFF)
    return x - cells * _HALF_CELL * _ALIGNS.index(align)


def paste(target: "Any", image: Pixels, x: int, y: int, key: "Any", palette: None) -> None:
    """Copies `image` to `x`, `y` on `target`, but for its pixels of the color `key`."""
    if palette is not None:
        raise TypeError("a Canvas or a matrix has its own colors; leave out palette")
    channels, image_channels = target._channels, image._channels
    is_keyed, unwanted = key != -1, _keys[image_channels - 3]
    if is_keyed:
        unwanted[0] = key
    width, image_width = width_of(target), width_of(image)
    left, top = max(any_integer("x", x), 0), max(any_integer("y", y), 0)
    count = min(x + image_width, width) - left
    bottom = min(y + image._count // image_width, target._count // width)
    if count <= 0 or bottom <= top:
        return
    image._pull()
    source = bytes(image._buffer) if image is target else image._buffer
    for row in range(top, bottom):
        at, start = row * width + left, (row - y) * image_width + left - x
        if is_keyed:
            target._exchange(at, at + count, False)
        _paste_row(
            target._buffer,
            at * channels,
            channels,
            source,
            start * image_channels,
            image_channels,
            count,
            unwanted._buffer,
            is_keyed,
        )
        target._exchange(at, at + count, True)
