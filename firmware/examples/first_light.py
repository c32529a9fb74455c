"""An orange strip, with a blue pixel at each end.

Wiring: 30 RGB pixels, with DIN on GPIO 2.
"""

from sk6812 import Strip

PIN, COUNT = 2, 30

strip = Strip(PIN, COUNT, brightness=0.2)
strip.fill((255, 96, 0))
strip[0] = strip[-1] = (0, 0, 255)
strip.show()
strip.wait()
