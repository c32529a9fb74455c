"""`Platform`: the facts and hooks that every simulated board has. `platforms/` has the boards."""

from collections.abc import Callable, Collection
from typing import Any

from . import native, operands
from .context import Context

Version = tuple[int, int, int]
Factories = dict[str, Callable[[], Any]]
"""For each module's name, the function that makes its stand-in."""


class Platform:
    """One chip with one firmware.

    A subclass sets the attributes below, in its body or in `__init__`. It builds its hardware in
    `power_on`, from `sim.clock` (see `Clock`) and `sim.pins[number]` (see `Line`, whose `play`
    sends a pulse train), and names its stand-in modules in `modules`.
    """

    implementation = "micropython"
    """With `chip` and `version`, what the library takes its platform to be."""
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

    def __init__(self, sim: Context, name: str) -> None:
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

        It may return any object with attributes.
        """
        raise NotImplementedError

    def bundled_modules(self) -> Factories:
        """As `modules`, for the libraries that the firmware brings. A script's own come first."""
        return {}

    def script_builtins(self) -> dict[str, Any]:
        """The builtins in which a script on this firmware differs from one on CPython."""
        if self.implementation == "cpython":
            return dict(operands.ON_CPYTHON)
        return {**operands.ON_A_BOARD, "__build_class__": native.build_class}

    def script_modules(self) -> dict[str, Any]:
        """Likewise, the modules that a script gets in place of the host's."""
        return {}

    @property
    def timers_running(self) -> bool:
        """Whether a timer of the script's has yet to fire, which keeps a run going."""
        return False

    def collect_garbage(self) -> None:
        """`gc.collect()`: runs the finalizers of hardware objects that the program has lost."""

    def finish(self) -> None:
        """Does what the firmware does when the script has ended."""

    def soft_reset(self) -> None:
        """Undoes what the firmware undoes when it restarts the interpreter."""

    def spare_pin(self, stub: str) -> object:
        """If the name `stub` is that of a pin which this board lacks, a pin to serve for it."""
        return None

    def pin_number(self, pin: Any) -> int:
        """The GPIO number of one of the platform's pin objects or pin names."""
        if isinstance(pin, int):
            return pin
        raise TypeError(f"{pin!r} is no pin; give a GPIO number")
