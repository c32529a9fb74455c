"""Float math and the stock driver, on globals at the top of the module."""

import math

import machine
import neopixel

WIDTH = HEIGHT = 8
panel = neopixel.NeoPixel(machine.Pin(2), WIDTH * HEIGHT)
t = 0.0

while True:
    for y in range(HEIGHT):
        for x in range(WIDTH):
            distance = math.sqrt((x - 3.5) ** 2 + (y - 3.5) ** 2)
            v = math.sin(x / 2 + t) + math.sin(y / 3 - t * 0.7) + math.sin(distance - t)
            red = int(30 + 30 * math.sin(v * math.pi / 3))
            blue = int(30 + 30 * math.cos(v * math.pi / 3))
            panel[y * WIDTH + x] = (red, 0, blue)
    panel.write()
    t += 0.08
