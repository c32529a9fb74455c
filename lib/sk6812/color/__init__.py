"""Colors and gradient palettes.

A color may be given in any form that `parse` takes, and comes back as (r, g, b) or (r, g, b, w).
The values are as for a screen, so they look right on a strip with `gamma=2.2`.
"""

from .._base.checks import in_range
from .._colors import Palette, palette, palette_names, parse
from .._platform import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .._colors import Color as Color
    from .._colors import Colors as Colors

__all__ = [
    "Palette",
    "blend",
    "hsv",
    "kelvin",
    "palette",
    "palette_names",
    "parse",
    "to_hex",
    "to_hsv",
]

# Programs call `hsv`, `kelvin` and `blend` for every pixel, so these three are shaped by what
# things cost with MicroPython on a Pico:
# - A call takes 10 us, a float operation 6, and an int operation under 2. So they work in fixed
#   point where they can, and call `in_range` only for an unusual or wrong number.
# - A function with many variables, or with `try`, takes its frame from the heap. Between two
#   collections, that makes each call slower than the last.
# - Making tuples and nothing smaller does the same. So each makes a float too, even from ints.
# - A global is found 5 us sooner than a built-in name.
_float, _int, _len, _tuple = float, int, len, tuple

_MOST_HUE = const(1_000_000_000)
# The bits after the point. With more, a product would outgrow a board's small ints.
_BITS = const(16)  # Of a channel's level.
_MIX_BITS = const(21)  # Of a weight in a mix.
_FULL_LEVEL, _FULL_WEIGHT = float(255 << _BITS), float(1 << _MIX_BITS)
# Half a step, and a little more to make up for the bits that a weight has lost.
_HALF = const((1 << _MIX_BITS - 1) + 256)

_ROW_K = const(50)  # The kelvin from one row of a black body's table to the next.
_tables: "dict[bool, bytearray]" = {}  # Of black bodies, by whether they have the sRGB curve.


def to_hex(color: "Color") -> str:
    """`color` as the text "#rrggbb", or "#wwrrggbb" if it has four values."""
    values = parse(color)
    return "#" + "".join(f"{value:02x}" for value in values[3:] + values[:3])


