"""The RMT's two sending channels, after `rmt_reg.h` and `hal/rmt_ll.h`.

A channel reads each word of its memory when that word's turn comes. So a driver that refills the
memory too late sends old pulses, as on the chip.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import ClassVar

from .clock import RC_FAST_HZ, XTAL_HZ, Clock
from .faults import NotModeledError
from .gpio import RMT_SIG_OUT0_IDX, Gpio
from .registers import Field, Interrupter

_CH0CONF0 = 0x10
_TX_START_CH0 = 1 << 0
_MEM_RD_RST_CH0 = 1 << 1
_APB_MEM_RST_CH0 = 1 << 2
_TX_CONTI_MODE_CH0 = 1 << 3
_MEM_TX_WRAP_EN_CH0 = 1 << 4
_IDLE_OUT_LV_CH0 = 1 << 5
_IDLE_OUT_EN_CH0 = 1 << 6
_TX_STOP_CH0 = 1 << 7
_DIV_CNT_CH0 = Field(15, 8)
_MEM_SIZE_CH0 = Field(18, 16)
_CARRIER_EN_CH0 = 1 << 21
_AFIFO_RST_CH0 = 1 << 23
_CONF_UPDATE_CH0 = 1 << 24
_INT_RAW, _INT_ST, _INT_ENA, _INT_CLR = 0x38, 0x3C, 0x40, 0x44
_CH0_TX_END_INT_RAW = 1 << 0
_CH0_ERR_INT_RAW = 1 << 4
_CH0_TX_THR_EVENT_INT_RAW = 1 << 8
_CH0_TX_LIM = 0x58
_TX_LIM_CH0 = Field(8, 0)
_SYS_CONF = 0x68
_SCLK_DIV_NUM = Field(11, 4)
_SCLK_DIV_A = Field(17, 12)
_SCLK_DIV_B = Field(23, 18)
_SCLK_SEL = Field(25, 24)
_MEMORY = 0x400  # `RMTMEM` in esp32c3.peripherals.ld.

_COMMANDS = (
    _TX_START_CH0
    | _MEM_RD_RST_CH0
    | _APB_MEM_RST_CH0
    | _TX_STOP_CH0
    | _AFIFO_RST_CH0
    | _CONF_UPDATE_CH0
)
_CHANNELS = 2
_BLOCK_WORDS = 48
_LARGEST_DIVIDER = 256  # Written as 0.
_FROM_APB, _FROM_RC_FAST, _FROM_XTAL = 1, 2, 3
# A word of memory holds two pulses, the first in its low half.
_HALVES = Field(15, 0), Field(31, 16)
_DURATION, _LEVEL = Field(14, 0), 1 << 15


class Rmt(Interrupter):
    _DEFAULTS: ClassVar = {
        _SYS_CONF: _SCLK_SEL.holding(_FROM_APB) | _SCLK_DIV_NUM.holding(1),
        **dict.fromkeys((_CH0_TX_LIM, _CH0_TX_LIM + 4), _TX_LIM_CH0.holding(0x80)),
        **dict.fromkeys(
            (_CH0CONF0, _CH0CONF0 + 4),
            _DIV_CNT_CH0.holding(2) | _MEM_SIZE_CH0.holding(1) | _CARRIER_EN_CH0,
        ),
    }

    def __init__(self, clock: Clock, request: Callable[[int], None], gpio: Gpio) -> None:
        super().__init__(request, raw=_INT_RAW, status=_INT_ST, enable=_INT_ENA, clear=_INT_CLR)
        self._clock, self._gpio = clock, gpio
        self._senders: dict[int, Iterator[float]] = {}
        self._alarms = [partial(self._next_pulse, channel) for channel in range(_CHANNELS)]
        for channel in range(_CHANNELS):
            self._on_write[_CH0CONF0 + 4 * channel] = partial(self._configure, channel)

    def reset(self) -> None:
        super().reset()
        for channel in range(_CHANNELS):
            self._stop(channel)
            self._drive(channel, 0)

    def _config(self, channel: int) -> int:
        return self.words[_CH0CONF0 + 4 * channel]

    def _configure(self, channel: int, config: int) -> None:
        self.words[_CH0CONF0 + 4 * channel] = config & ~_COMMANDS
        if config & _TX_START_CH0:
            if config & _CARRIER_EN_CH0:
                raise NotModeledError("the RMT's carrier")
            if config & _TX_CONTI_MODE_CH0:
                raise NotModeledError("the RMT's loops")
            self._senders[channel] = self._send(channel)
            self._next_pulse(channel)
        elif config & _TX_STOP_CH0 or channel not in self._senders:
            self._stop(channel)

    def _stop(self, channel: int) -> None:
        self._senders.pop(channel, None)
        self._clock.cancel(self._alarms[channel])
        if self._config(channel) & _IDLE_OUT_EN_CH0:
            self._drive(channel, self._config(channel) & _IDLE_OUT_LV_CH0)

    def _drive(self, channel: int, level: int) -> None:
        self._gpio.drive(RMT_SIG_OUT0_IDX + channel, bool(level))

    def _next_pulse(self, channel: int) -> None:
        if length_ns := next(self._senders[channel], 0):
            self._clock.schedule(self._alarms[channel], self._clock.now_ns + length_ns)
        else:
            self._stop(channel)

    def _tick_ns(self, channel: int) -> float:
        system = self.words[_SYS_CONF]
        sources_hz = {_FROM_RC_FAST: RC_FAST_HZ, _FROM_XTAL: XTAL_HZ}
        source_hz = sources_hz.get(_SCLK_SEL.of(system), self._clock.apb_hz)
        divider = (
            _SCLK_DIV_NUM.of(system) + 1 + _SCLK_DIV_A.of(system) / (_SCLK_DIV_B.of(system) or 1)
        )
        return (
            1e9 * divider * (_DIV_CNT_CH0.of(self._config(channel)) or _LARGEST_DIVIDER) / source_hz
        )

    def _send(self, channel: int) -> Iterator[float]:
        """Begins each pulse in turn, and yields its length in ns."""
        tick_ns = self._tick_ns(channel)
        for word in self._fetch(channel):
            for half in _HALVES:
                pulse = half.of(word)
                ticks = _DURATION.of(pulse)
                if ticks or not self._config(channel) & _IDLE_OUT_EN_CH0:
                    self._drive(channel, pulse & _LEVEL)
                if not ticks:
                    self._set_flags(_CH0_TX_END_INT_RAW << channel)
                    return
                yield ticks * tick_ns

    def _fetch(self, channel: int) -> Iterator[int]:
        """The channel's words, around and around if it wraps. Flags each `TX_LIM` of them."""
        first = _MEMORY + 4 * _BLOCK_WORDS * channel
        size = _BLOCK_WORDS * max(_MEM_SIZE_CH0.of(self._config(channel)), 1)
        sent = 0
        while True:
            for index in range(size):
                yield self.words[first + 4 * index]
                sent += 1
                if sent == _TX_LIM_CH0.of(self.words[_CH0_TX_LIM + 4 * channel]):
                    sent = 0
                    self._set_flags(_CH0_TX_THR_EVENT_INT_RAW << channel)
            if not self._config(channel) & _MEM_TX_WRAP_EN_CH0:
                self._set_flags(_CH0_ERR_INT_RAW << channel)
                return
