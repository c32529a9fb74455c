"""UART 0, after `uart_reg.h`. It runs at 115,200 baud, whatever its divider says."""

from collections.abc import Callable
from typing import ClassVar

from .clock import Clock
from .registers import Field, Interrupter

_FIFO = 0x00
_INT_RAW, _INT_ST, _INT_ENA, _INT_CLR = 0x04, 0x08, 0x0C, 0x10
_RXFIFO_FULL_INT_RAW = 1 << 0
_RXFIFO_OVF_INT_RAW = 1 << 4
_RXFIFO_TOUT_INT_RAW = 1 << 8
_CLKDIV = 0x14
_STATUS = 0x1C
_RXFIFO_CNT = Field(9, 0)
_TXFIFO_CNT = Field(25, 16)
_CONF0 = 0x20
_RXFIFO_RST = 1 << 17
_TXFIFO_RST = 1 << 18
_CONF1 = 0x24
_RXFIFO_FULL_THRHD = Field(8, 0)
_RX_TOUT_EN = 1 << 21
_MEM_CONF = 0x60
_RX_TOUT_THRHD = Field(25, 16)
_CLK_CONF = 0x78
_SCLK_SEL = Field(21, 20)
_ID = 0x80
_UPDATE = 1 << 31

_FIFO_BYTES = 128
_BIT_NS = 1e9 / 115_200
_BYTE_NS = 10 * _BIT_NS


class Uart(Interrupter):
    """Takes bytes from the front of `incoming`, and adds those that it sends to `outgoing`."""

    _DEFAULTS: ClassVar = {
        _CLKDIV: 0x2B6,
        _CONF1: _RXFIFO_FULL_THRHD.holding(0x60),
        _MEM_CONF: _RX_TOUT_THRHD.holding(10),
        _CLK_CONF: _SCLK_SEL.holding(3),
    }

    def __init__(
        self, clock: Clock, request: Callable[[int], None], incoming: bytearray, outgoing: bytearray
    ) -> None:
        super().__init__(request, raw=_INT_RAW, status=_INT_ST, enable=_INT_ENA, clear=_INT_CLR)
        self._clock, self._incoming, self._outgoing = clock, incoming, outgoing
        self._rx_fifo, self._tx_fifo = bytearray(), bytearray()
        self._on_read[_FIFO] = lambda: self._rx_fifo.pop(0) if self._rx_fifo else 0
        self._on_read[_STATUS] = self._counts
        self._on_read[_ID] = lambda: self.words[_ID] & ~_UPDATE
        self._on_write[_FIFO] = self._queue
        self._on_write[_CONF0] = self._empty_fifos

    @property
    def is_heard(self) -> bool:
        """Whether a byte that arrives will interrupt the CPU."""
        return bool(self.words[_INT_ENA] & _RXFIFO_TOUT_INT_RAW)

    def reset(self) -> None:
        super().reset()
        self._empty_fifos(_RXFIFO_RST | _TXFIFO_RST)

    def listen(self) -> None:
        """Begins to receive the next byte of `incoming`, if there is one and the line is idle."""
        if self._incoming and not self._clock.is_scheduled(self._byte_received):
            self._clock.cancel(self._timed_out)
            self._clock.schedule(self._byte_received, self._clock.now_ns + _BYTE_NS)

    def _byte_received(self) -> None:
        if len(self._rx_fifo) < _FIFO_BYTES:
            self._rx_fifo += self._incoming[:1]
        else:
            self._set_flags(_RXFIFO_OVF_INT_RAW)
        del self._incoming[:1]
        if len(self._rx_fifo) >= _RXFIFO_FULL_THRHD.of(self.words[_CONF1]):
            self._set_flags(_RXFIFO_FULL_INT_RAW)
        idle_ns = _RX_TOUT_THRHD.of(self.words[_MEM_CONF]) * _BIT_NS
        self._clock.schedule(self._timed_out, self._clock.now_ns + idle_ns)
        self.listen()

    def _timed_out(self) -> None:
        if self._rx_fifo and self.words[_CONF1] & _RX_TOUT_EN:
            self._set_flags(_RXFIFO_TOUT_INT_RAW)

    def _queue(self, value: int) -> None:
        self._clock.note_work()
        if not self._tx_fifo:
            self._clock.schedule(self._byte_sent, self._clock.now_ns + _BYTE_NS)
        if len(self._tx_fifo) < _FIFO_BYTES:
            self._tx_fifo.append(value & 0xFF)

    def _byte_sent(self) -> None:
        self._outgoing.append(self._tx_fifo.pop(0))
        if self._tx_fifo:
            self._clock.schedule(self._byte_sent, self._clock.now_ns + _BYTE_NS)

    def _counts(self) -> int:
        if self._tx_fifo:
            self._clock.note_poll()
        return _RXFIFO_CNT.holding(len(self._rx_fifo)) | _TXFIFO_CNT.holding(len(self._tx_fifo))

    def _empty_fifos(self, config: int) -> None:
        if config & _RXFIFO_RST:
            self._rx_fifo.clear()
        if config & _TXFIFO_RST:
            self._tx_fifo.clear()
            self._clock.cancel(self._byte_sent)
