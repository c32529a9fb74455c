"""Private. The names that `sk6812` loads on request. `__init__.pyi` shows them to editors."""

from . import _platform
from ._platform import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# Each line is a module, and the names that it gives. As one string they take the least RAM, and
# none of them is interned, on which `_Search` relies.
_OFFERED = """
color Palette
compat
draw Canvas
effects
font Font
lamp
layout Joined Mapped Matrix Mirrored Points Reversed Ring Segment Tiled open_layout
measure
parallel Parallel Together
pattern
player Player Zones open_player
power Supply
profile open_strip
stream
stream.receiver Receiver open_receiver
timekeeper
timing
"""
# Names that people look for at the top, and that only get a hint.
_ELSEWHERE = """
color hsv kelvin
lamp Lamp open_lamp
"""
_EFFECTS = "sk6812.effects"
_PAUSE_MS = const(200)  # Longer than a step of a search, and shorter than typing a line.


class _Search:
    """Tells a program's request from a board's search, which must not load all that it comes by.

    For `dir()` and the Tab key, a board asks a module for every name that it has ever interned, the
    oldest first. An interned name's `id` rises in that order. So a name belongs to the search if it
    comes soon after an older one, and was there when the search began.
    """

    def __init__(self) -> None:
        self._searches = self._last_id = self._end_id = self._last_ms = 0

    def includes(self, name: str) -> bool:
        # Every firmware has these early, and no program asks for them. Tab searches a second time
        # from its first find, which is "strip", and "sum" comes next.
        if name in ("\n", "sum"):
            self._begin()
        asked = id(name)
        if self._last_id < asked < self._end_id:
            now_ms = self._ticks_ms()
            if 0 <= now_ms - self._last_ms < _PAUSE_MS:
                self._last_id, self._last_ms = asked, now_ms
                return True
        self._end_id = 0
        return False

    def _begin(self) -> None:
        from ._base.clock import ticks_ms

        self._searches += 1
        self._end_id = getattr(self, f"end{self._searches}")
        self._ticks_ms = ticks_ms
        self._last_id, self._last_ms = 0, ticks_ms()

    def __getattr__(self, name: str) -> int:
        """To ask for a new attribute interns its name, which is then the newest."""
        return id(name)


_search = _Search()


def find(name: str) -> "Any":
    """The package's `__getattr__`."""
    if (not _platform.on_cpython and _search.includes(name)) or name.endswith("__"):
        raise AttributeError(name)
    if name.startswith("_"):  # As in the library's own `from .. import _pio`.
        try:
            return __import__("sk6812." + name, None, None, ("",))
        except ImportError:
            raise AttributeError(name)
    for line in _OFFERED.split("\n"):
        words = line.split()
        if name in words:
            try:
                module = __import__("sk6812." + words[0], None, None, ("",))
            except ImportError as error:
                from ._base.errors import left_out

                raise left_out(error)
            return module if name == words[0] else getattr(module, name)
    remedy = _import_meant(name) or "sk6812.guide('names') lists what it has"
    raise AttributeError(f"sk6812 has no '{name}'; {remedy}")


def _import_meant(name: str) -> str:
    """The statement that imports `name` in its right spelling, if there is one."""
    lines = [line.split() for line in _ELSEWHERE.strip().split("\n")]
    offers = [("sk6812." + words[0], words[1:]) for words in lines]
    offers.append(("sk6812", (_OFFERED + "Strip Variant").split()))
    try:
        offers.append((_EFFECTS, __import__(_EFFECTS, None, None, ("",)).__all__))
    except ImportError:
        pass  # This board was given no effects.
    for module, names in offers:
        for known in names:
            if known.lower().replace("_", "") == name.lower().replace("_", ""):
                return f"use: from {module} import {known}"
    return ""
