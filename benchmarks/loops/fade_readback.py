"""Pixels are read back from the Adafruit drop-in and eased with `map`, `zip` and a lambda."""

import math
import time

import board

from sk6812.compat import adafruit_neopixel as neopixel

COUNT = 90
pixels = neopixel.NeoPixel(board.GP2, COUNT, brightness=0.3, auto_write=False)


def lerp(start, end, amount):
    return tuple(map(lambda pair: int(pair[0] + (pair[1] - pair[0]) * amount), zip(start, end)))


while True:
    now = time.monotonic()
    head = (math.sin(now * 2) + 1) / 2 * (COUNT - 1)
    for i in range(COUNT):
        target = (255, 80, 0) if abs(i - head) < 3 else (0, 0, 10)
        pixels[i] = lerp(pixels[i], target, 0.25)
    pixels.show()
