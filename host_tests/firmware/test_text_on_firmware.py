"""Fonts, `Text` and `Clock` on real firmware, with its real-time clock and its drive."""

from pathlib import Path

import pytest

from support.effort import THOROUGH
from support.firmware import boot
from support.lettering import font_file, written

IMAGES = ["mp1.28", "cp10", "mp1.27_c3"]
if THOROUGH:
    IMAGES += ["mp1.25", "mp1.23_w", "mp1.26_2w", "mp1.22_c3"]

_SET_TIME = {
    "mp": "import machine\nmachine.RTC().datetime((2027, 1, 2, 5, 12, 34, 59, 0))",
    "cp": "import rtc, time\n"
    "rtc.RTC().datetime = time.struct_time((2027, 1, 2, 12, 34, 59, 5, 2, -1))",
}
_SETUP = """
import time
from sk6812._pixels import Pixels
from sk6812.effects import Clock, Text
from sk6812.font import Font
pixels = Pixels(256, 4)
pixels.width = 32
clock = Clock(pixels)
def dump():
    marks = "".join(".#"[value > 0] for value, _, _, _ in pixels)
    for at in range(0, 256, 32):
        print(marks[at : at + 32])
"""


@pytest.mark.parametrize("image", IMAGES)
def test_the_minute_turns_and_a_font_is_read_from_the_drive(image, tmp_path):
    path = font_file(tmp_path)
    board = boot(image, {"test.font": Path(path).read_bytes()})
    board.exec(_SETUP, timeout_s=600)

    def shown(code):
        return board.exec(code + "\ndump()", timeout_s=600).split()

    before = shown(_SET_TIME[image[:2]] + "\nclock.draw(0)")
    assert before == written("bold", "12:34", 1, 0, 32, 8)
    assert shown("time.sleep(1.1)\nclock.draw(0)") == written("bold", "12:35", 1, 0, 32, 8)

    text = "jA\u0301中😀x" * 3
    scrolled = shown(f"Text(pixels, {text!a}, font='/test.font', valign='top').draw(80 * 40)")
    assert scrolled == written(path, text, 31 - 40, 0, 32, 8)
    clipped = shown("pixels.fill(0)\nFont('large').draw(pixels, 'Qy\\xb0', 34, -7, 'red', 'right')")
    assert clipped == written("large", "Qy°", 34 - 17, -7, 32, 8)
