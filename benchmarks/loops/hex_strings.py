"""Each frame is formatted as a text of hex colors, and then parsed again."""

import neopixel
from machine import Pin

COUNT = 40
leds = neopixel.NeoPixel(Pin(2), COUNT)


def scene(step):
    text = ""
    for i in range(COUNT):
        text += "#{:02x}{:02x}{:02x},".format((i * 5 + step) % 64, (i * 3) % 64, step % 64)
    return text.rstrip(",")


def parse(word):
    word = word.strip().lstrip("#")
    return tuple(int(word[at : at + 2], 16) for at in (0, 2, 4))


step = 0

while True:
    for i, word in enumerate(scene(step).split(",")):
        leds[i] = parse(word)
    leds.write()
    step += 1
