"""Other shapes for the pixels of strips: segments, rings, matrices, points in space and more.

A layout acts as a strip. Its `strip` is a `Strip`, a `Parallel` or another layout. A write reaches
the strips beneath at once. Setting an option, such as `brightness`, sets it on all of them, and
reading one gives the first strip's.
"""

from ._lines import Joined, Mapped, Mirrored, Reversed, Ring, Segment
from ._matrix import Matrix, Tiled

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ._points import Points

__all__ = [
    "Joined",
    "Mapped",
    "Matrix",
    "Mirrored",
    "Points",
    "Reversed",
    "Ring",
    "Segment",
    "Tiled",
    "open_layout",
]

# By name, so that layouts share their strips. It is here, because a lamp unloads `_named`.
_opened: "dict[str, Any]" = {}


def open_layout(name: "str | None" = None) -> "Any":
    """The layout or strip called `name` in the deployed profile. By default, the only layout.

    All that is opened here shares one `Strip` for each of the profile's strips.
    """
    from ._named import open_named

    return open_named(name, _opened)


def __getattr__(name: str) -> "Any":
    """Loads `Points` when it is first named."""
    if name != "Points":
        raise AttributeError(f"sk6812.layout has no '{name}'")
    from ._points import Points

    return Points
