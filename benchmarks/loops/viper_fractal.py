"""A Julia set in fixed point, written through a pointer by `micropython.viper`."""

# ruff: noqa: F821
import math

import micropython
from machine import Pin
from neopixel import NeoPixel

leds = NeoPixel(Pin(2), 12 * 12)


@micropython.viper
def julia(wire: ptr8, real: int, imaginary: int):
    at = 0
    for row in range(12):
        for column in range(12):
            x = (column - 6) * 500
            y = (row - 6) * 500
            turns = 0
            while turns < 200 and x * x + y * y < 4 << 24:
                following = ((x * x - y * y) >> 12) + real
                y = ((x * y) >> 11) + imaginary
                x = following
                turns += 1
            wire[at] = turns & 31
            wire[at + 1] = turns >> 2
            wire[at + 2] = (turns << 2) & 63
            at += 3


angle = 0.0
while True:
    julia(leds.buf, int(1100 * math.cos(angle)) - 400, int(1100 * math.sin(angle)))
    leds.write()
    angle += 0.05
