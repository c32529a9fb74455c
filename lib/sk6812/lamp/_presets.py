"""Private. Named states to come back to."""

import json

from .._base.checks import whole
from ._text import clean_text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    Fields = dict[str, Any]

_MOST = 16
_LAST_NUMBER = 250  # As in WLED.
# What a new lamp has, so that its button has some to step through.
_STARTERS = ("Warm", 2700, 0.7), ("Daylight", 5500, 1.0), ("Night", 2000, 0.15)


def checked_name(name: "Any") -> str:
    name = clean_text("a preset's name", name, 32).strip()
    if not name:
        raise ValueError("a preset's name is empty; give it one")
    return name


def checked_number(number: "Any") -> int:
    return whole("a preset's number", number, 1, _LAST_NUMBER)


def check_room(numbers: "Any", number: int) -> None:
    """Refuses a new `number` beside the most `numbers` that there can be."""
    if number not in numbers and len(numbers) >= _MOST:
        raise ValueError(f"there are {_MOST} presets already; delete one")


class Presets:
    """The presets of a lamp with these `zones`. Each is kept as JSON, in a quarter of the RAM."""

    def __init__(self, zones: "tuple[str, ...]") -> None:
        self._zones = zones
        self._entries: "dict[int, tuple[str, str]]" = {}  # Each name and text, by number.
        self._last = 0
        for name, kelvin, brightness in _STARTERS:
            fields = {"on": True, "brightness": brightness, "kelvin": kelvin, "effect": "solid"}
            self.save(name, None, dict.fromkeys(zones, fields))
        self._last = 0

    def names(self) -> "dict[int, str]":
        return {number: name for number, (name, _) in self._entries.items()}

    def texts(self) -> "list[str]":
        return [self._entries[number][1] for number in sorted(self._entries)]

    def restore(self, entries: "list[Fields]") -> None:
        """Takes the `entries` of a saved file in place of the present ones."""
        self._entries = {each["number"]: (each["name"], json.dumps(each)) for each in entries}

    def save(self, name: str, number: "int | None", zones: "dict[str, Fields]") -> int:
        name, entries = checked_name(name), self._entries
        if number is None:
            numbers = [known for known in entries if entries[known][0] == name]
            number = (numbers + [free for free in range(1, _MOST + 2) if free not in entries])[0]
        number = checked_number(number)
        check_room(entries, number)
        entries[number] = name, json.dumps({"number": number, "name": name, "zones": zones})
        self._last = number
        return number

    def delete(self, number: int) -> None:
        del self._entries[self._known(number)]

    def recall(self, number: int) -> "dict[str, Fields]":
        """The changes for each zone. Those for zones that the lamp no longer has are left out."""
        self._last = number = self._known(number)
        zones = json.loads(self._entries[number][1])["zones"]
        return {name: zones[name] for name in self._zones if name in zones}

    def following(self) -> "int | None":
        numbers = sorted(self._entries)
        return ([number for number in numbers if number > self._last] + numbers + [None])[0]

    def _known(self, number: int) -> int:
        number = checked_number(number)
        if number not in self._entries:
            raise ValueError(f"there is no preset {number}")
        return number
