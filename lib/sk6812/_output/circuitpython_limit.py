"""Private. The power limit on CircuitPython when no other stage is on."""

from .._kernels.job import SIZE, new_job
from .limit import loops

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from typing import Any


class LimitedPass:
    """Runs the bytewise pass `inner`, and sums the frame for `limit` as a `Stage` would."""

    bytewise = False
    lit = None
    kernels = loops

    def __init__(self, inner: "Any", order: bytes, limit: "Any") -> None:
        self.limit, self.job = limit, new_job(order)
        self._render = inner.render

    def convert(self, wire: "Any", pixels: "Any", job: "array[int]") -> None:
        self._render(wire, pixels)
        job[SIZE] = len(pixels)
        loops.add_up(wire, job)

    def render(self, wire: bytearray, pixels: bytearray) -> None:
        self.convert(wire, pixels, self.job)
        self.limit.apply(wire, self)

    def dim(self, wire: bytearray, share: int) -> None:
        from .stage import Stage  # Only a shared supply asks for this, so the others save its heap.

        Stage.dim(self, wire, share)  # type: ignore[arg-type]
