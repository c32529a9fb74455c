"""A dict of small objects that come and go, over pixels that are read back and dimmed."""

import random

import board
import neopixel

COUNT = 80
pixels = neopixel.NeoPixel(board.GP2, COUNT, brightness=0.5, auto_write=False)


class Firefly:
    def __init__(self):
        self.color = (random.randint(100, 200), 255, random.randrange(40))
        self.levels = self.flash(random.randint(8, 20))

    @staticmethod
    def flash(steps):
        for step in range(steps):
            yield step / steps


def main():
    flies = {}
    while True:
        pixels[:] = [[value * 7 // 8 for value in pixel] for pixel in pixels]
        flies.setdefault(random.randrange(COUNT), Firefly())
        for place, fly in list(flies.items()):
            try:
                level = next(fly.levels)
            except StopIteration:
                del flies[place]
            else:
                pixels[place] = tuple(int(value * level) for value in fly.color)
        pixels.show()


main()
