"""The keyboard at the simulator's prompt: Python's own line editor, and a script's `input`."""

import os
import select
import sys
from collections.abc import Callable, Iterator
from typing import Any

_LEAVE = "\x1d"  # Ctrl-]
_INDENT = "    "


def keys_are_waiting() -> bool:
    """Whether more has been typed or pasted than has been read."""
    if sys.platform == "win32":
        import msvcrt

        return msvcrt.kbhit()
    return bool(select.select([sys.stdin], [], [], 0)[0])


class Keyboard:
    """The board's standard input. It takes keys only while a script waits for them."""

    def __init__(self) -> None:
        self.data = bytearray()
        self.ended = False
        self.is_lent = False
        """Set while a statement runs. At the prompt, the keys are the editor's."""

    def waiting(self) -> int:
        if self.is_lent and not self.data and keys_are_waiting():
            self.data += os.read(sys.stdin.fileno(), 4096)
            if not self.data:
                raise EOFError
        return len(self.data)


def completions(text: str, variables: dict[str, Any]) -> Iterator[str]:
    """What `text`, such as "strip.br", may be the start of. No code of the board's runs."""
    *path, start = text.split(".")
    scope = variables.get("__builtins__", {}) | variables
    names = list(scope)
    for part in path:
        if part not in scope:
            return
        names, scope = dir(scope[part]), getattr(scope[part], "__dict__", {})
    for name in sorted(names):
        if name.startswith(start) and (start or name[0] != "_"):
            yield ".".join([*path, name])


def set_up(variables: Callable[[], dict[str, Any]]) -> None:
    """Gives `input` history, and completion from `variables`. Windows has history of its own."""
    try:
        import readline
    except ImportError:
        return

    def complete(text: str, index: int) -> str | None:
        choices = list(completions(text, variables())) if text else [_INDENT]
        return choices[index] if index < len(choices) else None

    readline.set_completer(complete)
    if "libedit" in (readline.__doc__ or ""):  # As on macOS.
        readline.parse_and_bind("bind ^I rl_complete")
        readline.parse_and_bind("bind ^] ed-insert")
    else:
        readline.parse_and_bind("tab: complete")
        readline.parse_and_bind("set enable-bracketed-paste on")
        readline.parse_and_bind(r'"\C-]": "\C-e\C-u\C-d"')  # Clears the line, and then is Ctrl-D.


def read(prompt: str) -> str:
    """One line, or all that was pasted. Raises EOFError if the user leaves."""
    text = input(prompt)
    if _LEAVE in text:
        raise EOFError
    return text
