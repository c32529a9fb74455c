"""CPython with Adafruit's Blinka, on a Raspberry Pi or another Linux board."""

import os
import sys
import time
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

from ..modules import circuitpython_io as io
from ..modules import spi, timekeeping
from ..modules.pulses import as_bytes, block_until, start_pulses
from ..pins import Line
from . import Factories
from .circuitpython import CircuitPython

if TYPE_CHECKING:
    from ..simulator import Simulator

_DMA_FEWEST_BYTES = 96
_PI_5_QUEUE_NS = 17 * 40_000  # A joined FIFO of 16 words, and the one that is being shifted.


class _Pin(io.Pin):
    """Equal to its number, and so not hashable."""

    __hash__ = None  # type: ignore[assignment]

    @property
    def id(self) -> int:
        return self._number

    def __eq__(self, other: object) -> bool:
        return self.id == other if isinstance(other, int) else self is other

    def __repr__(self) -> str:
        return str(self.id)


class Linux(CircuitPython):
    """A board with SPI and no `neopixel_write`. `clock_hz` is what its SPI controller divides."""

    implementation = "cpython"
    version = sys.version_info[:3]
    clock_hz = 600_000_000
    pin_numbers = range(28)
    pin_class = _Pin
    cpu_names = {f"D{number}": number for number in range(28)}  # noqa: RUF012
    board_names = cpu_names | {"MISO": 9, "MOSI": 10, "SCK": 11, "SCLK": 11}

    def __init__(self, sim: "Simulator", name: str) -> None:
        super().__init__(sim, name)
        self.chip = "blinka" if name == "linux" else name

    def modules(self) -> Factories:
        modules = super().modules() | {"neopixel_write": self._neopixel_write_module}
        # Blinka has none of these, though the first is a package of its own.
        for name in ("adafruit_pixelbuf", "supervisor", "ulab", "ulab.numpy"):
            del modules[name]
        return modules

    def _neopixel_write_module(self) -> Any:
        raise NotImplementedError("Board not supported")

    def _time(self) -> SimpleNamespace:
        return SimpleNamespace(**vars(time) | vars(timekeeping.float_time(self.sim)))

    def claim_pins(self, *pins: Any) -> list[Line]:
        return [self.sim.pins[self.check_pin(pin)] for pin in pins]  # Nothing keeps track.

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
    neopixel_widths_ns = tuple(bits * 1e9 / 2.4e6 for bits in (1, 2, 2, 1))
    _strip: tuple[Any, int] | None = None

    def _neopixel_write_module(self) -> Any:
        return SimpleNamespace(neopixel_write=self.neopixel_write)

    def neopixel_write(self, output: Any, data: Any) -> None:
        line, clock = output._line, self.sim.clock
        if not self._strip or self._strip[0] is not data:
            if len(data) % 3 and len(data) % 4:
                raise RuntimeError("We only support 3 or 4 bytes-per-pixel")
            if line.number not in (10, 12, 13, 18, 19, 21):
                raise RuntimeError("ws2811_init failed with code -11 (Selected GPIO not possible)")
            self._strip = data, line.number
        if self._strip[1] != line.number:
            raise RuntimeError("Raspberry Pi neopixel support is for one strip only!")
        # The library itself keeps 300 us between frames.
        clock.sleep(self._neopixel_start_ns - clock.now_ns)
        line.take(output=True)
        self._neopixel_start_ns = start_pulses(line, data, self.neopixel_widths_ns) + 300_000
        clock.sleep(1_000_000 * (len(data) // 100 + 1))

    def spi_pauses(self, clock_hz: float, phase: int, size: int) -> dict[str, Any]:
        pauses = super().spi_pauses(clock_hz, phase, size)
        # Without DMA the controller rests for a clock after each byte.
        return pauses | {"byte_pause_ns": 1e9 / clock_hz if size < _DMA_FEWEST_BYTES else 0}


class RaspberryPi5(Linux):
    """`neopixel_write` feeds the RP1's PIO whole words, and keeps no gap between frames."""

    clock_hz = 200_000_000
    neopixel_widths_ns = (375, 875, 875, 375)

    def _neopixel_write_module(self) -> Any:
        return SimpleNamespace(neopixel_write=self.neopixel_write)

    def neopixel_write(self, output: Any, data: Any) -> None:
        line = self.sim.pins[output.id] if isinstance(output, _Pin) else output._line
        padded, clock = as_bytes(data), self.sim.clock
        padded += bytes(-len(padded) % 4)
        if len(padded) > 65_535:
            raise ValueError("Too much data")
        clock.sleep(self._neopixel_start_ns - clock.now_ns)
        line.take(output=True)
        self._neopixel_start_ns = start_pulses(line, padded, self.neopixel_widths_ns)
        block_until(clock, self._neopixel_start_ns - _PI_5_QUEUE_NS)


PLATFORMS = {"raspberrypi": RaspberryPi, "raspberrypi5": RaspberryPi5, "linux": Linux}
