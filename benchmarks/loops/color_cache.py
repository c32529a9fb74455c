"""A color wheel whose gamma is looked up in a dict with tuples for keys."""

from machine import Pin

from sk6812.compat import micropython_neopixel as neopixel

COUNT = 100
leds = neopixel.NeoPixel(Pin(2), COUNT)
cache = {}


def corrected(color):
    try:
        return cache[color]
    except KeyError:
        cache[color] = result = tuple(round((channel / 255) ** 2.2 * 255) for channel in color)
        return result


def wheel(position):
    if position < 85:
        return (255 - position * 3, position * 3, 0)
    if position < 170:
        position -= 85
        return (0, 255 - position * 3, position * 3)
    position -= 170
    return (position * 3, 0, 255 - position * 3)


for position in range(256):
    corrected(wheel(position))
step = 0

while True:
    for i in range(COUNT):
        leds[i] = corrected(wheel((i * 256 // COUNT + step) & 255))
    leds.write()
    step += 1
