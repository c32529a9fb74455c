"""Waves in arrays of floats, loaded through a `memoryview` into a dithered strip."""

from array import array

from sk6812 import Strip

COUNT = 120
strip = Strip(2, COUNT, brightness=0.1, gamma=2.2, dither=True)


def main():
    heights, speeds = array("f", [0] * COUNT), array("f", [0] * COUNT)
    frame = bytearray(3 * COUNT)
    view = memoryview(frame)
    step = 0
    while True:
        if step % 20 == 0:
            heights[(step * 7) % COUNT] = 1.0
        for i in range(1, COUNT - 1):
            speeds[i] = (
                speeds[i] + (heights[i - 1] + heights[i + 1] - 2 * heights[i]) * 0.3
            ) * 0.98
        for i in range(COUNT):
            heights[i] += speeds[i]
            view[3 * i + 2] = min(255, int(abs(heights[i]) * 255))
        strip.load(view)
        strip.show()
        step += 1


main()
