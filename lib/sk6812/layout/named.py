"""Private. Builds the layouts that the deployed profile names."""

from .. import profile
from .base import Layout
from .lines import Joined, Mapped, Mirrored, Reversed, Ring, Segment
from .matrix import Matrix, Tiled

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_KINDS: "dict[str, Any]" = {
    "segment": Segment,
    "reversed": Reversed,
    "mirrored": Mirrored,
    "mapped": Mapped,
    "ring": Ring,
    "matrix": Matrix,
}

_opened: "dict[str, Any]" = {}


def build(kind: str, sources: "Any", options: "Any", find: "Callable[[str], Any]") -> "Any":
    """One entry of the profile's section. `find` turns a source's name into its pixels."""
    if kind == "joined":
        return Joined(*[find(name) for name in sources])
    if kind == "tiled":
        return Tiled([[find(name) for name in row] for row in sources])
    if kind == "window":
        return find(sources).window(**options)
    return _KINDS[kind](find(sources), **options)


def _is_open(pixels: "Any") -> bool:
    strips = pixels._strips if isinstance(pixels, Layout) else (pixels,)
    return all(strip._backend.wire is not None for strip in strips)


def open_named(name: "str | None") -> "Any":
    entries = profile.section("layouts", ())
    names = tuple(entry[0] for entry in entries)
    if name is None:
        choices = names or profile.names()
        if len(choices) > 1:
            raise ValueError("the profile has several to open; name one of " + str(choices))
        name = choices[0]
    if not isinstance(name, str):
        raise TypeError("a layout's name is text")
    # A board's lower() knows only A to Z, and a PC's knows more.
    key = name.lower()
    if key in _opened and _is_open(_opened[key]):
        return _opened[key]
    for entry in entries:
        if entry[0].lower() == key:
            opened = build(entry[1], entry[2], entry[3], open_named)
            break
    else:
        known = names + tuple(profile.names())
        if key != "onboard" and key not in [other.lower() for other in known]:
            raise ValueError("no " + repr(name) + " in the profile; use one of " + str(known))
        opened = profile.open_strip(name)
    _opened[key] = opened
    return opened
