"""Reads the options of the library's effects, each by its kind."""

import inspect
from collections.abc import Iterable
from typing import Any

from sk6812 import color, effects
from sk6812.host import check_several_colors

from . import values
from .values import Where

MOST_COLORS = 256


def parse_color(value: object, where: Where) -> tuple[int, ...]:
    with where.checking():
        # Text is not loosened: "000080" is navy, and not 80.
        return color.parse(value if isinstance(value, str) else values.loose(value))


def read_color(value: object, where: Where) -> int:
    """As a number, which spares a board the table of names."""
    return int(color.to_hex(parse_color(value, where))[1:], 16)


def read_option(kind: str, value: object, where: Where) -> Any:
    """`value` for an option of that `kind`, as `options()` lists it."""
    if kind == "text":
        values.text(value, where)
        return value
    if kind == "flag":
        return values.flag(value, where)
    if kind == "color":
        return read_color(value, where)
    if kind == "palette" and isinstance(value, str):
        return values.choice(value, where, color.palette_names(), "palette")
    if kind in ("palette", "colors"):
        items = values.items(value, where)
        if len(items) > MOST_COLORS:
            raise where.error(f"{len(items)} colors; list 1 to {MOST_COLORS}")
        with where.checking():
            check_several_colors(tuple(items))
        return [read_color(item, where) for item in items]
    return values.number(value, where)


class BuiltIn:
    """One of the library's effects, which checks its options by being made."""

    def __init__(self, name: str, base: str) -> None:
        """`base` is the library's effect. `name` is the same, or a user's subclass of it."""
        self.name, self._effect = name, effects.find(base)

    def keys(self, written: Iterable[str]) -> list[str]:
        """The options that it takes. Only an effect that takes any needs the `written` keys."""
        return [*inspect.signature(self._effect).parameters][1:]

    def read(self, fields: dict[str, Any], pixels: Any, where: Where) -> dict[str, Any]:
        """The options in `fields` as a board should get them, once tried on `pixels`."""
        kinds = {option.name: option.kind for option in self._effect.options()}
        options = {
            key: read_option(kinds[key], value, where / key) for key, value in fields.items()
        }
        try:
            if options:
                self._effect(pixels, **options)
        except (ValueError, TypeError, IndexError, OverflowError):
            for key, value in options.items():  # Each alone, to name the bad one.
                with (where / key).checking():
                    self._effect(pixels, **{key: value})
        return options
