"""Private. Inverts a state machine's pins at their pads, on MicroPython's rp2 port."""

import rp2
from machine import Pin, mem32

from .. import _platform
from .._platform import const
from .rp2_pio import Feeder

# GPIO0_CTRL and the place of its field OUTOVER, from each chip's `io_bank0.h` in the Pico SDK.
_GPIO_CTRL, _OUTOVER = (0x40028004, 12) if _platform.chip() == "rp2350" else (0x40014004, 8)
_GPIO_STRIDE = const(8)
_INVERT = const(1)
_FORCE_HIGH = const(3)

# What `asm_pio` returns is a list, which ends in the first levels of out, set and side-set pins.
_OUT_INIT = const(-3)
_SIDESET_INIT = const(-1)
_LANES_LOW = const(0xA003)  # mov pins, null


class InvertedFeeder(Feeder):
    """Runs the same program as a plain one, and shares its place in the block."""

    idle = 1

    def run(self, pio_hz: int) -> None:
        """`init` selects the pins' function, which ends any override. So they pass it high."""
        gpios = range(self.gpio, self.gpio + max(self.lanes, 1))
        for gpio in gpios:
            Pin(gpio).init(Pin.OUT, value=1)  # A soft reset leaves a pin with PIO, and inverted.
        program = self.program[:]
        if self.lanes:
            program[_OUT_INIT] = (rp2.PIO.OUT_HIGH,) * self.lanes
            self.machine.init(program, pio_hz, out_base=Pin(self.gpio))
        else:
            program[_SIDESET_INIT] = rp2.PIO.OUT_HIGH
            self.machine.init(program, pio_hz, sideset_base=Pin(self.gpio))
        _override(gpios, _FORCE_HIGH)
        if self.lanes:
            self.machine.exec(_LANES_LOW)  # Their program waits for data without setting a pin.
        self.machine.active(1)
        _override(gpios, _INVERT)


def _override(gpios: range, mode: int) -> None:
    for gpio in gpios:
        address = _GPIO_CTRL + _GPIO_STRIDE * gpio
        mem32[address] = mem32[address] & ~(3 << _OUTOVER) | mode << _OUTOVER
