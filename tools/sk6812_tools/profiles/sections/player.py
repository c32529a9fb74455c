"""Reads `[player]` into the data that `sk6812.player.open_player` takes."""

from typing import Any

from sk6812.host import LONGEST_MS, MOST_ENTRIES, default_targets

from .. import network, values
from ..built_in import MOST_COLORS
from ..catalog import Catalog, option_keys, read_catalog
from ..media.clip import clip_entry, is_media_name
from ..media.clip_timing import suitable_fps, timed
from ..model import Profile
from ..values import Where, show
from .layouts import shapes

_LEAST_MS = {"duration_ms": 1, "fade_ms": 0}
_MOST_STEPS = 2_000_000
# A pixel is one step. An item is an effect's name, a color or a character.
_EFFECT_STEPS, _ITEM_STEPS = 1000, 50
_FLAGS = ("shuffle", "repeat")
_ZONE_KEYS = ("effect", "effects", *_LEAST_MS, *_FLAGS)
_PLAYER_KEYS: tuple[str, ...] = ("fps", "target", "zones", *_ZONE_KEYS)


def _timing(fields: dict[str, Any], where: Where) -> dict[str, int]:
    return {
        key: values.integer(fields[key], where / key, least, LONGEST_MS)
        for key, least in _LEAST_MS.items()
        if key in fields
    }


def _entry(value: object, catalog: Catalog, pixels: Any, where: Where) -> dict[str, Any]:
    name, options = catalog.read_effect(value, pixels, where, tuple(_LEAST_MS))
    return {"name": name, **options, **_timing(options, where)}


def _split(table: object, known: tuple[str, ...], catalog: Catalog, where: Where) -> dict[str, Any]:
    """Beside `effect = "name"`, keys that are not `known` are the options of that effect."""
    if isinstance(table, dict) and values.match("layers", table):
        if values.match("effects", table):
            raise (where / "layers").error('list it in effects, as {name = "layers", layers = []}')
        table = table if values.match("effect", table) else {"effect": "layers"} | table
    if not isinstance(table, dict) or not isinstance(
        name := table.get(values.match("effect", table)), str
    ):
        network.refuse_misplaced(table, where, known)
        return values.table(table, where, known)
    keys = option_keys(catalog.choose(name, where / "effect"), table, known)
    network.refuse_misplaced(table, where, [*known, *keys])
    fields = values.table(table, where, [*known, *keys])
    fields["effect"] = {"name": name} | {key: fields.pop(key) for key in keys if key in fields}
    return fields


def _entries(
    fields: dict[str, Any], catalog: Catalog, pixels: Any, where: Where
) -> list[dict[str, Any]]:
    if "effect" in fields and "effects" in fields:
        raise (where / "effect").error("repeats the key effects; remove one of them")
    key = "effect" if "effect" in fields else "effects"
    listed = fields.get(key, catalog.tour())
    if not isinstance(listed, list):
        return [_entry(listed, catalog, pixels, where if isinstance(listed, dict) else where / key)]
    if not 1 <= len(listed) <= MOST_ENTRIES:
        raise (where / key).error(f"{len(listed)} effects; list 1 to {MOST_ENTRIES}")
    return [
        _entry(item, catalog, pixels, where / key / place) for place, item in enumerate(listed, 1)
    ]


def _settings(fields: dict[str, Any], where: Where) -> dict[str, Any]:
    flags = {key: values.flag(fields[key], where / key) for key in _FLAGS if key in fields}
    return _timing(fields, where) | flags


def _steps(zone: dict[str, Any], tour: list[str], pixel_count: int) -> int:
    """About how long a zone's playlist takes to check. An effect with options is really made."""
    listed = zone.get("effect", zone.get("effects", tour))
    steps = 0
    for entry in listed[:MOST_ENTRIES] if isinstance(listed, list) else [listed]:
        steps += _ITEM_STEPS
        if isinstance(entry, dict):
            parts = [part for key, part in entry.items() if key != "name"]
            items = sum(len(part[:MOST_COLORS]) for part in parts if isinstance(part, list | str))
            steps += _EFFECT_STEPS + pixel_count + _ITEM_STEPS * items
            if key := values.match("layers", entry):
                steps += _steps({"effects": entry[key]}, tour, pixel_count)
    return steps


