"""Private. The lamp's effects by name. Only those that are playing stay in RAM."""

import sys
import time

from .. import effects
from .._colors import forget_palettes, palette_names
from .._platform import const
from ._memory import collect, forget, forget_all_but, make_room

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

SOLID = "solid"  # A steady color, which the painter fills in without any effect.
PALETTES = tuple(palette_names())
_CLOCK = "clock"
_FIRST_YEAR = const(2025)  # A board's clock starts before this when it gets power.
_PACKAGE = "sk6812.effects."


def _squash(name: str) -> str:
    return name.lower().replace("_", "").replace("-", "").replace(" ", "")


def title(name: str) -> str:
    """An effect's name as people read it: "bouncing_balls" is "Bouncing balls"."""
    return (name[0].upper() + name[1:]).replace("_", " ")


def _check_clock() -> None:
    """Refuses to show a time that nobody has set, and that nothing is going to."""
    if time.localtime()[0] >= _FIRST_YEAR or "sk6812.timekeeper" in sys.modules:
        return
    if "sk6812_profile" in sys.modules:  # The lamp's timekeeper starts after its first effect.
        from ..profile import section

        if section("time"):
            return
    raise ValueError("the board's clock is not set; add [time] to the profile")


class Catalog:
    """`names` lists "solid", the library's other effects, the user's `own`, and then "clock".

    WLED's clients know an effect by its place, so the clock is last, where it shifts no other.

    `own` has, for each name, the class or the name of the module that defines it. An own effect
    hides the library's of its name, so that a saved state keeps its meaning in a later release.
    Loading an effect takes several frames' time, so `pause()` is called between its steps.
    """

    def __init__(self, own: "dict[str, Any]", has_matrix: bool, pause: "Any") -> None:
        self._pause = pause
        hidden = [_squash(name) for name in own] + ["scrollingtext"] * (not has_matrix) + [SOLID]
        built_in = [name for name in effects.names() if _squash(name) not in hidden]
        self._own = {name: kind for name, kind in own.items() if _squash(name) != SOLID}
        clock = [_CLOCK] * (has_matrix and _CLOCK not in hidden)
        self.names = tuple([SOLID] + built_in + sorted(self._own) + clock)
        self._options: "dict[str, list[Any]]" = {}
        self._has_loaded = False  # Since the last `keep_only`.
        self._before_import: "list[str] | None" = None  # The modules, before a large import.

    def spell(self, name: "Any") -> str:
        """`name` as in `names`. Letter case, spaces, hyphens and underscores do not matter."""
        if not isinstance(name, str):
            raise TypeError("an effect's name must be text, such as 'rainbow'")
        if name in self.names:
            return name
        wanted = _squash(name)
        for known in self.names:
            if _squash(known) == wanted:
                return known
        raise ValueError(f"no effect is called {name[:40]!r}")

    def options(self, name: str) -> "list[Any]":
        """Its options, but for a color that follows the zone's."""
        return [option for option in self._all_options(name) if not _follows_zone(option)]

    def takes_color(self, name: str) -> bool:
        return name == SOLID or any(map(_follows_zone, self._all_options(name)))

    def make(self, name: str, pixels: "Any", options: "dict[str, Any]") -> "Any":
        """The effect, or None for a solid color."""
        if name == SOLID:
            return None
        if name == _CLOCK and name not in self._own:
            _check_clock()
        kind = self._load(name)
        self._between_frames(collect)
        return kind(pixels, **options)

    def keep_only(self, playing: "list[str]") -> None:
        """Unloads all that no effect holds itself. Together they would not fit a Pico W's heap."""
        self._options = {name: self._options[name] for name in playing if name in self._options}
        forget_palettes()
        if self._has_loaded:
            loaded = [name[len(_PACKAGE) :] for name in sys.modules if name.startswith(_PACKAGE)]
            forget(*("effects." + name for name in loaded if name[0] != "_"))
        self._has_loaded, self._before_import = False, None

    def undo_import(self) -> None:
        """Frees what the clock or the user's file has just loaded in vain, such as fonts."""
        if self._before_import:
            forget_all_but(self._before_import)

    def _between_frames(self, work: "Any") -> None:
        self._pause()
        work()
        self._pause()

    def _all_options(self, name: str) -> "list[Any]":
        if name not in self._options:
            kind = None if name == SOLID else self._load(name)
            self._options[name] = getattr(kind, "options", list)()
        return self._options[name]

    def _load(self, name: str) -> "Any":
        if name == _CLOCK or isinstance(self._own.get(name), str):
            self._before_import = self._before_import or list(sys.modules)
        if not self._has_loaded:
            self._has_loaded = True
            from ..effects._effect import Effect  # noqa: F401 - A step of its own, the first time.

            self._between_frames(make_room)
        kind = self._own.get(name) or effects.find(name)
        if isinstance(kind, str):
            kind = getattr(__import__(kind), name)
        return kind


def _follows_zone(option: "Any") -> bool:
    return option.name == "color" and option.kind == "color" and option.default is not None
