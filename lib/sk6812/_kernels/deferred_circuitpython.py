"""Private. Chooses between ulab's field loops and the plain ones in the first frame.

By then the program has loaded what it needs, so what is free can be spared.
"""

import gc

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

FEWEST_PIXELS = 64  # Below this, calling ulab takes longer than a plain loop.
_AMPLE_BYTES = 40_000  # The loops keep 15 KB, and their garbage needs room too.


def deferred(plain: "Any", load: "Callable[[], Any]", *names: str) -> "list[Any]":
    """The kernels of these `names`: from the module that `load` gives if it serves, or `plain`."""
    chosen = None

    def kernel(name: str) -> "Any":
        def call(buffer: bytearray, *arguments: "Any") -> None:
            nonlocal chosen
            if chosen is None and len(buffer) >= 3 * FEWEST_PIXELS:
                chosen = _if_it_fits(load) or plain
            getattr(chosen or plain, name)(buffer, *arguments)

        return call

    return [kernel(name) for name in names]


def _if_it_fits(load: "Callable[[], Any]") -> "Any":
    gc.collect()
    try:
        return load() if gc.mem_free() >= _AMPLE_BYTES else None  # type: ignore[attr-defined]
    except (ImportError, MemoryError):
        return None
