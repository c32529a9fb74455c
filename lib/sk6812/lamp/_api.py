"""Private. The lamp's own JSON, which its page uses. It has the names of `Lamp.set`."""

from ._catalog import PALETTES
from ._zone import checked

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    Fields = dict[str, Any]


class Api:
    def __init__(self, lamp: "Any", display: "Any") -> None:
        self._lamp, self._display = lamp, display

    def read(self) -> "Fields":
        lamp, zones = self._lamp, []
        for name, painter in zip(lamp.zones, self._display.painters):
            state = lamp.state(name)
            controls = [_record(option) for option in lamp.options(state["effect"])]
            zones.append(dict(state, name=name, count=len(painter.pixels), controls=controls))
        return {
            "name": lamp.name,
            "on": lamp.on,
            "brightness": lamp.brightness,
            "live": self._display.is_lent,
            "zones": zones,
            "preset": lamp.preset,
            "presets": sorted(lamp.presets.items()),
            "effects": lamp.effects,
            "palettes": PALETTES,
        }

    def write(self, changes: "Fields") -> None:
        lamp = self._lamp
        if "save_preset" in changes or "delete_preset" in changes:
            if len(changes) > 1:
                raise ValueError("save_preset and delete_preset each need a request of their own")
            if "save_preset" in changes:
                lamp.save_preset(changes["save_preset"])
            else:
                lamp.delete_preset(changes["delete_preset"])
        elif changes:
            zones, preset = changes.pop("zones", None), changes.pop("preset", None)
            fade_ms = changes.pop("fade_ms", None)
            # A board keeps the name of every keyword for ever, so only known ones may become one.
            lamp.set(zones, preset=preset, fade_ms=fade_ms, **checked(changes))


def _record(option: "Any") -> "Fields":
    """A default that is some object of the user's, such as a `Palette`, is left out."""
    record = option.as_dict()
    if not isinstance(option.default, (int, float, str, list, tuple)):
        record["default"] = None
    return record
