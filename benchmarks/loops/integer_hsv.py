"""HSV in whole numbers, with a function call for each pixel and the stock driver."""

from machine import Pin
from micropython import const
from neopixel import NeoPixel

_COUNT = const(90)


def hsv(hue, saturation, value):
    sector, rest = divmod(hue % 1536, 256)
    low = value * (255 - saturation) >> 8
    falling = value * (255 - (saturation * rest >> 8)) >> 8
    rising = value * (255 - (saturation * (255 - rest) >> 8)) >> 8
    if sector == 0:
        return value, rising, low
    if sector == 1:
        return falling, value, low
    if sector == 2:
        return low, value, rising
    if sector == 3:
        return low, falling, value
    if sector == 4:
        return rising, low, value
    return value, low, falling


def main():
    leds = NeoPixel(Pin(2), _COUNT)
    start = 0
    while True:
        for i in range(_COUNT):
            leds[i] = hsv(start + i * 1536 // _COUNT, 240, 60)
        leds.write()
        start += 12


main()
