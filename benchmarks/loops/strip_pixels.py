"""This library pixel by pixel: a fill, stores and reads, with a gamma."""

from sk6812 import Strip

COUNT = 150
strip = Strip(2, COUNT, brightness=0.3, gamma=2.2)


def draw(step):
    strip.fill((0, 0, 30))
    for i in range(COUNT):
        if (i + step) % 10 < 7:
            strip[i] = (255, (i * 5 + step) & 255, 0)
    for i in range(0, COUNT, 3):
        red, green, blue = strip[i]
        strip[COUNT - 1 - i] = green << 16 | blue << 8 | red
    strip[:4] = (255, 255, 255)


step = 0
while True:
    draw(step)
    strip.show()
    step += 1
