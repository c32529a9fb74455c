"""The boards that the simulator can be. Each module here lists its own in `PLATFORMS`.

To add one, subclass `Platform` (or `modules.port.MicroPythonPlatform`, which brings `machine`,
`time` and `neopixel`) in a new module, and give that module `PLATFORMS = {"name": TheClass}`.
"""

import importlib
import pkgutil
from collections.abc import Callable, Collection, Iterator
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ..simulator import Simulator

Version = tuple[int, int, int]
Factories = dict[str, Callable[[], Any]]


class Platform:
    """One chip with one firmware.

    A subclass sets the attributes below, in its body or in `__init__`. It builds its hardware in
    `power_on`, from `sim.clock` (see `Clock`) and `sim.pins[number]` (see `Line`, whose `play`
    sends a pulse train), and names its stand-in modules in `modules`.
    """

    implementation = "micropython"
    """With `chip` and `version`, what `sk6812.backends.identify()` answers."""
    chip = ""
    version: Version = (1, 28, 0)
    clock_hz = 125_000_000
    pin_numbers: Collection[int] = range(30)
    system_name = ""
    """`sys.platform`"""
    board_name = "Simulated board"
    heap_bytes = 200_000
    has_wifi = False
    most_threads = 16
    """How many `_thread` can run beside the main program."""
    boot_imports: tuple[str, ...] = ()
    """The modules that the firmware's own `_boot.py` leaves among the script's globals."""
    libraries: tuple[str, ...] = ()
    """Prefixes of installed packages, such as "adafruit_", that are loaded as board code."""

    def __init__(self, sim: "Simulator", name: str) -> None:
        self.sim = sim
        self.name = name
        self.chip = self.chip or name.rpartition("-")[2]
        self.has_wifi = self.has_wifi or self.chip.startswith("esp")

    def power_on(self) -> None:
        """Called once, when the user's `version` and `clock_hz` are set and the pins exist.

        Its keyword arguments are the platform's own options of `Simulator`.
        """

    def modules(self) -> Factories:
        """A function for each stand-in module, called on its first import after each reset.

        It may return any object with attributes. Extend what `super().modules()` returns: `gc`,
        `sys`, `os`, `random`, `asyncio` and the other modules that all boards share.
        """
        from ..modules import shared_modules

        return shared_modules(self.sim)

    def collect_garbage(self) -> None:
        """`gc.collect()`: runs the finalizers of hardware objects that the program has lost."""

    def finish(self) -> None:
        """Does what the firmware does when the script has ended."""

    def soft_reset(self) -> None:
        """Undoes what the firmware undoes when it restarts the interpreter."""

    def pin_number(self, pin: Any) -> int:
        """The GPIO number of one of the platform's pin objects or pin names."""
        if isinstance(pin, int):
            return pin
        raise TypeError(f"{pin!r} is no pin; give a GPIO number")


def _tables() -> Iterator[dict[str, type[Platform]]]:
    names = [module.name for module in pkgutil.iter_modules(__path__) if module.name[0] != "_"]
    for name in sorted(names, key=lambda name: name != "rp2"):
        yield getattr(importlib.import_module(f"{__name__}.{name}"), "PLATFORMS", {})


def platform_names() -> list[str]:
    """Every name that `Simulator(platform=...)` takes."""
    return [name for table in _tables() for name in table]


def find_platform(name: str) -> type[Platform]:
    for table in _tables():
        if name in table:
            return table[name]
    raise ValueError(f"unknown platform {name!r}; use one of {', '.join(platform_names())}")
