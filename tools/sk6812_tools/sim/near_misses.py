"""Notices `strip.brightnes = 0.1`, which a board takes for a new attribute of the program's own.

The board's classes get a `__setattr__` that is the host's code. So the library needs no hook, and
no virtual time passes.
"""

import difflib
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from types import FrameType
from typing import Any

from .simulator import Simulator

# The bases of strips and layouts, of effects and patterns, of supplies, and of players.
_WATCHED = {
    "sk6812._pixels": "Pixels",
    "sk6812.effects._controls": "Controlled",
    "sk6812.power": "Supply",
    "sk6812.player._loop": "Loop",
}
_UNITS = ("ms", "ma")
_LEAST_LIKENESS = 0.8  # As for "gamme", with one letter in five wrong.
_SHORT_WORD = 5
_RESTATABLE = ("channels",)  # It has a setter only so that a subclass may state it.


class NearMissWarning(UserWarning):
    """A program has set a new attribute whose name is nearly that of one that has an effect."""


@dataclass(frozen=True)
class NearMiss:
    """At `line` of `filename`, a program set `name` on an instance of `kind`."""

    filename: str
    line: int
    kind: str
    name: str
    likely: str

    def __str__(self) -> str:
        return f"{self.kind} has no attribute {self.name!r}; did you mean {self.likely!r}?"


def _squashed(name: str) -> str:
    return name.lower().replace("_", "")


def _may_be_slip(name: str, known: str) -> bool:
    """Not so `color2` or `old_color` for `color`, nor `border` for `order`."""
    words = [word.rstrip("0123456789") for word in name.split("_")]
    is_derived = f"_{known}_" in f"_{'_'.join(words)}_"
    return not is_derived and (name[0] == known[0] or len(known) > _SHORT_WORD)


def likely_name(name: str, settable: Iterable[str], fixed: Iterable[str] = ()) -> str | None:
    """What `name` was probably meant to be. Of `fixed` names, only another letter case counts."""
    settable = sorted(settable)
    for known in (*settable, *fixed):
        if _squashed(known) == _squashed(name):
            return known
    name = name.lower()
    for unit in _UNITS:
        if f"{name}_{unit}" in settable:
            return f"{name}_{unit}"
    choices = [known for known in settable if _may_be_slip(name, known)]
    return next(iter(difflib.get_close_matches(name, choices, 1, _LEAST_LIKENESS)), None)


def _members(instance: object) -> dict[str, Any]:
    """What its classes declare. `getattr` would run the board's code, and take its time."""
    members: dict[str, Any] = {}
    for kind in reversed(type(instance).__mro__):
        members |= dict.fromkeys(vars(kind).get("__annotations__", ())) | dict(vars(kind))
    return members


def _guess(instance: object, name: str) -> str | None:
    members = _members(instance)
    if name in members or name in vars(instance):
        return None
    settable: list[str] = []
    fixed: list[str] = []
    for known, member in members.items():
        if known[0] == "_" or callable(member) or isinstance(member, classmethod):
            continue
        is_fixed = known in _RESTATABLE or (isinstance(member, property) and not member.fset)
        (fixed if is_fixed else settable).append(known)
    return likely_name(name, settable, fixed)


def _is_deliberate(frame: FrameType, instance: object) -> bool:
    """Whether the store is the library's, or is in a method of the instance's own class."""
    if frame.f_globals.get("__name__", "").startswith("sk6812."):
        return True
    code = frame.f_code
    owner = code.co_qualname.rpartition(".")[0]
    is_method = bool(code.co_argcount and owner) and not owner.endswith("<locals>")
    return is_method and frame.f_locals.get(code.co_varnames[0]) is instance


def watch(sim: Simulator, on_miss: Callable[[NearMiss], object]) -> None:
    """Reports each near miss from now on, once for each class and name, even after a restart."""
    judged: set[tuple[str, str]] = set()

    def store(instance: object, name: str, value: object) -> None:
        if name[:1] != "_" and (key := (type(instance).__name__, name)) not in judged:
            frame = sys._getframe(1)
            if not _is_deliberate(frame, instance):
                judged.add(key)
                if likely := _guess(instance, name):
                    on_miss(NearMiss(frame.f_code.co_filename, frame.f_lineno, *key, likely))
        object.__setattr__(instance, name, value)

    def adapt(name: str, module: Any) -> None:
        # A project's own copy of an older library may lack the class.
        if name in _WATCHED and (kind := vars(module).get(_WATCHED[name])):
            kind.__setattr__ = store

    sim.importer.on_import.append(adapt)
