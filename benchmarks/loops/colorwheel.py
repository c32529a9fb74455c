"""The usual rainbow of CircuitPython: `colorwheel` and the stock driver, on globals."""

import board
import neopixel
from rainbowio import colorwheel

COUNT = 120
pixels = neopixel.NeoPixel(board.GP2, COUNT, brightness=0.3, auto_write=False)

while True:
    for turn in range(256):
        for i in range(COUNT):
            pixels[i] = colorwheel((i * 256 // COUNT + turn) & 255)
        pixels.show()
