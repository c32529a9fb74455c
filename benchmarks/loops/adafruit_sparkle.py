"""Adafruit's `Sparkle`, which shows twice for each step."""

import board
import neopixel
from adafruit_led_animation.animation.sparkle import Sparkle

pixels = neopixel.NeoPixel(board.GP2, 60, brightness=0.3, auto_write=False)
sparkle = Sparkle(pixels, speed=0, color=(255, 160, 40), num_sparkles=60)

while True:
    sparkle.animate()
