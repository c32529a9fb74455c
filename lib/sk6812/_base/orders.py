"""Private. The rarer forms of `order`: white dies, and runs of pixels that differ.

W is a white die, and the warm one where there is also a cool one, C. A is an amber die.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    Runs = tuple[tuple[str, int], ...]

MOST_RUNS = 64
# The dies that a pixel can have, each kind in alphabetical order.
_KINDS = "BGR", "BGRW", "BCGRW", "W", "WWW", "ACW"


def _checked_dies(order: object) -> str:
    if not isinstance(order, str) or "".join(sorted(order.upper())) not in _KINDS:
        from .errors import bad_order

        raise bad_order(order)
    return order.upper()


def _checked_run(run: "Any") -> "tuple[str, int]":
    if not (isinstance(run, (list, tuple)) and len(run) == 2 and type(run[1]) is int):
        raise TypeError(f"order has {run!r}; give runs of (order, count), as in [('GRB', 1), ...]")
    if not 0 < run[1] <= 65535:
        raise ValueError(f"a run of {run[1]} pixels is out of range; use 1 to 65535")
    return _checked_dies(run[0]), run[1]


def checked(order: "Any") -> "str | Runs":
    """Any `order` in capitals, and its runs as tuples."""
    if not isinstance(order, (list, tuple)):
        return _checked_dies(order)
    if not 0 < len(order) <= MOST_RUNS:
        raise ValueError(f"order has {len(order)} runs; use 1 to {MOST_RUNS}")
    return tuple(map(_checked_run, order))


def runs_of(order: "str | Runs", count: int) -> "Runs":
    """The runs of a strip of `count` pixels, whose `order` has been checked."""
    if isinstance(order, str):
        return ((order, count),)
    total = sum(length for _, length in order)
    if total != count:
        raise ValueError(f"the runs of order add up to {total} pixels, but count is {count}")
    return order


def channels_of(runs: "Runs") -> int:
    """The values in a strip's colors: 4 if any run has a white die."""
    return 4 if any("W" in dies for dies, _ in runs) else 3


def wire_size(runs: "Runs") -> int:
    return sum(len(dies) * length for dies, length in runs)


def buffer_bytes(runs: "Runs") -> int:
    """The heap for a strip's pixels, its wire bytes, and the steps of `_output/run.py` between."""
    channels, size = channels_of(runs), wire_size(runs)
    for dies, length in runs:
        between = 0
        if "R" not in dies or len(dies) != channels:
            between = 6 if dies == "W" else 4 if len(dies) == 5 else 3
        size += (channels + between) * length
    return size
