# mypy: disable-error-code="assignment"
"""Private. The per-byte loops.

NAME.py defines each result, in plain Python. NAME_viper.py is its fast twin, in a file of its own
because a port without viper cannot compile it. Viper checks no bounds, so callers do.
On CircuitPython, which has no viper, NAME_circuitpython.py may hand the work to helpers in C.

The loops of `core`, which every strip needs, are imported here. The others are had with `load`.
"""

from .. import _platform

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    __all__ = ["apply_levels", "copy", "load", "repeat", "scale_curve", "set_pixel"]

# The port has no native emitter, the .mpy is for another chip, the file was left out, or there is
# no room for machine code: an ESP8266 has 500 bytes, and Wi-Fi can take all of an ESP32-S2's.
_NO_VIPER = SyntaxError, ValueError, ImportError, MemoryError
loaded: "dict[str, Any]" = {}  # So that a twin that has failed is not compiled again.


def load(name: str) -> "Any":
    """The fast form of the kernels called `name` where this port runs one, else the plain one."""
    if name in loaded:
        return loaded[name]
    path, failure = f"{__name__}.{name}", None
    if _platform.implementation == "micropython":
        has_thumb = name in ("direct", "lanes", "light", "packets_serial")
        if has_thumb and _platform.chip().startswith("rp2"):
            try:  # The twin imports this too, but with less of the second core's stack to spare.
                __import__(path + "_thumb")
            except _NO_VIPER:
                pass
        try:
            module = loaded[name] = __import__(path + "_viper", None, None, ("",))
            return module
        except _NO_VIPER as error:
            failure = error
    elif _platform.implementation == "circuitpython" and name != "core":
        try:
            module = loaded[name] = __import__(path + "_circuitpython", None, None, ("",))
            return module
        except (ImportError, MemoryError):  # There is no such twin, or it lacks a helper or room.
            pass
    try:
        module = loaded[name] = __import__(path, None, None, ("",))
        return module
    except ImportError as error:  # A deployment to a Pico leaves the plain form out.
        raise failure or error


if load("core").__name__.endswith("core"):
    from .core import apply_levels, copy, repeat, scale_curve, set_pixel
else:
    from .core_viper import apply_levels, copy, repeat, scale_curve, set_pixel
