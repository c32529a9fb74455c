from dataclasses import dataclass

import numpy as np
import pytest

from sk6812_tools.clips.files import convert
from sk6812_tools.clips.format import Header, decode, describe
from sk6812_tools.clips.limits import Budget
from sk6812_tools.clips.model import Options
from sk6812_tools.clips.target import Target


@dataclass
class Made:
    header: Header
    frames: np.ndarray  # By frame, row, column and channel.
    times_ms: list
    doubts: tuple


@pytest.fixture
def made(tmp_path):
    """Converts a file's bytes for `pixels`, and decodes the clip. The file has no suffix."""

    def make(data, pixels=None, **options):
        (tmp_path / "source").write_bytes(data)
        target = None if pixels is None else Target(pixels)
        clip = convert(tmp_path / "source", target, Options(**options), Budget())
        header = describe(clip.data)
        frames, times_ms = zip(*decode(clip.data), strict=True)
        shape = len(frames), header.height, header.width, -1
        return Made(header, np.array(frames).reshape(shape), list(times_ms), clip.doubts)

    return make
