"""Turns a profile into the module that `sk6812.profile` reads, so a board parses no TOML."""

import math

from .map_layouts import STORED_KINDS
from .model import Profile, StripSpec

MODULE_NAME = "sk6812_profile"


def literal(value: object) -> str:
    """Python source, in ASCII, for plain data. Text stays text, whatever it holds."""
    if isinstance(value, dict):
        pairs = sorted(f"{literal(key)}: {literal(item)}" for key, item in value.items())
        return "{" + ", ".join(pairs) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(literal, value)) + "]"
    if isinstance(value, tuple):
        return "(" + ", ".join(map(literal, value)) + ("," if len(value) == 1 else "") + ")"
    if type(value) in (type(None), bool, int, str, bytes):
        return ascii(value)
    if type(value) is float and math.isfinite(value):
        return repr(value)
    raise TypeError(f"{value!r} is not plain data")


def _entry(strip: StripSpec) -> tuple[object, ...]:
    if strip.parallel:
        return strip.name, list(strip.pins), list(strip.counts), strip.options
    return strip.name, strip.pin, strip.count, strip.options


def _format(profile: Profile) -> int:
    """The oldest that will do, as a board's firmware may have an older library frozen into it.

    Format 2 adds maps and the user's own effects. Format 3 adds runs, white dies and `invert`.
    Format 4 adds the media effects and `[time]`.
    """
    if profile.media_effects or "time" in profile.sections:
        return 4
    if any(strip.inverted or not strip.is_plain for strip in profile.all_strips.values()):
        return 3
    has_map = any(kind in STORED_KINDS for _, kind, *_ in profile.sections.get("layouts", ()))
    return 2 if has_map or "modules" in profile.sections.get("player", {}) else 1


def compile_profile(profile: Profile) -> str:
    """The source of the board's module `sk6812_profile`."""
    strips = profile.all_strips.values()
    lines = [
        "# Written by sk6812 from a profile. Edit the profile, not this file.",
        f"FORMAT = {_format(profile)}",
        f"BOARD = {literal(profile.board.name)}",
        f"NAMES = {literal(tuple(profile.strips or profile.all_strips))}",
        "STRIPS = (",
        *(f"    {literal(_entry(strip))}," for strip in strips),
        ")",
        f"SUPPLIES = {literal(profile.supplies)}",
        f"SECTIONS = {literal(profile.sections)}",
    ]
    return "\n".join(lines) + "\n"
