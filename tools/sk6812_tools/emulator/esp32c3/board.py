"""The virtual ESP32-C3 board: the chip, 4 MB of flash, and a serial port on UART 0."""

from collections.abc import Callable

from ..board import STEP_NS, Board
from ..image import image_folder
from ..models import ESP32_C3
from ..pins import Tap
from .chip import Chip
from .rom import load_rom


class Esp32C3(Board):
    """An ESP32-C3 with MicroPython. See `Board` for its methods.

    If the firmware crashes, or uses a part of the chip that is not modeled, they raise `ToolError`
    until `hard_reset`.
    """

    _MODELS = (ESP32_C3,)

    @property
    def now_ns(self) -> float:
        """The time on the emulated clock."""
        return self._chip.clock.now_ns

    def _switch_on(self, flash: bytes) -> None:
        self._chip = Chip(load_rom(image_folder()), flash, self._unsent, self.received)

    def _run_step(self) -> None:
        end_ns = (self.now_ns // STEP_NS + 1) * STEP_NS
        while self._chip.run_to(end_ns):
            self._note_reset()

    def _serial_is_up(self) -> bool:
        return self._chip.uart.is_heard

    def _is_high(self, pin: int) -> bool:
        return self._chip.gpio.is_high(pin)

    def _connect(self, pin: int, tap: Tap) -> Callable[[], None]:
        return self._chip.gpio.connect(pin, tap.record)

    def _reset_chip(self) -> None:
        self._chip.power_on()

    def _read_flash(self) -> bytes:
        return bytes(self._chip.flash.data)
