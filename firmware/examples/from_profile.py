"""A dot that runs along the strip. The pin, length and color order are in the profile.

Wiring: as your profile says. Install both with: sk6812 deploy profile.toml --app from_profile
"""

import time

from sk6812.profile import open_strip

strip = open_strip()
while True:
    for i in range(len(strip)):
        strip.clear()
        strip[i] = (0, 64, 32)
        strip.show()
        time.sleep(0.05)
