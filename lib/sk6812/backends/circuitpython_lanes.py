"""Many pins at once through CircuitPython's rp2pio: eight lanes to a state machine."""

from bitops import bit_transpose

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
_SET, _CLEAR = 0x2000, 0x3000  # Aliases of a PIO's CTRL register that change only the given bits.


def _pio_blocks() -> "list[Any]":
    try:
        from memorymap import AddressRange
    except ImportError:
        return []
    blocks = 3 if backends.identify()[1] == "rp2350" else 2
    return [AddressRange(start=0x50200000 + (i << 20), length=0x4000) for i in range(blocks)]


def _longest(group: "Group") -> int:
    return max(lane[2] for lane in group)


def _padded_size(group: "Group", channels: int) -> int:
    """bit_transpose takes two or more equal lanes, one after another. Others need a copy."""
    _, first, length = group[0]
    regular = all(lane[1:] == (first + i * length, length) for i, lane in enumerate(group))
    return 0 if regular and len(group) > 1 else max(len(group), 2) * _longest(group) * channels


def wire_bytes(groups: "list[Group]", channels: int) -> int:
    return sum(2 * 8 * channels * _longest(g) + _padded_size(g, channels) for g in groups)


class Backend(circuitpython_pio.Backend):
    """Two wire buffers take turns, as C transposes a frame only as a whole."""

    def __init__(self, groups: "list[Group]", order: bytes, variant: "Variant") -> None:
        self._groups = groups
        self._channels = channels = len(order)
        self.pins = tuple(backends.resolve_pin(lane[0]) for group in groups for lane in group)
        self._prepare(0, channels * max(map(_longest, groups)), variant)
        self._sent, self._next = (
            [memoryview(bytearray(8 * channels * _longest(group))) for group in groups]
            for _ in range(2)
        )
        self._padded = [memoryview(bytearray(_padded_size(group, channels))) for group in groups]
        self._fresh = False

    def _connect(self) -> None:
        words = pio.lanes_program(self.timing.cycles, WIDTH)
        blocks = _pio_blocks() if len(self._groups) > 1 else []
        before = [block[0:4][0] for block in blocks]
        for group in self._groups:
            pin = backends.resolve_pin(group[0][0])
            self._machines.append(Machine(words, self.timing, pin, len(group), 32))
        # rp2pio does not tell which machines it chose, but their enable bits do.
        ours = [block[0:4][0] & ~bits & 15 for block, bits in zip(blocks, before)]
        self._enables = [(b, bytes((bits, 0, 0, 0))) for b, bits in zip(blocks, ours) if bits]

    def configure(self, output: "Any", scratch: "Any") -> None:
        self._output, self._scratch = output, scratch

    @staticmethod
    def needs_scratch(output: "Any") -> bool:
        return True

    def wait_for_wire(self) -> None:
        pass  # The next frame has a buffer of its own.

    def render(self, wire: bytearray, pixels: bytearray) -> None:
        self._output.render(self._scratch, pixels)
        source, channels = memoryview(self._scratch), self._channels
        for group, padded, target in zip(self._groups, self._padded, self._next):
            size = len(target) // 8
            if len(padded):
                for i, (_, first, length) in enumerate(group):
                    lane = source[first * channels : (first + length) * channels]
                    padded[i * size : i * size + len(lane)] = lane
                lanes = padded
            else:
                start = group[0][1] * channels
                lanes = source[start : start + len(group) * size]
            bit_transpose(lanes, target, len(lanes) // size)
        self._fresh = True

    def _trigger(self) -> None:
        if self._fresh:
            self._sent, self._next, self._fresh = self._next, self._sent, False
        try:
            # Each start takes 40 us, so the machines are held until all have their data.
            for block, bits in self._enables:
                block[_CLEAR : _CLEAR + 4] = bits
            for machine, buffer in zip(self._machines, self._sent):
                machine.start(buffer.cast("I"), True)
        finally:
            for block, bits in self._enables:
                block[_SET : _SET + 4] = bits

    def deinit(self) -> None:
        super().deinit()
        self._sent, self._next, self._padded, self._scratch = [], [], [], None
