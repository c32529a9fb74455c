"""Private. The lamp as WLED's JSON API describes a light. Each zone is a segment.

Keys that mean nothing here are ignored, because clients send back all that they have read.
"""

from .. import __version__
from .._base.checks import flag, whole
from .._platform import const
from ._catalog import PALETTES, SOLID, title
from ._presets import check_room, checked_name, checked_number
from ._wled_segment import read_number, read_switch, segment_changes, segment_state

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    Fields = dict[str, Any]

# The iOS app offers WLED's firmware to any light whose version trails it, whatever the brand.
_VERSION = "99.0.0"
_BUILD = const(2412100)  # LedFx streams by DDP from 2110060 on.
_NO_UPDATES = const(8)  # Of the "opt" bits, only that for a file system.
_LONGEST_TRANSITION = const(36_000)  # In tenths of a second.


class Wled:
    """WLED multiplies each segment's brightness by a master's, where a zone has only the product.

    So `_master` is kept here. When another control has changed a zone, it is the brightest one's.
    """

    def __init__(self, lamp: "Any", display: "Any", live: "Any", network: "Any") -> None:
        self._lamp, self._live, self._network = lamp, live, network
        self._zones = [painter.pixels for painter in display.painters]
        self._display = display
        self._master = 1.0
        self._brightnesses: "list[float]" = []  # The zones', when `_master` was set.
        self._is_segment_off = False  # The only segment, and not the master, is what is off.
        self._timer_minutes = 60
        self._presets: "dict[int, str]" = {}
        self._presets_edition = 0

    def read(self, part: str = "si") -> "Any":
        """The answer to a GET of /json/`part`."""
        if part == "state":
            return self._state()
        if part == "info":
            return self._info()
        if part in ("effects", "eff"):
            return [title(name) for name in self._lamp.effects]
        if part in ("palettes", "pal"):
            return ["Default"] + [title(name) for name in PALETTES]
        if part == "fxdata":  # Which sliders, colors and palette each effect has.
            return [";!;" if name == SOLID else "!,!;!;!" for name in self._lamp.effects]
        if part == "cfg":
            return {}
        answer = {"state": self._state(), "info": self._info()}
        if part != "si":
            answer["effects"], answer["palettes"] = self.read("eff"), self.read("pal")
        return answer

    def presets(self) -> "Fields":
        answer = {str(number): {"n": name} for number, name in self._lamp.presets.items()}
        answer["0"] = {}  # Older clients refuse a file without entries.
        return answer

    def write(self, changes: "Fields") -> None:
        lamp, live = self._lamp, self._live
        flag("v", changes.get("v", False))
        override = whole("lor", changes.get("lor", live.override), 0, 2)
        tenths = changes.get("transition", min(lamp.fade_ms // 100, _LONGEST_TRANSITION))
        tenths = whole("transition", tenths, 0, _LONGEST_TRANSITION)
        fade_ms = 100 * whole("tt", changes.get("tt", tenths), 0, _LONGEST_TRANSITION)
        is_live, preset = flag("live", changes.get("live", True)), self._preset_to_recall(changes)
        to_save, to_delete = self._presets_to_edit(changes)
        minutes, whole_lamp = self._timer(changes.get("nl", {}))
        if "on" in changes:
            whole_lamp["on"] = read_switch(changes["on"], lamp.on)
        master, zones = self._zone_changes(changes, whole_lamp, preset)

        if whole_lamp or zones or preset:
            is_usual = "tt" not in changes and "transition" not in changes
            lamp.set(zones, preset=preset, fade_ms=None if is_usual else fade_ms, **whole_lamp)
        # Nothing can fail from here on.
        switched = zones.get(lamp.zones[0], {}).get("on")
        if "on" in whole_lamp or switched is not None:
            self._is_segment_off = switched is False and "on" not in whole_lamp
        if master:
            self._master, self._brightnesses = master, self._zone_brightnesses()
        if "transition" in changes:
            lamp.fade_ms = 100 * tenths
        if to_delete:
            lamp.delete_preset(to_delete)
        if to_save:
            lamp.save_preset(*to_save)
        if not is_live:
            live.end()
        if (override, minutes) != (live.override, self._timer_minutes):
            live.override = override if "lor" in changes else live.override
            self._timer_minutes = minutes
            lamp.revision += 1

    def _zone_brightnesses(self) -> "list[float]":
        return [self._lamp.state(name)["brightness"] for name in self._lamp.zones]

    def _master_now(self) -> float:
        is_ours = self._brightnesses == self._zone_brightnesses()
        return self._master if is_ours else self._lamp.brightness

    def _zone_changes(
        self, changes: "Fields", whole_lamp: "Fields", preset: "int | None"
    ) -> "tuple[float, dict[str, Fields]]":
        """The new master brightness, or 0 after a preset, and the changes for each zone."""
        lamp, old_master = self._lamp, self._master_now()
        master, zones = old_master, {}
        if "bri" in changes:
            master = read_number("bri", changes["bri"], _byte(old_master), 0, 255) / 255
            if "on" not in whole_lamp or not master:
                whole_lamp["on"] = master > 0
            master = master or old_master
            if preset:
                whole_lamp["brightness"] = master
            else:
                for name, brightness in zip(lamp.zones, self._zone_brightnesses()):
                    zones[name] = {"brightness": min(brightness / old_master, 1) * master}
        for place, segment in self._segments(changes.get("seg", [])):
            name = lamp.zones[place]
            fields = segment_changes(segment, lamp, name, self._zones[place])
            if "bri" in segment:
                now = _byte(lamp.state(name)["brightness"] / old_master)
                fields["brightness"] = (
                    read_number("bri", segment["bri"], now, 0, 255) / 255 * master
                )
            if fields.get("on") and self._waits_for_master():
                del fields["on"]
            if whole_lamp.get("on") is False:
                fields["on"] = False
            zones.setdefault(name, {}).update(fields)
        return 0 if preset else master, zones

    def _waits_for_master(self) -> bool:
        """Home Assistant switches a lone segment on, and only then sends the master's brightness.

        To come on between the two would be a flash.
        """
        return len(self._zones) == 1 and not (self._lamp.on or self._is_segment_off)

    def _segments(self, given: "Any") -> "list[tuple[int, Fields]]":
        """Each segment that is given, with the place of its zone."""
        places = range(len(self._zones))
        if isinstance(given, dict):
            given = [given] if "id" in given else [given for _ in places]
        if not (isinstance(given, list) and all(isinstance(each, dict) for each in given)):
            raise TypeError("seg must be an object, or a list of objects")
        return [
            (whole("id", segment.get("id", place), 0, places[-1]), segment)
            for place, segment in enumerate(given)
            if segment.get("stop") != 0  # WLED's way to say that there is no such segment.
        ]

    def _timer(self, given: "Any") -> "tuple[int, Fields]":
        """The timer's length in minutes, and the lamp's change. WLED calls it the nightlight."""
        if not isinstance(given, dict):
            raise TypeError("nl must be an object")
        minutes = whole("dur", given.get("dur", self._timer_minutes), 1, 255)
        whole("mode", given.get("mode", 0), 0, 2)
        whole("tbri", given.get("tbri", 0), 0, 0)  # This timer only switches off.
        if "on" not in given:
            return minutes, {}
        return minutes, {"timer_s": 60 * minutes * flag("on", given["on"])}

    def _preset_to_recall(self, changes: "Fields") -> "int | None":
        given = changes.get("ps", -1)
        if given in ("~", "~-"):
            numbers, now = sorted(self._lamp.presets), self._lamp.preset
            place = numbers.index(now) if now in numbers else -(given == "~")
            return (
                numbers[(place + (1 if given == "~" else -1)) % len(numbers)] if numbers else None
            )
        return max(whole("ps", given, -1, 250), 0) or None

    def _presets_to_edit(self, changes: "Fields") -> "tuple[Any, int | None]":
        """The name and number of a preset to save, and the number of one to delete."""
        to_save, to_delete, known = None, None, self._lamp.presets
        if "pdel" in changes and checked_number(changes["pdel"]) in known:
            to_delete = changes["pdel"]
        if "psave" in changes:
            number = checked_number(changes["psave"])
            check_room(known, number)
            to_save = checked_name(changes.get("n", f"Preset {number}")), number
        return to_save, to_delete

    def _state(self) -> "Fields":
        lamp, master = self._lamp, self._master_now()
        segments, start, timer_s = [], 0, 0
        for place, pixels in enumerate(self._zones):
            name, stop = lamp.zones[place], start + len(pixels)
            state = lamp.state(name)
            segment = segment_state(state, lamp, pixels)
            segment.update(id=place, n=name, start=start, stop=stop, len=len(pixels))
            segment["bri"] = _byte(state["brightness"] / master)
            segment["on"] |= self._waits_for_master()
            segments.append(segment)
            start, timer_s = stop, max(timer_s, state["timer_s"])
        timer = {"on": timer_s > 0, "dur": self._timer_minutes, "rem": timer_s or -1}
        return {
            "on": lamp.on,
            "bri": _byte(master),
            "transition": lamp.fade_ms // 100,
            "ps": lamp.preset or -1,
            "pl": -1,
            "nl": dict(timer, mode=0, tbri=0),
            "udpn": {"send": False, "recv": False},
            "lor": self._live.override,
            "mainseg": 0,
            "seg": segments,
        }

    def _info(self) -> "Fields":
        lamp, network, is_live = self._lamp, self._network, self._display.is_lent
        if self._presets != lamp.presets:  # Clients read the presets again when "pmt" changes.
            self._presets, self._presets_edition = lamp.presets, self._presets_edition + 1
        kinds = [7 if pixels.channels == 4 else 5 for pixels in self._zones]
        return {
            "ver": _VERSION,
            "vid": _BUILD,
            "name": lamp.name,
            "brand": "sk6812",
            "product": "Lamp " + __version__,
            "arch": "sk6812",
            "opt": _NO_UPDATES,
            "mac": network.mac,
            "ip": network.address,
            "uptime": network.uptime_s,
            "ws": 0,
            "live": is_live,
            "lm": "DDP" if is_live else "",
            "lip": self._live.sender,
            "fxcount": len(lamp.effects),
            "palcount": 1 + len(PALETTES),
            "leds": {
                "count": sum(map(len, self._zones)),
                "rgbw": 7 in kinds,
                "maxseg": len(kinds),
                "lc": max(kinds),
                "seglc": kinds,
            },
            "wifi": {},
            "fs": {"pmt": self._presets_edition},
        }


def _byte(share: float) -> int:
    return min(max(round(255 * share), 1), 255)
