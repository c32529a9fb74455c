"""Many pins at once through CircuitPython's rp2pio: eight lanes to a state machine."""

from time import monotonic_ns

from bitops import bit_transpose
from ulab import numpy

from .. import backends, pio
from . import circuitpython_pio
from .circuitpython_pio import Machine, gpio_number

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..variants import Variant

    Group = list[tuple[int, int, int]]

__all__ = ["MAX_LANES", "WIDTH", "Backend", "gpio_number", "wire_bytes"]

MAX_LANES = 16
WIDTH = 8
_STEP = 256  # Pixels of each lane in a piece.
_SET, _CLEAR = 0x2000, 0x3000  # Aliases of a PIO's CTRL register that change only the given bits.


def _pio_blocks() -> "list[Any]":
    try:
        from memorymap import AddressRange
    except ImportError:
        return []
    blocks = 3 if backends.identify()[1] == "rp2350" else 2
    return [AddressRange(start=0x50200000 + (i << 20), length=0x4000) for i in range(blocks)]


def _enable_bits(blocks: "list[Any]", machines: "list[Machine]") -> "list[tuple[Any, bytes]]":
    """rp2pio does not tell which machines it chose, but the bits that drop when they stop do.

    Those that rise would not do, as a reload leaves the last program's bits set.
    """
    before = [block[0:4][0] for block in blocks]
    for machine in machines:
        machine.raw.stop()
    ours = [bits & ~block[0:4][0] & 15 for block, bits in zip(blocks, before)]
    for machine in machines:
        machine.raw.restart()
    return [(block, bytes((bits, 0, 0, 0))) for block, bits in zip(blocks, ours) if bits]


def _longest(group: "Group") -> int:
    return max(lane[2] for lane in group)


def wire_bytes(groups: "list[Group]", channels: int) -> int:
    lengths = [_longest(group) for group in groups]
    return WIDTH * channels * (sum(lengths) + 3 * min(max(lengths), _STEP))


class Backend(circuitpython_pio.Backend):
    """There is no room for two frames, so the next is written piece by piece behind the wire."""

    def __init__(self, groups: "list[Group]", order: bytes, variant: "Variant") -> None:
        self._groups = groups
        self._order = order
        self._channels = channels = len(order)
        self.pins = tuple(backends.resolve_pin(lane[0]) for group in groups for lane in group)
        longest = max(map(_longest, groups))
        self._prepare(0, channels * longest, variant)
        # One buffer for each machine.
        self.wire = [memoryview(bytearray(WIDTH * channels * _longest(g))) for g in groups]
        # A piece is gathered in the first, dimmed into the second and transposed back.
        self._gathered, self._dimmed, self._black = (
            memoryview(bytearray(WIDTH * channels * min(longest, _STEP))) for _ in range(3)
        )
        self._source: Any = None
        self._pieces: list[Any] = []

    def _connect(self) -> None:
        self._words = [part.cast("I") for part in self.wire]
        words = pio.lanes_program(self.timing.cycles, WIDTH)
        blocks = _pio_blocks() if len(self._groups) > 1 else []
        for group in self._groups:
            pin = backends.resolve_pin(group[0][0])
            self._machines.append(Machine(words, self.timing, pin, len(group), 32))
        self._enables = _enable_bits(blocks, self._machines) if blocks else []

    def configure(self, output: "Any", scratch: "Any") -> None:
        self._output, self._scratch = output, scratch

    def wait_for_wire(self) -> None:
        pass  # `render` waits piece by piece.

    def _cut(self, source: bytearray) -> None:
        """Makes the views for each piece once, as slicing costs more than copying."""
        channels, view = self._channels, memoryview(source)
        step = _STEP * channels
        pieces, shared = [], {}
        for done in range(0, self._line_size, step):
            for group, part in zip(self._groups, self.wire):
                size = min(step, len(part) // WIDTH - done)
                if size <= 0:
                    continue
                # bit_transpose takes two or more equal lanes, one after another.
                shape = size, max(len(group), 2)
                if shape not in shared:
                    shared[shape] = self._work_views(*shape)
                moves, ragged = [], False
                for i, (_, first, length) in enumerate(group):
                    start, lit = first * channels + done, min(size, length * channels - done)
                    ragged = ragged or lit < size
                    if lit > 0:
                        target = self._gathered[i * size : i * size + lit]
                        moves.append((target, view[start : start + lit]))
                target = part[WIDTH * done : WIDTH * (done + size)]
                pieces.append((moves, ragged, shared[shape], target, done + size))
        self._source, self._pieces = source, pieces

    def _work_views(self, size: int, lanes: int) -> "tuple[Any, ...]":
        channels, spread = self._channels, self._gathered[: WIDTH * size]
        ordered = self._dimmed[: WIDTH * size]
        # Reordering costs by the element, so it comes after the transposition, which turns
        # a channel of all lanes into four 16-bit elements.
        sources, targets = (
            numpy.frombuffer(view, dtype=numpy.uint16).reshape((size // channels, 4 * channels))
            for view in (spread, ordered)
        )
        swaps = [
            (targets[:, 4 * place : 4 * place + 4], sources[:, 4 * channel : 4 * channel + 4])
            for place, channel in enumerate(self._order)
        ]
        gathered, dimmed = self._gathered[: lanes * size], self._dimmed[: lanes * size]
        return gathered, dimmed, spread, ordered, self._black[: WIDTH * size], swaps, lanes

    def render(self, wire: bytearray, pixels: bytearray) -> None:
        output, scratch = self._output, self._scratch
        if scratch:
            output.render(scratch, pixels)
        if self._source is not (scratch or pixels):
            self._cut(scratch or pixels)
        for moves, ragged, views, target, end in self._pieces:
            gathered, dimmed, spread, ordered, black, swaps, lanes = views
            if ragged:
                spread[:] = black
            for to, source in moves:
                to[:] = source
            if scratch:
                dimmed[:] = gathered
            else:
                output.render(dimmed, gathered)
            bit_transpose(dimmed, spread, lanes)
            ordered[:] = black
            for to, source in swaps:
                to += source  # An assignment would allocate a copy.
            self._wait_until_sent(end)
            target[:] = ordered

    def _wait_until_sent(self, size: int) -> None:
        """DMA reads four bytes of each lane ahead, which is more than the clock's step."""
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
                machine.start(buffer, True)
        finally:
            for block, bits in self._enables:
                block[_SET : _SET + 4] = bits

    def close(self) -> None:
        super().close()
        self._words, self._pieces, self._source = [], [], None
