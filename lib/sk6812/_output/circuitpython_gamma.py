"""Private. Gamma on CircuitPython, which has no table look-up in C, from ulab's arithmetic.

With x from 0 to 1, `x ** gamma` is x, or x squared, times a curve that is nearly straight. A few
straight lines stand in for that curve. Each factor is 0 for black and never falls, so the same
holds for their product. A byte is within two of a `TablePass`'s, or one for a value below 64.
"""

from math import ceil

from ulab import numpy

from .._kernels.rows_circuitpython import Workspace, constant, workspace

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_MOST_LINES = 8  # With many more, a table is as quick.
_BYTES_PER_LINE = 36  # In a frame with fewer, a table is quicker.
_HALF_STEP = constant(128)
_last_curve: "Curve | None" = None  # A fade makes a pass for each frame, all with one gamma.


class Curve:
    """`x ** gamma` for a `gamma` of 1.1 or more, as `x ** power` times `lines`.

    Each line has the pixel value at which it starts, and its slope in 1/256 of a step.
    """

    def __init__(self, gamma: float) -> None:
        self.gamma = gamma
        self.power = 1 if gamma < 2.5 else 2
        rest = gamma - self.power
        # Line i of n ends at (i / n) ** spacing. 2 / gamma would make all stray equally far, but
        # an error shows more in a dim pixel.
        spacing = 3 / gamma
        # The last line strays by 255 * bend * (spacing / n) ** 2 / 8 steps, which is held to 1.
        bend = abs(rest * (rest - 1))
        count = max(ceil(spacing * (32 * bend) ** 0.5), 3) if bend else 1
        self.lines = []
        start = height = 0
        for line in range(1, count + 1):
            end = round(255 * (line / count) ** spacing)
            # The pass takes x as (value + 1) / 256, so that 255 multiplies by exactly 1.
            target = 255 * 256 * (end / 255) ** gamma / ((end + 1) / 256) ** self.power
            slope = round((target - height) / (end - start))
            self.lines.append((start, slope))
            start, height = end, height + slope * (end - start)


def create(order: bytes, count: int, scale: float, gamma: float) -> "CurvePass | None":
    """The pass for `count` pixels, or None where a table is as quick."""
    global _last_curve
    if not _last_curve or _last_curve.gamma != gamma:
        _last_curve = Curve(gamma)
    lines, size = len(_last_curve.lines), count * len(order)
    if lines > _MOST_LINES or size < lines * _BYTES_PER_LINE:
        return None
    workspace(_CurveWorkspace, size, len(order))  # With no room, fail while a table can serve.
    return CurvePass(_last_curve, order, scale)


class _CurveWorkspace(Workspace):
    def __init__(self, buffers: "list[bytearray]", width: int, channels: int) -> None:
        super().__init__(buffers, width, channels)
        first, _, third = self.rows
        self.signs = numpy.frombuffer(first.memory, dtype=numpy.int8)[1::2]  # -1 or 0.
        self.places = [self.bytes[place::channels] for place in range(channels)]
        self.channels = [third.high[channel::channels] for channel in range(channels)]


class CurvePass:
    """Gives each byte the `curve` and then `scale`, and puts the channels in the wire's `order`."""

    bytewise = True
    limit = None

    def __init__(self, curve: Curve, order: bytes, scale: float) -> None:
        self._order, self._power = order, curve.power
        # The last line is drawn across all values. Then each corner bends what lies before it.
        self._corners = []
        last_start, last_slope, offset = 0, round(curve.lines[0][1] * scale), 128
        for start, slope in curve.lines[1:]:
            slope = round(slope * scale)
            self._corners.append((constant(start - last_start), constant(slope - last_slope)))
            offset -= (slope - last_slope) * start
            last_start, last_slope = start, slope
        self._slope, self._offset = constant(last_slope), constant(offset)
        self._back = constant(last_start + 1)

    def render(self, wire: "Any", pixels: "Any") -> None:
        """Fills the first `len(pixels)` bytes of `wire`. Either may be a memoryview."""
        size = len(pixels)
        space = workspace(_CurveWorkspace, size, len(self._order))
        source, target, width = memoryview(pixels), memoryview(wire)[:size], space.width
        moves = [(to, space.channels[channel]) for to, channel in zip(space.places, self._order)]
        for start in range(0, size, width):
            space.load(source[start : start + width])
            self._apply(space)
            space.store(target[start : start + width], moves)

    def _apply(self, space: "Any") -> None:
        """From the values in the first row, makes the wire bytes in the third row's high bytes."""
        first, second, third = space.rows
        values, term, light = first.words, second.words, third.words
        third.memory[:] = first.memory
        light *= self._slope
        light += self._offset  # With half a step, so that the high byte is rounded.
        for distance, bend in self._corners:
            values -= distance  # They now count from this corner.
            second.memory[:] = first.memory
            term *= space.signs  # How far each lies before the corner, or 0.
            term *= bend
            light += term
        values += self._back  # Each is now its value + 1.
        for _ in range(self._power):
            second.memory[:] = first.memory
            term *= third.high
            term += _HALF_STEP
            third.memory[:] = second.memory
