"""A lava lamp of three metaballs, each a dict, on a small panel with Adafruit's driver."""

import board
import neopixel

WIDTH, HEIGHT = 6, 12
pixels = neopixel.NeoPixel(board.GP2, WIDTH * HEIGHT, brightness=0.25, auto_write=False)
blobs = [
    {"x": 1.5, "y": 2.0, "speed": 0.11, "size": 2.5},
    {"x": 4.0, "y": 8.0, "speed": -0.07, "size": 3.5},
    {"x": 2.8, "y": 5.0, "speed": 0.16, "size": 1.6},
]

while True:
    for blob in blobs:
        blob["y"] += blob["speed"]
        if not 0 < blob["y"] < HEIGHT - 1:
            blob["speed"] *= -1
    for y in range(HEIGHT):
        for x in range(WIDTH):
            heat = 0
            for blob in blobs:
                heat += blob["size"] / ((x - blob["x"]) ** 2 + (y - blob["y"]) ** 2 + 0.1)
            if heat > 1.5:
                color = (255, min(180, int(heat * 25)), 0)
            elif heat > 0.8:
                color = (int(heat * 160), 0, 20)
            else:
                color = (15, 0, 40)
            pixels[y * WIDTH + x] = color
    pixels.show()
