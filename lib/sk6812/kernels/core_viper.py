# mypy: disable-error-code="no-untyped-def, assignment"
"""Viper twins of core.py. They check no bounds but those that `set_pixel` names."""

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .viper_types import ptr8, ptr16, ptr32, uint

# A global is found sooner than a built-in, and viper mixes no object with a literal.
_type, _tuple, _list, _len = type, tuple, list, len
_BYTE_BITS = 8


@micropython.viper
def set_pixel(pixels, index, color):
    kind = _type(color)
    try:
        # A shift finds the floats, and the long ints that int() would cut to a machine word.
        if kind is _tuple or kind is _list:
            if int(_len(color)) == 3:
                red, green, blue = color
                wrong = (red | green | blue) >> _BYTE_BITS
                value = 0
            else:
                red, green, blue, white = color
                wrong = (red | green | blue | white) >> _BYTE_BITS or pixels._no_white
                value = int(white) << 24
            value |= int(red) << 16 | int(green) << 8 | int(blue)
        else:
            wrong = color >> pixels._color_bits
            value = int(color)
        if not wrong:
            buffer = pixels._buffer
            channels = pixels.channels
            first = index * channels
            buffer[first] = value >> 16 & 255  # As an object, so that the index is checked.
            at = int(first)
            if at < 0:
                at += int(_len(buffer))
            data = ptr8(buffer)
            data[at + 1] = value >> 8
            data[at + 2] = value
            if int(channels) == 4:
                data[at + 3] = value >> 24
            return
    except Exception:
        pass  # Raised before the first store.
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
    first, second, third = order[0], order[1], order[2]
    fourth = order[3] if channels == 4 else 0
    end = uint(pixels) + size
    while uint(pixels) < end:
        wire[0] = levels[pixels[first]]
        wire[1] = levels[pixels[second]]
        wire[2] = levels[pixels[third]]
        if channels == 4:
            wire[3] = levels[pixels[fourth]]
        wire = ptr8(uint(wire) + channels)
        pixels = ptr8(uint(pixels) + channels)
