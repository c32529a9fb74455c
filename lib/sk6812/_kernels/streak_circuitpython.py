"""Private. CircuitPython's twin of streak.py, which draws a long tail with ulab, to the same bytes.

ulab's integers have 16 bits at most, and wrap around. Its in-place operators are several times as
quick as those that make an array, so a shift by 8 is a view of the high bytes.
"""

from array import array

from ulab import numpy

from .room_circuitpython import has_room
from .streak import streak as _plain

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_FEWEST_PIXELS = 40  # Below this, calling ulab takes longer than the plain loop.
_COUNTING = numpy.frombuffer(bytes(range(256)), dtype=numpy.uint8)
# ulab takes a number over 32767 for a float, so numbers go to it through this array.
_word = array("H", [0])
_WORD = numpy.frombuffer(_word, dtype=numpy.uint16)


def streak(
    buffer: bytearray,
    table: bytearray,
    entry: int,
    channels: int,
    count: int,
    head: int,
    tail: int,
    backward: int,
    grain: int,
) -> None:
    front, end = min(head >> 8, count - 1), max(head - tail >> 8, -1)
    if front - end >= _FEWEST_PIXELS and has_room():  # On a full heap, the garbage costs more.
        color = table[entry : entry + channels]
        try:
            for pixel in range(front, end, -256):  # Each piece runs back from `pixel`.
                length = min(pixel - end, 256)
                # For each pixel, in the buffer's order: how many it is behind that one.
                behind = _COUNTING[:length] if backward else _COUNTING[length - 1 :: -1]
                faded = _faded(behind, head - (pixel << 8), tail)
                light = _crumbling(faded, behind, pixel, grain) if grain else _smooth(faded)
                at = (count - 1 - pixel if backward else pixel + 1 - length) * channels
                _raise(memoryview(buffer)[at : at + length * channels], color, light)
            tail = 1  # All that is left is the pixel ahead of the head.
        except MemoryError:
            pass  # To draw a part twice does no harm.
    _plain(buffer, table, entry, channels, count, head, tail, backward, grain)


def _faded(behind: "Any", first: int, tail: int) -> "Any":
    """How far along the tail each pixel is, from 0 to 255."""
    fall = (1 << 29) // tail
    start = first * fall >> 8
    # The sum has 21 bits, so its lowest 5 are added up apart, for their carry.
    faded = _linear(behind, fall >> 5, start >> 5)
    faded += _high(_linear(behind, (fall & 31) << 3, (start & 31) << 3))
    return _high(faded)


def _smooth(faded: "Any") -> "Any":
    light = _linear(faded, -1, 256)
    # `light * factor >> 16`, with each byte of `factor` multiplied apart.
    factor = numpy.frombuffer(_linear(light, 85, 512 * 85), dtype=numpy.uint8)
    product = _times(light, factor[1::2])
    product += _high(_times(light, factor[::2]))
    return _high(product)


def _crumbling(faded: "Any", behind: "Any", pixel: int, grain: int) -> "Any":
    speck = _linear(behind, -0x1F35, pixel * 0x1F35 + grain)
    for shift, factor in (6, 0x2C1B), (7, 0x1A95 << 1):
        speck = speck & 0x7FFF
        speck = speck ^ numpy.right_shift(speck, shift)
        speck *= factor
    lost = numpy.right_shift(_times(faded, _high(speck)), 7)
    lost += faded
    return _linear(numpy.minimum(lost, 256), -1, 256)


def _raise(pixels: memoryview, color: bytearray, light: "Any") -> None:
    """Raises each of `pixels` to its `light` / 256 of `color`."""
    values = numpy.zeros(len(pixels), dtype=numpy.uint16)
    for channel, value in enumerate(color):
        if value:
            part = values[channel :: len(color)]
            part += light
            part *= value
    values += 128
    raised = numpy.maximum(_high(values), numpy.frombuffer(pixels, dtype=numpy.uint8))
    pixels[:] = memoryview(raised)


def _linear(values: "Any", factor: int, plus: int) -> "Any":
    """`values * factor + plus`, in 16 bits."""
    result = numpy.zeros(len(values), dtype=numpy.uint16)  # Not `_times`: the stack is shallow.
    result += values
    _word[0] = factor & 0xFFFF
    result *= _WORD
    _word[0] = plus & 0xFFFF
    result += _WORD
    return result


def _times(values: "Any", factors: "Any") -> "Any":
    result = numpy.zeros(len(values), dtype=numpy.uint16)
    result += values
    result *= factors
    return result


def _high(words: "Any") -> "Any":
    return numpy.frombuffer(words, dtype=numpy.uint8)[1::2]
