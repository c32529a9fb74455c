"""Runs and white dies on real firmware, beside the plain kernels in the simulator."""

import random

import pytest

from support.board import simulated
from support.effort import THOROUGH
from support.firmware import boot, shared_pico

RUNS = [("GRB", 1), ("GRBW", 14), ("RGB", 13), ("GRBCW", 3), ("AWC", 9), ("WWW", 1), ("W", 3)]
COUNT = sum(count for _, count in RUNS)
OPTIONS = [
    {},
    {"gamma": 2.2, "white": "exact", "white_die": 3700, "dither": True},
    {"max_ma": 300},
    {"max_ma": 100, "keep_lit": True},
]
SHOW = f"""
from sk6812 import Strip
for options in {OPTIONS!r}:
    with Strip(2, {COUNT}, order={RUNS!r}, **options) as strip:
        strip.load({random.Random(5).randbytes(4 * COUNT)!r})
        strip.show()
"""


@pytest.mark.parametrize("image", ["mp1.28", "mp1.27_c3", *["cp10", "mp1.26_2w"] * THOROUGH])
def test_firmware_sends_what_the_simulator_does(image):
    with simulated() as board:
        expected = board.watch(2)
        board.run(SHOW)
        expected = expected.frames
    device = shared_pico(image) if image in ("mp1.28", "cp10") else boot(image)
    probe = device.watch(2)
    if image == "mp1.28":  # `show()` allocates nothing, from the first frame on.
        locked = "micropython.heap_lock(); strip.show(); micropython.heap_unlock()"
        device.exec("import micropython" + SHOW.replace("strip.show()", locked))
    else:
        device.exec(SHOW)
    assert len(probe.frames) == len(OPTIONS) and probe.check().verdict == "pass"
    for frame, wanted in zip(probe.frames, expected, strict=True):
        # A board's floats have 24 bits, so an entry of a table may round the other way.
        assert list(frame) == pytest.approx(list(wanted), abs=1)
