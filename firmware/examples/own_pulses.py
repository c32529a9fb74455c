"""A dim orange strip, and a printed table of its pulses, as the board reads them on its own pin.

Wiring: 30 RGB pixels, with DIN on GPIO 2 of an RP2040 or RP2350.
"""

from sk6812 import Strip
from sk6812.measure import measure

PIN, COUNT = 2, 30

strip = Strip(PIN, COUNT, brightness=0.2)
strip.fill((255, 96, 0))


def send_twice() -> None:
    strip.show()
    strip.show()  # The pause before this frame is the reset.


print(measure(PIN, send_twice))
