"""The effects that a profile can name, and their options: the library's, and the user's own."""

from collections.abc import Iterable
from typing import Any

from sk6812 import effects
from sk6812.host import MEDIA_EFFECTS, TOUR, check_effect_option

from . import values
from .built_in import BuiltIn, parse_color, read_color, read_option
from .document import THOUSANDS
from .media.clip import ClipReader, Clips, clip_entry, is_media_name
from .media.layers import LayersReader
from .media.text import TextReader
from .model import Profile
from .own_effects import Definition, read_definitions
from .own_files import read_own_files
from .values import Where, show

_COLOR_KEYS = ("color", "head", "background")


def _as_written(value: object, where: Where) -> Any:
    """`value`, if a board can hold it: TOML also has dates, and numbers that are not finite."""
    if isinstance(value, list):
        return [_as_written(item, where) for item in value]
    if isinstance(value, dict):
        return {key: _as_written(item, where / key) for key, item in value.items()}
    if isinstance(value, str):
        return float(value) if THOUSANDS.fullmatch(value) else value
    if not isinstance(value, bool):
        values.number(value, where)
    return value


def _own_option(key: str, value: object, default: object, where: Where) -> Any:
    """`value` in the form of the option's `default`, which is all that tells what it should be."""
    is_text, is_color = isinstance(value, str), key in _COLOR_KEYS or key.endswith("_color")
    match default:
        case bool():
            return values.flag(value, where)
        case int() if is_color:
            return read_color(value, where)
        case int() | float():
            return values.number(value, where)
        case [int(), int(), int(), *rest] if len(rest) <= 1 and (is_text or is_color):
            parsed = parse_color(value, where)
            return parsed + (0,) * (3 + len(rest) - len(parsed))
        case str() if is_text:
            return value
        case tuple() if isinstance(value, list):
            return tuple(_as_written(value, where))
    return _as_written(value, where)


class Own:
    """An effect in the user's file, with the methods of `BuiltIn`. It is never made on the PC."""

    def __init__(self, definition: Definition) -> None:
        self.name, self._definition = definition.name, definition

    def keys(self, written: Iterable[str]) -> list[str]:
        known = list(self._definition.defaults)
        others = written if self._definition.takes_any else ()
        return known + [key for key in others if not values.match(key, known)]

    def read(self, fields: dict[str, Any], pixels: Any, where: Where) -> dict[str, Any]:
        for key in self._definition.required:
            if key not in fields:
                raise where.error(f"{self.name} has no default for {key}; add {key} = ...")
        for key, control in self._definition.controls.items():
            if key not in fields:
                with where.checking(f"{self.name}'s default for {key}: "):
                    check_effect_option(control, pixels, control.default)
        return {key: self._value(key, value, pixels, where / key) for key, value in fields.items()}

    def _value(self, key: str, written: object, pixels: Any, where: Where) -> Any:
        control = self._definition.controls.get(key)
        if control is None:
            return _own_option(key, written, self._definition.defaults.get(key), where)
        value = read_option(control.kind, written, where)
        with where.checking():
            check_effect_option(control, pixels, value)
        return value


Choice = BuiltIn | Own


