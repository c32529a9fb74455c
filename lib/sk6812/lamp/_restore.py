"""Private. Gives a lamp the state and presets that it saved, or those of a new lamp."""

import json
import os

from .._platform import const
from ._store import VERSION

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ._presets import Presets
    from ._store import Store

    Fields = dict[str, Any]

_LARGEST_BYTES = const(64_000)
_LONGEST_FADE_IN_MS = const(500)
# The name, kelvin and brightness of a new lamp's presets, for its button to step through.
_STARTERS = ("Warm", 2700, 0.7), ("Daylight", 5500, 1.0), ("Night", 2000, 0.15)


def restore(lamp: "Any", store: "Store", presets: "Presets", start: str) -> None:
    fade_ms, lamp.fade_ms = lamp.fade_ms, min(lamp.fade_ms, _LONGEST_FADE_IN_MS)
    saved = _load(store) or _new_lamp(lamp.zones)
    for entry in saved["presets"]:
        presets.put(entry)
    for name in lamp.zones:
        _restore_zone(lamp, name, saved["zones"].get(name, {"on": True}))
    resume = {name: {"on": True} for name in lamp.zones if name in saved["resume"]}
    if resume and not lamp.on:  # The lamp remembers which zones it last switched off.
        lamp.set(resume)
        lamp.set(on=False)
    if start != "last":
        lamp.set(on=start == "on")
    lamp.fade_ms = fade_ms
    store.saved_revision = lamp.revision  # Starting is no reason to write.


def _restore_zone(lamp: "Any", name: str, fields: "Any") -> None:
    """The saved effect may be gone, or no longer work. Then the rest is still of use."""
    for _ in range(2):
        try:
            return lamp.set({name: fields})
        except Exception as error:
            print(f"cannot restore all of {name}: {error!r}")
            fields = dict(fields, effect="solid", options={})
    lamp.set({name: {"on": True}})


def _new_lamp(zones: "tuple[str, ...]") -> "Fields":
    presets = []
    for number, (name, kelvin, brightness) in enumerate(_STARTERS, 1):
        fields = {"on": True, "brightness": brightness, "kelvin": kelvin, "effect": "solid"}
        presets.append({"number": number, "name": name, "zones": dict.fromkeys(zones, fields)})
    return {"zones": {}, "resume": [], "presets": presets}


def _load(store: "Store") -> "Fields | None":
    """What was saved, if anything. A file that cannot be used is never written over."""
    path = store.path
    if path is None:
        return None
    try:
        return _read(path)
    except OSError:
        pass
    except ValueError as error:
        print(f"{path} {error}; until it is mended or deleted, the lamp saves nothing")
        store.path = None
        return None
    try:
        saved = _read(path + ".new")  # On FAT, renaming first removes the old file.
        os.rename(path + ".new", path)
        return saved
    except (OSError, ValueError):
        return None


def _read(path: str) -> "Fields":
    with open(path, "rb") as file:
        size = file.seek(0, 2)
        if size > _LARGEST_BYTES:
            raise ValueError(f"is over {_LARGEST_BYTES} bytes")
        if not size:
            raise OSError("empty")  # As good as missing, and there is nothing in it to lose.
        file.seek(0)
        data = file.read(size)
    try:
        saved = json.loads(data[3 if data.startswith(b"\xef\xbb\xbf") else 0 :].decode())
        is_newer = saved["version"] > VERSION
        if not is_newer and _has_the_shape(saved):
            return saved
    except (ValueError, KeyError, TypeError, RuntimeError):
        is_newer = False
    raise ValueError("is from a newer sk6812" if is_newer else "is damaged")


def _has_the_shape(saved: "Fields") -> bool:
    """The values within are checked when they are used, as any change is."""
    parts: "list[Any]" = [(saved["zones"], dict), (saved["resume"], list), (saved["presets"], list)]
    for preset in saved["presets"]:
        parts += (preset["number"], int), (preset["name"], str), (preset["zones"], dict)
    if not all(isinstance(part, kind) for part, kind in parts):
        return False
    holders = [saved] + saved["presets"]
    return all(isinstance(zone, dict) for each in holders for zone in each["zones"].values())
