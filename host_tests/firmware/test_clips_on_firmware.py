"""Clips on real firmware: from its flash and from a FAT card, to the pin."""

import pytest

from support.clip_samples import BY_HAND, clip_of, frame_at, premultiplied, varied
from support.effort import THOROUGH
from support.firmware import boot

PLAIN, SHEER = varied(24, 3, 150), varied(12, 4, 30)
FILES = {
    "plain.clip": clip_of(PLAIN),
    "sheer.clip": clip_of(SHEER, has_alpha=True),
    "short.clip": BY_HAND[:-1],
    "show.fseq": b"PSEQ" + bytes(28),
}
TIMES_MS = 0, 30, 60, 15_000, 700, 10**12
# Importing the library takes the emulator half a minute on CircuitPython.
IMAGES = ["mp1.28", "mp1.27_c3", "mp1.24_2"] + (["cp10"] if THOROUGH else [])


def sent(board, code):
    """The frames that `code` sends to pin 2."""
    wire = board.watch(2)
    board.exec(code + "\nstrip.wait()", timeout_s=300)
    board.run_ms(2)
    board.drop_listeners()
    return wire.frames


def playing(path):
    return f"""
clip = Clip(strip, {path!r})
for time_ms in {TIMES_MS}:
    clip.draw(time_ms)
    strip.show()
"""


SETUP = """
from sk6812 import Strip
from sk6812.effects import Clip
strip = Strip(2, 24, order="RGB")
"""
REFUSALS = """
for path in "short.clip", "show.fseq", "none.clip":
    try:
        Clip(strip, path)
    except (OSError, ValueError) as error:
        print(error)
"""


@pytest.mark.parametrize("image", IMAGES)
def test_clips_play_and_seek_from_flash_and_bad_files_get_one_line(image):
    board = boot(image, FILES)
    board.exec(SETUP, timeout_s=300)
    assert sent(board, playing("plain.clip")) == [frame_at(PLAIN, t).tobytes() for t in TIMES_MS]
    expected = [premultiplied(frame_at(SHEER, t)).tobytes() + bytes(36) for t in TIMES_MS]
    assert sent(board, playing("sheer.clip")) == expected
    assert board.exec(REFUSALS).splitlines() == [
        "'short.clip' is cut short; copy or convert it again",
        "'show.fseq' is a .fseq sequence, and not yet a clip; make one with sk6812 convert",
        "there is no file 'none.clip'; copy the clip to the board",
    ]


# A block device as an SD card's driver is one, but in RAM. It fails as that does, with EIO.
CARD = """
import micropython, vfs
from sk6812._kernels import copy

class Card:
    data, is_out = bytearray(64 * 512), False

    def readblocks(self, block, buffer):
        if self.is_out:
            return -5
        copy(buffer, 0, self.data, 512 * block, len(buffer))

    def writeblocks(self, block, buffer):
        copy(self.data, 512 * block, buffer, 0, len(buffer))

    def ioctl(self, request, _):
        return {4: 64, 5: 512}.get(request, 0)

card = Card()
vfs.VfsFat.mkfs(card)
vfs.mount(vfs.VfsFat(card), "/sd")
with open("plain.clip", "rb") as source, open("/sd/plain.clip", "wb") as target:
    target.write(source.read())
"""
LOCKED = f"""
def play_locked(clip):
    micropython.heap_lock()
    try:
        for time_ms in {TIMES_MS[:-1]}:
            clip.draw(time_ms)
    finally:
        micropython.heap_unlock()
play_locked(clip)
play_locked(Clip(strip, "plain.clip"))
play_locked(Clip(strip, "sheer.clip"))
"""
PULLED = """
card.is_out = True
try:
    clip.draw(15_000)
except OSError as error:
    print(error.errno)
card.is_out = False
"""


@pytest.mark.parametrize("image", ["mp1.28"])
def test_a_clip_plays_from_a_fat_card_without_allocating_and_outlives_its_error(image):
    board = boot(image, FILES)
    board.exec(SETUP + CARD, timeout_s=300)
    expected = [frame_at(PLAIN, t).tobytes() for t in TIMES_MS]
    assert sent(board, playing("/sd/plain.clip")) == expected
    board.exec(LOCKED)
    assert board.exec(PULLED) == "5"
    assert sent(board, "clip.draw(15_000)\nstrip.show()") == [expected[3]]
