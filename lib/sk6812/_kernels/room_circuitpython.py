"""Private. Whether the heap can spare what ulab's forms of gamma and the power limit take."""

import gc

_AMPLE_BYTES = 40_000  # Their code and rows take about half of this.
_has_room = None


def has_room() -> bool:
    """The first answer stands. So ask during a frame, when the program has loaded what it needs."""
    global _has_room
    if _has_room is None:
        gc.collect()
        _has_room = gc.mem_free() >= _AMPLE_BYTES  # type: ignore[attr-defined]
    return _has_room
