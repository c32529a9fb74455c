"""Private. One zone's state, and the checks of a change to it."""

import json

from .._base.blackbody import linear_rgb
from .._base.checks import flag, fraction, whole
from .._colors import parse
from .._pixels import Pixels
from .._platform import const
from ._catalog import SOLID
from ._display import STILL, Painter
from ._text import clean_text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ._catalog import Catalog

    Fields = dict[str, Any]

DIMMEST = 1 / 255
_DAY_S = const(86_400)


def checked(changes: "Any") -> "Fields":
    """A copy of `changes` with each value as the state keeps it, if they are all of use."""
    if not isinstance(changes, dict):
        raise TypeError("a zone's changes must be a dict")
    fields: "Fields" = {}
    for key, value in changes.items():
        if key == "on":
            value = flag(key, value)
        elif key == "brightness":
            value = fraction(key, value)
        elif key == "timer_s":
            value = whole(key, value, 0, _DAY_S)
        elif key == "color":
            value = None if value is None else parse(value)
        elif key == "kelvin":
            value = None if value is None else whole(key, value, 1000, 15000)
        elif key == "options":
            value = _plain_options(value)
        elif key != "effect":  # The catalog checks that one.
            raise TypeError(f"a zone has no {key!r}")
        if value is not None or key == "effect":
            fields[key] = value
    if "color" in fields and "kelvin" in fields:
        raise ValueError("give color or kelvin, and not both")
    if "color" in fields or "kelvin" in fields:  # Each takes the other's place.
        fields["color"], fields["kelvin"] = fields.get("color"), fields.get("kelvin")
    if fields.get("brightness") == 0:  # The brightness stays, for "on" to bring back.
        del fields["brightness"]
        fields["on"] = False
    return fields


def _plain_options(options: "Any") -> "Fields":
    """`options` as they will come back from the saved file."""
    if not isinstance(options, dict):
        raise TypeError("options must be a dict")
    plain = {}
    for name, value in options.items():
        if isinstance(value, str):
            plain[name] = clean_text(name, value, 256)
        else:
            plain[name] = json.loads(json.dumps(value))
    return plain


class Zone:
    """The `state` of some pixels, and the `painter` that shows it.

    A change has two halves, so that several zones can change together or not at all. `prepare` may
    raise, and `abandon` undoes it. `commit` cannot fail.
    """

    def __init__(self, name: str, pixels: "Any") -> None:
        if not (isinstance(pixels, Pixels) and hasattr(pixels, "show")):
            raise TypeError("a zone needs a Strip, a Parallel or a layout")
        self.name, self.painter = name, Painter(pixels)
        self.state: "Fields" = {
            "on": False,
            "brightness": 0.6,
            "color": None,
            "kelvin": 3000,
            "effect": SOLID,
            "options": {},
        }
        self._timer_ms = 0
        self._next: "Any" = None  # A prepared change: the state, its effect and its pixel.
        self._undo: "list[tuple[str, Any]]" = []  # The options that it has set on the old effect.

    def report(self) -> "Fields":
        state = self.state
        return dict(state, options=dict(state["options"]), timer_s=(self._timer_ms + 999) // 1000)

    def look(self) -> "Fields":
        """What a preset keeps: all but whether the zone is on."""
        return {key: value for key, value in self.state.items() if key != "on"}

    def count_down(self, elapsed_ms: int) -> bool:
        """Runs the timer. True once its time is up."""
        if self._timer_ms:
            self._timer_ms = max(self._timer_ms - elapsed_ms, 1)
        return self._timer_ms == 1

    def is_ending(self) -> bool:
        return 0 < self._timer_ms < 1000

    def prepare(self, fields: "Fields", catalog: "Catalog") -> None:
        old = self.state
        new = dict(old, **fields)
        name = new["effect"] = catalog.spell(new["effect"])
        if "color" in fields and "effect" not in fields and not catalog.takes_color(name):
            name = new["effect"] = SOLID  # Whoever picks a color wants to see it.
        is_same = name == old["effect"] and not self.painter.failure
        if not is_same:
            self.painter.let_go()
        effect = self.painter.effect

        # Options that are not named stay as they are, unless the effect is another or a preset's.
        options = dict(old["options"]) if is_same else {}
        if new.pop("anew", False):
            options = dict.fromkeys(options)
        options.update(fields.get("options", {}))
        defaults = {option.name: option.default for option in catalog.options(name)}
        for key in options:
            if key not in defaults:
                raise TypeError(f"{name} has no option {key!r}")
        new["options"] = {key: value for key, value in options.items() if value is not None}

        pixel = self._pixel(new)
        arguments = dict(new["options"])
        if catalog.takes_color(name):
            arguments["color"] = pixel
        if not is_same or (effect is STILL and "options" in fields):
            effect = catalog.make(name, self.painter.pixels, arguments)
        elif effect and effect is not STILL:
            # Making it anew would lose its place, and compile a pattern again.
            for key in list(options) + ["color"] * catalog.takes_color(name):
                value, before = arguments.get(key, defaults.get(key)), getattr(effect, key)
                if value != before:
                    self._undo.append((key, before))
                    setattr(effect, key, value)
        self._next = new, effect, pixel

    def commit(self, fade_ms: int) -> None:
        state, effect, pixel = self._next
        if "timer_s" in state:
            self._timer_ms = 1000 * state.pop("timer_s")
        if not state["on"]:
            self._timer_ms = 0
        self.painter.paint(effect, pixel, bool(self._undo), fade_ms)
        self.painter.dim(state["brightness"] if state["on"] else 0, fade_ms)
        self.state, self._undo = state, []

    def abandon(self) -> None:
        self._next = None
        while self._undo:
            key, before = self._undo.pop()
            setattr(self.painter.effect, key, before)

    def _pixel(self, state: "Fields") -> "tuple[int, ...]":
        """The color or the white of `state`, as one pixel of this zone."""
        pixels, color = self.painter.pixels, state["color"]
        if color is None:  # The strip will apply its gamma, so this takes it out beforehand.
            # Pixels with only whites read the temperature from a screen's values, at any gamma.
            root = 1 / (2.2 if "A" in str(getattr(pixels, "order", "")) else pixels.gamma)
            return tuple(round(255 * light**root) for light in linear_rgb(state["kelvin"]))
        return without_white(color) if pixels.channels == 3 else color


def without_white(color: "tuple[int, ...]") -> "tuple[int, ...]":
    """(r, g, b), with any white value added to each."""
    return tuple(min(value + sum(color[3:]), 255) for value in color[:3])
