"""The CPU's clock, the resets of peripherals, and software's interrupts, after `system_reg.h`."""

from collections.abc import Callable, Mapping
from typing import ClassVar

from .clock import RC_FAST_HZ, XTAL_HZ, Clock
from .registers import Field, Peripheral

_CPU_PER_CONF = 0x008
_CPUPERIOD_SEL = Field(1, 0)
_PERIP_RST_EN0 = 0x018
SPI01_RST = 1 << 1
UART_RST = 1 << 2
SPI2_RST = 1 << 6
RMT_RST = 1 << 9
TIMERGROUP_RST = 1 << 13
TIMERGROUP1_RST = 1 << 15
SYSTIMER_RST = 1 << 29
_CPU_INTR_FROM_CPU_0 = 0x028
SOFTWARE_INTERRUPTS = 4
_RTC_FASTMEM_CONFIG = 0x048
_RTC_MEM_CRC_FINISH = 1 << 31
_SYSCLK_CONF = 0x058
_PRE_DIV_CNT = Field(9, 0)
_SOC_CLK_SEL = Field(11, 10)
_CLK_XTAL_FREQ = Field(18, 12)

# From hal/clk_tree_ll.h.
_FROM_XTAL, _FROM_PLL = 0, 1
_PLL_APB_HZ = 80_000_000


class System(Peripheral):
    """`resets` gives the peripheral that each bit of `PERIP_RST_EN0` resets."""

    _DEFAULTS: ClassVar = {_SYSCLK_CONF: _PRE_DIV_CNT.holding(1)}

    def __init__(
        self, clock: Clock, request: Callable[[int], None], resets: Mapping[int, Peripheral]
    ) -> None:
        super().__init__()
        self._clock, self._request, self._resets = clock, request, resets
        crystal = _CLK_XTAL_FREQ.holding(XTAL_HZ // 1_000_000)
        self._on_read[_SYSCLK_CONF] = lambda: self.words[_SYSCLK_CONF] | crystal
        # Deep sleep waits for this, and would never reach the register that refuses it.
        self._on_read[_RTC_FASTMEM_CONFIG] = lambda: _RTC_MEM_CRC_FINISH
        self._on_write[_SYSCLK_CONF] = self._on_write[_CPU_PER_CONF] = lambda _: self._set_rates()
        self._on_write[_PERIP_RST_EN0] = self._reset_peripherals
        for index in range(SOFTWARE_INTERRUPTS):
            self._on_write[_CPU_INTR_FROM_CPU_0 + 4 * index] = lambda _: self._interrupt()

    def reset(self) -> None:
        super().reset()
        self._set_rates()
        self._interrupt()

    def _set_rates(self) -> None:
        config = self.words[_SYSCLK_CONF]
        source = _SOC_CLK_SEL.of(config)
        if source == _FROM_PLL:
            doubled = _CPUPERIOD_SEL.of(self.words[_CPU_PER_CONF])
            self._clock.set_rates(_PLL_APB_HZ * (2 if doubled else 1), _PLL_APB_HZ)
        else:  # Without the PLL, the peripherals slow down with the CPU.
            hz = (XTAL_HZ if source == _FROM_XTAL else RC_FAST_HZ) // (_PRE_DIV_CNT.of(config) + 1)
            self._clock.set_rates(hz, hz)

    def _reset_peripherals(self, bits: int) -> None:
        for bit, peripheral in self._resets.items():
            if bits & bit:
                peripheral.reset()

    def _interrupt(self) -> None:
        levels = (self.words[_CPU_INTR_FROM_CPU_0 + 4 * n] & 1 for n in range(SOFTWARE_INTERRUPTS))
        self._request(sum(level << index for index, level in enumerate(levels)))
