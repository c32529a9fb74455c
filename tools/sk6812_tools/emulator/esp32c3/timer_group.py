"""A timer group, after `timer_group_reg.h`: the timer behind `machine.Timer`, which only counts
up, and the counter that calibrates the slow clocks. Its watchdog never bites.
"""

from collections.abc import Callable
from typing import ClassVar

from .clock import RC_FAST_HZ, RC_SLOW_HZ, XTAL_HZ, Clock
from .registers import WORD_MASK, Field, Interrupter

_T0CONFIG = 0x00
_T0_USE_XTAL = 1 << 9
_T0_ALARM_EN = 1 << 10
_T0_DIVIDER = Field(28, 13)
_T0_AUTORELOAD = 1 << 29
_T0_EN = 1 << 31
_T0LO, _T0HI, _T0UPDATE = 0x04, 0x08, 0x0C
_T0ALARMLO, _T0ALARMHI = 0x10, 0x14
_T0LOADLO, _T0LOADHI, _T0LOAD = 0x18, 0x1C, 0x20
_RTCCALICFG = 0x68
_RTC_CALI_CLK_SEL = Field(14, 13)
_RTC_CALI_RDY = 1 << 15
_RTC_CALI_MAX = Field(30, 16)
_RTCCALICFG1 = 0x6C
_RTC_CALI_VALUE = Field(31, 7)
_INT_ENA_TIMERS, _INT_RAW_TIMERS, _INT_ST_TIMERS, _INT_CLR_TIMERS = 0x70, 0x74, 0x78, 0x7C
_T0_INT_RAW = 1 << 0

_CALIBRATED_HZ = (RC_SLOW_HZ, RC_FAST_HZ // 256, 32_768, 32_768)  # By `RTC_CALI_CLK_SEL`.
_LARGEST_DIVIDER = 1 << 16  # Written as 0.


class TimerGroup(Interrupter):
    _DEFAULTS: ClassVar = {_T0CONFIG: _T0_AUTORELOAD | _T0_DIVIDER.holding(1)}

    def __init__(self, clock: Clock, request: Callable[[int], None]) -> None:
        super().__init__(
            request,
            raw=_INT_RAW_TIMERS,
            status=_INT_ST_TIMERS,
            enable=_INT_ENA_TIMERS,
            clear=_INT_CLR_TIMERS,
        )
        self._clock = clock
        # The timer showed `_count` at `_since_ns`.
        self._count = self._since_ns = self._ticks_per_ns = 0.0
        self._on_read[_RTCCALICFG] = lambda: self.words[_RTCCALICFG] | _RTC_CALI_RDY
        self._on_read[_RTCCALICFG1] = self._calibration
        self._on_write[_T0UPDATE] = self._sample
        self._on_write[_T0LOAD] = lambda _: self._reload()
        for register in (_T0CONFIG, _T0ALARMLO, _T0ALARMHI):
            self._on_write[register] = lambda _: self._count_from(self._count_now())

    def reset(self) -> None:
        super().reset()
        self._count_from(0)

    def _calibration(self) -> int:
        """The crystal's cycles in so many of the slow clock's."""
        config = self.words[_RTCCALICFG]
        slow_hz = _CALIBRATED_HZ[_RTC_CALI_CLK_SEL.of(config)]
        return _RTC_CALI_VALUE.holding(_RTC_CALI_MAX.of(config) * XTAL_HZ // slow_hz)

    def _count_now(self) -> float:
        return self._count + (self._clock.now_ns - self._since_ns) * self._ticks_per_ns

    def _sample(self, _command: int) -> None:
        count = int(self._count_now())
        self.words.update({_T0LO: count & WORD_MASK, _T0HI: count >> 32, _T0UPDATE: 0})

    def _reload(self) -> None:
        self._count_from(self.words[_T0LOADHI] << 32 | self.words[_T0LOADLO])

    def _count_from(self, count: float) -> None:
        clock, config = self._clock, self.words[_T0CONFIG]
        source_hz = XTAL_HZ if config & _T0_USE_XTAL else clock.apb_hz
        hz = source_hz / (_T0_DIVIDER.of(config) or _LARGEST_DIVIDER) if config & _T0_EN else 0
        self._count, self._since_ns, self._ticks_per_ns = count, clock.now_ns, hz / 1e9
        if hz and config & _T0_ALARM_EN:
            target = self.words[_T0ALARMHI] << 32 | self.words[_T0ALARMLO]
            clock.schedule(self._ring, clock.now_ns + (target - count) * 1e9 / hz)
        else:
            clock.cancel(self._ring)

    def _ring(self) -> None:
        self.words[_T0CONFIG] &= ~_T0_ALARM_EN
        self._set_flags(_T0_INT_RAW)
        if self.words[_T0CONFIG] & _T0_AUTORELOAD:
            self._reload()
