"""A list of tuples that comprehensions rebuild for each frame, which makes much garbage."""

import random

import neopixel
from machine import Pin

COUNT = 60
COLORS = [(120, 0, 0), (0, 120, 0), (90, 60, 0), (0, 40, 120)]
leds = neopixel.NeoPixel(Pin(2), COUNT)
picture = [(0, 0, 0)] * COUNT

while True:
    picture = [tuple(int(value * 0.93) for value in pixel) for pixel in picture]
    picture.insert(0, picture.pop())
    if sum(picture[0]) < 20:
        picture[0] = random.choice(COLORS)
    for i, pixel in enumerate(picture):
        leds[i] = pixel
    leds.write()
