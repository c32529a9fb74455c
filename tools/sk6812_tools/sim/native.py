"""Makes the stand-in for a class of C behave as that does toward a script's subclass.

On a board, such an object has two parts. `super().__init__` builds the one in C, which neither sees
the other's attributes nor calls the methods that it overrides. A stand-in is Python, and would do
both. So a script's class derives from a front instead, which hands each call to a hidden stand-in.
"""

import builtins
import functools
import inspect
from typing import Any

_STAND_INS = f"{__package__}.modules."
# The classes of these files are Python on a board too, or take this care themselves.
_AS_THEY_ARE = {"asyncio", "neopixel", "bundled", "buffers", "framebuf", "adafruit_pixelbuf"}
_OPERATORS = ("__call__", "__len__", "__bool__", "__repr__", "__enter__", "__exit__")
_PART = "__part_in_c__"


class _Front:
    _stand_in: type

    def __new__(cls, *arguments: Any, **options: Any) -> "_Front":
        front = object.__new__(cls)
        # If `super().__init__` is never called, the part in C gets the arguments of the whole.
        vars(front)[_PART] = functools.partial(cls._stand_in, *arguments, **options)
        return front

    def __init__(self, *arguments: Any, **options: Any) -> None:
        vars(self)[_PART] = self._stand_in(*arguments, **options)

    def __getattr__(self, name: str) -> Any:
        return getattr(_part(self), name)

    def __del__(self) -> None:
        pass  # The stand-in's own finalizer runs when the stand-in goes.


def _part(front: _Front) -> Any:
    state = vars(front)
    if isinstance(state[_PART], functools.partial):
        state[_PART] = state[_PART]()
    return state[_PART]


def _forwarding_method(name: str) -> Any:
    return lambda front, *arguments, **options: getattr(_part(front), name)(*arguments, **options)


def _forwarding_property(name: str) -> property:
    return property(
        lambda front: getattr(_part(front), name),
        lambda front, value: setattr(_part(front), name, value),
    )


def _front_for(kind: type) -> type:
    members: dict[str, Any] = {"_stand_in": kind}
    for name in dir(kind):
        if name.startswith("_") and name not in _OPERATORS:
            continue
        member = inspect.getattr_static(kind, name)
        if isinstance(member, property):
            members[name] = _forwarding_property(name)
        elif inspect.isfunction(member):
            members[name] = _forwarding_method(name)
    return type(kind.__name__, (_Front, kind), members)


def _stands_in_for_c(base: object) -> bool:
    if not isinstance(base, type) or issubclass(base, BaseException):
        return False
    return base.__module__.startswith(_STAND_INS) and _AS_THEY_ARE.isdisjoint(
        base.__module__.split(".")
    )


def build_class(body: Any, name: str, *bases: Any, **options: Any) -> Any:
    """A script's `__build_class__`, which each `class` statement calls."""
    fronts = [_front_for(base) if _stands_in_for_c(base) else base for base in bases]
    return builtins.__build_class__(body, name, *fronts, **options)
