"""General DMA from memory to a peripheral, after `gdma_reg.h` and `gdma_channel.h`."""

import struct
from functools import partial

from .faults import NotModeledError
from .memory import DRAM_LOW, Memory
from .registers import Field, Peripheral

_IN_LINK_CH0 = 0x80
_INLINK_START_CH0 = 1 << 22
_IN_PERI_SEL_CH0 = 0xA0
_OUT_LINK_CH0 = 0xE0
_OUTLINK_ADDR_CH0 = Field(19, 0)
_OUTLINK_STOP_CH0 = 1 << 20
_OUTLINK_START_CH0 = 1 << 21
_OUTLINK_RESTART_CH0 = 1 << 22
_OUT_PERI_SEL_CH0 = 0x100
_CHANNELS = (0x000, 0x0C0, 0x180)  # What each adds to the offsets of channel 0.

TRIG_PERIPH_SPI2 = 0
TRIG_PERIPH_SHA0 = 7

# `dma_descriptor_t`: flags and sizes, the buffer, and the next descriptor.
_DESCRIPTOR = struct.Struct("<3I")
_LENGTH = Field(23, 12)
_LINK_BASE = DRAM_LOW - _OUTLINK_ADDR_CH0.of(DRAM_LOW)


class Gdma(Peripheral):
    def __init__(self, memory: Memory) -> None:
        super().__init__()
        self._memory = memory
        self._started: dict[int, int] = {}  # The first descriptor, by peripheral.
        for channel in _CHANNELS:
            self._on_write[_OUT_LINK_CH0 + channel] = partial(self._link_out, channel)
            self._on_write[_IN_LINK_CH0 + channel] = partial(self._link_in, channel)

    def reset(self) -> None:
        super().reset()
        self._started.clear()

    def take(self, peripheral: int, size: int) -> bytes:
        """`size` bytes from the channel that was started for `peripheral`, padded with zeros."""
        data, address, seen = b"", self._started.pop(peripheral, 0), set()
        while address and address not in seen and len(data) < size:
            seen.add(address)
            head, buffer, address = _DESCRIPTOR.unpack(self._memory.view(address, _DESCRIPTOR.size))
            data += self._memory.view(buffer, _LENGTH.of(head))
        return data[:size].ljust(size, b"\0")

    def _link_out(self, channel: int, link: int) -> None:
        commands = _OUTLINK_STOP_CH0 | _OUTLINK_START_CH0 | _OUTLINK_RESTART_CH0
        self.words[_OUT_LINK_CH0 + channel] = link & ~commands
        if link & _OUTLINK_START_CH0:
            peripheral = self.words[_OUT_PERI_SEL_CH0 + channel]
            self._started[peripheral] = _LINK_BASE + _OUTLINK_ADDR_CH0.of(link)

    def _link_in(self, channel: int, link: int) -> None:
        self.words[_IN_LINK_CH0 + channel] = link & ~_INLINK_START_CH0
        if link & _INLINK_START_CH0 and self.words[_IN_PERI_SEL_CH0 + channel] == TRIG_PERIPH_SPI2:
            raise NotModeledError("reading from SPI")
