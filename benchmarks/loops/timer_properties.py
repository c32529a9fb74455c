"""A timer's callback steps objects that use properties, setters and `super`."""

import time

import neopixel
from machine import Pin, Timer

leds = neopixel.NeoPixel(Pin(2), 40)


class Light:
    def __init__(self, i):
        self._level = i * 6

    @property
    def level(self):
        return self._level

    @level.setter
    def level(self, value):
        self._level = max(0, min(255, value))

    def step(self):
        self.level = (self.level + 3) % 256

    def color(self):
        return (self.level, self.level, self.level)


class Warm(Light):
    def color(self):
        r, g, b = super().color()
        return (r, g * 2 // 3, b // 4)


class Flicker(Warm):
    def step(self):
        super().step()
        if isinstance(self, Warm) and self.level > 200:
            self.level -= 50


lights = [(Light, Warm, Flicker)[i % 3](i) for i in range(40)]


def tick(_timer):
    for i, light in enumerate(lights):
        light.step()
        leds[i] = light.color()
    leds.write()
    timer.init(mode=Timer.ONE_SHOT, period=1, callback=tick)


timer = Timer()
tick(None)

while True:
    time.sleep_ms(100)
