"""HSV in floats, with waves that follow `time.monotonic`."""

import math
import time

import board
import neopixel

pixels = neopixel.NeoPixel(board.GP2, 60, auto_write=False)


def hsv(hue, saturation, value):
    def channel(offset):
        k = (offset + hue * 6) % 6
        return round(255 * value * (1 - saturation * max(0, min(k, 4 - k, 1))))

    return channel(5), channel(3), channel(1)


while True:
    now = time.monotonic()
    for i in range(len(pixels)):
        swell = (math.sin(i * 0.3 + now * 2) + 1) / 2
        pixels[i] = hsv(0.5 + 0.15 * math.cos(i / 9 - now), 0.9, 0.3 * math.pow(swell, 2.2))
    pixels.show()
