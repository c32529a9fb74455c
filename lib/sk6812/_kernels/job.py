"""Private. The words of a `job`: the array in which the kernels of light.py get their settings.

Viper and assembly read an array far faster than attributes. A name in the plural is the first of
several words, which are for R, G, B and W in turn. Light is counted in 1/256 of a step.

After a change here, run `python -m sk6812_tools.kernels`, which copies these to the kernels.
"""

from array import array

SIZE = 0  # Bytes in the frame.
CHANNELS = 1
THRESHOLD = 2  # What the first pixel adds to its light before the fraction is dropped.
THRESHOLD_RISE = 3  # From one pixel to the next; 0 without dithering.
PLACES = 4  # Where each channel goes in a pixel on the wire.
TABLE_STARTS = 8  # Where each channel's table begins.
SUMS = 12  # A result: each channel's bytes, added up.
SCALE = 16  # By which the power limit shrinks the bytes, of 2 ** 22.

# White extraction.
WHITE_REPLACES = 17  # How much of R, G and B one step of W replaces, of 2 ** 14. Three words.
WHITE_MASK = 20  # The bits of the extracted W that are kept.
WHITE_MOST = 21  # W at full level.

# `keep_lit`.
LIT_WEIGHTS = 22  # How bright each channel is, for finding a pixel's brightest.
LIT_ONE_STEP = 26  # A pixel whose brightest channel weighs less is under one step.
LIT_SHARE = 27  # Another channel lights too if it has over this share of the brightest, of 256.

WORDS = 28


def new_job(order: bytes) -> "array[int]":
    """A job for the kernels, without dithering."""
    job = array("i", bytes(4 * WORDS))
    job[CHANNELS], job[THRESHOLD] = len(order), 128  # It rounds to the nearest step.
    for place in range(len(order)):
        job[PLACES + order[place]] = place
    return job
