"""SK6812 LEDs on MicroPython and CircuitPython. `sk6812.guide()` prints a short guide.

The main classes and the modules load when they are first named, as in `from sk6812 import Matrix`.
They are every layout, `Parallel`, `Together`, `Supply`, `Palette`, `Canvas`, `Font`, `Player`,
`Zones` and `Receiver`, with `open_strip`, `open_layout`, `open_player` and `open_receiver`. `import
*` gives only `Strip` and `Variant`.

For a near name, such as `Rainbow` or `matrix`, the error gives the import to use. On a board it is
an `AttributeError`, even from an `import` statement. A module that is not installed raises
`ImportError`, even from `hasattr`.

`dir`, `help` and the Tab key list what is loaded, on a board with the private modules, and load
none of the rest. Tab after a few letters may load a name that begins with them.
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
    from ._exports import find as __getattr__

    return __getattr__(name)


if not _platform.on_cpython:
    __doc__ = "For a short guide: sk6812.guide()"  # A board's `help` shows this, and no docstring.

# Importing leaves gaps of garbage between our objects. Freed now, they take the next imports, and
# the rest of the heap stays in one piece: 15 KB more for the buffers of a large strip.
if _platform.implementation == "micropython":
    __import__("gc").collect()
