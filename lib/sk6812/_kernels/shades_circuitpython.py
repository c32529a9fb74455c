"""Private. The loops of shades.py for CircuitPython: those of shades_ulab.py, where they fit."""

from . import shades
from .deferred_circuitpython import deferred
from .shades import rain  # noqa: F401


def _load() -> object:
    from . import shades_ulab

    return shades_ulab


colorize, noise, polar, waves = deferred(shades, _load, "colorize", "noise", "polar", "waves")
