# mypy: disable-error-code="no-untyped-def"
"""Private. Viper twins of clip.py. `decode` checks the codes, and callers check all else."""

import micropython

from .._platform import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .viper_types import ptr8, uint

# Generated from _kernels/clip.py by `python -m sk6812_tools.kernels`. Do not edit.
_PALETTE_SIZE = const(192)
_KEEP = const(192)
_REPEAT = const(208)
_PALETTE = const(240)
# End of the generated part.


@micropython.viper
def decode(picture: ptr8, size: int, palette: ptr8, codes: ptr8, end: int, depth: int) -> bool:
    at = to = 0
    while at < end:
        code = codes[at]
        at += 1
        span = depth
        if code >= _PALETTE_SIZE:
            count = code & 15
            code -= count
            if not count:
                if at + 2 > end:
                    return False
                count = codes[at] | codes[at + 1] << 8
                at += 2
                if not count:
                    return False
            span *= count

        # Each code copies `span` bytes. First find where they go, and then where they come from.
        if code == _PALETTE:
            if span > _PALETTE_SIZE * depth:
                return False
            target = palette
        else:
            if to + span > size:
                return False
            target = ptr8(uint(picture) + to)
            to += span
        if code < _PALETTE_SIZE:
            source = ptr8(uint(palette) + code * depth)
        elif code == _KEEP:
            continue
        elif code == _REPEAT:
            if to == span:
                return False
            source = ptr8(uint(target) - depth)  # The copy then reads what it has just written.
        else:
            if at + span > end:
                return False
            source = ptr8(uint(codes) + at)
            at += span
        for i in range(span):
            target[i] = source[i]
    return to == size


@micropython.viper
def place(
    target: ptr8,
    coverage: ptr8,
    to: int,
    channels: int,
    picture: ptr8,
    start: int,
    colors: int,
    depth: int,
    count: int,
):
    at = to * channels
    source = start * depth
    end = to + count
    alpha = 255
    while to < end:
        if depth > colors:
            alpha = picture[source + colors]
            coverage[to] = alpha
        for channel in range(colors):
            value = picture[source + channel] * alpha + 128
            target[at + channel] = value + (value >> 8) >> 8  # A division by 255, rounded.
        to += 1
        at += channels
        source += depth
