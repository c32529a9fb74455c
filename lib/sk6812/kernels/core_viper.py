# mypy: disable-error-code="no-untyped-def, assignment"
"""Viper twins of core.py. They check no bounds but those that `set_pixel` names."""

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .viper_types import ptr8, ptr16, ptr32, uint

# A global is found sooner than a built-in, and viper mixes no object with a literal.
_tuple, _EIGHT = tuple, 8


@micropython.viper
def set_pixel(pixels, index, color):
    shape = int(pixels._shape)
    try:
        # int() would cut a long int to a machine word, so objects are compared first.
        if color.__class__ is _tuple or color.__class__ is list:
            value = 0
            wrong = index >> _EIGHT
            if shape & 1 or int(len(color)) == 3:
                red, green, blue = color
            else:
                red, green, blue, white = color
                value = int(white) << 24
                wrong |= white
            if (wrong | red | green | blue) >> _EIGHT:
                shape = 0
            value |= int(red) << 16 | int(green) << 8 | int(blue)
        else:
            value = int(color)
            if index >> _EIGHT >> _EIGHT or not pixels._least <= color <= pixels._most:
                shape = 0
        at = int(index)
        if at < shape >> 3:
            data = ptr8(uint(ptr8(pixels._buffer)) + at * (shape & 7))
            data[0] = value >> 16
            data[1] = value >> 8
            data[2] = value
            if shape & 4:
                data[3] = value >> 24
            return
    except Exception:
        pass
    pixels._assign(index, color)


@micropython.viper
def repeat(buffer: ptr8, channels: int, size: int):
    # Twelve bytes hold a whole number of pixels of either kind, and of words.
    at = channels
    while at < size and at < 12:
        buffer[at] = buffer[at - channels]
        at += 1
    if size >= 24:
        words = ptr32(buffer)
        first, second, third = words[0], words[1], words[2]
        while at + 12 <= size:
            words = ptr32(uint(words) + 12)
            words[0] = first
            words[1] = second
            words[2] = third
            at += 12
    while at < size:
        buffer[at] = buffer[at - 12]
        at += 1


@micropython.viper
def copy(target: ptr8, offset: int, source: ptr8, start: int, size: int):
    to = uint(target) + offset
    at = uint(source) + start
    end = at + size
    if not (to | at) & 3:
        last = end - (size & 3)
        while at < last:
            ptr32(to)[0] = ptr32(at)[0]
            to += 4
            at += 4
    while at < end:
        ptr8(to)[0] = ptr8(at)[0]
        to += 1
        at += 1


@micropython.viper
def scale_curve(levels: ptr8, curve, scale: int):
    values = ptr16(curve) if curve else ptr16(0)
    for i in range(256):
        value = values[i] if uint(values) else i << 8
        levels[i] = (value * (scale >> 8) + (value * (scale & 255) >> 8) + 0x8000) >> 16


@micropython.viper
def apply_levels(wire: ptr8, pixels: ptr8, levels: ptr8, order: ptr8, channels: int, size: int):
    first = order[0]
    second = order[1]
    third = order[2]
    size += int(pixels)
    while int(pixels) != size:
        wire[0] = levels[pixels[first]]
        wire[1] = levels[pixels[second]]
        wire[2] = levels[pixels[third]]
        if channels & 4:
            wire[3] = levels[pixels[order[3]]]
        wire = ptr8(int(wire) + channels)
        pixels = ptr8(int(pixels) + channels)
