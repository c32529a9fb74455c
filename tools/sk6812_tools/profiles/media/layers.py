"""Reads the effect "layers": a list of effects, each with how it lies over those before it."""

from collections.abc import Callable
from typing import Any

from sk6812.effects.layers import Layers

from .. import values
from ..built_in import BuiltIn, read_color
from ..values import Where

ReadEffect = Callable[[object, Any, Where, tuple[str, ...]], tuple[str, dict[str, Any]]]

_DEEPEST = 3
_READERS: dict[str, Callable[[object, Where], Any]] = {
    "area": lambda value, where: [values.integer(n, where) for n in values.items(value, where)],
    "mode": lambda value, where: values.choice(value, where, ("cover", "add", "mask"), "mode"),
    "opacity": lambda value, where: values.number(value, where, 0, 1),
    "key": read_color,
    "opaque": values.flag,
}


def _placing(entry: object, pixels: Any, where: Where) -> dict[str, Any]:
    """Those of an entry's keys that are the layer's own, and not its effect's."""
    placing = {}
    for written, value in entry.items() if isinstance(entry, dict) else ():
        if key := values.match(written, _READERS):
            placing[key] = _READERS[key](value, where / key)
            with (where / key).checking():
                Layers(pixels).add(**{key: placing[key]})
    return placing


class LayersReader(BuiltIn):
    """`read_effect` reads each layer's effect, which may be layers again."""

    def __init__(self, name: str, read_effect: ReadEffect) -> None:
        super().__init__(name, "layers")
        self._read_effect = read_effect

    def read(self, fields: dict[str, Any], pixels: Any, where: Where) -> dict[str, Any]:
        where = where / "layers"
        entries = values.items(fields.get("layers", []), where)
        if not entries:
            raise where.error('missing; list them from the bottom up: layers = ["fire", "clock"]')
        if where.keys.count("layers") > _DEEPEST:
            raise where.error(f"layers nest over {_DEEPEST} deep; put them in one list")
        trial, layers = Layers(pixels), []
        for number, entry in enumerate(entries, 1):
            placing = _placing(entry, pixels, where / number)
            with where.checking():
                canvas = trial.add(**placing).canvas
            # A whole layer has the layout's shape, and only the layout knows its wiring.
            surface = canvas if "area" in placing else pixels
            name, options = self._read_effect(entry, surface, where / number, tuple(_READERS))
            layers.append({"name": name, **options, **placing})
        return {"layers": layers}
