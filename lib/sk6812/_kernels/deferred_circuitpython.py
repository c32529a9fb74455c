"""Private. Chooses between ulab's field loops and the plain ones in the first frame.

By then the program has loaded what it needs, so what is free can be spared.
"""

from .room_circuitpython import has_room_now

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

FEWEST_PIXELS = 64  # Below this, calling ulab takes longer than a plain loop.


def deferred(plain: "Any", load: "Callable[[], Any]", *names: str) -> "list[Any]":
    """The kernels of these `names`: from the module that `load` gives if it serves, or `plain`."""
    chosen = None

    def kernel(name: str) -> "Any":
        def call(buffer: bytearray, *arguments: "Any") -> None:
            nonlocal chosen
            if chosen is None and len(buffer) >= 3 * FEWEST_PIXELS:
                chosen = _if_it_fits(load) or plain
            try:
                getattr(chosen or plain, name)(buffer, *arguments)
            except MemoryError:  # The heap has filled since. This one frame may be spoiled.
                chosen = plain
                getattr(plain, name)(buffer, *arguments)

        return call

    return [kernel(name) for name in names]


def _if_it_fits(load: "Callable[[], Any]") -> "Any":
    try:
        return load() if has_room_now() else None
    except (ImportError, MemoryError):
        return None
