"""This library's `draw`, a palette and single pixels on CircuitPython, under a current limit."""

import math

import board

from sk6812 import Strip, color, draw

COUNT = 100
strip = Strip(board.GP2, COUNT, max_ma=400)
hues = color.palette("neon")
step = 0

while True:
    draw.fade(strip, 0.1)
    draw.blur(strip, 0.4)
    for dot in range(8):
        place = (1 + math.sin(step * (dot + 3) / 150)) / 2
        strip[int(place * (COUNT - 1))] = hues[32 * dot]
    strip.show()
    step += 1
