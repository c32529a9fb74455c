"""Private. The loops of layouts: copying to and from the strips beneath, and drawing.

`own` is a layout's buffer. `places` holds, for each of its pixels, the number of a pixel in a
strip, or `_NOWHERE` if it has no LED there.
"""

from .._platform import const
from .core import copy

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from typing import Any

_NOWHERE = const(0xFFFF)


def transfer(layout: "Any", links: "Any", start: int, stop: int, outward: int) -> None:
    """Copies the layout's pixels from `start` to `stop` out to its strips, or in from them.

    layout/_base.py describes the `links`.
    """
    own, channels = layout._buffer, layout._channels
    for i in range(len(links)):
        # Reading takes the links backwards, so that a pixel with several LEDs ends as its first.
        strip, first, end, places, origin = links[i if outward else -1 - i]
        low = start if start > first else first
        count = (stop if stop < end else end) - low
        if count <= 0:
            continue
        if origin < 0:
            loop = scatter if outward else gather
            loop(own, places, strip._buffer, low, low - first, count, channels, strip._channels)
            continue
        at = (origin + low - first) * channels
        if outward:
            copy(strip._buffer, at, own, low * channels, count * channels)
        else:
            copy(own, low * channels, strip._buffer, at, count * channels)


def scatter(
    own: bytearray,
    places: "array[int]",
    strip: bytearray,
    start: int,
    skip: int,
    count: int,
    channels: int,
    strip_channels: int,
) -> None:
    """Copies `count` pixels of `own`, from `start` on, to the places from `places[skip]` on."""
    at = start * channels
    for i in range(skip, skip + count):
        to = places[i]
        if to != _NOWHERE:
            to *= strip_channels
            strip[to] = own[at]
            strip[to + 1] = own[at + 1]
            strip[to + 2] = own[at + 2]
            if strip_channels == 4:
                strip[to + 3] = own[at + 3] if channels == 4 else 0
        at += channels


def gather(
    own: bytearray,
    places: "array[int]",
    strip: bytearray,
    start: int,
    skip: int,
    count: int,
    channels: int,
    strip_channels: int,
) -> None:
    """The reverse of `scatter`."""
    to = start * channels
    for i in range(skip, skip + count):
        at = places[i]
        if at != _NOWHERE:
            at *= strip_channels
            own[to] = strip[at]
            own[to + 1] = strip[at + 1]
            own[to + 2] = strip[at + 2]
            if channels == 4:
                own[to + 3] = strip[at + 3]
        to += channels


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
