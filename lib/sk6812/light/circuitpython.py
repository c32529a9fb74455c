"""Private. The power limit on CircuitPython when no other stage is on, from ulab's loops."""

from ulab import numpy

from .stage import loops, new_job

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from typing import Any

    from ..output import Output

_ROWS = 16  # Twice over makes 256 bytes, whose sum fits 16 bits.


class LimitedPass:
    """Stands in for a `Stage`."""

    lit = None

    def __init__(self, output: "Output", limit: "Any") -> None:
        self.limit, self.job = limit, new_job(output.order)
        self._render = output.fast.render

    def convert(self, wire: "Any", pixels: "Any", job: "array[int]") -> None:
        self._render(wire, pixels)
        job[0] = size = len(pixels)
        channels = job[1]
        values = numpy.frombuffer(wire, dtype=numpy.uint8)
        # Adding rows is quicker than ulab's own sum, which goes through floats.
        width = (size // channels + _ROWS - 1) // _ROWS * channels
        totals = values[:size]
        for _ in range(2):
            totals = _add_rows(totals, width)
            width = (width // channels + _ROWS - 1) // _ROWS * channels
        for c in range(channels):
            job[12 + c] = sum(totals[job[4 + c] :: channels])

    def render(self, wire: bytearray, pixels: bytearray) -> None:
        if not self.limit.resend(wire, self):
            self.convert(wire, pixels, self.job)
            self.limit.apply(wire, self)

    def shrink(self, wire: bytearray) -> None:
        loops.shrink(wire, self.job)


def _add_rows(values: "Any", width: int) -> "Any":
    totals = numpy.zeros(width, dtype=numpy.uint16)
    for start in range(0, len(values), width):
        row = values[start : start + width]
        part = totals[: len(row)]
        part += row
    return totals
