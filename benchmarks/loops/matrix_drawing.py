"""Shapes and text on this library's `Matrix`, faded and blurred with `draw`."""

from sk6812 import Strip, color, draw
from sk6812.layout import Matrix

matrix = Matrix(Strip(2, 256, brightness=0.2), 16, 16, serpentine=True)
hues = color.palette("party")
step = 0

while True:
    draw.fade(matrix, 0.2)
    for spoke in range(16):
        at = (step + 3 * spoke) % 16
        matrix.line(at, 0, 15 - at, 15, hues[step + 16 * spoke])
    draw.blur(matrix, 0.5)
    matrix.rect(0, 0, 16, 16, (0, 0, 60))
    matrix.text("Hello", 16 - step % 56, 4, (255, 255, 255))
    for x in range(16):
        matrix[x, (x + step) % 16] = (255, 0, 0)
    matrix.show()
    step += 1
