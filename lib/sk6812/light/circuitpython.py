"""Private. The power limit on CircuitPython when no other stage is on, from ulab's loops."""

from ulab import numpy

from .stage import loops, new_job

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from typing import Any

    from ..output import Output

_CHUNK_PIXELS = 1024  # Bounds ulab's scratch memory.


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
        for c in range(channels):
            job[12 + c] = _total(values[job[4 + c] : size : channels])

    def render(self, wire: bytearray, pixels: bytearray) -> None:
        if not self.limit.resend(wire, self):
            self.convert(wire, pixels, self.job)
            self.limit.apply(wire, self)

    def shrink(self, wire: bytearray) -> None:
        loops.shrink(wire, self.job)


def _total(values: "Any") -> int:
    return sum(values)
