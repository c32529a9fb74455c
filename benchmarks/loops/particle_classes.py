"""Objects with float attributes, a property, inheritance and an overloaded operator."""

from random import uniform

from machine import Pin
from neopixel import NeoPixel

COUNT = 50


class Light:
    def __init__(self, red, green, blue):
        self.red, self.green, self.blue = red, green, blue

    def __mul__(self, factor):
        return Light(self.red * factor, self.green * factor, self.blue * factor)

    def added_to(self, pixel):
        red, green, blue = pixel
        return (
            min(255, red + int(self.red)),
            min(255, green + int(self.green)),
            min(255, blue + int(self.blue)),
        )


class Particle:
    def __init__(self):
        self.position, self.speed = uniform(0, COUNT - 2), 0.0
        self.light = Light(uniform(0, 80), uniform(0, 80), uniform(0, 80))

    @property
    def index(self):
        return int(self.position)

    def move(self, seconds):
        self.position += self.speed * seconds

    def draw(self, leds):
        part = self.position - self.index
        for i, share in ((self.index, 1 - part), (self.index + 1, part)):
            leds[i] = (self.light * share).added_to(leds[i])


class Ball(Particle):
    def move(self, seconds):
        self.speed -= 40 * seconds
        super().move(seconds)
        if self.position < 0:
            self.position, self.speed = 0.0, min(abs(self.speed), 55.0)


leds = NeoPixel(Pin(2), COUNT)
balls = [Ball() for _ in range(14)]
while True:
    leds.fill((0, 0, 0))
    for ball in balls:
        ball.move(0.02)
        ball.draw(leds)
    leds.write()
