"""Private. Whether the heap can spare the code and the scratch memory of ulab's loops."""

import gc

_AMPLE_BYTES = 40_000  # Those of the fields, or of gamma and the limit, take up to half of this.
_has_room = None


def has_room_now() -> bool:
    """Ask during a frame, when the program has loaded what it needs. It takes a collection."""
    gc.collect()
    return gc.mem_free() >= _AMPLE_BYTES  # type: ignore[attr-defined]


def has_room() -> bool:
    """The first answer of `has_room_now`, for passes, which a fade makes anew in each frame."""
    global _has_room
    if _has_room is None:
        _has_room = has_room_now()
    return _has_room
