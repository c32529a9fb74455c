"""Green rain on this library's `Matrix` in CircuitPython, with a generator for each column."""

import random

import board

from sk6812 import Strip
from sk6812.layout import Matrix

WIDTH, HEIGHT = 16, 8
matrix = Matrix(Strip(board.GP2, WIDTH * HEIGHT, brightness=0.3), WIDTH, HEIGHT, serpentine=True)


def rain(x):
    while True:
        for _ in range(random.randint(0, 4)):
            yield
        head = 0.0
        speed = random.choice((0.4, 0.6, 1.0))
        tail = random.randint(3, 6)
        while head - tail < HEIGHT:
            for behind in range(tail):
                y = int(head) - behind
                if not 0 <= y < HEIGHT:
                    continue
                if behind == 0:
                    matrix[x, y] = (160, 255, 160)
                else:
                    matrix[x, y] = (0, int(200 * 0.6**behind) + random.randint(0, 20), 0)
            head += speed
            yield


columns = [rain(x) for x in range(WIDTH)]
while True:
    matrix.fill((0, 0, 0))
    for column in columns:
        next(column)
    matrix.show()
