"""Learns of LEDs from drivers that have no hook, by wrapping their constructors.

Those are the stock drivers, and a copy of sk6812 0.1.0 that a project keeps in its folder. It also
notices the 400 kHz timing in our own drop-in, whose hook tells only of its `variant`.
"""

import functools
import sys
from collections.abc import Callable
from typing import Any

from sk6812 import variants
from sk6812.host import LedListener

from .._library import host_library
from .platform import Platform

_SLOW_PART = "WS2811-400kHz"


def watch(name: str, module: Any, platform: Platform, on_leds: LedListener) -> None:
    """Adapts the board's `module`, which has just been imported as `name`."""
    is_old_library = "sk6812.backends" in sys.modules  # Later versions have no such module.
    if name == "sk6812.backends":
        module.identify = lambda: (platform.implementation, platform.chip, platform.version)
    elif name == "sk6812.strip" and is_old_library:
        _after_init(module.Strip, lambda s: on_leds(s._backend.pins, s.variant, s.order, True))
    elif name == "plasma" and platform.sim.has_module(name):
        any_part = variants.get("any")
        _after_init(module.WS2812, lambda s: on_leds([s._line.number], any_part, s._order, False))
    elif name == "neopixel" or (name.startswith("sk6812.compat.") and is_old_library):
        for kind in (getattr(module, "NeoPixel", None), getattr(module, "Neopixel", None)):
            if isinstance(kind, type) and (is_old_library or not _is_drop_in(kind)):
                _after_init(kind, lambda pixels: _report(pixels, on_leds))
    elif name == "sk6812.compat.micropython_neopixel":
        _after_init(module.NeoPixel, lambda pixels: _report_if_slow(pixels, on_leds))


def _is_drop_in(kind: type) -> bool:
    """A board's neopixel.py may only point at one of ours, which reports itself."""
    return any(base.__module__.startswith("sk6812.") for base in kind.__mro__)


def _report(pixels: Any, on_leds: LedListener) -> None:
    order = getattr(pixels, "byteorder", None) or getattr(pixels, "mode", None)
    if not isinstance(order, str):
        order = "RGB" if type(pixels).__name__ == "APA106" else "GRB"
        order += "W" * (getattr(pixels, "bpp", 3) == 4)
    if line := getattr(pixels, "_line", None):  # A drop-in.
        pins = line.backend.pins if line.backend else [None]
        on_leds(pins, _slow_part(pixels) or line.variant, order, False)
    else:
        pin: Any = getattr(pixels, "pin", None)
        pin = pin._line.number if hasattr(pin, "_line") else pin  # A DigitalInOut, or a Pin.
        on_leds([pin], _slow_part(pixels) or variants.get("any"), order, False)


def _report_if_slow(pixels: Any, on_leds: LedListener) -> None:
    if _slow_part(pixels):
        _report(pixels, on_leds)


def _slow_part(pixels: Any) -> variants.Variant | None:
    """The 400 kHz part, if the driver's `timing` has that pace and the script names no other."""
    line, timing = getattr(pixels, "_line", None), getattr(pixels, "timing", None)
    if line and line.variant.name != "any":
        return None
    match timing:
        case [int(t0h_ns), int(t0l_ns), _, _]:
            with host_library():
                part = variants.get(_SLOW_PART)
            least_ns, most_ns = part.period_ns
            return part if least_ns <= t0h_ns + t0l_ns <= most_ns else None
    return None


def _after_init(kind: Any, report: Callable[[Any], object]) -> None:
    plain = kind.__init__

    @functools.wraps(plain)
    def init(instance: Any, *arguments: Any, **options: Any) -> None:
        plain(instance, *arguments, **options)
        report(instance)

    kind.__init__ = init
