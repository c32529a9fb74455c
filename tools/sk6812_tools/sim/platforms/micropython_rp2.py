"""MicroPython on the RP2040 and RP2350 (`ports/rp2` in its source)."""

from types import SimpleNamespace

from ..chip import Chip, pll_reaches
from ..context import Context
from ..modules.micropython import plasma
from ..modules.micropython.bundled.pimoroni import pimoroni_module
from ..modules.micropython.bundled.umqtt import umqtt_module
from ..modules.micropython.machine import bitstream, spi
from ..modules.micropython.machine.memory import Mem
from ..modules.micropython.rp2 import rp2_module
from ..modules.micropython.rp2.dma import DmaDriver
from ..modules.micropython.rp2.pio import PioDriver
from ..modules.micropython.uctypes import uctypes_module
from ..platform import Factories
from .micropython import MicroPython

_WIRELESS_PROGRAM_LENGTH = 6
_NOP = 0xA042


class Rp2(MicroPython):
    """A Pico or Pico 2. "rp2350b" is the 48-pin package.

    Options: `wifi=True` holds the machine, program space and two DMA channels that a Pico W's
    radio takes. `fast=False` steps every PIO tick.
    """

    system_name = "rp2"
    most_threads = 1
    boot_imports = ("machine", "rp2")

    def __init__(self, sim: Context, name: str) -> None:
        super().__init__(sim, name)
        self.chip = name[:6]
        newer = self.chip == "rp2350"
        self.clock_hz = 150_000_000 if newer else 125_000_000
        self.heap_bytes = 480_000 if newer else 240_000
        self.pin_numbers = range(48 if name == "rp2350b" else 30)
        title = "Raspberry Pi Pico2" if newer else "Raspberry Pi Pico"
        if sim.board and sim.board.wifi:  # Scripts look for this to tell that there is a radio.
            title = "Raspberry Pi Pico 2 W" if newer else "Raspberry Pi Pico W"
        self.board_name = f"{title} with {self.chip.upper()}"
        self.pin_names = {"LED": 25}
        for number in self.pin_numbers:
            self.pin_names |= {f"GP{number}": number, f"GPIO{number}": number}
        self._is_pimoronis = False
        if sim.board and sim.board.title.startswith("Pimoroni"):
            self._is_pimoronis = True
            self.pin_names |= plasma.pin_names(sim.board.name)

    def power_on(self, wifi: bool = False, fast: bool = True) -> None:
        if self.chip == "rp2350" and self.version < (1, 24):
            raise ValueError("MicroPython runs on the RP2350 from version 1.24")
        super().power_on()
        self.hardware = Chip(self.chip, self.sim.clock, self.sim.pins, self.clock_hz, fast)
        self.pio = PioDriver(self, self.hardware, self.pin_class)
        self.dma = DmaDriver(self.hardware, self.version)
        self.has_wifi = wifi = wifi or self.has_wifi
        if wifi:
            self.pin_names["WL_GPIO0"] = 25
            block = self.hardware.blocks[-1]
            block.claimed[0] = "wifi"
            block.load([_NOP] * _WIRELESS_PROGRAM_LENGTH, 32 - _WIRELESS_PROGRAM_LENGTH)
            self.hardware.dma.claim("wifi")
            self.hardware.dma.claim("wifi")

    def modules(self) -> Factories:
        modules = super().modules() | {
            "rp2": lambda: rp2_module(self.pio, self.dma),
            "uctypes": lambda: uctypes_module(self.hardware),
        }
        if self._is_pimoronis:
            modules["plasma"] = lambda: plasma.plasma_module(self)
        return modules

    def bundled_modules(self) -> Factories:
        modules = super().bundled_modules()
        if self._is_pimoronis:
            modules["pimoroni"] = lambda: pimoroni_module(self.sim)
            if self.has_wifi:
                modules["umqtt"] = lambda: umqtt_module(self.sim)
        return modules

    def machine(self) -> SimpleNamespace:
        module = super().machine()
        module.SPI = spi.spi_class(self, spi.Rp2Spi)
        module.mem8, module.mem16, module.mem32 = (Mem(self.hardware, size) for size in (1, 2, 4))
        return module

    def set_frequency(self, clock_hz: int) -> None:
        if not pll_reaches(clock_hz):
            raise ValueError("cannot change frequency")
        self.clock_hz = clock_hz // 1000 * 1000
        self.hardware.set_clock(self.clock_hz)

    def bitstream_widths(self, timing_ns: tuple[int, ...]) -> tuple[float, ...]:
        if self.chip == "rp2040":
            return bitstream.rp2040_loop(timing_ns, self.clock_hz)
        return bitstream.whole_ticks(timing_ns, self.clock_hz // 1_000_000 * 1_000_000)

    def bitstream_pause_ns(self) -> float:
        return (self.chip == "rp2040") * bitstream.RP2040_BYTE_PAUSE_CYCLES * 1e9 / self.clock_hz

    def doze(self, duration_ns: int) -> None:
        """The system clock stops, and with it any frame that is still going out."""
        self.hardware.asleep = duration_ns > 1_000_000
        try:
            super().doze(duration_ns)
        finally:
            self.hardware.asleep = False

    def collect_garbage(self) -> None:
        self.dma.finalize_garbage()

    def soft_reset(self) -> None:
        super().soft_reset()
        self.pio.soft_reset()
        self.dma.soft_reset()