def _files(table: object) -> list[object]:
    """What the table's `file` names, be it one or a list."""
    file = table.get(values.match("file", table), []) if isinstance(table, dict) else []
    return file if isinstance(file, list) else [file]


def _file_is_a_clip(table: object) -> bool:
    """`file` names Python files, but beside `effect = "clip"` any other file is that effect's."""
    effect = table.get(values.match("effect", table)) if isinstance(table, dict) else None
    if not (isinstance(effect, str) and values.match(effect, ["clip"])):
        return False
    return not any(str(file).strip().lower().endswith(".py") for file in _files(table))


def _refuse_media_as_python(table: object, where: Where) -> None:
    if file := next(filter(is_media_name, _files(table)), None):
        raise (where / "file").error(
            f"here it names Python files; to play {show(file)}, write effect = {clip_entry(file)}"
        )


def validate(table: object, profile: Profile, where: Where) -> dict[str, Any]:
    if _file_is_a_clip(table):
        catalog, known = Catalog(profile), _PLAYER_KEYS
    else:
        _refuse_media_as_python(table, where)
        catalog, known = read_catalog(table, profile, where), ("file", *_PLAYER_KEYS)
    fields = _split(table, known, catalog, where)
    pixels = shapes(profile)

    def find(name: object, place: Where) -> str:
        written = values.fold(values.text(name, place))
        return values.choice(written, place, pixels, "strip or layout")

    wanted: list[tuple[str, dict[str, Any], Where]] = []
    if "zones" in fields:
        for key in ("target", "effect", "effects"):
            if key in fields:
                raise (where / key).error("cannot stand beside zones; make it a zone too")
        for name, zone in values.named(fields["zones"], where / "zones").items():
            place = where / "zones" / name
            target = find(name, place)
            if any(target == other for other, _, _ in wanted):
                raise place.error(f"{show(target)} already has a zone; remove one of them")
            wanted.append((target, _split(zone, _ZONE_KEYS, catalog, place), place))
        if not wanted:
            raise (where / "zones").error("there is no zone; add [player.zones.NAME]")
    elif "target" in fields:
        wanted = [(find(fields["target"], where / "target"), fields, where)]
    else:
        layouts = [entry[0] for entry in profile.sections.get("layouts", ())]
        if len(layouts) > 1:
            names = ", ".join(map(show, layouts))
            raise (where / "target").error(f"missing; say where to play: one of {names}")
        targets = default_targets(tuple(profile.strips or profile.all_strips), layouts)
        wanted = [(target, fields, where) for target in targets]

    tour = catalog.tour()
    if sum(_steps(zone, tour, len(pixels[target])) for target, zone, _ in wanted) > _MOST_STEPS:
        raise where.error("the playlists are too long for this many pixels; list fewer effects")
    shared = _settings(fields, where)
    zones = []
    for target, zone, place in wanted:
        entries = _entries(zone, catalog, pixels[target], place)
        settings = shared | _settings(zone, place)
        zones.append((target, timed(entries, settings, catalog.clips.timings), settings))
    names_none = not any(zone.keys() & {"effect", "effects"} for _, zone, _ in wanted)
    if "file" in fields and names_none and not catalog.modules:
        (where / "file").warn(
            "it has no effect that plays as it is, so built-in ones do; name one in effect = ..., "
            "or put @pattern above a pattern's function"
        )
    every_entry = [settings | entry for _, entries, settings in zones for entry in entries]
    fps = fields.get("fps", suitable_fps(every_entry, catalog.clips.timings))
    data: dict[str, Any] = {"fps": values.integer(fps, where / "fps", 1, 1000), "zones": zones}
    if profile.media_effects:
        data["has_media"] = True
    if catalog.modules:
        data["modules"] = catalog.modules
        if catalog.layered:
            data["layered"] = sorted(catalog.layered)
    return data
