"""Adafruit's `Rainbow`, `Chase` and `Pulse`, each on a part of one strip."""

import board
import neopixel
from adafruit_led_animation.animation.chase import Chase
from adafruit_led_animation.animation.pulse import Pulse
from adafruit_led_animation.animation.rainbow import Rainbow
from adafruit_led_animation.group import AnimationGroup
from adafruit_led_animation.helper import PixelMap

pixels = neopixel.NeoPixel(board.GP2, 72, brightness=0.3, auto_write=False)
first, second, third = (
    PixelMap(pixels, list(range(start, start + 24)), individual_pixels=True)
    for start in (0, 24, 48)
)
group = AnimationGroup(
    Rainbow(first, speed=0, period=2),
    Chase(second, speed=0, color=(255, 120, 0), size=3, spacing=4),
    Pulse(third, speed=0, color=(0, 80, 255), period=1),
)

while True:
    group.animate(show=False)
    pixels.show()
