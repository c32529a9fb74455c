"""Formatted strings, drawn with `framebuf` and copied dot by dot to a serpentine panel."""

import framebuf
from machine import Pin
from neopixel import NeoPixel

WIDTH, HEIGHT = 16, 8
leds = NeoPixel(Pin(2), WIDTH * HEIGHT)
screen = framebuf.FrameBuffer(bytearray(WIDTH), WIDTH, HEIGHT, framebuf.MONO_VLSB)


def message(frame):
    minutes, seconds = divmod(frame // 30, 60)
    readings = "temp=21.5;wind=12;rain=0.4"
    parts = [f"{minutes:02d}:{seconds:02d}"]
    for reading in readings.split(";"):
        name, value = reading.split("=")
        parts.append(f"{name.upper()} {float(value):.1f}")
    return " * ".join(parts)


def main():
    frame = 0
    while True:
        text = message(frame)
        screen.fill(0)
        screen.text(text, -(frame % (8 * len(text))), 0, 1)
        for x in range(WIDTH):
            for y in range(HEIGHT):
                index = x * HEIGHT + (HEIGHT - 1 - y if x % 2 else y)
                leds[index] = (40, 20, 0) if screen.pixel(x, y) else (0, 0, 2)
        leds.write()
        frame += 1


main()
