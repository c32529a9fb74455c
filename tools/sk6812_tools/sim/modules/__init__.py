"""Stand-ins for the modules of a board's firmware."""

import random
from typing import TYPE_CHECKING

from ..platforms import Factories
from . import language, timekeeping

if TYPE_CHECKING:
    from ..simulator import Simulator
    from .port import MicroPythonPlatform


def shared_modules(sim: "Simulator") -> Factories:
    """The modules that every platform has."""
    return {
        "gc": lambda: language.garbage_collector(sim),
        "sys": lambda: language.System(sim),
        "time": lambda: timekeeping.float_time(sim),
        "micropython": lambda: language.micropython(sim),
        "random": lambda: random.Random(sim.seed),
    }


def extra_modules(platform: "MicroPythonPlatform") -> Factories:
    """The modules that only MicroPython has."""
    return {}
