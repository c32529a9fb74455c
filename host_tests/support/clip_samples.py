"""Frames for the tests and the benchmark of clips, and a clip written without the encoder."""

import numpy as np

from sk6812_tools.clips.format import encode

# Typed from docs/formats.md, whose example it is. Version 1 must go on meaning this.
BY_HAND = bytes.fromhex("""
    53 4B 43 4C  01 03 00 00  14 00  01 00
    03 00 00 00  5E 01 00 00  02 00 00 00  0D 00 00 00  62 00 00 00
    00 00 00 00  30 00 00 00
    96 00 00 00  55 00 00 00
    64 00 00  0D 00 00  F2 FF 00 00 00 00 FF  00 01  D0 11 00  00
    32 00 00  0C 00 00  C1  E2 01 02 03 04 05 06  01  C0 10 00
    C8 00 00  07 00 00  E1 09 09 09  D0 13 00
""")
RED, BLUE = (255, 0, 0), (0, 0, 255)
BY_HAND_FRAMES = [
    ([RED] + [BLUE] * 18 + [RED], 100),
    ([RED, (1, 2, 3), (4, 5, 6)] + [BLUE] * 16 + [RED], 50),
    ([(9, 9, 9)] * 20, 200),
]


def varied(count, depth=3, frames=150, seed=0):
    """Frames that need every code: noise, runs, few colors, small changes and none at all."""
    random = np.random.default_rng(seed)
    colors = random.integers(0, 256, (300, depth), np.uint8)
    colors[::3, -1], colors[1::3, -1] = 0, 255
    pixels, made = np.zeros((count, depth), np.uint8), []
    for _ in range(frames):
        pixels = pixels.copy()
        for _ in range(random.integers(4)):
            start = random.integers(count)
            part = pixels[start : start + random.choice((1, 2, 15, 16, 17, count))]
            part[:] = [
                random.integers(0, 256, part.shape),
                colors[random.integers(5, size=len(part))],
                colors[random.integers(300, size=len(part))],
                colors[random.integers(300)],
            ][random.integers(4)]
        made.append((pixels, int(random.choice((1, 25, 25, 40, 700)))))
    return made


def noise(count, frames):
    """Frames of 25 ms that no code can shrink."""
    random = np.random.default_rng(6812)
    return [(pixels, 25) for pixels in random.integers(0, 256, (frames, count, 3), np.uint8)]


def clip_of(frames, width=None, has_alpha=False):
    count, depth = frames[0][0].shape
    width = width or count
    shape = {"width": width, "height": count // width, "channels": depth - has_alpha}
    return encode(frames, has_alpha=has_alpha, **shape)


def frame_at(frames, time_ms):
    """The pixels that show at `time_ms`, in a clip that repeats."""
    ends = np.cumsum([duration_ms for _, duration_ms in frames])
    return frames[np.searchsorted(ends, time_ms % int(ends[-1]), "right")][0]


def premultiplied(pixels):
    """The colors of `pixels`, whose last byte is alpha, over black."""
    return np.round(pixels[:, :-1] * (pixels[:, -1:] / 255)).astype(np.uint8)
