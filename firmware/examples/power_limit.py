"""A white bar that grows, and dims as it does, so that the strip never draws over 400 mA.

Wiring: 30 RGB pixels, with DIN on GPIO 2.
"""

import time

from sk6812 import Strip

PIN, COUNT = 2, 30

strip = Strip(PIN, COUNT, max_ma=400)
for length in range(1, COUNT + 1):
    strip[:length] = (255, 255, 255)
    strip.show()
    print(length, "lit:", round(strip.current_ma), "mA")
    time.sleep(0.05)
