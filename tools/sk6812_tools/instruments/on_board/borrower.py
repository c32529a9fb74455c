"""Holds the modules that the host lends, apart from any library that is on the board.

A board imports only from a drive, and CircuitPython cannot mount one that Python code provides.
So `lending` turns each import of the library's into a call of `borrow`.
"""

import gc

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

received: "dict[str, Any]" = {}  # Each module's code, or the error that importing it raises.
borrowed: "dict[str, Borrowed]" = {}


class NotYetLent(BaseException):
    """Asks the host for a module. It is no `Exception`, so that no fallback takes it for one."""


class Borrowed:
    """Stands in for a module object, which a board's Python cannot make."""

    def __init__(self, namespace: "dict[str, Any]") -> None:
        self._namespace = namespace

    def __getattr__(self, name: str) -> "Any":
        if name not in self._namespace:
            raise AttributeError(name)
        return self._namespace[name]


def receive(name: str, source: "str | None") -> None:
    """Takes the `source` of the module `name`, or None if there is none for this board."""
    gc.collect()
    try:
        if source is None:
            raise ImportError("no module named " + name)
        received[name] = compile(source, name, "exec")
    except (ImportError, SyntaxError) as error:  # The latter where a port has no viper.
        received[name] = error


def borrow(name: str, *_: object) -> "Any":
    """As `__import__` with a list of members: it returns the module itself, not its package."""
    if name.split(".")[0] != "sk6812":
        return __import__(name, None, None, ("",))  # One of the firmware's own.
    if name not in borrowed:
        if name not in received:
            raise NotYetLent(name)
        if isinstance(received[name], Exception):
            raise received[name]
        namespace = {"__name__": name, "__import__": borrow}
        exec(received[name], namespace)
        borrowed[name] = Borrowed(namespace)
        del received[name]
    return borrowed[name]
