"""A red top row and a green diagonal, which show whether the matrix is described rightly.

Wiring: an 8 x 8 panel whose rows zigzag from the top left, with DIN on GPIO 2.
"""

from sk6812 import Strip
from sk6812.layout import Matrix

PIN, SIDE = 2, 8

strip = Strip(PIN, SIDE * SIDE, brightness=0.2)
panel = Matrix(strip, SIDE, SIDE, serpentine=True)
for i in range(SIDE):
    panel[i, 0] = (255, 0, 0)
    panel[i, i] = (0, 255, 0)
strip.show()
strip.wait()
