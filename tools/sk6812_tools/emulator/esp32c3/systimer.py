"""The system timer, after `systimer_reg.h`: two counters, which never stop, and three alarms."""

from collections.abc import Callable
from functools import partial

from .clock import Clock
from .registers import WORD_MASK, Field, Interrupter

_CONF = 0x00
_TARGET0_WORK_EN = 1 << 24  # The other targets have the bits below it.
_UNIT0_OP = 0x04
_TIMER_UNIT0_VALUE_VALID = 1 << 29
_TIMER_UNIT0_UPDATE = 1 << 30
_UNIT0_LOAD_HI = 0x0C  # Each `_HI` has its `_LO` after it.
_TARGET0_HI = 0x1C
_TARGET0_CONF = 0x34
_TARGET0_PERIOD = Field(25, 0)
_TARGET0_PERIOD_MODE = 1 << 30
_TARGET0_TIMER_UNIT_SEL = Field(31, 31)
_UNIT0_VALUE_HI = 0x40
_COMP0_LOAD = 0x50
_UNIT0_LOAD = 0x5C
_INT_ENA, _INT_RAW, _INT_CLR, _INT_ST = 0x64, 0x68, 0x6C, 0x70

_UNITS = 2
TARGETS = 3
_TICK_NS = 62.5  # The crystal's 40 MHz over 2.5.


class SystemTimer(Interrupter):
    def __init__(self, clock: Clock, request: Callable[[int], None]) -> None:
        super().__init__(request, raw=_INT_RAW, status=_INT_ST, enable=_INT_ENA, clear=_INT_CLR)
        self._clock = clock
        self._zeros_ns = [clock.now_ns] * _UNITS  # When each counter was 0.
        self._enabled = [False] * TARGETS
        self._alarms = [partial(self._ring, target) for target in range(TARGETS)]
        self._on_write[_CONF] = self._enable_targets
        for unit in range(_UNITS):
            self._on_write[_UNIT0_OP + 4 * unit] = partial(self._sample, unit)
            self._on_write[_UNIT0_LOAD + 4 * unit] = partial(self._load, unit)
        for target in range(TARGETS):
            self._on_write[_COMP0_LOAD + 4 * target] = partial(self._arm, target)
            self._on_write[_TARGET0_CONF + 4 * target] = partial(self._arm, target)

    def reset(self) -> None:
        super().reset()
        self._zeros_ns = [self._clock.now_ns] * _UNITS
        self._enable_targets(0)

    def _pair(self, high: int) -> int:
        return self.words[high] << 32 | self.words[high + 4]

    def _sample(self, unit: int, command: int) -> None:
        if command & _TIMER_UNIT0_UPDATE:
            self._clock.note_poll()
            ticks = int((self._clock.now_ns - self._zeros_ns[unit]) / _TICK_NS)
            high = _UNIT0_VALUE_HI + 8 * unit
            self.words[high], self.words[high + 4] = ticks >> 32, ticks & WORD_MASK
        self.words[_UNIT0_OP + 4 * unit] = _TIMER_UNIT0_VALUE_VALID

    def _load(self, unit: int, _command: int) -> None:
        self._zeros_ns[unit] = self._clock.now_ns - self._pair(_UNIT0_LOAD_HI + 8 * unit) * _TICK_NS

    def _enable_targets(self, config: int) -> None:
        for target in range(TARGETS):
            enabled = bool(config & _TARGET0_WORK_EN >> target)
            if enabled != self._enabled[target]:
                self._enabled[target] = enabled
                self._arm(target)

    def _arm(self, target: int, _command: int = 0) -> None:
        config, alarm = self.words[_TARGET0_CONF + 4 * target], self._alarms[target]
        if not self._enabled[target]:
            self._clock.cancel(alarm)
        elif config & _TARGET0_PERIOD_MODE:
            period_ns = max(_TARGET0_PERIOD.of(config), 1) * _TICK_NS
            self._clock.schedule(alarm, self._clock.now_ns + period_ns)
        else:  # A time that has passed rings at once.
            zero_ns = self._zeros_ns[_TARGET0_TIMER_UNIT_SEL.of(config)]
            self._clock.schedule(alarm, zero_ns + self._pair(_TARGET0_HI + 8 * target) * _TICK_NS)

    def _ring(self, target: int) -> None:
        self._set_flags(1 << target)
        if self.words[_TARGET0_CONF + 4 * target] & _TARGET0_PERIOD_MODE:
            self._arm(target)
