"""PIO fed by DMA, on MicroPython's rp2 port."""

from time import sleep_us, ticks_diff, ticks_us  # type: ignore[attr-defined]

from machine import Pin, freq

from ..pio import strip_program
from ..timing import solve
from . import resolve_pin
from .rp2_machines import Feeder, gpio_number

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..variants import Variant


class Backend:
    """The PIO and the microsecond timer share a crystal, so a frame's end is known at its start.

    That leaves `busy()` without state of its own, and safe to call from a callback.
    """

    def __init__(self, pin: "Any", size: int, variant: "Variant") -> None:
        self.pins: "tuple[Any, ...]" = (resolve_pin(pin),)
        self._gpio = gpio_number(self.pins[0])
        self._prepare(size, size, variant)

    def _prepare(self, wire_size: int, line_size: int, variant: "Variant") -> None:
        self.timing = solve(variant, freq())
        self.wire: "Any" = bytearray(wire_size)
        self._line_size = line_size
        self._feeders: "list[Feeder]" = []
        self._dma: "Any" = None
        self._started_us = self._frame_us = self._busy_us = 0

    def _connect(self, machine_hz: int) -> None:
        self._feeders.append(Feeder(strip_program(self.timing.cycles), machine_hz, self._gpio))
        self._feeders[0].dma.count = self._line_size

    def _trigger(self) -> None:
        self._dma.read = self.wire
        self._dma.active(1)

    def open(self) -> None:
        timing = self.timing
        try:
            self._connect(timing.clock_hz // timing.divider)  # Rounding up would add a fraction.
        except BaseException:
            self._disconnect()
            raise
        self._dma = self._feeders[0].dma
        # One bit more, for the machine's way from its stall to the first edge.
        bits = 8 * self._line_size + 1
        ticks = bits * sum(timing.cycles) * timing.divider
        self._frame_us = ticks * 1_000_000 // timing.clock_hz + 1 + timing.reset_us
        # The line may have been high, or in mid-frame, until now.
        self._started_us = ticks_us()
        self._busy_us = timing.reset_us

    def _disconnect(self) -> None:
        self._dma = None
        while self._feeders:
            self._feeders.pop().close()

    def _left_us(self) -> int:
        elapsed = ticks_diff(ticks_us(), self._started_us)
        return self._busy_us - elapsed if elapsed >= 0 else 0  # Negative after nine minutes.

    def busy(self) -> bool:
        return bool(self._dma) and (self._dma.active() or self._left_us() > 0)

    def wait(self) -> None:
        while self.busy():
            # Sleeping runs no callbacks, so keep it short.
            sleep_us(min(max(self._left_us() - 20, 0), 200))

    def wait_for_wire(self) -> None:
        while self._dma and self._dma.active():
            pass

    def start(self) -> None:
        self.wait()
        if not self._dma or freq() != self.timing.clock_hz:
            timing = solve(self.timing.variant, freq())
            self._disconnect()
            self.timing = timing
            self.open()
            self.wait()
        try:
            self._started_us = ticks_us()
            self._busy_us = self._frame_us
            self._trigger()
        finally:
            self._started_us = ticks_us()  # An interrupt may have delayed the trigger.

    def deinit(self) -> None:
        self.wait()
        self._disconnect()
        for pin in self.pins:
            pin.init(Pin.OUT, value=0)
        self.wire = None
