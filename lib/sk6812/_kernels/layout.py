"""Private. The loops of layouts: copying to and from the strips beneath.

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
