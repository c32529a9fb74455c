"""Private. The pages of `sk6812.guide()`. Each is a program, to be run after the first."""

import sys

# The pages are one string, which the heap gets back. A short string would be interned for good.
_PAGES = """
[start]
# Light 30 pixels whose DIN is on GPIO 2:
from sk6812 import Strip
strip = Strip(2, 30, brightness=0.2)
strip.fill("red")
strip[0] = (0, 0, 255)
strip[-5:] = "gold"
strip.show()  # Nothing changes before this.
# Wrong colors? Add order="RGB", or "GRBW" if there is a white die.
# More: sk6812.guide("colors"), "effects", "layouts", "power" or "names".

[colors]
strip.gamma = 2.2  # Colors then look as on a screen.
strip.fill(255, 140, 0)
strip[0] = 0xFF8C00
strip[1:4] = ["deep pink", "#ff8c00", "2700K"]
from sk6812 import color, draw
strip[4] = color.hsv(200)  # A hue, in degrees.
draw.gradient(strip, "red", "blue")
print(color.palette_names())
draw.palette_fill(strip, "ocean")
strip.show()

[effects]
from sk6812 import Player, effects
print(effects.names())
player = Player(strip)
player.play("comet", color="cyan")
player.run(1000)  # In ms. With none, it runs until Ctrl-C.
# Or draw one frame, at a time in ms:
effects.Rainbow(strip).draw(500)
strip.show()

[layouts]
# A layout acts as a strip, and writes to the strip beneath.
from sk6812 import Matrix, Segment
matrix = Matrix(strip, 6, 5, serpentine=True)
matrix.clear()
matrix[2, 1] = "lime"  # x from the left, y from the top.
matrix.row(4).fill("blue")
Segment(strip, 0, 3).fill("orange")  # 3 pixels, from pixel 0.
matrix.show()

[power]
strip.fill("white")
print(strip.current_ma)  # An estimate.
strip.max_ma = 200  # Dims each frame that would draw more.
strip.brightness = 0.5
strip.show()

[names]
# Each loads when it is first named.
from sk6812 import Strip, Variant, Parallel, Together, Supply
from sk6812 import Segment, Reversed, Mirrored, Joined, Mapped
from sk6812 import Ring, Matrix, Tiled, Points
from sk6812 import Palette, Canvas, Font, Player, Zones, Receiver
from sk6812 import color, draw, effects
# These open what the deployed profile names:
from sk6812 import open_strip, open_layout, open_player, open_receiver
"""


def show(topic: object) -> None:
    """Prints a page, whose first letters will do. This module is then forgotten."""
    del sys.modules[__name__]
    delattr(sys.modules["sk6812"], "_guide")
    pages = [page.split("]\n", 1) for page in _PAGES.split("\n[")[1:]]
    for title, text in pages:
        if title.startswith(str(topic).strip().lower()):
            print(text, end="")
            return
    raise ValueError(f"no topic {topic!r}; use one of " + ", ".join(title for title, _ in pages))
