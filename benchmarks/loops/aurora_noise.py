"""Northern lights from two octaves of Perlin noise, colored by the Pico driver's `colorHSV`."""

import math
import random
import time

from sk6812.compat.pi_pico_neopixel import Neopixel

COUNT = 30
strip = Neopixel(COUNT, 0, 2, "GRBW")
strip.brightness(80)
SLOPES = [random.uniform(-1, 1) for _ in range(256)]


def noise(x):
    cell = math.floor(x)
    part = x - cell
    ease = part * part * (3 - 2 * part)
    left = SLOPES[cell & 255] * part
    right = SLOPES[(cell + 1) & 255] * (part - 1)
    return left + ease * (right - left)


def clamp(value, low=0, high=255):
    return low if value < low else high if value > high else value


start_ms = time.ticks_ms()
while True:
    seconds = time.ticks_diff(time.ticks_ms(), start_ms) / 1000
    for i in range(COUNT):
        curtain = noise(i * 0.12 + seconds * 0.4) + 0.5 * noise(i * 0.31 - seconds)
        hue = int(26000 + 22000 * curtain)
        strip.set_pixel(i, strip.colorHSV(hue, 230, clamp(int(130 + 300 * curtain))))
    strip.show()
