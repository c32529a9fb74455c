"""Private. The loops of light.py, with the power limit's from ulab where that pays."""

from . import light
from .job import SIZE
from .light import convert, convert_white, count_lit, lift, make_table, shrink_lit  # noqa: F401
from .room_circuitpython import has_room

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from typing import Any

_FEWEST_BYTES = 96  # Below this, calling ulab takes longer than a loop.
_long_loops: "Any" = None  # The module for longer frames, once one has come.


def _loops_for(job: "array[int]") -> "Any":
    global _long_loops
    if job[SIZE] < _FEWEST_BYTES:
        return light
    if not _long_loops:
        _long_loops = light
        if has_room():
            try:
                from . import sums_circuitpython
            except (ImportError, MemoryError):
                return light
            _long_loops = sums_circuitpython
    return _long_loops


def add_up(wire: bytearray, job: "array[int]") -> None:
    _loops_for(job).add_up(wire, job)


def shrink(wire: bytearray, job: "array[int]") -> None:
    _loops_for(job).shrink(wire, job)


def portion(amount: int, part: int, whole: int) -> int:
    try:
        return amount * part // whole
    except OverflowError:  # The smallest builds have no long ints.
        return light.portion(amount, part, whole)
