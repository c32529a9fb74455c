"""This library's `hsv`, `blend` and `kelvin` on an RGBW strip with a limit on its current."""

from sk6812 import Strip, color

COUNT = 30
strip = Strip(2, COUNT, variant="SK6812RGBW", gamma=2.2, max_ma=300)
step = 0

while True:
    warm = color.kelvin(2000 + step % 100 * 30)
    for i in range(COUNT):
        strip[i] = color.blend(color.hsv(step + i * 12, 0.9), warm, i / COUNT)
    strip.show()
    step += 3
