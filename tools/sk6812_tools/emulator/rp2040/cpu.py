"""Drives rp2040py's instruction loop."""

from functools import cached_property
from typing import Any

from rp2040py.execute_batch import execute_batch


class Cpu:
    """Stands in for rp2040py's `Simulator`, of which the loop reads three attributes.

    The loop reads the list of PIO blocks once, and polls each after every instruction, which
    takes a sixth of its time. `ClockedPio` steps them instead, so the loop gets an empty list.
    The pins need the real one, which comes back when the loop first reads `stopped`.
    """

    def __init__(self, mcu: Any) -> None:
        self.rp2040, self.clock = mcu, mcu.clock
        self._pios = mcu.pio
        mcu.simulator = self  # Without one, a PIO block would run itself.
        mcu.on_break = lambda _code: self.stop()

    @cached_property
    def stopped(self) -> bool:
        self.rp2040.pio = self._pios
        return False

    def run(self) -> None:
        """Executes instructions until an alarm or a peripheral calls `stop`."""
        self.stopped = False
        while not self.stopped:
            del self.stopped
            self.rp2040.pio = []
            execute_batch(self, 1)  # type: ignore[arg-type]

    def stop(self) -> None:
        self.stopped = True
