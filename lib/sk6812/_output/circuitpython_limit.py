"""Private. The power limit on CircuitPython when no other stage is on, from ulab's loops."""

from ulab import numpy

from .._kernels.job import CHANNELS, PLACES, SIZE, SUMS
from .stage import Stage, new_job

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from typing import Any

_ROWS = 16  # Folding 16 rows into one, twice, adds up 256 bytes, whose sum still fits 16 bits.


class LimitedPass:
    """Runs the bytewise pass `inner`, and sums the frame for `limit` as a `Stage` would."""

    bytewise = False
    lit = None
    kernels = Stage.kernels

    def __init__(self, inner: "Any", order: bytes, limit: "Any") -> None:
        self.limit, self.job = limit, new_job(order)
        self._render = inner.render

    def convert(self, wire: "Any", pixels: "Any", job: "array[int]") -> None:
        self._render(wire, pixels)
        job[SIZE] = size = len(pixels)
        channels = job[CHANNELS]
        values = numpy.frombuffer(wire, dtype=numpy.uint8)
        # Adding rows is quicker than ulab's own sum, which goes through floats.
        width = (size // channels + _ROWS - 1) // _ROWS * channels
        totals = values[:size]
        for _ in range(2):
            totals = _add_rows(totals, width)
            width = (width // channels + _ROWS - 1) // _ROWS * channels
        for channel in range(channels):
            job[SUMS + channel] = sum(totals[job[PLACES + channel] :: channels])

    def render(self, wire: bytearray, pixels: bytearray) -> None:
        self.convert(wire, pixels, self.job)
        self.limit.apply(wire, self)

    dim = Stage.dim


def _add_rows(values: "Any", width: int) -> "Any":
    totals = numpy.zeros(width, dtype=numpy.uint16)
    for start in range(0, len(values), width):
        row = values[start : start + width]
        part = totals[: len(row)]
        part += row
    return totals
