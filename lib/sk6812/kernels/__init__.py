"""Private. The per-byte loops: NAME.py defines each result, and NAME_viper.py is its fast twin."""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def load(name: str) -> "Any":
    """The viper form of the kernels called `name` where this port runs it, else the plain one."""
    if sys.implementation.name == "micropython":
        try:
            return __import__(f"{__name__}.{name}_viper", None, None, ("",))
        except (SyntaxError, ValueError, ImportError):
            pass  # No native emitter, compiled for another chip, or left out.
    return __import__(f"{__name__}.{name}", None, None, ("",))
