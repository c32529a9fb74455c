"""A stopwatch of six seven-segment digits with a moving rainbow, on Adafruit's driver."""

import time

import board
import neopixel
from rainbowio import colorwheel

DIGITS, SEGMENT_LENGTH = 6, 5
NAMES = "abcdefg"
SHAPES = {
    "0": "abcdef",
    "1": "bc",
    "2": "abdeg",
    "3": "abcdg",
    "4": "bcfg",
    "5": "acdfg",
    "6": "acdefg",
    "7": "abc",
    "8": "abcdefg",
    "9": "abcdfg",
}
DIGIT_LENGTH = len(NAMES) * SEGMENT_LENGTH
pixels = neopixel.NeoPixel(board.GP2, DIGITS * DIGIT_LENGTH, brightness=0.2, auto_write=False)


class Digit:
    def __init__(self, place):
        self.first = place * DIGIT_LENGTH

    def draw(self, character, hue):
        for name in NAMES:
            start = self.first + NAMES.index(name) * SEGMENT_LENGTH
            if name in SHAPES[character]:
                for i in range(start, start + SEGMENT_LENGTH):
                    pixels[i] = colorwheel((hue + i) % 256)
            else:
                pixels[start : start + SEGMENT_LENGTH] = [(0, 0, 0)] * SEGMENT_LENGTH


digits = [Digit(place) for place in range(DIGITS)]
start_ns = time.monotonic_ns()
while True:
    ticks = (time.monotonic_ns() - start_ns) // 10_000_000
    seconds, hundredths = divmod(ticks, 100)
    text = f"{seconds // 60 % 60:02d}{seconds % 60:02d}{hundredths:02d}"
    for digit, character in zip(digits, text):
        digit.draw(character, hue=ticks)
    pixels.show()
