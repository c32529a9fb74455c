"""Private. Many pins at once on MicroPython's rp2 port: four lanes to a state machine."""

import gc
from time import ticks_us  # type: ignore[attr-defined]

from machine import mem32

from .. import _backends, _pio, _platform
from .._platform import const
from . import rp2_pio
from .rp2_pio import gpio_number

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence

    from ..variants import Variant

__all__ = ["MAX_LANES", "WIDTH", "Backend", "gpio_number", "start_together"]

MAX_LANES = 26
WIDTH = 4
_LAG_BYTES = const(4)  # The other machines may be this far behind the first.

# The DMA register that starts every channel whose bit is written to it.
_MULTI_CHAN_TRIGGER = 0x50000450 if _platform.chip() == "rp2350" else 0x50000430


def start_together(backends: "Sequence[rp2_pio.Backend]") -> None:
    """Starts the frames of `backends` with one write, so that no interrupt comes between.

    If a callback has sent a frame or closed a strip after we armed a channel, that channel may be
    spent, or another's by now. Then nothing is triggered, and all are armed again.
    """
    seen = -1
    while seen != _backends.disturbances:
        for backend in backends:
            backend.wait()
        seen, channels = _backends.disturbances, 0
        for backend in backends:
            backend.start(False)
            for feeder in backend.feeders:
                channels |= 1 << feeder.dma.channel
        try:
            # With an `if`, a callback could still come between the test and the write.
            mem32[_MULTI_CHAN_TRIGGER] = channels * (seen == _backends.disturbances)
            _note_start(backends)
        except BaseException:  # Ctrl-C. The frames may have started all the same.
            _note_start(backends)
            raise


def _note_start(backends: "Sequence[rp2_pio.Backend]") -> None:
    for backend in backends:
        backend.started_us = ticks_us()


class Backend(rp2_pio.Backend):
    """`machines` gives each one's first GPIO, its number of lanes and the bytes of its longest.

    The machine with the longest lane must come first: the base class times the frame by it.
    `wire` holds each machine's words in turn, where a word is one byte of each of four lanes.
    """

    def __init__(self, machines: "list[tuple[int, int, int]]", variant: "Variant") -> None:
        first_gpio, _, longest = machines[0]
        super().__init__(first_gpio, WIDTH * sum(size for _, _, size in machines), variant)
        self._size = longest
        self._machines = machines
        self.pins = [
            _platform.resolve_pin(gpio + i) for gpio, lanes, _ in machines for i in range(lanes)
        ]
        self._alone = (self,)  # Made once, so that `start` allocates nothing.

    def _lines(self) -> "Iterable[rp2_pio.Line]":
        words = _pio.lanes_program(self._cycles, WIDTH)
        rest = memoryview(self.wire)
        self._parts = []  # Where each machine's words begin.
        for gpio, lanes, size in self._machines:
            gc.collect()  # Little heap may be left, and garbage would cut it into slivers.
            yield words, gpio, lanes, size
            self._parts.append(rest)
            rest = rest[WIDTH * size :]

    def wait_for_wire(self) -> None:
        """Returns at once: the writer follows `bytes_sent()` instead."""

    def bytes_sent(self) -> int:
        """How many bytes of every lane DMA has read, so that they may be written again."""
        if self._reading():
            return self._size - self._dma.count - _LAG_BYTES
        for i in range(1, len(self.feeders)):
            while self.feeders[i].dma.active():
                pass
        return self._size

    def start(self, trigger: bool = True) -> None:
        if trigger:
            return start_together(self._alone)
        rp2_pio.Backend.start(self, False)  # Arms the first channel. super() would allocate.
        for i in range(1, len(self.feeders)):
            self.feeders[i].dma.read = self._parts[i]

    def _free(self) -> None:
        super()._free()
        self._parts = []  # They would keep the wire buffer alive.
