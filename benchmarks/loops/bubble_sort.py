"""A pass of bubble sort over named tuples for each frame, checked against `sorted`."""

import random
from collections import namedtuple

import board
import neopixel

Bar = namedtuple("Bar", "key color")
COUNT = 144
pixels = neopixel.NeoPixel(board.GP2, COUNT, brightness=0.2, auto_write=False)
bars = []

while True:
    if not bars or all(a.key <= b.key for a, b in zip(bars, bars[1:])):
        bars = [
            Bar(key, (key, 255 - key, 20)) for key in (random.randrange(256) for _ in range(COUNT))
        ]
    for i in range(COUNT - 1):
        if bars[i].key > bars[i + 1].key:
            bars[i], bars[i + 1] = bars[i + 1], bars[i]
    ranked = sorted(bars, key=lambda bar: bar.key)
    pixels[:] = [
        bar.color if bar.key != goal.key else (255, 255, 255) for bar, goal in zip(bars, ranked)
    ]
    pixels.show()
