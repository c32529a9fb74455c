"""MicroPython's stock `neopixel`, for a script that brings none of its own."""

from types import SimpleNamespace
from typing import Any

from ...context import Context

# What a store and each byte of a fill take on an emulated Pico. The driver never waits for a reset,
# so this time between two writes is all that lets a script's frames latch. A meter has own prices.
_STORE_NS, _FILL_BYTE_NS = 88_000, 8_000


def neopixel_module(sim: Context) -> Any:
    """The driver that is frozen into MicroPython's firmware, with its pulses and no reset gap."""
    bitstream = sim.module("machine").bitstream
    store_ns, fill_byte_ns = (0, 0) if sim.is_metered else (_STORE_NS, _FILL_BYTE_NS)

    class NeoPixel:
        ORDER = (1, 0, 2, 3)

        def __init__(self, pin: Any, n: int, bpp: int = 3, timing: Any = 1) -> None:
            self.pin, self.n, self.bpp, self.buf = pin, n, bpp, bytearray(n * bpp)
            pin.init(pin.OUT)
            if isinstance(timing, int):
                timing = (400, 850, 800, 450) if timing else (800, 1700, 1600, 900)
            self.timing = timing

        def __len__(self) -> int:
            return self.n

        def _places(self, index: int) -> list[int]:
            return [index * self.bpp + self.ORDER[channel] for channel in range(self.bpp)]

        def __getitem__(self, index: int) -> tuple[int, ...]:
            return tuple(self.buf[place] for place in self._places(index))

        def __setitem__(self, index: int, color: Any) -> None:
            sim.clock.spend(store_ns)
            for channel, place in enumerate(self._places(index)):
                self.buf[place] = _low_byte(color[channel])

        def fill(self, color: Any) -> None:
            sim.clock.spend(fill_byte_ns * len(self.buf))
            for channel, first in enumerate(self._places(0)):
                size = len(self.buf[first :: self.bpp])
                self.buf[first :: self.bpp] = bytes([_low_byte(color[channel])]) * size

        def write(self) -> None:
            bitstream(self.pin, 0, self.timing, self.buf)

    return SimpleNamespace(NeoPixel=NeoPixel, bitstream=bitstream)


def apa106_module(sim: Context) -> SimpleNamespace:
    """The ESP32's driver for parts that take red first."""
    stock = sim.module("neopixel").NeoPixel
    return SimpleNamespace(APA106=type("APA106", (stock,), {"ORDER": (0, 1, 2, 3)}))


def _low_byte(value: Any) -> int:
    """What MicroPython stores in a bytearray. It runs for every byte, so `whole` is inlined."""
    if not isinstance(value, int):
        raise TypeError(f"can't convert {type(value).__name__} to int")
    return value & 255
