"""CPython with Adafruit's Blinka, on a Raspberry Pi or another Linux board."""

import os
import sys
from typing import Any

from .. import spi
from ..context import Context
from ..modules.blinka.neopixel_write import Pi5Writer, Ws281xWriter
from ..modules.blinka.pin import BlinkaPin
from ..modules.blinka.time import time_module
from ..modules.circuitpython.neopixel_write import Writer
from ..pins import Line
from ..platform import Factories
from .circuitpython import CircuitPython

_DMA_FEWEST_BYTES = 96


class Linux(CircuitPython):
    """A board with SPI and no `neopixel_write`. `clock_hz` is what its SPI controller divides."""

    implementation = "cpython"
    version = sys.version_info[:3]
    clock_hz = 600_000_000
    pin_numbers = range(28)
    pin_class = BlinkaPin
    cpu_names = {f"D{number}": number for number in range(28)}  # noqa: RUF012
    board_names = cpu_names | {"MISO": 9, "MOSI": 10, "SCK": 11, "SCLK": 11}

    def __init__(self, sim: Context, name: str) -> None:
        super().__init__(sim, name)
        self.chip = "blinka" if name == "linux" else name

    def modules(self) -> Factories:
        modules = super().modules() | {"time": lambda: time_module(self.sim)}
        # Blinka has none of these, so `adafruit_pixelbuf` is the installed package.
        for name in ("adafruit_pixelbuf", "supervisor", "ulab", "ulab.numpy"):
            del modules[name]
        return modules

    def script_modules(self) -> dict[str, Any]:
        return {}

    def claim_pins(self, *pins: Any) -> list[Line]:
        """Blinka does not track who holds a pin, so none is ever in use."""
        return [self.sim.pins[self.check_pin(pin)] for pin in pins]

    def release_pins(self, lines: list[Line]) -> None:
        pass

    def check_spi_pins(self, numbers: dict[str, int]) -> None:
        if not numbers.items() <= {"sck": 11, "mosi": 10, "miso": 9}.items():
            raise ValueError(f"No Hardware SPI on {tuple(numbers.values())}")

    def spi_clock(self, request_hz: int) -> float:
        """The kernel rounds the divider up to an even number."""
        return self.clock_hz / (2 * -(-self.clock_hz // (2 * request_hz)))

    def reported_spi_clock(self, request_hz: int) -> int:
        return request_hz

    def spi_pauses(self, clock_hz: float, phase: int, size: int) -> dict[str, Any]:
        try:
            chunk_bytes = int(os.environ.get("SPI_BUFSIZE", ""))
        except ValueError:
            chunk_bytes = 4096
        return {"chunk_bytes": chunk_bytes, "chunk_pause_ns": spi.CHUNK_PAUSE_NS}


class RaspberryPi(Linux):
    """A Pi 4 or older, with rpi_ws281x. `clock_hz` is the core's: 250, 400 or 500 MHz."""

    clock_hz = 500_000_000

    def neopixel_writer(self) -> Writer:
        return Ws281xWriter(self.sim)

    def spi_pauses(self, clock_hz: float, phase: int, size: int) -> dict[str, Any]:
        pauses = super().spi_pauses(clock_hz, phase, size)
        # Without DMA the controller rests for a clock after each byte.
        return pauses | {"byte_pause_ns": 1e9 / clock_hz if size < _DMA_FEWEST_BYTES else 0}


class RaspberryPi5(Linux):
    """A Pi 5, whose pins and SPI are those of its RP1 chip."""

    clock_hz = 200_000_000

    def neopixel_writer(self) -> Writer:
        return Pi5Writer(self.sim)
