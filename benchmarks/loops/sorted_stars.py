"""A field of stars, sorted by depth for each frame, on this library's `Matrix`."""

import random

from sk6812 import Strip
from sk6812.layout import Matrix

matrix = Matrix(Strip(2, 256, brightness=0.2), 16, 16, serpentine=True)
random.seed(3)
stars = [[random.uniform(-1, 1), random.uniform(-1, 1), random.uniform(0.2, 2)] for _ in range(50)]

while True:
    matrix.fill(0)
    stars.sort(key=lambda star: -star[2])
    for star in stars:
        star[2] -= 0.03
        if star[2] < 0.2:
            star[2] = 2.0
        x, y = int(8 + star[0] / star[2] * 6), int(8 + star[1] / star[2] * 6)
        if 0 <= x < 16 and 0 <= y < 16:
            level = int(120 * (2 - star[2]))
            matrix[x, y] = (level, level, level)
    matrix.show()
