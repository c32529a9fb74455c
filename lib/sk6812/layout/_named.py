"""Private. Builds the layouts that the deployed profile names.

Each entry of its section "layouts" is (name, kind, sources, options). A map is stored as one of
two kinds, in which bytes hold numbers of 16 bits, the low byte first:

- "grid" has `width`, and in `leds` the LED of each cell.
- "points" has `axes`, as `_points.measure` gives them. It has `leds` if it leaves some out.
"""

from .. import profile
from ._base import Layout, place_array
from ._lines import Joined, Mapped, Mirrored, Reversed, Ring, Segment
from ._matrix import Matrix, Tiled, grid_of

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


def build(kind: str, sources: "Any", options: "Any", find: "Callable[[str], Any]") -> "Any":
    """The layout for one entry. `find` turns a source's name into its strip or layout."""
    if kind == "joined":
        return Joined(*[find(name) for name in sources])
    if kind == "tiled":
        return Tiled([[find(name) for name in row] for row in sources])
    if kind == "window":
        return find(sources).window(**options)
    if kind == "grid":
        return grid_of(find(sources), options["width"], place_array(options["leds"]))
    if kind == "points":
        from ._points import stored_points

        return stored_points(find(sources), **options)
    return _KINDS[kind](find(sources), **options)


def _is_open(key: str, opened: "dict[str, Any]") -> bool:
    """Whether `key` was opened before, and none of its strips has been closed since."""
    if key not in opened:
        return False
    pixels = opened[key]
    strips = pixels.strips if isinstance(pixels, Layout) else (pixels,)
    return all(strip._frame_sender.is_open() for strip in strips)


def source_names(kind: str, sources: "Any") -> "list[str]":
    """The names in an entry's `sources`, as one list."""
    if kind == "tiled":
        return [name for row in sources for name in row]
    return sources if kind == "joined" else [sources]


def open_named(name: "str | None", opened: "dict[str, Any]") -> "Any":
    """Does the work of `open_layout`. `opened` has what earlier calls opened, by name."""
    entries = profile.section("layouts", ())
    names = tuple(layout for layout, _, _, _ in entries)
    if name is None:
        choices = names or profile.names()
        if len(choices) > 1:
            raise ValueError("the profile has several to open; name one of " + str(choices))
        name = choices[0]
    if not isinstance(name, str):
        raise TypeError("a layout's name is text")
    known = names + tuple(profile.names())
    # Match in any letter case. Both sides are lowered here, because a board's lower() knows only
    # A to Z, and so would not agree with names that a PC had lowered.
    keys = [key for key in known + ("onboard",) if key.lower() == name.lower()]
    if not keys:
        raise ValueError("no " + repr(name) + " in the profile; use one of " + str(known))
    key = name if name in keys else keys[0]

    # Each entry comes after its sources. So a pass backward finds all that is needed, and a pass
    # forward builds it. Recursion would overflow a board's stack.
    needed = [key]
    for layout, kind, sources, _ in reversed(entries):
        if layout in needed and not _is_open(layout, opened):
            needed += source_names(kind, sources)
    for other in needed:
        if other not in names and not _is_open(other, opened):
            opened[other] = profile.open_strip(other)
    for layout, kind, sources, options in entries:
        if layout in needed and not _is_open(layout, opened):
            opened[layout] = build(kind, sources, options, opened.__getitem__)
    return opened[key]
