"""Private. The options of effects, which can be read and set while they play."""

from .._base.checks import any_integer, flag, number, whole
from .._pixels import Pixels

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    Options = dict[str, Any]


class Option:
    """An attribute of an effect, and the record of what it accepts.

    `convert` turns a checked value into the form that the effect works with. The `name` is given
    because `__set_name__` is not called before MicroPython 1.26.
    """

    def __init__(
        self,
        name: str,
        kind: str,
        default: "Any",
        least: "Any" = None,
        most: "Any" = None,
        convert: "Any" = None,
    ) -> None:
        self.name, self.kind, self.default = name, kind, default
        self.least, self.most, self._convert = least, most, convert

    def as_dict(self) -> "Options":
        """The record as a dict, which `json.dumps` takes."""
        return {key: getattr(self, key) for key in ("name", "kind", "default", "least", "most")}

    def __repr__(self) -> str:
        return "Option" + repr((self.name, self.kind, self.default, self.least, self.most))

    def _check(self, strip: Pixels, value: "Any") -> "Any":
        name, kind = self.name, self.kind
        if value is None and self.default is None:
            return None
        if kind == "number":
            value = number(name, value, self.least, self.most)
        elif kind == "whole" and self.least is None:
            value = any_integer(name, value)
        elif kind == "whole":
            value = whole(name, value, self.least, self.most)
        elif kind == "flag":
            value = flag(name, value)
        elif kind != "text":
            from .._colors import ink, inks, table  # Not at the top: a rainbow needs none of it.

            value = (ink if kind == "color" else inks if kind == "colors" else table)(strip, value)
        return self._convert(value) if self._convert else value

    def __get__(self, effect: "Any", _: object = None) -> "Any":
        if effect is None:
            return self
        if self.name not in effect._given_options:
            raise AttributeError(self.name)
        value = effect._given_options[self.name]
        return _copy(value) if effect._checked_options else value

    def __set__(self, effect: "Any", value: "Any") -> None:
        if effect._checked_options:
            effect._change_option(self.name, self._check(effect._strip, value), _copy(value))
        else:  # A user's subclass has yet to call our constructor, and the value is only kept.
            effect._given_options = effect._given_options or {}
            effect._given_options[self.name] = value


def _copy(value: "Any") -> "Any":
    """A copy of what the user could change later, which would not change the picture."""
    kind = type(value)
    return kind(map(_copy, value)) if kind in (list, tuple, bytearray) else value


def _lineage(kind: type) -> "list[type]":
    """A class and all its bases, the nearest first. A board has no `__mro__`."""
    classes = [kind]
    for each in classes:
        classes += each.__bases__
    return classes


def _declared(kind: type, name: str) -> Option:
    """The option `name` of a class, even if a subclass has another use for that name."""
    for each in _lineage(kind):
        option = getattr(each, name, None)
        if isinstance(option, Option):
            return option
    raise TypeError(f"{kind.__name__} has no option '{name}'")


class Controlled:
    """Something that draws on a strip, and has `Option`s as attributes of its class.

    A subclass's constructor passes the value of each here. It prepares in `_fit_shape` and
    `_take_options`, because the second core's stack has no room for more constructors.
    """

    # Until the constructor has run, these two shared dicts stand in, and stay empty.
    _given_options: "Options" = {}  # As the user wrote them.
    _checked_options: "Options" = {}

    def __init__(self, strip: Pixels, **given: "Any") -> None:
        if not isinstance(strip, Pixels):
            raise TypeError("an effect draws on a Strip, a Parallel or a layout")
        self._strip = strip = self._surface_for(strip)
        self._count, self._channels = strip._count, strip._channels
        self._size = self._count * self._channels
        checked = {}
        for name, value in given.items():
            checked[name] = _declared(type(self), name)._check(strip, value)
            given[name] = self._given_options.get(name, _copy(value))
        self._fit_shape()
        self._follow_options(checked, None)
        self._given_options, self._checked_options = given, checked

    @classmethod
    def options(cls) -> "list[Option]":
        """A record of each option, in the order of their names.

        It has `name`, `kind`, `default`, `least` and `most`, and `as_dict()` for JSON.

        | `kind` | value | `least` and `most` |
        | --- | --- | --- |
        | "number" | An int or a float | Its range |
        | "whole" | A whole number | Its range; None for `seed` |
        | "flag" | `True` or `False` | None |
        | "color" | Any color | None |
        | "colors" | A list of colors | Its length |
        | "palette" | A name, a list of colors or a `Palette` | None |
        | "text" | A string | Its length |

        An option whose `default` is None, such as `tail`, also takes None, which lets the effect
        choose.
        """
        # Not `dir`, which on a board tries every name that the firmware knows, in 40 ms.
        names = {name for each in _lineage(cls) for name in getattr(each, "__dict__", ())}
        members = [getattr(cls, name, None) for name in sorted(names)]
        return [member for member in members if isinstance(member, Option)]

    def _change_option(self, name: str, checked: "Any", as_written: "Any") -> None:
        options, given, taken = self._checked_options, self._given_options, None
        before = options[name], given[name]
        options[name], given[name] = checked, as_written
        try:
            while taken != options:  # Once, unless a callback sets an option meanwhile.
                taken = options.copy()
                self._follow_options(taken, name)
        except Exception:  # Such as a MemoryError, with the new value half taken.
            options[name], given[name] = before
            self._follow_options(options, name)
            raise

    def _follow_options(self, options: "Options", changed: "str | None") -> None:
        """`changed` names the option that was set, and is None in the constructor."""
        self._take_options(options)

    def _surface_for(self, strip: Pixels) -> Pixels:
        """What to draw on, which may stand between the effect and the user's `strip`."""
        return strip

    def _fit_shape(self) -> None:
        """Works out, once, what depends on the strip alone. Kernels' sizes belong here."""

    def _take_options(self, options: "Options") -> None:
        """Works out what depends on the checked `options`: at first, and after each change.

        It may interrupt `draw`, or be interrupted by it. So any mix of old and new attributes must
        be safe to draw with.
        """
