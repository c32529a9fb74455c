"""Private. The loops of drawing on a matrix or a canvas."""

from .core import copy


def stamp(pixels: bytearray, stencil: bytearray, ink: bytearray, channels: int, count: int) -> None:
    """Gives the color `ink` to each pixel whose 16-bit value in `stencil` is 1."""
    for i in range(count):
        if stencil[2 * i] == 1 and not stencil[2 * i + 1]:
            for channel in range(channels):
                pixels[i * channels + channel] = ink[channel]


def expand(pixels: bytearray, image: bytearray, skip: int, channels: int, count: int) -> None:
    """Sets each pixel to its RGB565 color in `image`, unless that color equals `skip`."""
    for i in range(count):
        value = image[2 * i] | image[2 * i + 1] << 8
        if value != skip:
            at = i * channels
            # These multipliers scale 5 and 6 bits to 8, rounded to the nearest.
            pixels[at] = (value >> 11) * 527 + 23 >> 6
            pixels[at + 1] = (value >> 5 & 63) * 259 + 33 >> 6
            pixels[at + 2] = (value & 31) * 527 + 23 >> 6
            if channels == 4:
                pixels[at + 3] = 0


def paste(
    pixels: bytearray,
    at: int,
    channels: int,
    image: bytes,
    start: int,
    image_channels: int,
    count: int,
    key: bytearray,
    is_keyed: int,
) -> None:
    """Copies `count` pixels from `image[start]` on to `pixels[at]`, but for those like `key`."""
    if channels == image_channels and not is_keyed:
        copy(pixels, at, image, start, count * channels)
        return
    for i in range(start, start + count * image_channels, image_channels):
        white = image[i + 3] if image_channels == 4 else 0
        if not (
            is_keyed
            and image[i] == key[0]
            and image[i + 1] == key[1]
            and image[i + 2] == key[2]
            and (image_channels == 3 or white == key[3])
        ):
            pixels[at] = image[i]
            pixels[at + 1] = image[i + 1]
            pixels[at + 2] = image[i + 2]
            if channels == 4:
                pixels[at + 3] = white
        at += channels


def move(pixels: bytearray, to: int, start: int, size: int) -> None:
    """Copies `size` bytes within `pixels`. The two spans may overlap."""
    pixels[to : to + size] = pixels[start : start + size]
