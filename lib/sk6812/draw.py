"""Changes to a whole strip or layout at once. None of them calls `show()`.

`strip` is a `Strip`, a `Parallel`, a layout or a `Canvas`. Colors are as in `sk6812.color`. An
`amount` runs from 0.0 to 1.0, in steps of 1/256. On MicroPython these run as machine code and
allocate nothing, unless a color is given as text or a palette as a list.
"""

from struct import pack_into

from . import _kernels
from ._base.checks import any_integer, in_range, integer, width_of
from ._canvas import Canvas, checked
from ._pixels import Pixels

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .color import Color, Colors

__all__ = ["Canvas", "blend", "blur", "fade", "gradient", "palette_fill", "rotate"]

_bulk, _gradient = _kernels.load("bulk"), _kernels.load("gradient")
_converter: "Any" = None  # The module of `_colors()`.
_pairs = Pixels(2, 3), Pixels(2, 4)  # Scratch space for `_pair`, for RGB and RGBW strips.
_float = bytearray(4)  # Scratch space for `_weight`.
_NUMBERS = int, float  # Written inside a function, the tuple would be allocated in every call.


def _colors() -> "Any":
    """The code for palettes and colors in text, which takes no RAM until it is first needed."""
    global _converter
    if _converter is None:  # Kept, because running an import statement again allocates.
        from . import _colors as module

        _converter = module
    return _converter


def _pair(strip: Pixels, first: "Color", second: "Color") -> bytearray:
    """The bytes of two colors, as two pixels of `strip` would hold them, until the next call."""
    pair = _pairs[checked(strip)._channels - 3]
    pair[0] = _colors().parse(first) if isinstance(first, str) else first
    pair[1] = _colors().parse(second) if isinstance(second, str) else second
    return pair._buffer


def _weight(amount: float) -> int:
    """`amount` times 256, rounded, but 0 only for 0.

    It is read from the float's bits, because on MicroPython multiplying would allocate a float.
    """
    if not isinstance(amount, _NUMBERS):
        raise TypeError("amount must be a number")
    if not in_range("amount", amount, 0.0, 1.0):
        return 0
    pack_into("<f", _float, 0, amount)
    exponent = _float[3] << 1 | _float[2] >> 7
    mantissa = (_float[2] | 128) << 8 | _float[1]  # Its top 16 bits, with the implied 1.
    return max((mantissa >> min(133 - exponent, 16)) + 1 >> 1, 1)


def gradient(strip: Pixels, first: "Color", last: "Color") -> None:
    """Fills `strip` evenly from the color `first`, at pixel 0, to the color `last`."""
    ends = _pair(strip, first, last)
    _gradient.ramp(strip._buffer, ends, strip._channels, 0, strip._count - 1)
    strip._push()


def palette_fill(
    strip: Pixels,
    palette: "Colors",
    offset: int = 0,
    length: "int | None" = None,
) -> None:
    """Fills `strip` with the colors of a palette.

    - `palette`: a name, a list of colors or a `Palette`.
    - `offset`: the entry that pixel 0 takes. It wraps around at 256.
    - `length`: repeats the palette every so many pixels, from 1 to 65535. By default it is spread
      over the whole strip.
    """
    count, channels = checked(strip)._count, strip._channels
    table = _colors().table(strip, palette)
    if length is None:
        step = (255 << 16) // max(count - 1, 1)
    else:
        step = (1 << 24) // integer("length", length, 1, 65535)
    # `step` was rounded down, by less than 1 for each pixel. Starting `count - 1` higher makes up
    # for that, so that the last pixel reaches entry 255.
    position = (any_integer("offset", offset) & 255) << 16 | count - 1
    swept = min(length or count, count) * channels
    _gradient.sweep(strip._buffer, position, table, step, channels, swept)
    _gradient.tile(strip._buffer, swept, count * channels)
    strip._push()


def fade(strip: Pixels, amount: float, color: "Color" = 0) -> None:
    """Moves every pixel of `strip` by `amount` of the way to `color`.

    Repeated with any `amount` over 0, it always gets there.
    """
    goal, weight = _pair(strip, color, 0), _weight(amount)
    strip._pull()
    _bulk.fade(strip._buffer, goal, strip._channels, strip._count * strip._channels, weight)
    strip._push()


def blur(strip: Pixels, amount: float = 1.0) -> None:
    """Shares each pixel of `strip` with its neighbors, both ways on a matrix.

    At an `amount` of 1.0, a pixel gives away half of its light. The sum stays the same.
    """
    count, channels, weight = checked(strip)._count, strip._channels, _weight(amount)
    width = width_of(strip)
    height, pitch = count // width, width * channels
    strip._pull()
    _bulk.blur(strip._buffer, channels, height, pitch, width, channels, weight)
    if height > 1:
        _bulk.blur(strip._buffer, channels, width, channels, height, pitch, weight)
    strip._push()


def rotate(strip: Pixels, steps: int = 1) -> None:
    """Moves every pixel of `strip` up by `steps`, or down if negative, and around the end."""
    count, channels = checked(strip)._count, strip._channels
    by = any_integer("steps", steps) % count * channels
    strip._pull()
    _bulk.rotate(strip._buffer, count * channels, by)
    strip._push()


def blend(strip: Pixels, other: Pixels, amount: float = 0.5) -> None:
    """Moves every pixel of `strip` by `amount` of the way to the same pixel of `other`.

    `other` must have the same length and channels, as a `Canvas(strip)` has.
    """
    count, channels, weight = checked(strip)._count, strip._channels, _weight(amount)
    if checked(other)._count != count or other._channels != channels:
        raise ValueError("the two differ in length or channels; use Canvas(strip)")
    strip._pull()
    other._pull()
    _bulk.mix(strip._buffer, other._buffer, count * channels, weight)
    strip._push()
