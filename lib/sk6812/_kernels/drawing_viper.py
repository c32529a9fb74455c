# mypy: disable-error-code="no-untyped-def, assignment"
"""Private. Viper twins of drawing.py. They check no bounds."""

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .viper_types import ptr8, ptr16, uint


@micropython.viper
def stamp(pixels: ptr8, stencil: ptr16, ink: ptr8, channels: int, count: int):
    end = uint(stencil) + 2 * count
    while uint(stencil) < end:
        if stencil[0] == 1:
            pixels[0] = ink[0]
            pixels[1] = ink[1]
            pixels[2] = ink[2]
            if channels == 4:
                pixels[3] = ink[3]
        pixels = ptr8(uint(pixels) + channels)
        stencil = ptr16(uint(stencil) + 2)


@micropython.viper
def expand(pixels: ptr8, image: ptr16, skip: int, channels: int, count: int):
    end = uint(image) + 2 * count
    while uint(image) < end:
        value = image[0]
        if value != skip:
            pixels[0] = (value >> 11) * 527 + 23 >> 6
            pixels[1] = (value >> 5 & 63) * 259 + 33 >> 6
            pixels[2] = (value & 31) * 527 + 23 >> 6
            if channels == 4:
                pixels[3] = 0
        pixels = ptr8(uint(pixels) + channels)
        image = ptr16(uint(image) + 2)


@micropython.viper
def paste(
    pixels: ptr8,
    at: int,
    channels: int,
    image: ptr8,
    start: int,
    image_channels: int,
    count: int,
    key: ptr8,
    is_keyed: int,
):
    for _ in range(count):
        same = 0
        while same < image_channels and image[start + same] == key[same]:
            same += 1
        if same < image_channels or not is_keyed:
            for i in range(channels):
                pixels[at + i] = image[start + i] if i < image_channels else 0
        at += channels
        start += image_channels


@micropython.viper
def move(pixels: ptr8, to: int, start: int, size: int):
    if to < start:
        for i in range(size):
            pixels[to + i] = pixels[start + i]
    else:
        while size > 0:
            size -= 1
            pixels[to + size] = pixels[start + size]
