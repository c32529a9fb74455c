"""A rainbow that moves along the strip.

Wiring: 30 RGB pixels, with DIN on GPIO 2.
"""

import time

from sk6812 import Strip
from sk6812.effects import Rainbow

PIN, COUNT = 2, 30

strip = Strip(PIN, COUNT, brightness=0.2)
rainbow = Rainbow(strip)
time_ms = 0
while True:
    rainbow.draw(time_ms)
    strip.show()
    time.sleep(0.02)
    time_ms += 20
