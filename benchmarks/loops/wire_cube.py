"""A spinning cube: products of matrices as nested lists, and Bresenham's lines."""

from math import cos, sin

from machine import Pin
from neopixel import NeoPixel

SIZE = 16
CORNERS = [(x, y, z) for x in (-1, 1) for y in (-1, 1) for z in (-1, 1)]
EDGES = [(a, a | bit) for a in range(8) for bit in (1, 2, 4) if not a & bit]
leds = NeoPixel(Pin(2), SIZE * SIZE)


def multiply(left, right):
    result = [[0] * len(right[0]) for _ in left]
    for i in range(len(left)):
        for j in range(len(right[0])):
            for k in range(len(right)):
                result[i][j] += left[i][k] * right[k][j]
    return result


def plot(x, y, color):
    if 0 <= x < SIZE and 0 <= y < SIZE:
        leds[y * SIZE + (SIZE - 1 - x if y & 1 else x)] = color


def line(start, end, color=(0, 30, 40)):
    x, y = start
    last_x, last_y = end
    dx, dy = abs(last_x - x), -abs(last_y - y)
    step_x = 1 if x < last_x else -1
    step_y = 1 if y < last_y else -1
    error = dx + dy
    while x != last_x or y != last_y:
        plot(x, y, color)
        twice = 2 * error
        if twice >= dy:
            error += dy
            x += step_x
        if twice <= dx:
            error += dx
            y += step_y


yaw = tilt = 0.0
while True:
    about_y = [[cos(yaw), 0, sin(yaw)], [0, 1, 0], [-sin(yaw), 0, cos(yaw)]]
    about_x = [[1, 0, 0], [0, cos(tilt), -sin(tilt)], [0, sin(tilt), cos(tilt)]]
    dots = []
    for x, y, z in multiply(CORNERS, multiply(about_y, about_x)):
        scale = 16 / (z + 4)
        dots.append((round(7.5 + x * scale), round(7.5 + y * scale)))
    leds.fill((0, 0, 0))
    for a, b in EDGES:
        line(dots[a], dots[b])
    for dot in dots:
        plot(*dot, color=(60, 60, 60))
    leds.write()
    yaw += 0.08
    tilt += 0.05
