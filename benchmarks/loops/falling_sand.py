"""Grains of sand fall, slide and drain away, in a `bytearray` shown on this library's `Matrix`."""

from random import getrandbits

from micropython import const

from sk6812 import Strip
from sk6812.layout import Matrix

WIDTH = const(16)
HEIGHT = const(16)
COLORS = (0x000000, 0xC08020, 0xA05010, 0xE0B040, 0x803008)
matrix = Matrix(Strip(2, WIDTH * HEIGHT, brightness=0.2), WIDTH, HEIGHT, serpentine=True)
grid = bytearray(WIDTH * HEIGHT)


def is_free(x, y):
    return 0 <= x < WIDTH and not grid[y * WIDTH + x]


def fall():
    for y in range(HEIGHT - 2, -1, -1):
        for x in range(WIDTH):
            grain = grid[y * WIDTH + x]
            if not grain:
                continue
            side = 1 if getrandbits(1) else -1
            for target in (x, x + side, x - side):
                if is_free(target, y + 1):
                    grid[y * WIDTH + x] = 0
                    grid[(y + 1) * WIDTH + target] = grain
                    break


def draw():
    for y in range(HEIGHT):
        for x in range(WIDTH):
            matrix[x, y] = COLORS[grid[y * WIDTH + x]]
    matrix.show()


for _ in range(90):
    grid[getrandbits(8)] = 1 + getrandbits(2)

while True:
    grid[6 + getrandbits(2)] = 1 + getrandbits(2)
    grid[(HEIGHT - 1) * WIDTH + getrandbits(4)] = 0
    fall()
    draw()
