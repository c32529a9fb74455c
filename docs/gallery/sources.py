"""Draws the icon and the sequence that the example profiles play.

Usage: python docs/gallery/sources.py
"""

import struct
import zlib
from pathlib import Path

import numpy as np
from PIL import Image

EXAMPLES = Path(__file__).parents[2] / "firmware/examples"

# The sun behind a cloud. The digits are raindrops, each of which shows in one frame of three.
_ICON = """
.....SS.
..WWSSSS
.WWWWSSS
WWWWWWS.
WWWWWWW.
.0.1.2..
.1.2.0..
.2.0.1..
"""
_INKS = {".": 0x000000, "S": 0xFFD000, "W": 0xD8E4F0, "drop": 0x2070FF}

_FRAME_MS, _FRAMES = 50, 80
_RED, _WHITE, _GREEN, _GOLD = (255, 0, 0), (255, 255, 255), (0, 150, 30), (255, 180, 0)


def write_icon(path: Path) -> None:
    palette = b"".join(color.to_bytes(3) for color in _INKS.values())
    frames = []
    for number in "012":
        cells = ["drop" if cell == number else cell for cell in "".join(_ICON.split())]
        indexes = bytes(list(_INKS).index(cell) if cell in _INKS else 0 for cell in cells)
        frames.append(Image.frombytes("P", (8, 8), indexes))
        frames[-1].putpalette(palette)
    first, *others = frames
    first.save(
        path, save_all=True, append_images=others, duration=200, loop=0, transparency=0, disposal=2
    )


def _tree_frame(points: np.ndarray, progress: float) -> np.ndarray:
    """Stripes of red and white turn, and then green and gold rise over them."""
    x, y, z = points.T
    height = (z - z.min()) / np.ptp(z)
    turn = np.arctan2(y, x) / (2 * np.pi)
    colors = np.where(((turn + 1.5 * height - 2 * progress) % 1 < 0.5)[:, None], _RED, _WHITE)
    below_front = 4 * (progress - 0.5) - height
    colors[(below_front > 0) & (below_front < 1)] = _GREEN
    colors[(abs(below_front - 0.08) < 0.08) | (abs(below_front - 0.92) < 0.08)] = _GOLD
    return colors.astype(np.uint8)


def write_sequence(path: Path) -> None:
    """FSEQ version 2, with one block of zlib."""
    points = np.loadtxt(EXAMPLES / "tree.csv", delimiter=",", skiprows=2)
    frames = np.stack([_tree_frame(points, number / _FRAMES) for number in range(_FRAMES)])
    block = zlib.compress(frames.tobytes(), 9)
    header = struct.pack("<4sHBBHIIBx", b"PSEQ", 40, 0, 2, 40, frames[0].size, _FRAMES, _FRAME_MS)
    path.write_bytes(header + struct.pack("<BBxx8xII", 2, 1, 0, len(block)) + block)


if __name__ == "__main__":
    write_icon(EXAMPLES / "weather.gif")
    write_sequence(EXAMPLES / "tree.fseq")
