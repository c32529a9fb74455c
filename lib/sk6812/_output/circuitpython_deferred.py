"""Private. Puts off the choice of a pass for a gamma, until it is known what the heap can spare."""

from .._kernels.room_circuitpython import has_room

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class DeferredPass:
    """From its first frame on, a `CurvePass` if that pays, and else what `make_table` returns."""

    bytewise = True
    limit = None

    def __init__(
        self, order: bytes, count: int, scale: float, gamma: float, make_table: "Any"
    ) -> None:
        self._settings, self._make_table = (order, count, scale, gamma), make_table
        self._chosen: Any = None

    def render(self, wire: "Any", pixels: "Any") -> None:
        if not self._chosen:
            self._chosen = self._curve_pass() or self._make_table()
        try:
            self._chosen.render(wire, pixels)
        except MemoryError:  # A part of a frame can need wider rows than the whole did.
            self._chosen = self._make_table()
            self._chosen.render(wire, pixels)

    def _curve_pass(self) -> "Any":
        if not has_room():
            return None
        try:
            from .circuitpython_gamma import create

            return create(*self._settings)
        except MemoryError:
            return None
