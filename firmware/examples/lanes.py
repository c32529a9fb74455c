"""Four strips that are sent at once: red, green, blue and yellow.

Wiring: four strips of 8 RGB pixels, with DIN on GPIO 2, 3, 4 and 5 of an RP2040 or RP2350.
"""

from sk6812.parallel import Parallel

FIRST_PIN, COUNT = 2, 8
COLORS = (0xFF0000, 0x00FF00, 0x0000FF, 0xFFFF00)

wall = Parallel(FIRST_PIN, len(COLORS), COUNT, brightness=0.2)
for lane, color in enumerate(COLORS):
    wall[lane * COUNT : (lane + 1) * COUNT] = color
wall.show()
wall.wait()
