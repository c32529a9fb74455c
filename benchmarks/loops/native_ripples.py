"""A wave equation in fixed point, compiled by `micropython.native`."""

import random
from array import array

import micropython
from machine import Pin
from neopixel import NeoPixel

COUNT = 120
leds = NeoPixel(Pin(2), COUNT)
heights, speeds = array("i", [0] * COUNT), array("i", [0] * COUNT)


@micropython.native
def advance(heights, speeds, count):
    for i in range(1, count - 1):
        pull = heights[i - 1] + heights[i + 1] - 2 * heights[i]
        speeds[i] = (speeds[i] + (pull >> 2)) * 250 >> 8
    for i in range(count):
        heights[i] += speeds[i]


@micropython.native
def paint(wire, heights):
    at = 0
    for height in heights:
        level = min(abs(height) >> 6, 255)
        wire[at] = level >> 2
        wire[at + 2] = level
        at += 3


while True:
    heights[random.randint(1, COUNT - 2)] += 3000
    for _ in range(3):
        advance(heights, speeds, COUNT)
    paint(leds.buf, heights)
    leds.write()
