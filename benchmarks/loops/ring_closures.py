"""Two spots of light, made of closures, circle this library's `Ring` and `Points`."""

import math

from sk6812 import Strip
from sk6812.color import blend
from sk6812.layout import Points, Ring

ring = Ring(Strip(2, 36, brightness=0.2))
shape = Points(ring, ring.points)


def spot(center_x, center_y):
    def glow(x, y):
        return math.exp(-((x - center_x) ** 2 + (y - center_y) ** 2) * 2)

    return glow


def brightest(*glows):
    return lambda x, y: max(glow(x, y) for glow in glows)


angle = 0

while True:
    field = brightest(
        spot(math.cos(angle), math.sin(angle)), spot(math.cos(-2 * angle), math.sin(-2 * angle))
    )
    for i, (x, y) in enumerate(shape.points):
        shape[i] = blend((0, 0, 30), (255, 120, 0), field(x, y))
    shape.show()
    angle += 0.1
