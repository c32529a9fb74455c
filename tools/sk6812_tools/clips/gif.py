"""Has Pillow read a GIF as a browser does, and notice when it is cut short."""

import io
import struct
from typing import Any

from .limits import PICTURE_FRAMES
from .model import ConvertError

MAGIC = b"GIF8"
# Pillow keeps alpha only if the first frame has some, and changes to RGBA at the second.
CLEAR_FRAMES = 2

# A GIF does not say how many frames it has. This ends the count soon, and no GIF within the other
# limits needs as many reads.
_MOST_READS = 1_200_000
_HEADER_SIZE, _FLAGS_AT = 13, 10
# One transparent pixel: its control block, its place, a palette of two colors, and its codes.
_CLEAR_FRAME = bytes.fromhex("21f9040500000000 2c000000000100010080 000000ff0000 0202440100")


class WholeGif(io.BytesIO):
    """Pillow takes a GIF that stops between two frames for a shorter animation."""

    _reads = 0

    def read(self, size: int | None = -1) -> bytes:
        self._reads += 1
        if self._reads > _MOST_READS:
            raise ConvertError(f"it has over {PICTURE_FRAMES.most:,} pictures; shorten it")
        data = super().read(size)
        if size and not data:
            raise OSError("the file ends before its trailer")
        return data


def after_clear_frames(data: bytes, size: tuple[int, int]) -> bytes:
    """The GIF of that `size`, with `CLEAR_FRAMES` frames before its own."""
    flags = data[_FLAGS_AT]
    frames_at = _HEADER_SIZE + (6 << (flags & 7) if flags & 0x80 else 0)
    header = data[:6] + struct.pack("<HH", *size) + data[_FLAGS_AT:frames_at]
    return header + _CLEAR_FRAME * CLEAR_FRAMES + data[frames_at:]


def prepare_for_frame(image: Any) -> None:
    """Call it before each `seek`."""
    image.disposal_method = 0  # Else a frame that states none is disposed of as the last one was.
    image.info["transparency"] = 0  # Else a cleared frame may leave the background's color.
