"""Twelve `asyncio` tasks, which each light a zone and then give way to the one that writes."""

import asyncio

from machine import Pin
from neopixel import NeoPixel

ZONES, LENGTH = 12, 4
leds = NeoPixel(Pin(2), ZONES * LENGTH)


async def paint(first, color):
    for i in range(first, first + LENGTH):
        leds[i] = color


async def breathe(zone):
    phase = zone * 10
    while True:
        phase = (phase + zone + 1) % 128
        level = abs(phase - 64)
        await paint(zone * LENGTH, (level, level // 2, 64 - level))
        await asyncio.sleep_ms(0)


async def main():
    tasks = [asyncio.create_task(breathe(zone)) for zone in range(ZONES)]
    while tasks:
        await asyncio.sleep_ms(0)
        leds.write()


asyncio.run(main())
