"""Reads `[layouts.NAME]`. The data is a list of (name, kind, sources, options), sources first."""

from typing import Any

from sk6812.host import ORIGINS, Pixels, build_layout, link_count, source_names

from .. import map_layouts, values
from ..model import Profile
from ..values import Where, show

_MOST_LAYOUTS = 256
_DEEPEST = 32
_MOST_STEPS = 4_000_000
# What building takes, in steps: for each pixel, for each link that the pixel is traced through, and
# for each such link itself.
_PIXEL_STEPS, _TRACE_STEPS, _LINK_STEPS = 6, 2, 40
_FLAGS = ("reverse", "serpentine", "vertical", "tile_serpentine", "tile_vertical")

# Each kind's required and optional keys, beside `kind` and `of`.
_KINDS: dict[str, tuple[tuple[str, ...], tuple[str, ...]]] = {
    "segment": ((), ("start", "count", "step")),
    "reversed": ((), ()),
    "mirrored": ((), ()),
    "joined": ((), ()),
    "mapped": (("indexes",), ()),
    "ring": ((), ("start", "reverse")),
    "matrix": (("width", "height"), ("origin", "rotate", "tile", *_FLAGS[1:])),
    "tiled": ((), ()),
    "window": (("x", "y", "width", "height"), ()),
    "map": (map_layouts.REQUIRED_KEYS, map_layouts.OPTIONAL_KEYS),
}
_ALL_KEYS = sorted({key for groups in _KINDS.values() for group in groups for key in group})


def _option(key: str, value: object, where: Where) -> Any:
    if key in _FLAGS:
        return values.flag(value, where)
    if key == "origin":
        return values.choice(value, where, ORIGINS, "corner")
    if key in ("tile", "indexes"):
        numbers = [values.integer(item, where) for item in values.items(value, where)]
        # TOML has no None, so -1 is the pixel without an LED.
        return tuple(None if key == "indexes" and item == -1 else item for item in numbers)
    return values.integer(value, where)


def _sources(kind: str, value: object, names: list[str], where: Where) -> Any:
    def name(item: object) -> str:
        written = values.fold(values.text(item, where))
        return values.choice(written, where, names, "strip or layout")

    if kind == "joined":
        return [name(item) for item in values.items(value, where)]
    if kind == "tiled":
        rows = values.items(value, where)
        if not any(isinstance(row, list) for row in rows):
            rows = [rows]
        return [[name(item) for item in values.items(row, where)] for row in rows]
    return name(value)


def _read(table: object, names: list[str], profile: Profile, where: Where) -> tuple[Any, ...]:
    if not isinstance(table, dict):
        raise where.error("each layout needs a name; begin it with [layouts.NAME]")
    fields = values.table(table, where, ["kind", "of", *_ALL_KEYS], required=["kind"])
    kind = values.choice(fields.pop("kind"), where / "kind", _KINDS, "kind")
    required, optional = _KINDS[kind]
    if "of" not in fields and len(profile.strips) == 1 and kind not in ("joined", "tiled"):
        fields["of"] = next(iter(profile.strips))
    fields = values.table(fields, where, ["of", *required, *optional], ["of", *required])
    sources = _sources(kind, fields.pop("of"), names, where / "of")
    if kind == "map":
        return kind, sources, fields  # Its file is read when its source has been built.
    options = {key: _option(key, value, where / key) for key, value in fields.items()}
    if kind == "segment":
        options.setdefault("start", 0)
    return kind, sources, options


def _canvases(profile: Profile) -> dict[str, Any]:
    strips = profile.all_strips.items()
    return {name: Pixels(strip.count, strip.channels) for name, strip in strips}


def _steps(kind: str, source: Any, options: dict[str, Any]) -> int:
    """About how long a layout takes to build on one of its sources, known before it is built."""
    pixels = len(source)
    if "indexes" in options:
        pixels = len(options["indexes"])
    elif "leds" in options:
        pixels = len(options["leds"]) // 2
    elif "width" in options:
        pixels = min(pixels, abs(options["width"] * options["height"]))
    elif "count" in options:
        pixels = min(pixels, abs(options["count"]))
    parts = getattr(source, "height", 1) if kind == "tiled" else 2
    links = link_count(source)
    return pixels * (_PIXEL_STEPS + _TRACE_STEPS * links) + parts * links * _LINK_STEPS


def validate(table: object, profile: Profile, where: Where) -> list[tuple[Any, ...]]:
    tables = values.named(table, where)
    if len(tables) > _MOST_LAYOUTS:
        raise where.error(f"{len(tables)} layouts; the most is {_MOST_LAYOUTS}")
    profile.canvases = _canvases(profile)
    built = dict(profile.canvases)
    for name in tables.keys() & built.keys():
        raise (where / name).error("a strip has this name too; rename one")
    names = [*built, *tables]
    read = {name: _read(fields, names, profile, where / name) for name, fields in tables.items()}
    if (maps := sum(kind == "map" for kind, _, _ in read.values())) > map_layouts.MOST_MAPS:
        raise where.error(f"{maps} maps; the most is {map_layouts.MOST_MAPS}")
    depths = dict.fromkeys(built, 0)
    entries = []
    steps = 0

    def find(name: str, path: tuple[str, ...]) -> Any:
        nonlocal steps
        if name in path:
            loop = " -> ".join(map(show, (*path[path.index(name) :], name)))
            raise (where / name / "of").error(f"is made of itself ({loop}); start from a strip")
        if len(path) + depths.get(name, 1) > _DEEPEST:
            raise (where / path[0]).error(f"layouts nest over {_DEEPEST} deep; use fewer")
        if name not in built:
            kind, sources, options = read[name]
            below = [find(of, (*path, name)) for of in source_names(kind, sources)]
            if kind == "map":
                file = map_layouts.read_map_file(options, profile.path.parent, where / name)
                kind, options = file.stored(sources, len(below[0]), where / name)
            steps += sum(_steps(kind, source, options) for source in below)
            if steps > _MOST_STEPS:
                raise (where / name).error(
                    "the layouts up to this one are too much for a board to build; "
                    "use fewer or smaller ones, or make them of strips and not of other layouts"
                )
            if kind == "window" and not hasattr(built[sources], "window"):
                raise (where / name / "of").error(f"{show(sources)} is no matrix; name one")
            with (where / name).checking():
                built[name] = build_layout(kind, sources, options, built.__getitem__)
            depths.setdefault(name, 1)
            entries.append((name, kind, sources, options))
        if path:
            depths[path[-1]] = max(depths.get(path[-1], 1), depths[name] + 1)
        return built[name]

    for name in tables:
        find(name, ())
    profile.layouts = {entry[0]: built[entry[0]] for entry in entries}
    return entries


def shapes(profile: Profile) -> dict[str, Any]:
    """Every strip and layout of `profile` by name, on plain pixels that drive no pin."""
    return _canvases(profile) | profile.layouts
