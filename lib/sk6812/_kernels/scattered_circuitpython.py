"""Private. The loops of scattered.py for CircuitPython: scattered_ulab.py's, where they fit."""

from . import scattered
from .deferred_circuitpython import deferred
from .scattered import neighbors, noise, sample, waves  # noqa: F401


def _load() -> object:
    from . import scattered_ulab

    return scattered_ulab


colorize, polar = deferred(scattered, _load, "colorize", "polar")
