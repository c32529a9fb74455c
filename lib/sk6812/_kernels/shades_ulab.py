"""Private. The loops of shades.py for CircuitPython, as ulab's arithmetic on a tile at a time.

`polar` and `colorize` give the plain loops' bytes. The shades of `noise` and `waves` are within 2
of theirs, as ulab's integers have only 16 bits. `rain` stays plain.
"""

from ulab import numpy

from . import shades as plain
from .deferred_circuitpython import FEWEST_PIXELS
from .vectors import (
    Words,
    as_vector,
    cubic,
    graded,
    look_up,
    mix,
    number,
    put,
    put_still,
    shades_of,
    tiles,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .vectors import Vector

_places, _factors, _sums = Words(), Words(), Words()
_endless = bytearray(1024)  # `random` four times, so that no slice of it wraps around.


def noise(
    buffer: bytearray,
    random: bytearray,
    channels: int,
    width: int,
    height: int,
    left: int,
    y: int,
    step_x: int,
    step_y: int,
    weight: int,
) -> None:
    is_too_fine = step_x > 256 or (height > 1 and step_y > 256)  # Pixels would skip cells.
    if width * height < FEWEST_PIXELS or is_too_fine:
        plain.noise(buffer, random, channels, width, height, left, y, step_x, step_y, weight)
        return
    _endless[:256] = _endless[256:512] = _endless[512:768] = _endless[768:] = random
    for column, row, columns, rows in tiles(width, height):
        x, top = left + column * step_x & 0xFFFF, y + row * step_y & 0xFFFF
        if rows == 1:
            layer = _noise_along(x, top, step_x, columns)
        else:
            layer = _noise_across(x, top, step_x, step_y, columns, rows)
        shades = shades_of(buffer, channels, row * width + column, columns * rows)
        mix(shades, layer, number(weight))


def _noise_along(x: int, y: int, step: int, count: int) -> "Vector":
    """The noise in one row. Python visits each cell, and ulab each pixel."""
    _places.ramps([x], step, count)
    across = _places.low
    factors = _factors.product(across, number(-64))
    factors += number(384 * 64)  # Their high bytes are the plain loop's `384 - across >> 2`.
    eases = cubic(across, _factors.high, 8)

    # A word holds the noise on a cell's two sides. Each cell's first pixel gets the change from
    # the last cell's word, so that a running sum hands the word to all of its pixels.
    _sums.clear(count)
    down = y & 255
    down = down * down * (768 - 2 * down) >> 16
    up, changes, above = 256 - down, _sums.items, memoryview(_endless)[y >> 8 :]
    below, keys = above[1:], _endless[x >> 8 : (x + (count - 1) * step >> 8) + 2]
    last = above[keys[0]] * up + below[keys[0]] * down >> 8
    changes[0] = last = last | above[keys[1]] * up + below[keys[1]] * down & 0xFF00
    edge = 255 - (x & 255) + step  # Divided by `step`, this is the next cell's first pixel.
    for key in keys[2:]:
        sides = last >> 8 | above[key] * up + below[key] * down & 0xFF00
        changes[edge // step] = sides - last & 0xFFFF
        last = sides
        edge += 256
    _sums.accumulate()
    mix(_sums.low, _sums.high, eases)
    return _sums.low


def _noise_across(x: int, y: int, step_x: int, step_y: int, width: int, height: int) -> "Vector":
    """The noise in several rows: the lattice is stretched to their width, and then their height."""
    xs = [(x & 255) + step_x * column for column in range(width)]
    ys = [(y & 255) + step_y * row for row in range(height)]
    top, depth = y >> 8, (ys[-1] >> 8) + 2
    keys = _endless[x >> 8 : (x + (width - 1) * step_x >> 8) + 2]
    lines = [_endless[key + top : key + top + depth] for key in keys]
    wide = _stretch(lines, xs, [(at & 255) ** 2 * (384 - (at & 255) >> 2) >> 13 for at in xs])
    turned = bytearray(wide.reshape((width, depth)).transpose().flatten())
    lines = [turned[at : at + width] for at in range(0, len(turned), width)]
    return _stretch(lines, ys, [(at & 255) ** 2 * (384 - (at & 255)) >> 15 for at in ys])


def _stretch(lines: "list[bytearray]", places: "list[int]", eases: "list[int]") -> "Vector":
    """A line for each of `places`, which count 256 to a line, mixed from the two around it."""
    before = as_vector(bytearray(b"".join([lines[at >> 8] for at in places])))
    after = as_vector(b"".join([lines[(at >> 8) + 1] for at in places]))
    mix(before, after, as_vector(bytes(eases)), len(places))
    return before


def waves(
    buffer: bytearray,
    sine: bytearray,
    channels: int,
    width: int,
    height: int,
    phase: int,
    step: int,
    gain: int,
) -> None:
    if width * height < FEWEST_PIXELS:
        plain.waves(buffer, sine, channels, width, height, phase, step, gain)
        return
    bend_step, third_step = step * 11 >> 4, step * 9 >> 4
    for left, top, columns, rows in tiles(width, height):
        downs = [(row * (step >> 3) & 0xFFFF) << 3 for row in range(top, top + rows)]
        total = _sums.clear(columns * rows)

        start = left * step - phase
        starts = [(sine[(down * 5 >> 3) + phase >> 8 & 255] << 7) + start for down in downs]
        _places.ramps(starts, step, columns)
        total += _sine(_places.high)

        _places.ramps([phase + left * bend_step] * rows, bend_step, columns)
        _factors.product(_sine(_places.high), number(192))
        _places.ramps([down - phase for down in downs], 0, columns)
        angles = _places.high
        angles += _factors.high
        total += _sine(angles)

        start = left * third_step + 2 * phase
        _places.ramps([(down * 3 >> 3) + start for down in downs], third_step, columns)
        total += _sine(_places.high)

        total *= number(gain)
        put(shades_of(buffer, channels, top * width + left, columns * rows), _sums.high)


def _sine(angles: "Vector") -> "Vector":
    """Within 1 of `sine_table()` at each of `angles`. Its formula is quicker than a look-up."""
    _factors.product(angles, number(-1))
    rises = numpy.minimum(numpy.minimum(angles, _factors.low), 127)
    factors = _factors.product(rises, number(-1))
    factors += number(192)
    return cubic(rises, factors, 16)


def polar(
    buffer: bytearray,
    channels: int,
    width: int,
    height: int,
    center_y: int,
    span: int,
    arms: int,
    offset: int,
) -> None:
    """Only `offset` changes from frame to frame, so the rest is kept, as a byte for each pixel."""

    def draw(still: bytearray) -> None:
        plain.polar(still, 1, width, height, center_y, span, arms, 0)

    shades = shades_of(buffer, channels, 0, width * height)
    put_still(shades, draw, (width, height, center_y, span, arms))
    shades += offset


def colorize(
    buffer: bytearray,
    table: bytearray,
    channels: int,
    width: int,
    height: int,
    gain: int,
    bias: int,
    climb: int,
) -> None:
    if width * height < FEWEST_PIXELS:
        plain.colorize(buffer, table, channels, width, height, gain, bias, climb)
        return
    for left, top, columns, rows in tiles(width, height):
        first = top * width + left
        entries = shades_of(buffer, channels, first, columns * rows)
        if climb:
            biases = range(bias + top * climb, bias + (top + rows) * climb, climb)
            entries = graded(entries, gain, biases)
        elif bias or gain != 256:
            entries = graded(entries, gain, [bias])
        look_up(buffer, table, channels, first, entries)
