"""Cross-fades between recorded frames, whose tuples take up much of the heap."""

import machine
import neopixel

COUNT = 60
leds = neopixel.NeoPixel(machine.Pin(2), COUNT)
frames = [
    [((i * 4 + frame) & 63, (i + frame * 3) & 63, (frame * 5) & 63) for i in range(COUNT)]
    for frame in range(55)
]
position = 0.0

while True:
    index = int(position)
    before, after = frames[index % 55], frames[(index + 1) % 55]
    weight = position - index
    for i in range(COUNT):
        old, new = before[i], after[i]
        leds[i] = (
            int(old[0] + (new[0] - old[0]) * weight),
            int(old[1] + (new[1] - old[1]) * weight),
            int(old[2] + (new[2] - old[2]) * weight),
        )
    leds.write()
    position += 0.3
