"""A column of heat that cools, rises and sparks, with `random`, `min` and `max`."""

import random

from machine import Pin
from neopixel import NeoPixel

COUNT = 72
leds = NeoPixel(Pin(2), COUNT)
heat = [0] * COUNT


def glow(temperature):
    level = temperature * 3
    return min(level, 255), max(0, min(level - 255, 255)), max(0, level - 510)


def burn():
    for i in range(COUNT):
        heat[i] = max(0, heat[i] - random.randint(0, 9))
    for i in range(COUNT - 1, 1, -1):
        heat[i] = (heat[i - 1] + 2 * heat[i - 2]) // 3
    if random.random() < 0.6:
        spark = random.randrange(6)
        heat[spark] = min(255, heat[spark] + random.randint(150, 250))


while True:
    burn()
    for i, temperature in enumerate(heat):
        leds[i] = glow(temperature)
    leds.write()
