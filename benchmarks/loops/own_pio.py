"""A driver of the script's own: a PIO program, fed from an array of packed words."""

# ruff: noqa: F821
from array import array
from math import exp

import rp2
from machine import Pin

COUNT = 100


@rp2.asm_pio(sideset_init=rp2.PIO.OUT_LOW, out_init=rp2.PIO.OUT_LOW, autopull=True, pull_thresh=24)
def pulses():
    out(x, 1).side(0)[4]
    nop().side(1)[2]
    mov(pins, x)[3]


sender = rp2.StateMachine(0, pulses, 10_000_000, sideset_base=Pin(2), out_base=Pin(2))
sender.active(1)
words = array("I", [0] * COUNT)


def store(index, red, green, blue, brightness=1.0):
    words[index] = (
        int(green * brightness) << 16 | int(red * brightness) << 8 | int(blue * brightness)
    )


def sweep(center):
    for i in range(COUNT):
        store(i, 200, 40, 10, brightness=exp(-abs(i - center) / 12))
    sender.put(words, 8)


while True:
    for step in range(2 * COUNT):
        sweep(abs(step - COUNT))
