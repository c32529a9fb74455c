"""The RTC's controller, after `rtc_cntl_reg.h`: resets, their causes, and the slow counter."""

from collections.abc import Callable
from enum import IntEnum

from .clock import RC_SLOW_HZ, Clock
from .faults import NotModeledError
from .registers import WORD_MASK, Field, Peripheral

_OPTIONS0 = 0x00
_SW_PROCPU_RST = 1 << 5
_SW_SYS_RST = 1 << 31
_TIME_UPDATE = 0x0C
_TIME_LOW0, _TIME_HIGH0 = 0x10, 0x14
_STATE0 = 0x18
_SLEEP_EN = 1 << 31
_RESET_STATE = 0x38
_RESET_CAUSE_PROCPU = Field(5, 0)


class Reset(IntEnum):
    """From reset_reasons.h. A core reset spares the RTC, and a CPU reset all peripherals."""

    CHIP_POWER_ON = 0x01
    CORE_SW = 0x03
    CPU0_SW = 0x0C


class Rtc(Peripheral):
    """Calls `request_reset` when software asks for one. `cause` is that of the last reset."""

    def __init__(self, clock: Clock, request_reset: Callable[[Reset], None]) -> None:
        super().__init__()
        self.cause = Reset.CHIP_POWER_ON
        self._clock, self._request_reset = clock, request_reset
        self._zero_ns = clock.now_ns
        self._on_read[_RESET_STATE] = lambda: _RESET_CAUSE_PROCPU.holding(self.cause)
        self._on_write[_OPTIONS0] = self._set_options
        self._on_write[_TIME_UPDATE] = self._sample
        self._on_write[_STATE0] = self._set_state

    def reset(self) -> None:
        super().reset()
        self._zero_ns = self._clock.now_ns

    def _set_options(self, options: int) -> None:
        self.words[_OPTIONS0] = options & ~(_SW_SYS_RST | _SW_PROCPU_RST)
        if options & _SW_SYS_RST:
            self._request_reset(Reset.CORE_SW)
        elif options & _SW_PROCPU_RST:
            self._request_reset(Reset.CPU0_SW)

    def _sample(self, _command: int) -> None:
        ticks = int((self._clock.now_ns - self._zero_ns) * RC_SLOW_HZ / 1e9)
        self.words.update({_TIME_LOW0: ticks & WORD_MASK, _TIME_HIGH0: ticks >> 32})

    def _set_state(self, state: int) -> None:
        if state & _SLEEP_EN:
            raise NotModeledError("light or deep sleep")
