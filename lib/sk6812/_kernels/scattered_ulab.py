"""Private. The loops of scattered.py for CircuitPython. They give the plain loops' bytes.

The others stay plain, as they need look-ups at every pixel or products of more than 16 bits.
"""

from . import scattered as plain
from .deferred_circuitpython import FEWEST_PIXELS
from .vectors import graded, look_up, put_still, shades_of, tiles

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .scattered import Halfwords


def polar(
    buffer: bytearray,
    places: "Halfwords",
    center: "Halfwords",
    channels: int,
    count: int,
    axle: int,
    span: int,
    arms: int,
    offset: int,
) -> None:
    """Only `offset` changes from frame to frame, so the rest is kept, as a byte for each pixel."""

    def draw(still: bytearray) -> None:
        plain.polar(still, places, center, 1, count, axle, span, arms, 0)

    shades = shades_of(buffer, channels, 0, count)
    put_still(shades, draw, (places, center, axle, span, arms))
    shades += offset


def colorize(
    buffer: bytearray,
    places: "Halfwords",
    table: bytearray,
    channels: int,
    count: int,
    axis: int,
    gain: int,
    bias: int,
    climb: int,
) -> None:
    if count < FEWEST_PIXELS:
        plain.colorize(buffer, places, table, channels, count, axis, gain, bias, climb)
        return
    climb >>= 5
    for first, _, size, _ in tiles(count, 1):
        entries = shades_of(buffer, channels, first, size)
        if climb:
            ats = range(3 * first + axis, 3 * (first + size), 3)
            entries = graded(entries, gain, [bias + climb * places[at] for at in ats])
        elif bias or gain != 256:
            entries = graded(entries, gain, [bias])
        look_up(buffer, table, channels, first, entries)
