"""MicroPython on the ESP32 family and the ESP8266 (`ports/esp32` and `ports/esp8266`)."""

from types import SimpleNamespace
from typing import Any

from ..context import Context
from ..modules.micropython.bundled.umqtt import umqtt_module
from ..modules.micropython.esp import esp_module
from ..modules.micropython.esp32 import esp32_module
from ..modules.micropython.machine import bitstream, spi
from ..modules.micropython.machine.pin import Esp32Pin, EspPin
from ..modules.micropython.neopixel import apa106_module
from ..platform import Factories
from ..pulses import block_until, start_pulses
from .esp_chips import CHIPS
from .micropython import MicroPython


class _Esp(MicroPython):
    clocks_mhz: tuple[int, ...]
    boot_imports = ("gc",)
    epoch_year = 2000

    def power_on(self) -> None:
        self.set_frequency(self.clock_hz)
        super().power_on()

    def modules(self) -> Factories:
        return super().modules() | {"esp": esp_module}

    def bundled_modules(self) -> Factories:
        return super().bundled_modules() | {"umqtt": lambda: umqtt_module(self.sim)}

    def set_frequency(self, clock_hz: int) -> None:
        if clock_hz // 1_000_000 not in self.clocks_mhz:
            raise ValueError(f"frequency must be one of {self.clocks_mhz} MHz")
        self.clock_hz = clock_hz // 1_000_000 * 1_000_000


class Esp32(_Esp):
    """`bitstream` goes through the RMT, whose tick does not follow the CPU's clock."""

    system_name = "esp32"
    clock_hz = 160_000_000
    heap_bytes = 160_000
    pin_base = Esp32Pin
    deep_sleep_cause = 4

    def __init__(self, sim: Context, name: str) -> None:
        super().__init__(sim, name)
        self.facts = facts = CHIPS[name]
        self.pin_numbers, self.input_only = facts.pins, facts.input_only
        self.clocks_mhz = facts.clocks_mhz
        self.timer_ids = range(2 if name.startswith("esp32c") else 4)
        self.board_name = f"Generic {name.upper()} module with {name.upper()}"

    def power_on(self) -> None:
        if self.chip == "esp32c6" and self.version < (1, 24):
            raise ValueError("MicroPython runs on the ESP32-C6 from version 1.24")
        super().power_on()

    def modules(self) -> Factories:
        return super().modules() | {"esp32": lambda: esp32_module(self, self.facts.rmt_channels)}

    def bundled_modules(self) -> Factories:
        return super().bundled_modules() | {"apa106": lambda: apa106_module(self.sim)}

    def machine(self) -> SimpleNamespace:
        module, usual = super().machine(), self.facts.spi_pins
        module.HARD_RESET, module.DEEPSLEEP_RESET, module.SOFT_RESET = 2, 4, 5
        module.SPI = spi.spi_class(
            self, spi.Esp32Spi, _ids=tuple(usual), _usual_pins=usual, _source_hz=self.facts.apb_hz
        )
        return module

    def bitstream_widths(self, timing_ns: tuple[int, ...]) -> tuple[float, ...]:
        if self.sim.module("esp32").RMT.bitstream_channel() is None:
            return bitstream.whole_ticks(timing_ns, self.clock_hz)
        # Before 1.27 the port halves the RMT's own 80 MHz. From then on it halves the APB clock.
        source_hz = self.facts.apb_hz if self.version >= (1, 27) else 80_000_000
        return bitstream.whole_ticks(timing_ns, source_hz // 2)


class Esp8266(_Esp):
    """`bitstream` is a loop on the CPU's cycle counter."""

    system_name = "esp8266"
    clock_hz = 80_000_000
    clocks_mhz = (80, 160)
    heap_bytes = 36_000
    pin_base = EspPin
    pin_numbers = (*range(6), 9, 10, *range(12, 17))
    timer_ids = range(-1, 256)
    board_name = "ESP module with ESP8266"

    def machine(self) -> SimpleNamespace:
        module = super().machine()
        module.SPI = spi.spi_class(self, spi.Esp8266Spi)
        return module

    def bitstream_widths(self, timing_ns: tuple[int, ...]) -> tuple[float, ...]:
        return bitstream.whole_ticks(timing_ns, self.clock_hz)

    def send_bitstream(self, number: int, data: Any, widths_ns: tuple[float, ...]) -> None:
        # The firmware's loop only writes the output register, so the pin must be an output
        # already. GPIO 16 is not in that register, and never moves.
        line, clock = self.sim.pins[number], self.sim.clock
        if number != 16 and line.is_output and not line.owner:
            block_until(clock, start_pulses(line, data, widths_ns))
