"""Private. The GPIO pins of an RP2040 or RP2350 under CircuitPython."""

import microcontroller

from .. import _platform
from .._platform import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# For each chip: IO_BANK0, PADS_BANK0, and the places of OEOVER and OUTOVER in a GPIO_CTRL.
_REGISTERS = {
    "rp2040": (0x40014000, 0x4001C000, 12, 8),
    "rp2350": (0x40028000, 0x40038000, 14, 12),
}
_FORCE = const(2)  # An override. Its low bit is then the value.
_SIO_FUNCTION = 5
_OUTPUT_DISABLE = 0x80  # In a pad's register.


def gpio_number(pin: "Any") -> int:
    for number in range(48):
        if getattr(microcontroller.pin, f"GPIO{number}", None) is pin:
            return number
    raise ValueError(f"PIO cannot reach {pin}; use a GPIO pin")


def hold(gpio: int, level: int) -> None:
    """Drives a pin that has just been freed at `level`, and leaves it free.

    CircuitPython lets such a pin float, and noise on it can light the first pixel. Whatever takes
    the pin next writes the whole of its GPIO_CTRL, and so ends the overrides.
    """
    io_bank, pads_bank, oeover, outover = _REGISTERS[_platform.chip()]
    try:
        from memorymap import AddressRange

        control = AddressRange(start=io_bank + 8 * gpio + 4, length=4)
        pad = AddressRange(start=pads_bank + 4 * gpio + 4, length=4)
    except (ImportError, ValueError):
        return  # This build does not reach the registers.
    overrides = (_FORCE | 1) << oeover | (_FORCE | level) << outover
    control[0:4] = (overrides | _SIO_FUNCTION).to_bytes(4, "little")
    settings = pad[0:4]
    settings[0] &= ~_OUTPUT_DISABLE
    pad[0:4] = settings
