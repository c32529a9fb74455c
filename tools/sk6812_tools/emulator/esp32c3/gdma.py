"""General DMA between memory and a peripheral, after `gdma_reg.h` and `gdma_channel.h`."""

import struct
from collections.abc import Iterator
from functools import partial

from .memory import DRAM_LOW, Memory
from .registers import Field, Peripheral

_IN_LINK_CH0 = 0x80
_INLINK_STOP_CH0 = 1 << 21
_INLINK_START_CH0 = 1 << 22
_IN_PERI_SEL_CH0 = 0xA0
_OUT_LINK_CH0 = 0xE0
_INLINK_ADDR_CH0 = _OUTLINK_ADDR_CH0 = Field(19, 0)
_OUTLINK_STOP_CH0 = 1 << 20
_OUTLINK_START_CH0 = 1 << 21
_OUT_PERI_SEL_CH0 = 0x100
_CHANNELS = (0x000, 0x0C0, 0x180)  # What each adds to the offsets of channel 0.

TRIG_PERIPH_SPI2 = 0
TRIG_PERIPH_SHA0 = 7

# `dma_descriptor_t`: flags and sizes, the buffer, and the next descriptor.
_DESCRIPTOR = struct.Struct("<3I")
_SIZE, _LENGTH = Field(11, 0), Field(23, 12)
_LINK_BASE = DRAM_LOW - _OUTLINK_ADDR_CH0.of(DRAM_LOW)


class Gdma(Peripheral):
    """A channel moves all its bytes at once, when its peripheral asks."""

    def __init__(self, memory: Memory) -> None:
        super().__init__()
        self._memory = memory
        # The first descriptor of each started channel, by peripheral.
        self._outgoing: dict[int, int] = {}
        self._incoming: dict[int, int] = {}
        for channel in _CHANNELS:
            self._on_write[_OUT_LINK_CH0 + channel] = partial(self._link_out, channel)
            self._on_write[_IN_LINK_CH0 + channel] = partial(self._link_in, channel)

    def reset(self) -> None:
        super().reset()
        self._outgoing.clear()
        self._incoming.clear()

    def take(self, peripheral: int, size: int) -> bytes:
        """`size` bytes from the channel that was started for `peripheral`, padded with zeros."""
        data = b"".join(self._buffers(self._outgoing.pop(peripheral, 0), _LENGTH))
        return data[:size].ljust(size, b"\0")

    def give(self, peripheral: int, data: bytes) -> None:
        """Stores what `peripheral` has received, as far as a channel was started for that."""
        for buffer in self._buffers(self._incoming.pop(peripheral, 0), _SIZE):
            part, data = data[: len(buffer)], data[len(buffer) :]
            buffer[: len(part)] = part

    def _buffers(self, address: int, size: Field) -> Iterator[memoryview]:
        seen = {0}  # A list ends with 0, and a ring where it began.
        while address not in seen:
            seen.add(address)
            head, buffer, address = _DESCRIPTOR.unpack(self._memory.view(address, _DESCRIPTOR.size))
            yield self._memory.view(buffer, size.of(head))

    def _link_out(self, channel: int, link: int) -> None:
        self.words[_OUT_LINK_CH0 + channel] = link & ~(_OUTLINK_STOP_CH0 | _OUTLINK_START_CH0)
        if link & _OUTLINK_START_CH0:
            peripheral = self.words[_OUT_PERI_SEL_CH0 + channel]
            self._outgoing[peripheral] = _LINK_BASE + _OUTLINK_ADDR_CH0.of(link)

    def _link_in(self, channel: int, link: int) -> None:
        self.words[_IN_LINK_CH0 + channel] = link & ~(_INLINK_STOP_CH0 | _INLINK_START_CH0)
        if link & _INLINK_START_CH0:
            peripheral = self.words[_IN_PERI_SEL_CH0 + channel]
            self._incoming[peripheral] = _LINK_BASE + _INLINK_ADDR_CH0.of(link)
