"""Python's own modules, as a board has them: on its virtual clock, drive and address.

Every firmware has `asyncio`, `errno`, `gc`, `random`, `sys` and `time`, and most have `os`,
`select`, `socket` and `ssl`. `micropython` is here too, as CircuitPython and Blinka have kept it.
A module that needs nothing of the board, such as `math` or `json`, is simply the host's.
"""

from ...platform import Factories, Platform
from .asyncio import asyncio_module
from .errno import errno_module
from .gc import gc_module
from .micropython import micropython_module
from .os import os_module
from .random import random_module
from .select import select_module
from .socket import socket_module
from .ssl import ssl_module
from .sys import SysModule
from .time import time_module


def language_modules(platform: Platform) -> Factories:
    """Those of these modules that `platform` has."""
    sim = platform.sim
    modules: Factories = {
        "asyncio": lambda: asyncio_module(sim),
        "errno": errno_module,
        "gc": lambda: gc_module(platform),
        "micropython": lambda: micropython_module(sim),
        "random": lambda: random_module(platform),
        "sys": lambda: SysModule(platform),
        "time": lambda: time_module(sim),
    }
    if platform.implementation != "circuitpython":
        modules["select"] = lambda: select_module(sim)
        if platform.has_wifi or platform.implementation == "cpython":
            modules["socket"] = lambda: socket_module(platform)
    if platform.implementation != "cpython":
        modules["os"] = lambda: os_module(platform)
        if platform.has_wifi:
            modules["ssl"] = lambda: ssl_module(sim, platform.implementation)
    return modules
