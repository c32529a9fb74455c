"""SK6812 LEDs on MicroPython and CircuitPython. `sk6812.guide()` prints a short guide.

The main classes and the modules load when they are first named, as in `from sk6812 import Matrix`.
"""

from . import _platform
from .strip import Strip
from .variants import Variant

__all__ = ["Strip", "Variant"]  # No more, or `import *` would load it all.
__version__ = "0.1.0"


def guide(topic: str = "") -> None:
    """Prints a short guide for the REPL, or its page on `topic`. It keeps no RAM afterwards."""
    from ._guide import show

    show(topic)


def __getattr__(name: str) -> object:  # noqa: F811
    """Loads a module of the package. At the first other name, `_exports` takes over for good.

    Once a package has this function, a board no longer looks for its modules by itself.
    """
    global __getattr__
    try:
        if name.islower():  # On FAT, `Parallel` would find parallel.py.
            return __import__("sk6812." + name, None, None, ("",))
    except ImportError:
        pass
    try:
        from ._exports import find as __getattr__
    except ImportError:  # No deployed program needs it, so `dir()` is spared further tries.
        del __getattr__
        return getattr(__import__("sk6812"), name)
    return __getattr__(name)


# Importing leaves gaps of garbage between our objects. Freed now, they take the next imports, and
# the rest of the heap stays in one piece: 15 KB more for the buffers of a large strip.
if _platform.implementation == "micropython":
    __import__("gc").collect()
