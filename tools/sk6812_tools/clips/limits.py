"""Bounds the time and memory that conversions take, whatever a small file claims to hold."""

from collections import Counter
from typing import NamedTuple

from .model import ConvertError

LARGEST_SEQUENCE_BYTES = 1_000_000_000
LARGEST_PICTURE_BYTES = 100_000_000
LARGEST_CLIP_BYTES = 32_000_000  # Twice the largest drive of a board that has no SD card.
LARGEST_PICTURE_PIXELS = 64_000_000
LONGEST_PICTURE_SIDE = 65_535

_CUT = "take a part with `from_ms` and `to_ms`"


class Limit(NamedTuple):
    most: int
    what: str
    remedy: str


FILES = Limit(256, "conversions", "use fewer")
EXPANDED_BYTES = Limit(4_000_000_000, "bytes once unpacked", _CUT)
PICTURE_FRAMES = Limit(10_000, "pictures", "shorten it")
PICTURE_PIXELS = Limit(300_000_000, "pixels in its pictures", "make it smaller or shorter")
CLIP_FRAMES = Limit(500_000, "frames", _CUT)
CLIP_PIXELS = Limit(100_000_000, "pixels in all frames", _CUT)


class Budget:
    """What is left of each limit. Conversions that share one are bounded together."""

    def __init__(self) -> None:
        self._spent: Counter[Limit] = Counter()

    def spend(self, limit: Limit, amount: int) -> None:
        """Call it before the work, so that a refusal is quick."""
        total = self._spent[limit] + amount
        if amount > limit.most:
            raise ConvertError(
                f"it has {amount:,} {limit.what}, and the most is {limit.most:,}; {limit.remedy}"
            )
        if total > limit.most:
            raise ConvertError(
                f"it brings the total to over {limit.most:,} {limit.what}; {limit.remedy}"
            )
        self._spent[limit] = total

    def spend_on_clip(self, frames: int, pixels: int) -> None:
        self.spend(CLIP_FRAMES, frames)
        self.spend(CLIP_PIXELS, frames * pixels)


def check_size(size: int, most: int, remedy: str) -> None:
    """Refuses a file of `size` bytes, if that is over `most`."""
    if size > most:
        raise ConvertError(f"it has {size:,} bytes, and the most is {most:,}; {remedy}")
