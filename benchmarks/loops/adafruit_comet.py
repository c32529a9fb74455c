"""Adafruit's `RainbowComet`, sweeping the columns of a serpentine panel."""

import board
import neopixel
from adafruit_led_animation import helper
from adafruit_led_animation.animation.rainbowcomet import RainbowComet

WIDTH, HEIGHT = 24, 4
pixels = neopixel.NeoPixel(board.GP2, WIDTH * HEIGHT, brightness=0.3, auto_write=False)
wiring = helper.horizontal_strip_gridmap(WIDTH, alternating=True)
columns = helper.PixelMap.vertical_lines(pixels, WIDTH, HEIGHT, wiring)
comet = RainbowComet(columns, speed=0, tail_length=20, ring=True)

while True:
    comet.animate()
