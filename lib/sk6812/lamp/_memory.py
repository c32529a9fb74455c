"""Private. Fits the lamp into a small heap, such as a Pico W's.

MicroPython never moves an object, and collects garbage only when the heap is full. So what is made
to stay ends up all over it: a Pico W then had 18 KB free, but no run of 1.3 KB for an answer.
Right after a collection, new objects fill the gaps instead, and the long free run stays whole.
"""

import gc
import sys

from .. import _kernels, _platform
from .._platform import const

# A larger heap has no need of this, and may take long to collect.
_IS_SMALL = hasattr(gc, "mem_free") and gc.mem_free() < 200_000
_GARBAGE_BYTES = const(8000)
_SHORT_BYTES = const(22_000)
# These serve only while a lamp and its strips are made: 8 KB in all, or 11 with layouts.
_SETTING_UP = "_datasheets _datasheets_ws _pio _output.tint lamp._restore layout._named"


def collect() -> None:
    """Call this before making something that stays. It takes a Pico W 25 ms."""
    if _IS_SMALL:
        gc.collect()


def is_short() -> bool:
    """Collects, and tells whether so little is free that a further module may not fit."""
    collect()
    return _IS_SMALL and gc.mem_free() < _SHORT_BYTES  # type: ignore[attr-defined]


def make_room() -> None:
    """Collects, before a module is loaded. If little is free, what effects share is forgotten.

    An effect that is playing still holds its own part of that.
    """
    if is_short():
        forget("effects._field", "effects._line", "effects._moving", "effects._lettering")
        forget("font._small", "font._medium", "font._bold", "font._large", "font")
        forget("_base.color_text", "_base.color_names")
        if _platform.chip().startswith("rp2"):  # An ESP32 never frees machine code.
            for name in "glyph", "gradient", "packets", "points", "shades", "streak":
                _kernels.loaded.pop(name, None)
                forget(f"_kernels.{name}_viper")
        collect()


def collect_often(is_wanted: bool) -> None:
    """For the start, when much is loaded at once. Later it would cost a frame in every four."""
    if _IS_SMALL and hasattr(gc, "threshold"):
        gc.threshold(_GARBAGE_BYTES if is_wanted else -1)


def forget(*names: str) -> None:
    """Lets the library's modules of these `names` go. They are loaded again if they are needed."""
    for name in names:
        _forget("sk6812." + name)


def forget_all_but(kept: "list[str]") -> None:
    """Lets every module go that is not named in `kept`."""
    for name in sorted(sys.modules, reverse=True):  # A package goes after its modules.
        if name not in kept:
            _forget(name)
            _kernels.loaded.pop(name.rpartition(".")[2].replace("_viper", ""), None)


def _forget(name: str) -> None:
    package, _, last = name.rpartition(".")
    if sys.modules.pop(name, None) and package in sys.modules:
        delattr(sys.modules[package], last)


class _LaterAsyncio:
    def __getattr__(self, name: str) -> object:
        return getattr(__import__("asyncio"), name)


def import_microdot() -> None:
    """Microdot imports asyncio for a server that the lamp does not use. This puts that off.

    It saves 2 KB, and CircuitPython has no asyncio unless it is installed.
    """
    later = sys.modules.setdefault("asyncio", _LaterAsyncio())  # type: ignore[arg-type]
    try:
        import microdot  # noqa: F401
    finally:
        if isinstance(later, _LaterAsyncio):
            del sys.modules["asyncio"]


def forget_setting_up() -> None:
    forget(*_SETTING_UP.split())
    if not sys.modules["sk6812_profile"].SUPPLIES:  # Or else `profile` keeps the shared budgets.
        forget("profile")
