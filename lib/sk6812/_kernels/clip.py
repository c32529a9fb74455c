"""Private. The loops of `Clip`. docs/formats.md defines the codes.

A pixel of a clip has `depth` bytes: its channels, and then any alpha.
"""

from .._platform import const

_PALETTE_SIZE = const(192)  # A code below this is one pixel, of that color of the palette.
_KEEP = const(0xC0)
_REPEAT = const(0xD0)
_COLORS = const(0xE0)
_PALETTE = const(0xF0)


def decode(
    picture: bytearray, size: int, palette: bytearray, codes: bytearray, end: int, depth: int
) -> bool:
    """Turns the `size` bytes of `picture` into the next frame, by the first `end` of `codes`.

    `palette` has room for 192 pixels. The codes may be anything: at the first that would reach
    outside a buffer it stops. It tells whether they were sound and gave every pixel.
    """
    pixels, data = memoryview(picture), memoryview(codes)
    at = to = 0
    while at < end:
        code = codes[at]
        at += 1
        if code < _PALETTE_SIZE:
            if to >= size:
                return False
            code *= depth
            picture[to] = palette[code]
            picture[to + 1] = palette[code + 1]
            picture[to + 2] = palette[code + 2]
            if depth > 3:
                picture[to + 3] = palette[code + 3]
                if depth > 4:
                    picture[to + 4] = palette[code + 4]
            to += depth
            continue
        count = code & 15
        code -= count
        if not count:
            if at + 2 > end:
                return False
            count = codes[at] | codes[at + 1] << 8
            at += 2
            if not count:
                return False
        span = count * depth
        if code == _PALETTE:
            if count > _PALETTE_SIZE or at + span > end:
                return False
            palette[:span] = data[at : at + span]
            at += span
            continue
        if to + span > size:
            return False
        # `view[a:b][:] =` spares a board from moving the rest of the picture onto itself.
        if code == _REPEAT:
            if not to:
                return False
            pixels[to : to + span][:] = bytes(pixels[to - depth : to]) * count
        elif code == _COLORS:
            if at + span > end:
                return False
            pixels[to : to + span][:] = data[at : at + span]
            at += span
        to += span
    return to == size


def place(
    target: bytearray,
    coverage: bytearray,
    to: int,
    channels: int,
    picture: bytearray,
    start: int,
    colors: int,
    depth: int,
    count: int,
) -> None:
    """Copies `count` pixels from pixel `start` of `picture` to pixel `to` of `target`.

    A pixel of `target` has `channels` bytes, of which the first `colors` are set. If the picture
    has alpha, that goes to `coverage`, and the colors are multiplied by it.
    """
    at, source = to * channels, start * depth
    if channels == colors == depth:
        size = count * depth
        memoryview(target)[at : at + size][:] = memoryview(picture)[source : source + size]
        return
    alpha, end = 255, to + count
    while to < end:
        if depth > colors:
            alpha = coverage[to] = picture[source + colors]
        if alpha == 255:
            target[at] = picture[source]
            target[at + 1] = picture[source + 1]
            target[at + 2] = picture[source + 2]
            if colors > 3:
                target[at + 3] = picture[source + 3]
        elif alpha:
            for channel in range(colors):
                target[at + channel] = (picture[source + channel] * alpha + 127) // 255
        else:
            target[at] = target[at + 1] = target[at + 2] = target[at + colors - 1] = 0
        to += 1
        at += channels
        source += depth
