"""Three effects in turn, with a cross-fade between them.

Wiring: 30 RGB pixels, with DIN on GPIO 2.
"""

from sk6812 import Strip
from sk6812.player import Player

PIN, COUNT = 2, 30

player = Player(Strip(PIN, COUNT, gamma=2.2, brightness=0.2))
player.playlist(["plasma", "fire", "comet"], duration_ms=5000, fade_ms=1000)
player.run()
