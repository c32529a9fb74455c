"""Private. The base of backends whose `start()` returns only when the last bit is out."""

from .. import _platform
from .._pio import LEAST_ONE_NS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..timing import Timing
    from ..variants import Variant

# Below this clock these chips run from the crystal, and their RMT and SPI slow down with the CPU.
ESP32_BUS_HZ = 80_000_000
BUS_FOLLOWS_CPU = ("esp32", "esp32s2", "esp32s3", "esp32c3")

if _platform.implementation == "micropython":
    from time import ticks_diff, ticks_us  # type: ignore[attr-defined]

    _CLOCK_STEP_US = 1
else:
    from time import monotonic_ns

    _CLOCK_STEP_US = 31  # CircuitPython counts in steps of 1/32768 s.

    def ticks_us() -> int:
        return monotonic_ns() // 1000

    def ticks_diff(later: int, earlier: int) -> int:
        return later - earlier


def shortest_one_ns(variant: "Variant") -> int:
    """The variant's least T1H, raised to what newer chips need if the variant allows that."""
    least, most = variant.t1h_ns
    return LEAST_ONE_NS + 1 if least <= LEAST_ONE_NS < most else least


def leave_low(pin: "Any") -> None:
    """Keeps a pin that has just been freed from floating, where that can be done."""
    if _platform.implementation == "circuitpython" and _platform.chip().startswith("rp2"):
        from .circuitpython_pins import gpio_number, hold

        hold(gpio_number(pin), 0)


class Blocking:
    """Keeps the reset gap between frames.

    A subclass sets `pins` and `timing`, and has `_connect`, `_send` and `close`.
    """

    uses_pio = False
    pins: "tuple[Any, ...]"
    timing: "Timing"

    def __init__(self, size: int) -> None:
        self.wire: "Any" = bytearray(size)
        self._ended_us = self._gap_us = 0

    def _connect(self) -> None:
        raise NotImplementedError

    def _send(self) -> None:
        raise NotImplementedError

    def open(self) -> None:
        self._connect()
        self._begin_gap()  # The line may have been high, or in mid-frame, until now.

    def _begin_gap(self) -> None:
        self._ended_us = ticks_us()
        self._gap_us = self.timing.reset_us + _CLOCK_STEP_US

    def busy(self) -> bool:
        # The difference turns negative after nine minutes.
        return 0 <= ticks_diff(ticks_us(), self._ended_us) < self._gap_us

    def wait(self) -> None:
        while self.busy():
            pass

    def wait_for_wire(self) -> None:
        """Returns at once, as nothing reads the buffer between frames."""

    def start(self) -> None:
        self.wait()
        try:
            self._send()
            self._begin_gap()  # Not in a `finally`, where Ctrl-C could skip it.
        except BaseException:
            self._begin_gap()
            raise
