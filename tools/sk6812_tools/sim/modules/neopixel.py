"""The `neopixel` modules that stock scripts import, for when the script brings none of its own."""

from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ..simulator import Simulator

# What the frozen driver takes on an emulated Pico. Its scripts owe their reset gaps to this.
_STORE_NS, _FILL_BYTE_NS = 88_000, 8_000


def micropython_neopixel(sim: "Simulator") -> Any:
    """The driver that is frozen into MicroPython's firmware, with its pulses and no reset gap."""
    bitstream = sim.module("machine").bitstream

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
            sim.clock.spend(_STORE_NS)
            for channel, place in enumerate(self._places(index)):
                self.buf[place] = _low_byte(color[channel])

        def fill(self, color: Any) -> None:
            sim.clock.spend(_FILL_BYTE_NS * len(self.buf))
            for channel, first in enumerate(self._places(0)):
                size = len(self.buf[first :: self.bpp])
                self.buf[first :: self.bpp] = bytes([_low_byte(color[channel])]) * size

        def write(self) -> None:
            bitstream(self.pin, 0, self.timing, self.buf)

    return SimpleNamespace(NeoPixel=NeoPixel, bitstream=bitstream)


def _low_byte(value: Any) -> int:
    """What MicroPython stores in a bytearray."""
    if not isinstance(value, int):
        raise TypeError(f"can't convert {type(value).__name__} to int")
    return value & 255


def adafruit_neopixel(sim: "Simulator") -> Any:
    """Adafruit's library: a `PixelBuf` that hands its bytes to `neopixel_write`."""
    digitalio, pixelbuf = sim.module("digitalio"), sim.module("adafruit_pixelbuf")
    send = sim.module("neopixel_write").neopixel_write

    class NeoPixel(pixelbuf.PixelBuf):  # type: ignore[name-defined]
        def __init__(
            self,
            pin: Any,
            n: int,
            *,
            bpp: int = 3,
            brightness: float = 1.0,
            auto_write: bool = True,
            pixel_order: Any = None,
        ) -> None:
            order = pixel_order or ("GRB" if bpp == 3 else "GRBW")
            if isinstance(order, tuple):
                order = "".join(map("RGBW".__getitem__, order))
            super().__init__(n, byteorder=order, brightness=brightness, auto_write=auto_write)
            self.pin = digitalio.DigitalInOut(pin)
            self.pin.switch_to_output()

        n = property(len)

        def _transmit(self, buffer: bytearray) -> None:
            send(self.pin, buffer)

        def write(self) -> None:
            self.show()

        def deinit(self, *_: object) -> None:
            self.fill(0)
            self.show()
            self.pin.deinit()

        __exit__ = deinit

        def __enter__(self) -> "NeoPixel":
            return self

        def __repr__(self) -> str:
            return str(list(self))

    orders = ("RGB", "GRB", "BGR", "RGBW", "GRBW")
    return SimpleNamespace(NeoPixel=NeoPixel, **{order: order for order in orders})
