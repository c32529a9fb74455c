"""MicroPython on the ESP32 family and the ESP8266 (`ports/esp32` and `ports/esp8266`)."""

from types import SimpleNamespace
from typing import Any

from ..context import Context
from ..matrix import Matrix
from ..modules.micropython.bundled.umqtt import umqtt_module
from ..modules.micropython.esp import esp_module
from ..modules.micropython.esp32 import RmtChannels, esp32_module, serves_bitstream
from ..modules.micropython.machine import bitstream, spi
from ..modules.micropython.machine.memory import Esp32Mem32
from ..modules.micropython.machine.pin import Esp32Pin, EspPin
from ..modules.micropython.neopixel import apa106_module
from ..platform import Factories
from ..pulses import block_until, start_pulses
from .esp_chips import CHIPS
from .micropython import MicroPython

_PLL_APB_HZ = 80_000_000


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
    """`bitstream` goes through the RMT, whose tick follows the CPU's clock only below 80 MHz."""

    system_name = "esp32"
    clock_hz = 160_000_000
    heap_bytes = 160_000
    pin_base = Esp32Pin
    deep_sleep_cause = 4

    def __init__(self, sim: Context, name: str) -> None:
        super().__init__(sim, name)
        self.facts = facts = CHIPS[name]
        self.pin_numbers = tuple(pin for pin in facts.pins if pin not in facts.usb_serial_pins)
        self.input_only = facts.input_only
        self.clocks_mhz = facts.clocks_mhz
        self.timer_ids = range(2 if name.startswith("esp32c") else 4)
        prefix = "" if name.startswith("esp32c") else "Generic "
        self.board_name = f"{prefix}{name.upper()} module with {name.upper()}"

    def power_on(self) -> None:
        if self.chip == "esp32c6" and self.version < (1, 24):
            raise ValueError("MicroPython runs on the ESP32-C6 from version 1.24")
        if self.version < (1, 25):  # The port takes any number, and uses its last two bits.
            self.timer_ids = range(-1, 256)
        super().power_on()

    def modules(self) -> Factories:
        facts = self.facts
        sizes = facts.rmt_channels, facts.rmt_blocks, facts.rmt_block_symbols
        return super().modules() | {"esp32": lambda: esp32_module(self, RmtChannels(*sizes))}

    def bundled_modules(self) -> Factories:
        return super().bundled_modules() | {"apa106": lambda: apa106_module(self.sim)}

    def machine(self) -> SimpleNamespace:
        module, usual = super().machine(), self.facts.spi_pins
        module.HARD_RESET, module.DEEPSLEEP_RESET, module.SOFT_RESET = 2, 4, 5
        module.SPI = spi.spi_class(
            self, spi.Esp32Spi, _ids=tuple(usual), _usual_pins=usual, _source_hz=self.facts.apb_hz
        )
        clock, buses = self.sim.clock, module.SPI
        matrix = Matrix(
            self.facts.matrix, clock, self.sim.pins, lambda id: buses.__new__(buses, id)
        )
        module.mem32 = Esp32Mem32(clock, matrix)
        return module

    def bitstream_widths(self, timing_ns: tuple[int, ...]) -> tuple[float, ...]:
        if not serves_bitstream(self.sim.module("esp32").RMT):
            return bitstream.whole_ticks(timing_ns, self.clock_hz)
        # Before 1.27 the port halves the RMT's own 80 MHz. From then on it halves the APB clock.
        assumed_hz = (self.facts.apb_hz if self.version >= (1, 27) else _PLL_APB_HZ) // 2
        true_hz = assumed_hz
        if self.facts.apb_hz == _PLL_APB_HZ > self.clock_hz:  # The bus runs at the CPU's clock.
            true_hz = self.clock_hz if self.version >= (1, 27) else self.clock_hz // 2
            if (1, 24) <= self.version < (1, 27):  # Only these ask ESP-IDF for the true rate.
                assumed_hz = true_hz
        widths_ns = bitstream.whole_ticks(timing_ns, assumed_hz)
        return tuple(width * assumed_hz / true_hz for width in widths_ns)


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
