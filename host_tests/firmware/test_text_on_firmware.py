"""Fonts, `Text` and `Clock` on real firmware, with its real-time clock and its drive."""

from pathlib import Path

import pytest

from sk6812.font import Font
from support.effort import THOROUGH
from support.firmware import boot
from support.lettering import canvas, font_file, picture, written

IMAGES = ["mp1.28", "mp1.27_c3"]
if THOROUGH:  # CircuitPython is slow to compile the modules.
    IMAGES += ["cp10", "mp1.25", "mp1.23_w", "mp1.26_2w", "mp1.22_c3"]

_SET_TIME = {
    "mp": "import machine\nmachine.RTC().datetime((2027, 1, 2, 5, 12, {}, 0, 0))",
    "cp": "import rtc\nrtc.RTC().datetime = time.struct_time((2027, 1, 2, 12, {}, 0, 5, 2, -1))",
}
_SETUP = """
import binascii, time
from sk6812._pixels import Pixels
from sk6812.effects import Clock, Text
from sk6812.font import Font
pixels = Pixels(256, 4)
pixels.width = 32
clock = Clock(pixels)
"""


@pytest.mark.parametrize("image", IMAGES)
def test_the_clock_follows_the_rtc_and_a_font_is_read_from_the_drive(image, tmp_path):
    path = font_file(tmp_path)
    board = boot(image, {"test.font": Path(path).read_bytes()})
    board.exec(_SETUP, timeout_s=600)

    def shown(code):
        pixels = canvas(32, 8, 4)
        code += "\nprint(binascii.hexlify(pixels._buffer).decode())"
        pixels.load(bytes.fromhex(board.exec(code, timeout_s=600)))
        return picture(pixels)

    for minute in (34, 35):
        code = _SET_TIME[image[:2]].format(minute) + "\ntime.sleep(0.11)\nclock.draw(0)"
        assert shown(code) == written("bold", f"12:{minute}", 1, 0, 32, 8)

    text = "jA\u0301中😀x" * 3
    scrolled = shown(f"Text(pixels, {text!a}, font='/test.font', valign='top').draw(80 * 40)")
    assert scrolled == written(path, text, 31 - 40, 0, 32, 8)
    clipped = shown("pixels.fill(0)\nFont('large').draw(pixels, 'Qy\\xb0', 34, -7, 255, 'right')")
    assert clipped == written("large", "Qy°", 34 - Font("large").width("Qy°"), -7, 32, 8)
