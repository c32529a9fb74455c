"""Private. Arithmetic on many bytes at once with ulab, for the CircuitPython twins of kernels.

An operator that makes an array takes four times as long as one that works in place, and each KB of
garbage can cost a further 0.5 ms to collect. So the work is done in `Words` that are kept from
frame to frame. Sums wrap around. ulab has no `>>=`, so high bytes are read through a view.
"""

from array import array

from ulab import numpy

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator, Sequence
    from typing import Any

    Vector = Any  # One of ulab's arrays.

if not hasattr(memoryview, "cast"):
    raise ImportError("this build has no memoryview.cast")

_KEPT_STILLS = 2  # Enough for one effect to fade into another.
TILE_PIXELS = 400  # Bounds the scratch memory, however long the strip.
_ZEROS = memoryview(array("H", bytes(3 * TILE_PIXELS)))  # As many as `Words` can hold.


def tiles(width: int, height: int) -> "Iterator[tuple[int, int, int, int]]":
    """Cuts a picture into whole rows, or parts of one, as (left, top, columns, rows)."""
    rows = max(TILE_PIXELS // width, 1)
    for top in range(0, height, rows):
        for left in range(0, width, TILE_PIXELS):
            yield left, top, min(width - left, TILE_PIXELS), min(height - top, rows)


def as_vector(data: "Any") -> "Vector":
    """A view of the bytes of `data`."""
    return numpy.frombuffer(data, dtype=numpy.uint8)


_number = memoryview(array("H", [0]))
_number_vector = numpy.frombuffer(_number, dtype=numpy.uint16)


def number(value: int) -> "Vector":
    """`value` as an operand, valid until the next call. Of an int, ulab would make a new array."""
    _number[0] = value & 0xFFFF
    return _number_vector


def shades_of(buffer: bytearray, channels: int, first: int, count: int) -> "Vector":
    """A view of the first byte of `count` pixels, from pixel `first` on."""
    return as_vector(buffer)[first * channels : (first + count) * channels : channels]


def put(target: "Vector", source: "Vector") -> None:
    """`target[:] = source`, but quicker."""
    target -= target
    target += source


class Words:
    """Scratch space for up to 1.5 tiles of 16-bit numbers. It takes room only once it is used.

    `all` is the numbers, and `low` and `high` are views of their bytes. `items` is a view that
    is quicker for storing one number.
    """

    def __init__(self) -> None:
        self._array, self._count = array("H"), 0

    def clear(self, count: int) -> "Vector":
        """Makes this `count` zeros, and returns `all`."""
        if count != self._count:
            self._count = -1  # Should a view fail to be made, the next call starts afresh.
            if count > len(self._array):
                self._array = array("H", bytes(2 * count))
            self.items, self._zeros = memoryview(self._array)[:count], _ZEROS[:count]
            self.all = numpy.frombuffer(self.items, dtype=numpy.uint16)
            halves = as_vector(self.items)
            self.low, self.high = halves[::2], halves[1::2]
            self._neighbors: "tuple[Vector, Vector] | None" = None
            self._count = count
        self.items[:] = self._zeros
        return self.all

    def product(self, values: "Vector", factors: "Vector") -> "Vector":
        """Makes this `values * factors`, and returns `all`."""
        words = self.clear(len(values))
        words += values
        words *= factors
        return words

    def accumulate(self) -> None:
        """Replaces each number with the sum up to it."""
        if self._count > 1:
            later, earlier = self._neighbors = self._neighbors or (self.all[1:], self.all[:-1])
            later += earlier  # ulab works from the front, and makes no copy as NumPy does.

    def ramps(self, starts: "list[int]", step: int, length: int) -> None:
        """Makes this a run of `length` numbers from each of `starts`, rising by `step`."""
        words = self.clear(len(starts) * length)
        words += number(step)
        items, at, last = self.items, 0, 0
        for start in starts:
            items[at] = start - last & 0xFFFF
            last = start + (length - 1) * step
            at += length
        self.accumulate()


_first, _second, _third = Words(), Words(), Words()  # For the functions below.
_colors = array("i", bytes(4 * TILE_PIXELS))
_color_bytes = as_vector(_colors).reshape((TILE_PIXELS, 4))
_table = memoryview(bytearray(1024))
_palette, _whites = _table.cast("i"), as_vector(_table)[3::4]
_stills: "list[tuple[tuple[Any, ...], bytearray]]" = []


def mix(values: "Vector", others: "Vector", shares: "Vector", rows: int = 0) -> None:
    """Moves each byte of `values` towards that of `others`, by `shares` / 256 of the way.

    With `rows`, the bytes are that many rows, and there is one share for each.
    """
    way = _first.clear(len(values))
    way += others
    way -= values
    if rows:
        way, shares = way.reshape((rows, len(values) // rows)), shares.reshape((rows, 1))
    way *= shares
    values += _first.high


def cubic(values: "Vector", factors: "Vector", scale: int) -> "Vector":
    """The bytes `(values * values * factors >> 8) * scale >> 8`, valid until the next call."""
    _first.product(values, values)
    _second.product(_first.low, factors)
    result = _third.product(_first.high, factors)
    result += _second.high
    result *= number(scale)
    return _third.high


def graded(shades: "Vector", gain: int, biases: "Sequence[int]") -> "Vector":
    """Each `shade * gain / 256 + bias / 65536`, clamped to a byte. Each row has one of `biases`."""
    # No product may pass 16 bits, so fractions and whole numbers are summed apart.
    fractions = _first.product(shades, number(gain & 255))
    wholes = _second.product(shades, number(gain >> 8))
    if len(biases) == 1:
        fractions += number(biases[0] >> 8 & 255)
        wholes += number(biases[0] >> 16)
    else:
        rows, packed = len(biases), array("i", biases)
        fractions = fractions.reshape((rows, len(shades) // rows))
        fractions += as_vector(packed).reshape((rows, 4))[:, 1:2]
        by_row = wholes.reshape((rows, len(shades) // rows))
        by_row += numpy.frombuffer(packed, dtype=numpy.uint16).reshape((rows, 2))[:, 1:]
    wholes += _first.high
    return numpy.clip(numpy.frombuffer(_second.items, dtype=numpy.int16), 0, 255)


def look_up(
    buffer: bytearray, table: bytearray, channels: int, first: int, entries: "Vector"
) -> None:
    """Gives the pixels from `first` on the colors of `table` that `entries` name."""
    # No helper looks up in C. With a color as one number, Python does so only once for a pixel.
    _table[:] = table
    palette, whites, colors, count = _palette, _whites, _colors, 0
    has_white = channels == 4 and numpy.any(whites)
    whites -= whites  # They would make long integers, which take four times as long.
    for entry in entries:
        colors[count] = palette[entry]
        count += 1
    found = _color_bytes[:count, :channels]
    if has_white:
        put(found[:, 3], as_vector(bytes([table[4 * entry + 3] for entry in entries])))
    pixels = as_vector(buffer)[first * channels : (first + count) * channels]
    put(pixels.reshape((count, channels)), found)


def put_still(
    shades: "Vector", draw: "Callable[[bytearray], None]", shape: "tuple[Any, ...]"
) -> None:
    """Sets `shades` to the bytes that `draw` makes. Those are kept for the same `shape`."""
    found = [still for kept_shape, still in _stills if kept_shape == shape]
    if not found:
        del _stills[: 1 - _KEPT_STILLS]
        found.append(bytearray(len(shades)))
        draw(found[0])
        _stills.append((shape, found[0]))
    put(shades, as_vector(found[0]))
