"""Stand-ins for the modules of a board's firmware."""

from typing import TYPE_CHECKING

from ..platforms import Factories
from . import filesystem, framebuf, interrupts, language, network, sockets, timekeeping
from .asyncio import asyncio_module

if TYPE_CHECKING:
    from ..simulator import Simulator
    from .port import MicroPythonPlatform


def shared_modules(sim: "Simulator") -> Factories:
    """The modules that every platform has."""
    modules: Factories = {
        "errno": interrupts.errno_module,
        "gc": lambda: language.garbage_collector(sim),
        "sys": lambda: language.System(sim),
        "time": lambda: timekeeping.float_time(sim),
        "micropython": lambda: language.micropython(sim),
        "random": lambda: language.random_numbers(sim),
        "asyncio": lambda: asyncio_module(sim),
    }
    if sim.platform.implementation != "circuitpython":
        modules["select"] = lambda: sockets.select_module(sim)
        if sim.platform.has_wifi or sim.platform.implementation == "cpython":
            modules["socket"] = lambda: sockets.socket_module(sim)
    if sim.platform.implementation != "cpython":
        modules["os"] = lambda: filesystem.os_module(sim)
    return modules


def extra_modules(platform: "MicroPythonPlatform") -> Factories:
    """The modules that only MicroPython has."""
    modules: Factories = {"framebuf": framebuf.module}
    if platform.chip != "esp8266":
        modules["_thread"] = platform.sim.threads.module
    if platform.has_wifi:
        modules["network"] = lambda: network.module(platform.sim)
    return modules
