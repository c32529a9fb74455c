"""The pins: the GPIO matrix, after `gpio_reg.h` and `gpio_sig_map.h`, and `io_mux_reg.h`'s pads.

Nothing outside drives a pin, so it reads as its own output or its pull-up, and never interrupts.
"""

from collections.abc import Callable
from functools import partial
from typing import ClassVar

from .clock import Clock
from .registers import Field, Peripheral

_OUT, _OUT_W1TS, _OUT_W1TC = 0x04, 0x08, 0x0C
_ENABLE, _ENABLE_W1TS, _ENABLE_W1TC = 0x20, 0x24, 0x28
_STRAP = 0x38
_BOOT_FROM_FLASH = 0x8  # From boot_mode.h.
_IN = 0x3C
_PIN0 = 0x74
_PIN0_PAD_DRIVER = 1 << 2  # Open drain.
_FUNC0_OUT_SEL_CFG = 0x554
_FUNC0_OUT_SEL = Field(7, 0)
_FUNC0_OUT_INV_SEL = 1 << 8

RMT_SIG_OUT0_IDX = 51
FSPID_OUT_IDX = 65
_SIG_GPIO_OUT_IDX = 128

_PAD0 = 0x04
_FUN_PU = 1 << 8
_FUN_IE = 1 << 9
_MCU_SEL = Field(14, 12)
# From spi_pins.h: one pad can take MOSI directly, without the matrix.
_SPI2_IOMUX_PIN_NUM_MOSI, _SPI2_FUNC_NUM = 7, 2

_PIN_COUNT = 22

Recorder = Callable[[float, bool], None]


class _Pads(Peripheral):
    def __init__(self, on_change: Callable[[], None]) -> None:
        super().__init__()
        for pin in range(_PIN_COUNT):
            self._on_write[_PAD0 + 4 * pin] = lambda _: on_change()

    def config(self, pin: int) -> int:
        return self.words[_PAD0 + 4 * pin]


class Gpio(Peripheral):
    """`pads` is the IO MUX, which has its own place on the bus."""

    _DEFAULTS: ClassVar = {
        _STRAP: _BOOT_FROM_FLASH,
        **{_FUNC0_OUT_SEL_CFG + 4 * pin: _SIG_GPIO_OUT_IDX for pin in range(_PIN_COUNT)},
    }

    def __init__(self, clock: Clock) -> None:
        super().__init__()
        self.pads = _Pads(self._rewire)
        self._clock = clock
        self._signals: dict[int, bool] = {}
        self._recorders: dict[int, Recorder] = {}
        self._followers: dict[int, list[int]] = {}  # The recorded pins, by the signal they carry.
        self._on_read[_IN] = lambda: sum(self._reads_high(pin) << pin for pin in range(_PIN_COUNT))
        self._on_write[_OUT] = self._on_write[_ENABLE] = lambda _: self._record_all()
        self._on_write[_OUT_W1TS] = partial(self._set_bits, _OUT)
        self._on_write[_OUT_W1TC] = partial(self._clear_bits, _OUT)
        self._on_write[_ENABLE_W1TS] = partial(self._set_bits, _ENABLE)
        self._on_write[_ENABLE_W1TC] = partial(self._clear_bits, _ENABLE)
        for pin in range(_PIN_COUNT):
            self._on_write[_PIN0 + 4 * pin] = lambda _: self._record_all()
            self._on_write[_FUNC0_OUT_SEL_CFG + 4 * pin] = lambda _: self._rewire()

    def reset(self) -> None:
        super().reset()
        self.pads.reset()
        self._rewire()

    def connect(self, pin: int, record: Recorder) -> Callable[[], None]:
        """Tells `record` the time and level whenever `pin` may change. Returns how to end that."""

        def disconnect() -> None:
            del self._recorders[pin]
            self._rewire()

        self._recorders[pin] = record
        self._rewire()
        return disconnect

    def drive(self, signal: int, high: bool) -> None:
        """Sets the level of a peripheral's output."""
        self._signals[signal] = high
        for pin in self._followers.get(signal, ()):
            self._recorders[pin](self._clock.now_ns, self.is_high(pin))

    def is_high(self, pin: int) -> bool:
        """Whether the chip drives `pin` high."""
        return self._output(pin) is True

    def _bypasses_matrix(self, pin: int) -> bool:
        return (
            pin == _SPI2_IOMUX_PIN_NUM_MOSI and _MCU_SEL.of(self.pads.config(pin)) == _SPI2_FUNC_NUM
        )

    def _signal(self, pin: int) -> int:
        if self._bypasses_matrix(pin):
            return FSPID_OUT_IDX
        return _FUNC0_OUT_SEL.of(self.words[_FUNC0_OUT_SEL_CFG + 4 * pin])

    def _output(self, pin: int) -> bool | None:
        """None while the chip does not drive `pin`."""
        words = self.words
        if self._bypasses_matrix(pin):
            return self._signals.get(FSPID_OUT_IDX, False)
        if not words[_ENABLE] >> pin & 1:
            return None
        route = words[_FUNC0_OUT_SEL_CFG + 4 * pin]
        signal = _FUNC0_OUT_SEL.of(route)
        level = words[_OUT] >> pin & 1 if signal == _SIG_GPIO_OUT_IDX else self._signals.get(signal)
        high = bool(level) != bool(route & _FUNC0_OUT_INV_SEL)
        return None if high and words[_PIN0 + 4 * pin] & _PIN0_PAD_DRIVER else high

    def _reads_high(self, pin: int) -> bool:
        pad, output = self.pads.config(pin), self._output(pin)
        return bool(pad & _FUN_IE and (pad & _FUN_PU if output is None else output))

    def _set_bits(self, register: int, bits: int) -> None:
        self.words[register] |= bits
        self._record_all(bits)

    def _clear_bits(self, register: int, bits: int) -> None:
        self.words[register] &= ~bits
        self._record_all(bits)

    def _rewire(self) -> None:
        self._followers = {}
        for pin in self._recorders:
            self._followers.setdefault(self._signal(pin), []).append(pin)
        self._record_all()

    def _record_all(self, among: int = -1) -> None:
        """Records the pins whose bits are set in `among`."""
        self._clock.note_work()
        for pin, record in self._recorders.items():
            if among >> pin & 1:
                record(self._clock.now_ns, self.is_high(pin))
