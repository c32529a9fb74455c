"""A spectrum analyzer: an FFT in complex numbers of two made-up tones, as bars with peaks."""

import cmath
import math

from machine import Pin
from neopixel import NeoPixel

SAMPLES, BARS, HEIGHT = 32, 8, 8
WINDOW = [0.5 - 0.5 * math.cos(2 * math.pi * i / (SAMPLES - 1)) for i in range(SAMPLES)]
COLORS = [(0, 40, 0)] * 4 + [(40, 30, 0)] * 2 + [(50, 0, 0)] * 2
leds = NeoPixel(Pin(2), BARS * HEIGHT)
peaks = [0.0] * BARS


def fft(values):
    count = len(values)
    if count == 1:
        return values
    even, odd = fft(values[0::2]), fft(values[1::2])
    half = count // 2
    turned = [cmath.exp(-2j * math.pi * k / count) * odd[k] for k in range(half)]
    return [even[k] + turned[k] for k in range(half)] + [even[k] - turned[k] for k in range(half)]


pitch = 0.3
while True:
    sound = [math.sin(pitch * i) + 0.4 * math.sin(2.2 * i) for i in range(SAMPLES)]
    bins = fft([sound[i] * WINDOW[i] for i in range(SAMPLES)])
    for bar in range(BARS):
        power = abs(bins[2 * bar]) + abs(bins[2 * bar + 1])
        height = min(HEIGHT - 1, int(3 * math.log(1 + power)))
        peaks[bar] = max(height, peaks[bar] - 0.2)
        for y in range(HEIGHT):
            leds[bar * HEIGHT + y] = COLORS[y] if y < height else (0, 0, 0)
        leds[bar * HEIGHT + int(peaks[bar])] = (30, 30, 30)
    leds.write()
    pitch = (pitch + 0.07) % math.pi
