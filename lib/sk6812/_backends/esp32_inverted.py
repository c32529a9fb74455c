"""Private. Inverts an SPI bus's MOSI in the GPIO matrix, on MicroPython's esp32 port.

`machine.bitstream` cannot be inverted, as each call connects its pin to the matrix afresh.
"""

from machine import Pin, mem32

from .._platform import const
from .spi_bus import Bus

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# From ESP-IDF 5.4's `reg_base.h`, `gpio_reg.h`, `gpio_sig_map.h` and `spi_reg.h`. For each chip:
# GPIO_FUNC0_OUT_SEL_CFG and the place of its OUT_INV_SEL. Then, for SPI(1) and SPI(2), the
# signal of MOSI and SPI_CTRL. The first ESP32 has no D_POL in that.
_CHIPS = {
    "esp32": (0x3FF44530, 9, ((10, 0), (65, 0))),
    "esp32s2": (0x3F404554, 9, ((110, 0x3F424008), (74, 0x3F425008))),
    "esp32s3": (0x60004554, 9, ((103, 0x60024008), (68, 0x60025008))),
    "esp32c3": (0x60004554, 8, ((65, 0x60024008),)),
    "esp32c6": (0x60091554, 8, ((65, 0x60081008),)),
}
_INVERT_AND_KEEP_DRIVING = const(0b11)  # OUT_INV_SEL, and OEN_SEL above it.
_D_POL = const(1 << 19)  # MOSI rests high, as older releases of ESP-IDF leave it.
_MOST_GPIOS = const(49)


def _gpio_number(pin: "Any") -> int:
    for number in range(_MOST_GPIOS):
        try:
            if Pin(number) is pin:  # Pins are singletons, and do not tell their number.
                return number
        except ValueError:
            pass
    raise ValueError(f"{pin} cannot invert; use a GPIO")


class InvertedBus(Bus):
    """The pin is a plain high output, and is lent to the bus only for each frame.

    The port never learns of it, because it would drive the pin low whenever it set the bus up,
    and would take some pins past the matrix.
    """

    idle = 1
    alternative = "a level shifter that does not invert"

    def __init__(self, pin: "Any") -> None:
        super().__init__(pin)
        first_route, self._invert_at, self._controllers = _CHIPS[self._chip]
        self._route = first_route + 4 * _gpio_number(self.pin)

    def open(self) -> None:
        self._spi, self._owned = self._open_esp32(None), True
        signal, self._control = self._controllers[self._number - 1]
        self._to_bus = signal | _INVERT_AND_KEEP_DRIVING << self._invert_at
        try:
            self.pin.init(Pin.OUT, value=1)
        except ValueError:
            self._free()
            raise ValueError(f"{self.pin} cannot be an output; use another pin")
        self._to_cpu = mem32[self._route]

    def write(self, request_hz: int, data: "bytearray | None") -> None:
        Bus.write(self, request_hz, None)  # super() would allocate.
        if not data:
            return
        if self._control and mem32[self._control] & _D_POL:
            mem32[self._control] &= ~_D_POL
            self._spi.write(b"\0")  # A setting takes effect with the next transfer.
        try:
            mem32[self._route] = self._to_bus
            self._spi.write(data)
        finally:
            mem32[self._route] = self._to_cpu