class Catalog:
    """Finds effects by name. `modules` has the module of each own one that was chosen.

    An own effect comes before a built-in one of its name, so that a profile keeps its meaning when
    a release adds effects.
    """

    def __init__(self, profile: Profile, definitions: Iterable[Definition] = ()) -> None:
        self._profile, self._definitions = profile, list(definitions)
        self._effects = [found for found in self._definitions if found.is_effect]
        self.modules: dict[str, str] = {}
        self.layered: set[str] = set()  # The chosen ones that are `Layers`, or a subclass of it.
        self.clips = Clips(profile)

    def ready(self) -> list[str]:
        """The own effects that can play as they are."""
        ready = [found for found in self._effects if not (found.fault or found.required)]
        return [found.name for found in ready if not found.name.startswith("_")]

    def tour(self) -> list[str]:
        """What plays where no effect is named."""
        return self.ready() or list(TOUR)

    def choose(self, value: object, where: Where) -> Choice:
        word = values.text(value, where)
        own = [found.name for found in self._effects]
        library = [*effects.names(), *MEDIA_EFFECTS]
        built_in = values.match(word, library)
        if name := values.match(word, own):
            if built_in and name not in self.modules:
                where.warn(f"your {name} hides the built-in {built_in}; rename it to have both")
            return self._own(name, self._effects, where)
        if built_in:
            return self._built_in(built_in, built_in)
        if name := values.match(word, [found.name for found in self._definitions]):
            return self._own(name, self._definitions, where)
        if is_media_name(word):
            raise where.error(f"{show(word)} is a file, not an effect; write {clip_entry(word)}")
        remedy = values.suggest(word, [*own, *library])
        raise where.error(f"unknown effect {show(word)}; {remedy}")

    def _own(self, name: str, among: list[Definition], where: Where) -> Choice:
        found, *others = [each for each in among if each.name == name]
        if others and found.is_effect:
            files = f"{found.module}.py and {others[0].module}.py"
            raise where.error(f"both {files} define {name}; rename one")
        if found.fault:
            raise where.error(f"{name} in {found.module}.py {found.fault}")
        self.modules[name] = found.module
        return self._built_in(name, found.built_in) if found.built_in else Own(found)

    def _built_in(self, name: str, base: str) -> BuiltIn:
        """`base` is the library's effect. Another `name` is that of the user's subclass of it."""
        kind = base.lower()
        if kind in MEDIA_EFFECTS:
            self._profile.media_effects.add(kind)
        if kind == "layers":
            self.layered.add(name)
            return LayersReader(name, self._read_layer)
        if kind in ("clock", "text"):
            return TextReader(name, kind, self._profile)
        if kind == "clip":
            return ClipReader(name, self.clips)
        return BuiltIn(name, base)

    def _named_in(self, value: object, where: Where) -> tuple[Choice, dict[str, Any]]:
        """The effect, and the other keys beside its name."""
        if not isinstance(value, dict):
            return self.choose(value, where), {}
        key = values.match("name", value) or values.match("effect", value)
        if key is None:
            raise where.error('an effect needs a name; add name = "rainbow"')
        others = {other: item for other, item in value.items() if other != key}
        return self.choose(value[key], where / key), others

    def _read_layer(
        self, value: object, pixels: Any, where: Where, keys: tuple[str, ...]
    ) -> tuple[str, dict[str, Any]]:
        """As `read_effect`, but none of the layer's `keys` may be taken for an option."""
        effect, written = self._named_in(value, where)
        for key in keys:
            if values.match(key, written) and values.match(key, effect.keys(())):
                raise (where / key).error(
                    f"is a key of the layer, and an option of {effect.name}; rename that option"
                )
        return self.read_effect(value, pixels, where, keys)

    def read_effect(
        self, value: object, pixels: Any, where: Where, extra: tuple[str, ...] = ()
    ) -> tuple[str, dict[str, Any]]:
        """The name and options in `"fire"` or `{name = "fire", ...}`, to be played on `pixels`.

        The keys in `extra` are let through as they are, and are not given to the effect.
        """
        effect, written = self._named_in(value, where)
        fields = values.table(written, where, [*option_keys(effect, written, extra), *extra])
        passed = {key: fields.pop(key) for key in extra if key in fields}
        return effect.name, effect.read(fields, pixels, where) | passed


def option_keys(effect: Choice, table: dict[str, Any], taken: tuple[str, ...]) -> list[str]:
    """The effect's options, but for those whose keys mean something else in this table."""
    return [key for key in effect.keys(table) if not values.match(key, ("name", *taken))]


def read_catalog(table: object, profile: Profile, where: Where) -> Catalog:
    """With the effects in the files that the table's `file` names. The profile gets those files."""
    if not (isinstance(table, dict) and (key := values.match("file", table))):
        return Catalog(profile)
    where = where / key
    files = read_own_files(table[key], profile.path.parent, where)
    for name, file in files.items():
        if profile.own_files.setdefault(name, file).source != file.source:
            raise where.error(f"another table names a different {name}.py; rename one")
    definitions = [read_definitions(name, file.tree, where) for name, file in files.items()]
    return Catalog(profile, (found for in_file in definitions for found in in_file))
