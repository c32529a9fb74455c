"""Zones are set up by a JSON message for each frame, and each runs an effect looked up by name."""

import json
import random

from sk6812 import Strip

MESSAGE = """{"brightness": 0.6, "zones": [
  {"effect": "solid", "first": 0, "count": 30, "color": [255, 140, 40]},
  {"effect": "chase", "first": 30, "count": 45, "color": [0, 90, 255], "options": {"gap": 4}},
  {"effect": "twinkle", "first": 75, "count": 35, "color": [255, 255, 200]},
  {"effect": "wipe", "first": 110, "count": 40, "color": [200, 0, 80], "options": {"speed": 2}}
]}"""
strip = Strip(2, 150, gamma=2.2, max_ma=500)


def solid(count, step):
    for _ in range(count):
        yield 1.0


def chase(count, step, gap=3):
    for i in range(count):
        yield 1.0 if (i + step) % gap == 0 else 0.05


def twinkle(count, step, chance=0.2):
    for _ in range(count):
        yield random.random() if random.random() < chance else 0.1


def wipe(count, step, speed=1):
    edge = step * speed % count
    yield from solid(edge, step)
    yield from [0.0] * (count - edge)


EFFECTS = {"solid": solid, "chase": chase, "twinkle": twinkle, "wipe": wipe}


def render(scene, step):
    for zone in scene["zones"]:
        levels = EFFECTS[zone["effect"]](zone["count"], step, **zone.get("options", {}))
        for i, level in enumerate(levels, zone["first"]):
            strip[i] = [int(channel * level * scene["brightness"]) for channel in zone["color"]]
    strip.show()


step = 0
while True:
    render(json.loads(MESSAGE), step)
    step += 1
