"""Many pins at once on MicroPython's rp2 port: four lanes to a state machine."""

from array import array
from time import ticks_us  # type: ignore[attr-defined]

from machine import mem32

from .. import backends, kernels
from . import rp2_pio
from .rp2_pio import gpio_number

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..variants import Variant

    Group = list[tuple[int, int, int]]

__all__ = ["MAX_LANES", "WIDTH", "Backend", "gpio_number", "start_together", "wire_bytes"]

MAX_LANES = 26
WIDTH = 4
_STEP = 16  # The fewest pixels for which a call of the kernel is worth its fixed cost.

_kernels = kernels.load("lanes")
_MULTI_CHAN_TRIGGER = 0x50000450 if backends.identify()[1] == "rp2350" else 0x50000430


def _longest(group: "Group") -> int:
    return max(lane[2] for lane in group)


def wire_bytes(groups: "list[Group]", channels: int) -> int:
    return 1024 + 4 * channels * sum(map(_longest, groups))


def start_together(members: "Any") -> None:
    """Starts the frames of rp2 backends with one write, so that no interrupt comes between."""
    opened = None
    while opened is not backends._open:
        for i in range(len(members)):
            members[i].wait()
        opened, mask = backends._open, 0
        for i in range(len(members)):
            members[i].start(False)
            feeders = members[i]._feeders
            for j in range(len(feeders)):
                mask |= 1 << feeders[j][0].channel
        try:
            # After a callback has closed a strip, a channel may be another's. This has no branch.
            mem32[_MULTI_CHAN_TRIGGER] = mask * (opened is backends._open)
            _note_start(members)
        except BaseException:
            _note_start(members)
            raise


def _note_start(members: "Any") -> None:
    for i in range(len(members)):
        members[i]._span_us[0] = ticks_us()


class Backend(rp2_pio.Backend):
    """There is no room for two frames, so the next is written just behind where DMA reads."""

    def __init__(self, groups: "list[Group]", order: bytes, variant: "Variant") -> None:
        # The first machine has the longest lane, and stands for all in the base class.
        self._groups = groups = sorted(groups, key=_longest, reverse=True)
        self._order = order
        self._channels = channels = len(order)
        self._length = _longest(groups[0])
        super().__init__(groups[0][0][0], wire_bytes(groups, channels) - 1024, variant)
        self._size = self._length * channels
        self.pins = [backends.resolve_pin(lane[0]) for group in groups for lane in group]
        self._table = array("I", bytes(1024))
        self._runs = runs = array("i", bytes(32))
        self._tabled: Any = None
        self._members = (self,)
        word = 0
        for group in groups:
            first = 0
            for end in sorted({lane[2] for lane in group}):
                # A lane that has ended goes dark, and reads along with one that has not.
                lit = [i for i, lane in enumerate(group) if lane[2] >= end]
                mask = sum(1 << i for i in range(WIDTH) if i in lit or i >= len(group))
                starts = [group[i if i in lit else lit[0]][1] * channels for i in range(WIDTH)]
                runs.extend(array("i", [first, end, word, mask] + starts))
                runs[7] += 1
                first = end
            word += first * channels

    def _connect(self, pio: "Any", cycles: "tuple[int, int, int]") -> None:
        words = pio.lanes_program(cycles, WIDTH)
        part = memoryview(self.wire)
        self._parts = []
        for group in self._groups:
            count = _longest(group) * self._channels
            self._feed(pio, words, group[0][0], len(group), count)
            self._parts.append(part)
            part = part[4 * count :]

    def configure(self, output: "Any", scratch: "bytearray | None") -> None:
        """Takes up new options. `scratch` is there while they need a pass of their own."""
        # One store, and no change to the table, as a callback may be here in mid-`render`.
        self._plan = output, scratch, bytes(range(256)) if scratch else output.levels

    def wait_for_wire(self) -> None:
        pass  # `render` waits piece by piece.

    def render(self, wire: bytearray, pixels: bytearray) -> None:
        order, channels, length = self._order, self._channels, self._length
        output, scratch, levels = self._plan
        if levels is not self._tabled:
            _kernels.make_table(self._table, levels)
            self._tabled = levels
        if scratch:
            output.render(scratch, pixels)
            pixels = scratch
        done = 0
        while done < length:
            # One pixel is kept between, as the machines run a few clocks apart.
            free = length - self._dma.count // channels - 2 if self._reading() else length
            if free == length:
                for i in range(1, len(self._feeders)):
                    while self._feeders[i][0].active():
                        pass
            if free == length or free - done >= _STEP:
                _kernels.spread(wire, pixels, self._table, order, channels, self._runs, done, free)
                done = free

    def start(self, trigger: bool = True) -> None:
        if trigger:
            start_together(self._members)
            return
        rp2_pio.Backend.start(self, False)  # super() would allocate.
        feeders, parts = self._feeders, self._parts
        for i in range(1, len(feeders)):
            feeders[i][0].read = parts[i]

    def close(self) -> None:
        super().close()
        self._parts = []
