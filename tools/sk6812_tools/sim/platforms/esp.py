"""MicroPython on the ESP32 family and the ESP8266 (`ports/esp32` and `ports/esp8266`)."""

from dataclasses import dataclass
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

from ..modules import bitstream, machine, spi
from ..modules.port import MicroPythonPlatform
from ..modules.pulses import block_until, start_pulses
from . import Factories

if TYPE_CHECKING:
    from ..simulator import Simulator


@dataclass(frozen=True)
class EspChip:
    """`spi_pins` is the usual SCK, MOSI and MISO of each controller."""

    pins: tuple[int, ...]
    clocks_mhz: tuple[int, ...]
    spi_pins: dict[int, tuple[int, int, int]]
    input_only: tuple[int, ...] = ()
    apb_hz: int = 80_000_000


_SLOW, _FAST = (20, 40, 80, 160), (20, 40, 80, 160, 240)
_S_SERIES_SPI = {1: (12, 11, 13), 2: (36, 35, 37)}
CHIPS = {
    "esp32": EspChip(
        (*range(24), 25, 26, 27, *range(32, 40)),
        _FAST,
        {1: (14, 13, 12), 2: (18, 23, 19)},
        tuple(range(34, 40)),
    ),
    "esp32s2": EspChip((*range(22), *range(26, 47)), _FAST, _S_SERIES_SPI, (46,)),
    "esp32s3": EspChip((*range(22), *range(26, 49)), _FAST, _S_SERIES_SPI),
    "esp32c3": EspChip((*range(14), *range(18, 22)), _SLOW, {1: (6, 7, 2)}),
    "esp32c6": EspChip(tuple(range(24)), _SLOW, {1: (6, 7, 2)}, apb_hz=40_000_000),
}


class _Pin(machine.Pin):
    IRQ_RISING, IRQ_FALLING = 1, 2

    def __repr__(self) -> str:
        return f"Pin({self._line.number})"


class _Esp32Pin(_Pin):
    IN, OUT, OPEN_DRAIN, ALT = 1, 3, 7, -1
    PULL_DOWN, PULL_UP = 1, 2
    _platform: "Esp32"

    def init(self, mode: int | None = None, *arguments: Any, **options: Any) -> None:
        if mode in (self.OUT, self.OPEN_DRAIN) and self._line.number in self._platform.input_only:
            raise ValueError("pin can only be input")
        super().init(mode, *arguments, **options)


class _Esp(MicroPythonPlatform):
    clocks_mhz: tuple[int, ...]
    boot_imports = ("gc",)

    def power_on(self) -> None:
        self.set_frequency(self.clock_hz)
        super().power_on()

    def modules(self) -> Factories:
        # Many a boot.py starts with `esp.osdebug(None)`.
        return super().modules() | {"esp": lambda: SimpleNamespace(osdebug=lambda *_: None)}

    def set_frequency(self, clock_hz: int) -> None:
        if clock_hz // 1_000_000 not in self.clocks_mhz:
            raise ValueError(f"frequency must be one of {self.clocks_mhz} MHz")
        self.clock_hz = clock_hz // 1_000_000 * 1_000_000


class Esp32(_Esp):
    """`bitstream` goes through the RMT, whose tick does not follow the CPU's clock."""

    system_name = "esp32"
    clock_hz = 160_000_000
    heap_bytes = 160_000
    pin_base = _Esp32Pin
    deep_sleep_cause = 4

    def __init__(self, sim: "Simulator", name: str) -> None:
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

    def machine(self) -> Any:
        module, usual = super().machine(), self.facts.spi_pins
        module.HARD_RESET, module.DEEPSLEEP_RESET, module.SOFT_RESET = 2, 4, 5
        module.SPI = spi.spi_class(
            self, spi.Esp32Spi, _ids=tuple(usual), _usual_pins=usual, _source_hz=self.facts.apb_hz
        )
        return module

    def bitstream_widths(self, timing_ns: tuple[int, ...]) -> tuple[float, ...]:
        # Before 1.27 the port halves the RMT's own 80 MHz. From then on it halves the APB clock.
        source_hz = self.facts.apb_hz if self.version >= (1, 27) else 80_000_000
        return bitstream.whole_ticks(timing_ns, source_hz // 2)


class Esp8266(_Esp):
    """`bitstream` is a loop on the CPU's cycle counter."""

    system_name = "esp8266"
    clock_hz = 80_000_000
    clocks_mhz = (80, 160)
    heap_bytes = 36_000
    pin_base = _Pin
    pin_numbers = (*range(6), 9, 10, *range(12, 17))
    timer_ids = range(-1, 256)
    board_name = "ESP module with ESP8266"

    def machine(self) -> Any:
        module = super().machine()
        module.SPI = spi.spi_class(self, spi.Esp8266Spi)
        return module

    def bitstream_widths(self, timing_ns: tuple[int, ...]) -> tuple[float, ...]:
        return bitstream.whole_ticks(timing_ns, self.clock_hz)

    def send_bitstream(self, number: int, data: Any, widths_ns: tuple[float, ...]) -> None:
        # The loop only sets and clears the latch, and GPIO 16's is in another register.
        line, clock = self.sim.pins[number], self.sim.clock
        if number != 16 and line.is_output and not line.owner:
            block_until(clock, start_pulses(line, data, widths_ns))


PLATFORMS = {**dict.fromkeys(CHIPS, Esp32), "esp8266": Esp8266}
