"""Two built-in effects, mixed on four lanes with a gamma and a limit on the current."""

import time

from sk6812 import draw
from sk6812.effects import Fire, Twinkle
from sk6812.parallel import Parallel

wall = Parallel(2, 4, 120, gamma=2.2, max_ma=1500)
overlay = draw.Canvas(wall)
fire, twinkle = Fire(wall), Twinkle(overlay, palette="ice")

while True:
    now_ms = time.ticks_ms()
    fire.draw(now_ms)
    twinkle.draw(now_ms)
    draw.blend(wall, overlay, 0.3)
    wall.show()
