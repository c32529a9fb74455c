"""Private. One zone as a WLED segment: its colors, its effect, and two sliders for any options."""

import math
import random

from .._base.checks import flag, whole
from .._platform import const
from ._catalog import PALETTES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    Fields = dict[str, Any]

# The kelvin at "cct" 0 and 255, as Home Assistant has them.
_WARMEST = const(2000)
_COOLEST = const(6535)
_MIDDLE = const(128)  # Where a slider gives the option's default.
_OCTAVE = const(32)  # The steps of the speed slider that double the speed.
_HEX = "0123456789abcdef"


def read_switch(value: "Any", now: bool) -> bool:
    return not now if value == "t" else flag("on", value)


def read_number(name: str, value: "Any", now: int, least: int, most: int) -> int:
    """A number, or "r" for any, "~" and "~-" for the next and the last, or "~10" for a step."""
    if value == "r":
        return random.randint(least, most)
    if value in ("~", "~-"):
        return least + (now - least + (1 if value == "~" else -1)) % (most - least + 1)
    if isinstance(value, str) and value[:1] == "~" and value[1:5].lstrip("-").isdigit():
        return min(max(now + int(value[1:]), least), most)
    return whole(name, value, least, most)


def segment_state(state: "Fields", lamp: "Any", pixels: "Any") -> "Fields":
    """What a segment tells of a zone's `state`, but for its place and its brightness."""
    kelvin, black = state["kelvin"], [0] * pixels.channels
    color = _white(pixels) if kelvin else (list(state["color"]) + [0])[: pixels.channels]
    cct = math.ceil(255 * ((kelvin or _COOLEST) - _WARMEST) / (_COOLEST - _WARMEST))
    segment = _sliders(lamp.options(state["effect"]), state["options"])
    segment.update(on=state["on"], col=[color, black, black], cct=min(max(cct, 0), 255))
    segment.update(fx=lamp.effects.index(state["effect"]), lc=7 if pixels.channels == 4 else 5)
    segment["sel"] = True
    return segment


def segment_changes(segment: "Fields", lamp: "Any", zone: str, pixels: "Any") -> "Fields":
    """The changes to `zone` that a `segment` asks for, but for its brightness."""
    state = lamp.state(zone)
    changes = _color_changes(segment, _white(pixels))
    if "on" in segment:
        changes["on"] = read_switch(segment["on"], state["on"])
    effect = state["effect"]
    if "fx" in segment:
        place = read_number(
            "fx", segment["fx"], lamp.effects.index(effect), 0, len(lamp.effects) - 1
        )
        effect = changes["effect"] = lamp.effects[place]
    if any(key in segment for key in ("sx", "ix", "pal", "rev")):
        values = state["options"] if effect == state["effect"] else {}
        changes["effect"] = effect
        changes["options"] = _option_changes(segment, lamp.options(effect), values)
    return changes


def _white(pixels: "Any") -> "list[int]":
    """The color that, beside a "cct", stands for a white of that temperature."""
    return [0, 0, 0, 255] if pixels.channels == 4 else [255, 255, 255]


def _color_changes(segment: "Fields", white: "list[int]") -> "Fields":
    colors = segment.get("col", [])
    if not isinstance(colors, list) or len(colors) > 3:
        raise TypeError("col must be a list of up to three colors")
    color = ([_color(each) for each in colors] + [[]])[0]  # Only the first has a use here.
    if "cct" in segment:
        cct = whole("cct", segment["cct"], 0, 10091)
        if 255 < cct < 1900:
            raise ValueError(f"cct {cct} out of range; use 0 to 255, or 1900 to 10091 kelvin")
        if color in ([], white, white + [0]):
            return {"kelvin": cct if cct > 255 else _WARMEST + cct * (_COOLEST - _WARMEST) // 255}
    return {"color": color} if color else {}


def _color(given: "Any") -> "list[int]":
    """The values of a list or of hex text, in which white comes last. An empty list is no color."""
    if isinstance(given, str) and len(given) in (6, 8) and not given.lower().strip(_HEX):
        return [int(given[at : at + 2], 16) for at in range(0, len(given), 2)]
    if not isinstance(given, list) or len(given) not in (0, 3, 4):
        raise TypeError('a color must be 3 or 4 numbers, or hex text such as "FF8800"')
    return [whole("a color's value", value, 0, 255) for value in given]


def _roles(options: "list[Any]") -> "Fields":
    """The option that each of a segment's keys sets, where the effect has one."""
    roles: "Fields" = {}
    for option in options:
        if option.kind == "palette":
            roles.setdefault("pal", option)
        elif option.name == "reverse" and option.kind == "flag":
            roles["rev"] = option
        elif option.kind in ("number", "whole") and option.least is not None and option.default:
            is_speed = option.name.endswith("_ms") or option.name == "speed"
            roles.setdefault("sx" if is_speed else "ix", option)
    return roles


def _sliders(options: "list[Any]", values: "Fields") -> "Fields":
    """The segment's keys for an effect's `options`, of which some have `values`."""
    segment: "Fields" = {"sx": _MIDDLE, "ix": _MIDDLE, "pal": 0, "rev": False}
    for key, option in _roles(options).items():
        value = values.get(option.name, option.default)
        if key == "rev":
            segment[key] = bool(value)
        elif key == "pal":
            is_named = option.name in values and value in PALETTES
            segment[key] = PALETTES.index(value) + 1 if is_named else 0
        elif value != option.default:
            segment[key] = min(max(round(_MIDDLE + _place(option, value)), 0), 255)
    return segment


def _option_changes(segment: "Fields", options: "list[Any]", values: "Fields") -> "Fields":
    now, roles, changes = _sliders(options, values), _roles(options), {}
    for key in now:
        if key == "rev":
            given: "Any" = flag(key, segment.get(key, now[key]))
        else:
            most = len(PALETTES) if key == "pal" else 255
            given = read_number(key, segment.get(key, now[key]), now[key], 0, most)
        if key not in roles or given == now[key]:  # A slider's steps are coarser than the option's.
            continue
        if key == "pal":
            given = PALETTES[given - 1] if given else None
        elif key != "rev":
            given = _value(roles[key], given - _MIDDLE)
        changes[roles[key].name] = given
    return changes


def _reach(option: "Any", is_up: bool) -> float:
    """How far from its default a slider takes an option: to its limit, if that is not too far."""
    room = option.most - option.default if is_up else option.default - option.least
    return min(room, 7 * abs(option.default) if is_up or option.default < 0 else option.default)


def _value(option: "Any", place: int) -> float:
    """The option's value at `place` steps from the middle. A time gets shorter as it rises."""
    if option.name.endswith("_ms"):
        value = option.default / 2 ** (place / _OCTAVE)
    else:
        value = option.default + _reach(option, place > 0) * place / (_MIDDLE - (place > 0))
    return min(max(round(value) if option.kind == "whole" else value, option.least), option.most)


def _place(option: "Any", value: float) -> float:
    """The inverse of `_value`."""
    if option.name.endswith("_ms"):
        return _OCTAVE * math.log(max(option.default / max(value, 1), 1e-6)) / math.log(2)
    is_up = value > option.default
    return (value - option.default) / _reach(option, is_up) * (_MIDDLE - is_up)
