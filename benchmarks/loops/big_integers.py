"""Rule 30 in one long integer, colored by a 32-bit generator: neither fits a small int."""

from machine import Pin
from neopixel import NeoPixel

COUNT = 96
ALL = (1 << COUNT) - 1
leds = NeoPixel(Pin(2), COUNT)
state = 0x9E3779B9


def xorshift():
    global state
    state ^= (state << 13) & 0xFFFFFFFF
    state ^= state >> 17
    state ^= (state << 5) & 0xFFFFFFFF
    return state


cells = 0x5A3C96E1F00D4B27C8D1E6A5
while True:
    left = cells >> 1 | (cells & 1) << COUNT - 1
    right = (cells << 1 & ALL) | cells >> COUNT - 1
    cells = left ^ (cells | right)
    for i in range(COUNT):
        leds[i] = (xorshift() % 60, 20, 0) if cells >> i & 1 else (0, 0, 0)
    leds.write()
