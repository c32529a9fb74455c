"""SPI2 as a master, after `spi_reg.h` and `hal/spi_ll.h`. Only MOSI moves, and MISO gives zeros."""

from collections.abc import Callable, Iterator
from itertools import groupby
from typing import ClassVar

from .clock import XTAL_HZ, Clock
from .gdma import TRIG_PERIPH_SPI2, Gdma
from .gpio import FSPID_OUT_IDX, Gpio
from .registers import Field, Interrupter

_CMD = 0x00
_UPDATE = 1 << 23
_USR = 1 << 24
_CTRL = 0x08
_D_POL = 1 << 19  # The level of MOSI between transfers.
_WR_BIT_ORDER = 1 << 26
_CLOCK = 0x0C
_CLKCNT_N = Field(17, 12)
_CLKDIV_PRE = Field(21, 18)
_CLK_EQU_SYSCLK = 1 << 31
_MS_DLEN = 0x1C
_MS_DATA_BITLEN = Field(17, 0)
_DMA_CONF = 0x30
_DMA_TX_ENA = 1 << 28
_DMA_INT_ENA, _DMA_INT_CLR, _DMA_INT_RAW, _DMA_INT_ST = 0x34, 0x38, 0x3C, 0x40
_TRANS_DONE_INT_RAW = 1 << 12
_W0 = 0x98
_CLK_GATE = 0xE8
_MST_CLK_SEL = 1 << 2  # The APB clock, in place of the crystal.


class Spi2(Interrupter):
    _DEFAULTS: ClassVar = {_CTRL: _D_POL, _CLOCK: _CLK_EQU_SYSCLK | _CLKCNT_N.holding(3)}

    def __init__(
        self, clock: Clock, request: Callable[[int], None], gpio: Gpio, gdma: Gdma
    ) -> None:
        super().__init__(
            request, raw=_DMA_INT_RAW, status=_DMA_INT_ST, enable=_DMA_INT_ENA, clear=_DMA_INT_CLR
        )
        self._clock, self._gpio, self._gdma = clock, gpio, gdma
        self._runs: Iterator[tuple[bool, float]] = iter(())
        self._on_write[_CMD] = self._command

    def reset(self) -> None:
        super().reset()
        self._clock.cancel(self._next_run)
        self._gpio.drive(FSPID_OUT_IDX, False)

    def _command(self, bits: int) -> None:
        self.words[_CMD] = bits & ~_UPDATE
        if self._clock.is_scheduled(self._next_run):
            return
        if bits & _USR:
            self._runs = self._find_runs(self._clock.now_ns)
            self._next_run()
        elif bits & _UPDATE:  # Settings take effect only now.
            self._rest()

    def _bit_ns(self) -> float:
        source_hz = self._clock.apb_hz if self.words[_CLK_GATE] & _MST_CLK_SEL else XTAL_HZ
        config = self.words[_CLOCK]
        if config & _CLK_EQU_SYSCLK:
            return 1e9 / source_hz
        return 1e9 * (_CLKDIV_PRE.of(config) + 1) * (_CLKCNT_N.of(config) + 1) / source_hz

    def _find_runs(self, time_ns: float) -> Iterator[tuple[bool, float]]:
        """The level of each run of equal bits, and when it ends."""
        count, bit_ns = _MS_DATA_BITLEN.of(self.words[_MS_DLEN]) + 1, self._bit_ns()
        size = -(-count // 8)
        by_dma = self.words[_DMA_CONF] & _DMA_TX_ENA
        data = self._gdma.take(TRIG_PERIPH_SPI2, size) if by_dma else self._bytes_at(_W0, size)
        self._gdma.give(TRIG_PERIPH_SPI2, bytes(size))
        direction = -1 if self.words[_CTRL] & _WR_BIT_ORDER else 1
        bits = "".join(f"{byte:08b}"[::direction] for byte in data)[:count]
        for bit, run in groupby(bits):
            time_ns += len(list(run)) * bit_ns
            yield bit == "1", time_ns

    def _next_run(self) -> None:
        if run := next(self._runs, None):
            high, end_ns = run
            self._gpio.drive(FSPID_OUT_IDX, high)
            self._clock.schedule(self._next_run, end_ns)
        else:
            self._rest()
            self.words[_CMD] &= ~_USR
            self._set_flags(_TRANS_DONE_INT_RAW)

    def _rest(self) -> None:
        self._gpio.drive(FSPID_OUT_IDX, bool(self.words[_CTRL] & _D_POL))
