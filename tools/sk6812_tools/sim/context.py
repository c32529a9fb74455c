"""`Context`: what the stand-in modules may use of the simulator that they run in."""

from collections.abc import Callable
from typing import Any, Protocol

from ..profiles import Board
from .clock import Alarm, Clock
from .console import Stdin
from .drive import Drive
from .pins import Pins
from .threads import Threads


class Context(Protocol):
    """`Simulator` is the one implementation.

    It imports the stand-ins, so they depend on this protocol and never import it back.
    """

    clock: Clock
    pins: Pins
    files: Drive
    stdin: Stdin
    threads: Threads
    board: Board | None
    """The board file, unless only a chip was named."""
    seed: int
    """Chooses the random numbers."""
    boot_ns: int
    """The virtual time of the last restart, from which the tick counters count."""
    boot_time_s: int
    """The date at power-on, in seconds since 1970."""
    boot_utc_s: float
    """What an NTP server would have told at power-on, in seconds since 1970."""
    host_address: str
    """Where the board's sockets listen. On a loopback address they reach no other."""
    environment: dict[str, str]
    """What CircuitPython's `os.getenv` finds beside settings.toml."""
    on_reset: list[Callable[[], object]]
    """Each is called once, at the next reset or the end, to free what it holds of the host."""

    @property
    def now_ns(self) -> int:
        """Virtual time since power-on."""

    @property
    def is_metered(self) -> bool:
        """Whether code is charged for all that it computes, the stand-ins' work included."""

    @property
    def import_path(self) -> list[str]:
        """The board's `sys.path`."""

    def run_ms(self, duration_ms: float) -> None:
        """Lets time pass."""

    def after_ms(self, delay_ms: float, action: Callable[[], object]) -> Alarm:
        """Calls `action` after that much virtual time."""

    def has_module(self, name: str) -> bool:
        """Whether this board has a stand-in of that name."""

    def module(self, name: str) -> Any:
        """The module that board code gets for `name`."""
