"""What a board says of itself."""

import gc
import os
import sys


def tell(value: object) -> None:
    """Prints `value` between marks, since a timer or a thread may print too."""
    print("\x1e" + repr(value) + "\x1f")


def identify() -> "tuple[object, ...]":
    build = os.uname()
    if sys.implementation.name == "micropython":
        from machine import freq

        clock_hz = freq()
    else:
        from microcontroller import cpu

        clock_hz = cpu.frequency
    gc.collect()
    version = tuple(sys.implementation.version)[:3]
    return sys.implementation.name, version, build.version, build.machine, clock_hz
