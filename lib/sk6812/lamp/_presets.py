"""Private. Named states to come back to."""

import json

from .._base.checks import whole
from .._platform import const
from ._text import clean_text
from ._zone import checked

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    Fields = dict[str, Any]

_MOST = const(16)
_LAST_NUMBER = const(250)  # As in WLED.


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

    def names(self) -> "dict[int, str]":
        return {number: name for number, (name, _) in self._entries.items()}

    def texts(self) -> "list[str]":
        return [self._entries[number][1] for number in sorted(self._entries)]

    def put(self, entry: "Fields") -> None:
        """Takes an `entry` as the saved file has it."""
        self._entries[entry["number"]] = entry["name"], json.dumps(entry)

    def save(self, name: str, number: "int | None", zones: "dict[str, Fields]") -> int:
        name, entries = checked_name(name), self._entries
        if number is None:
            numbers = [known for known in entries if entries[known][0] == name]
            number = (numbers + [free for free in range(1, _MOST + 2) if free not in entries])[0]
        number = checked_number(number)
        check_room(entries, number)
        self.put({"number": number, "name": name, "zones": zones})
        self._last = number
        return number

    def delete(self, number: int) -> None:
        del self._entries[self._known(number)]

    def recall(self, number: int) -> "dict[str, Fields]":
        """The changes for each zone. Those for zones that the lamp no longer has are left out."""
        self._last = number = self._known(number)
        zones = json.loads(self._entries[number][1])["zones"]
        names = [name for name in self._zones if name in zones]
        if not names:
            raise ValueError(f"preset {number} is for zones that this lamp no longer has")
        # With "anew", the effect keeps none of its present options.
        return {name: dict(checked(zones[name]), anew=True) for name in names}

    def following(self) -> "int | None":
        numbers = sorted(self._entries)
        return ([number for number in numbers if number > self._last] + numbers + [None])[0]

    def _known(self, number: int) -> int:
        number = checked_number(number)
        if number not in self._entries:
            raise ValueError(f"there is no preset {number}")
        return number
