"""MicroPython on the RP2040 and RP2350 (`ports/rp2` in its source)."""

from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

from ..chip import Chip
from ..modules import bitstream, rp2, rp2_dma, spi
from ..modules.port import MicroPythonPlatform
from . import Factories

if TYPE_CHECKING:
    from ..simulator import Simulator

_WIRELESS_PROGRAM_LENGTH = 6


def _pll_reaches(clock_hz: int) -> bool:
    """Whether the 12 MHz crystal, an oscillator of 750 to 1600 MHz and two dividers can make it."""
    wanted = (clock_hz // 1000 * first * second for first in range(1, 8) for second in range(1, 8))
    return any(750_000 <= khz <= 1_600_000 and khz % 12_000 == 0 for khz in wanted)


class Rp2(MicroPythonPlatform):
    """A Pico or Pico 2. "rp2350b" is the 48-pin package.

    Options: `wifi=True` holds the machine, program space and two DMA channels that a Pico W's
    radio takes. `fast=False` steps every PIO tick.
    """

    system_name = "rp2"
    most_threads = 1
    boot_imports = ("machine", "rp2")

    def __init__(self, sim: "Simulator", name: str) -> None:
        super().__init__(sim, name)
        self.chip = name[:6]
        newer = self.chip == "rp2350"
        self.clock_hz = 150_000_000 if newer else 125_000_000
        self.heap_bytes = 480_000 if newer else 240_000
        self.pin_numbers = range(48 if name == "rp2350b" else 30)
        self.board_name = f"Raspberry Pi Pico{'2' * newer} with {self.chip.upper()}"
        self.pin_names = {"LED": 25}
        for number in self.pin_numbers:
            self.pin_names |= {f"GP{number}": number, f"GPIO{number}": number}

    def power_on(self, wifi: bool = False, fast: bool = True) -> None:
        if self.chip == "rp2350" and self.version < (1, 24):
            raise ValueError("MicroPython runs on the RP2350 from version 1.24")
        super().power_on()
        self.hardware = Chip(self.chip, self.sim.clock, self.sim.pins, self.clock_hz, fast)
        self.pio = rp2.Driver(self)
        self.dma = rp2_dma.Driver(self)
        self.has_wifi = wifi = wifi or self.has_wifi
        if wifi:
            self.pin_names["WL_GPIO0"] = 25
            block = self.hardware.blocks[-1]
            block.claimed[0] = "wifi"
            block.load([0xA042] * _WIRELESS_PROGRAM_LENGTH, 32 - _WIRELESS_PROGRAM_LENGTH)
            self.hardware.dma.claim("wifi")
            self.hardware.dma.claim("wifi")

    def modules(self) -> Factories:
        return super().modules() | {"rp2": self._rp2, "uctypes": self._uctypes}

    def _rp2(self) -> SimpleNamespace:
        module = self.pio.module()
        if self.version >= (1, 22):
            module.DMA = self.dma.make_class()
        return module

    def _uctypes(self) -> SimpleNamespace:
        memory = self.hardware.memory
        return SimpleNamespace(
            addressof=self.hardware.address_of,
            bytearray_at=lambda address, size: memory.view(address, size)[:size],
            bytes_at=lambda address, size: bytes(memory.view(address, size)[:size]),
        )

    def machine(self) -> Any:
        module = super().machine()
        module.SPI = spi.spi_class(self, spi.Rp2Spi)
        module.mem8, module.mem16, module.mem32 = (_Bus(self.hardware, size) for size in (1, 2, 4))
        return module

    def set_frequency(self, clock_hz: int) -> None:
        if not _pll_reaches(clock_hz):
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


class _Bus:
    """`machine.mem8`, `mem16` or `mem32`."""

    def __init__(self, chip: Chip, size: int) -> None:
        self._chip, self._size = chip, size

    def _checked(self, address: int) -> int:
        if address % self._size:
            raise ValueError(f"address {address:08x} is not aligned to {self._size} bytes")
        return address & 0xFFFF_FFFF

    def __getitem__(self, address: int) -> int:
        if address >> 14 == 0x5000_0000 >> 14:
            self._chip.poll_dma()
        else:
            self._chip.clock.poll()
        value = self._chip.read(self._checked(address), self._size)
        return value - (1 << 32) if value >> 31 else value

    def __setitem__(self, address: int, value: int) -> None:
        self._chip.clock.catch_up()
        self._chip.write(self._checked(address), value, self._size)
        self._chip.clock.access()


PLATFORMS = {"rp2040": Rp2, "rp2350": Rp2, "rp2350b": Rp2}
