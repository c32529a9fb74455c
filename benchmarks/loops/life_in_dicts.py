"""Conway's Life, as a set of cells, a dict of neighbors and a generator."""

from machine import Pin
from neopixel import NeoPixel

SIZE = 8
COLORS = {"born": (0, 40, 0), "old": (0, 10, 30)}
leds = NeoPixel(Pin(2), SIZE * SIZE)
# Gliders never die out, so each frame has about as much work as the last.
GLIDER = ((1, 0), (2, 1), (0, 2), (1, 2), (2, 2))


def around(x, y):
    for dx in (-1, 0, 1):
        for dy in (-1, 0, 1):
            if dx or dy:
                yield (x + dx) % SIZE, (y + dy) % SIZE


def generations(cells):
    while True:
        counts = {}
        for cell in cells:
            for other in around(*cell):
                counts[other] = counts.get(other, 0) + 1
        alive = {cell for cell, n in counts.items() if n == 3 or (n == 2 and cell in cells)}
        yield {cell: "old" if cell in cells else "born" for cell in alive}
        cells = alive


for states in generations({(x + at, y + at) for x, y in GLIDER for at in (0, 4)}):
    leds.fill((0, 0, 0))
    for (x, y), state in states.items():
        leds[y * SIZE + x] = COLORS[state]
    leds.write()
