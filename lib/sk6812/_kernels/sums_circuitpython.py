"""Private. The power limit's loops from ulab's, with the same results as in light.py.

ulab adds one element after another, and makes no copy of an operand. So adding a row to itself,
shifted by one pixel, leaves a running sum of each channel in it.
"""

from ulab import numpy

from . import light
from .job import CHANNELS, PLACES, SCALE, SIZE, SUMS
from .rows_circuitpython import Workspace, constant, workspace

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from typing import Any


class _Sums:
    """Views of a row with which `each += after` makes running sums, from the last pixel back.

    They start from `carried`, the pixel that lies after the row, and end in the `first`.
    """

    def __init__(self, buffer: bytearray, width: int, channels: int) -> None:
        memory = memoryview(buffer)[: 2 * (width + channels)]
        backward = numpy.frombuffer(memory, dtype=numpy.uint16)[::-1]
        self.each, self.after = backward[channels:], backward[:width]
        self.high_after = numpy.frombuffer(memory, dtype=numpy.uint8)[2 * channels + 1 :: 2]
        self.first, self.carried = memory[: 2 * channels], memory[2 * width :]


class _SumsWorkspace(Workspace):
    def __init__(self, buffers: "list[bytearray]", width: int, channels: int) -> None:
        super().__init__(buffers, width, channels)
        self.sums = [_Sums(buffer, width, channels) for buffer in buffers]
        self.black = bytes(2 * channels)


def _workspace(job: "array[int]") -> "Any":
    """None if there is no room for it."""
    try:
        return workspace(_SumsWorkspace, job[SIZE], job[CHANNELS])
    except MemoryError:
        return None


def add_up(wire: bytearray, job: "array[int]") -> None:
    space = _workspace(job)
    if not space:
        return light.add_up(wire, job)
    frame, width, channels = memoryview(wire)[: job[SIZE]], space.width, job[CHANNELS]
    sums, totals = space.sums[0], [0] * channels
    each, first = sums.each, sums.first
    sums.carried[:] = space.black
    for start in range(0, job[SIZE], width):
        space.load(frame[start : start + width])
        each += sums.after
        for place in range(channels):
            totals[place] += first[2 * place] | first[2 * place + 1] << 8
    for channel in range(channels):
        job[SUMS + channel] = totals[job[PLACES + channel]]


def shrink(wire: bytearray, job: "array[int]") -> None:
    """Long multiplication: a row for each byte of the scale, from the lowest up.

    In a running sum of products, the low byte is the fraction that is carried from pixel to pixel.
    The high byte rises by each pixel's whole steps, which go on to the next row, or to the wire.
    """
    space = _workspace(job)
    if not space:
        return light.shrink(wire, job)
    frame, width = memoryview(wire)[: job[SIZE]], space.width
    first, second, third = space.rows
    scale, stages = job[SCALE] << 2, []  # Now of 2 ** 24, which is three whole bytes.
    for row, sums in zip(space.rows, space.sums):
        stages.append((row.words, row.high, constant(scale & 255), sums.each, sums))
        sums.carried[:] = space.black
        scale >>= 8
    moves = ((space.bytes, third.high),)
    for start in range((job[SIZE] - 1) // width * width, -1, -width):
        piece = frame[start : start + width]
        space.load(piece)
        second.memory[:] = third.memory[:] = first.memory
        steps = None
        for words, high, digit, each, sums in stages:
            words *= digit
            if steps is not None:
                words += steps
            each += sums.after
            high -= sums.high_after
            sums.carried[:] = sums.first
            steps = high
        space.store(piece, moves)


def _check_running_sums() -> None:
    """NumPy does copy an operand that overlaps. A ulab that did so would break the budget."""
    ones = numpy.ones(3, dtype=numpy.uint16)
    later = ones[1:]
    later += ones[:2]
    if ones[2] != 3:
        raise ImportError("ulab makes no running sums")


_check_running_sums()