def hsv(hue: float, saturation: float = 1.0, value: float = 1.0) -> "tuple[int, ...]":
    """The (r, g, b) of a color on the color wheel.

    - `hue`: in degrees, with red at 0, green at 120 and blue at 240. It wraps around.
    - `saturation`: from 0.0, which is gray, to 1.0.
    - `value`: from 0.0, which is black, to 1.0.
    """
    if not (
        (hue.__class__ is _float or hue.__class__ is _int)
        and (value.__class__ is _float or value.__class__ is _int)
        and (saturation.__class__ is _float or saturation.__class__ is _int)
        and -_MOST_HUE <= hue <= _MOST_HUE
        and 0 <= value <= 1
        and 0 <= saturation <= 1
    ):
        hue = float(in_range("hue", hue, -1e9, 1e9))
        value = float(in_range("value", value, 0, 1))
        saturation = float(in_range("saturation", saturation, 0, 1))
    hue %= 360
    value *= _FULL_LEVEL
    depth = value * saturation  # How far the least channel lies below the most.
    value = _int(value) + (1 << _BITS - 1)  # With half a step, so that each shift rounds.
    least = (value - _int(depth)) >> _BITS
    # At yellow, cyan and magenta, two channels have the whole value. To either side one of them
    # sinks, until 60 degrees away it has the least, as the third has all along.
    if hue < 120:
        if hue < 60:
            return value >> _BITS, (value - _int((60 - hue) * depth) // 60) >> _BITS, least
        return (value - _int((hue - 60) * depth) // 60) >> _BITS, value >> _BITS, least
    if hue < 240:
        if hue < 180:
            return least, value >> _BITS, (value - _int((180 - hue) * depth) // 60) >> _BITS
        return least, (value - _int((hue - 180) * depth) // 60) >> _BITS, value >> _BITS
    if hue < 300:
        return (value - _int((300 - hue) * depth) // 60) >> _BITS, least, value >> _BITS
    return value >> _BITS, least, (value - _int((hue - 300) * depth) // 60) >> _BITS


def kelvin(temperature: float, linear: bool = False) -> "tuple[int, ...]":
    """The (r, g, b) of a black body.

    - `temperature`: from 1000 to 15000 K.
    - `linear`: leaves out the sRGB curve, for a strip with no gamma.

    Between multiples of 50 K it interpolates, which may be off by a step.
    """
    if not (
        (temperature.__class__ is _int or temperature.__class__ is _float)
        and 1000 <= temperature <= 15000
    ):
        temperature = float(in_range("kelvin", temperature, 1000, 15000))
    place = _int(temperature / _ROW_K * 256)  # The row, with 8 bits after the point.
    table, at = _tables.get(not linear), 3 * (place >> 8)
    if not (table and table[at] and table[at + 3]):
        table = _fill_rows(place >> 8, not linear)
    place &= 255
    return (
        ((table[at + 3] - table[at]) * place + 128 >> 8) + table[at],
        ((table[at + 4] - table[at + 1]) * place + 128 >> 8) + table[at + 1],
        ((table[at + 5] - table[at + 2]) * place + 128 >> 8) + table[at + 2],
    )


def _fill_rows(first: int, has_curve: bool) -> bytearray:
    """The table of black bodies, with row `first` and the next computed.

    A row has R, G and B. Each takes about a millisecond, so it waits until it is needed. Its red is
    0 until then, and never afterwards.
    """
    from .._base.blackbody import linear_rgb, to_srgb

    if has_curve not in _tables:
        _tables[has_curve] = bytearray(3 * (15000 // _ROW_K + 2))
    table = _tables[has_curve]
    for row in first, first + 1:
        if not table[3 * row]:
            lights = linear_rgb(row * _ROW_K)
            for channel in 2, 1, 0:  # Red goes last, as another thread may be reading.
                light = to_srgb(lights[channel]) if has_curve else lights[channel]
                table[3 * row + channel] = int(255 * light + 0.5)
    return table


def to_hsv(color: "Color") -> "tuple[float, float, float]":
    """The (hue, saturation, value) of `color`, as `hsv` takes them. A white value is ignored."""
    red, green, blue = parse(color)[:3]
    most = max(red, green, blue)
    depth = most - min(red, green, blue)
    if not depth:
        return 0.0, 0.0, most / 255
    if most == red:
        sector = (green - blue) / depth
    else:
        sector = (blue - red) / depth + 2 if most == green else (red - green) / depth + 4
    return sector % 6 * 60, depth / most, most / 255


def blend(first: "Color", second: "Color", amount: float = 0.5) -> "tuple[int, ...]":
    """A mix of two colors: `first` at an `amount` of 0.0, and `second` at 1.0."""
    if not ((amount.__class__ is _float or amount.__class__ is _int) and 0 <= amount <= 1):
        amount = float(in_range("amount", amount, 0, 1))
    weight = _int(amount * _FULL_WEIGHT)
    bits = _all_bits(first, second) if first.__class__ is second.__class__ is _tuple else -1
    if bits.__class__ is not _int or bits >> 8:  # Two tuples of three bytes need no parsing.
        first, second = parse(first), parse(second)
        # CircuitPython's floats are not on the heap, so there this pair is the smaller object
        # that keeps a loop of calls quick, as the top of this file explains.
        if (_len(first), _len(second)) != (3, 3):
            return _mix_four(first + (0,), second + (0,), weight)
    return _mix_three(first, second, weight)


def _all_bits(one: "Any", other: "Any") -> "Any":
    """The six values joined by `|`, which is an int only if they are ints. -1 if that fails."""
    try:
        if _len(one) == _len(other) == 3:
            return one[0] | one[1] | one[2] | other[0] | other[1] | other[2]
    except Exception:
        pass  # `parse` takes a float, and has a clearer error for all else.
    return -1


def _mix_three(first: "Any", second: "Any", weight: int) -> "tuple[int, ...]":
    return (
        ((second[0] - first[0]) * weight + _HALF >> _MIX_BITS) + first[0],
        ((second[1] - first[1]) * weight + _HALF >> _MIX_BITS) + first[1],
        ((second[2] - first[2]) * weight + _HALF >> _MIX_BITS) + first[2],
    )


def _mix_four(first: "Any", second: "Any", weight: int) -> "tuple[int, ...]":
    white = ((second[3] - first[3]) * weight + _HALF >> _MIX_BITS) + first[3]
    return _mix_three(first, second, weight) + (white,)
