"""Two whites: mixed from red, green and blue on the first half, the white die's on the second.

Wiring: 30 RGBW pixels, with DIN on GPIO 2.
"""

from sk6812 import Strip

PIN, COUNT = 2, 30

strip = Strip(PIN, COUNT, variant="SK6812RGBW", brightness=0.2)
strip[: COUNT // 2] = (255, 255, 255, 0)
strip[COUNT // 2 :] = (0, 0, 0, 255)
strip.show()
strip.wait()
