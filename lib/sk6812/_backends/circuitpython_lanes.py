"""Private. Many pins at once through CircuitPython's rp2pio: eight lanes to a state machine."""

from time import monotonic_ns

from .. import _pio, _platform
from . import circuitpython_pio
from .circuitpython_pins import gpio_number

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..variants import Variant
    from .circuitpython_pio import Machine

__all__ = ["MAX_LANES", "WIDTH", "Backend", "gpio_number"]

MAX_LANES = 16
WIDTH = 8
_SET, _CLEAR = 0x2000, 0x3000  # Aliases of a PIO's CTRL register that change only the given bits.


def _pio_blocks() -> "list[Any]":
    try:
        from memorymap import AddressRange
    except ImportError:
        return []
    blocks = 3 if _platform.chip() == "rp2350" else 2
    return [AddressRange(start=0x50200000 + (i << 20), length=0x4000) for i in range(blocks)]


def _enable_bits(blocks: "list[Any]", machines: "list[Machine]") -> "list[tuple[Any, bytes]]":
    """Each block that holds one of `machines`, with their enable bits in its CTRL register.

    rp2pio does not tell which machines it chose, so we stop them and see which bits drop. Watching
    for bits that rise would fail after a reload, which leaves the last program's bits set.
    """
    before = [block[0:4][0] for block in blocks]
    for machine in machines:
        machine.raw.stop()
    ours = [bits & ~block[0:4][0] & 15 for block, bits in zip(blocks, before)]
    for machine in machines:
        machine.raw.restart()
    return [(block, bytes((bits, 0, 0, 0))) for block, bits in zip(blocks, ours) if bits]


class Backend(circuitpython_pio.Backend):
    """`machines` gives each one's first GPIO, its number of lanes and the bytes of its longest.

    `wire` is a list with a buffer for each machine, in which a byte is one bit of eight lanes.
    """

    def __init__(self, machines: "list[tuple[int, int, int]]", variant: "Variant") -> None:
        self._lines = machines
        self.pins = tuple(
            _platform.resolve_pin(gpio + i) for gpio, lanes, _ in machines for i in range(lanes)
        )
        self._prepare(0, max(size for _, _, size in machines), variant)
        self.wire = [memoryview(bytearray(WIDTH * size)) for _, _, size in machines]

    def _connect(self) -> None:
        self._words = [part.cast("I") for part in self.wire]
        words = _pio.lanes_program(self.timing.cycles, WIDTH)
        # Machines that block take turns, and so cannot be held for a common start.
        blocks = _pio_blocks() if len(self._lines) > 1 and not self._blocks else []
        for gpio, lanes, _ in self._lines:
            self._machines.append(
                self.machine_class(words, self.timing, _platform.resolve_pin(gpio), lanes, 32)
            )
        self._enables = _enable_bits(blocks, self._machines) if blocks else []

    def wait_for_wire(self) -> None:
        """Returns at once: the writer calls `wait_until_sent()` instead."""

    def wait_until_sent(self, size: int) -> None:
        """Blocks until the first `size` bytes of every lane may be written again.

        rp2pio does not tell how far DMA has read, so the clock does. That is safe because DMA
        reads four bytes of each lane ahead of the pins, which takes longer than the clock's step.
        """
        sent_ns = self._latched_ns - self._frame_ns + 8 * size * int(self.timing.period_ns + 1)
        while size == self._line_size or monotonic_ns() < sent_ns:
            # Reading the clock allocates, and a collection would delay the next frame.
            for _ in range(40):
                if not self._reading():
                    return

    def _trigger(self) -> None:
        try:
            # Each start takes 40 us, so the machines are held until all have their data.
            for block, bits in self._enables:
                block[_CLEAR : _CLEAR + 4] = bits
            for machine, buffer in zip(self._machines, self._words):
                machine.start(buffer, self._blocks, True)
        finally:
            for block, bits in self._enables:
                block[_SET : _SET + 4] = bits

    def close(self) -> None:
        super().close()
        self._words = []  # They would keep the wire buffers alive.
