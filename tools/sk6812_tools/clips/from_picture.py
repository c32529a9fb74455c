"""Makes a clip of a still or an animation."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from .fitting import OnMatrix, OnPoints, Size, size_of
from .format import MAX_PIXELS, Kind, encode
from .limits import Budget
from .model import Converted, ConvertError, Options
from .pictures import Picture
from .pixel_art import Edges
from .target import Target

_OPAQUE = 255


def _frames(picture: Picture, shape: Size | None) -> Iterator[tuple[Image.Image, int]]:
    """For LEDs in one row, a picture of one column is laid on its side, with its top first."""
    for frame, duration_ms in picture.frames():
        if shape and shape[1] == 1 == frame.width:
            frame = frame.transpose(Image.Transpose.TRANSPOSE)
        yield frame, duration_ms


def _own_size(edges: Edges) -> Size:
    width, height = (edges.evident_cells() or edges).size
    if width * height > MAX_PIXELS:
        raise ConvertError(
            f"it is {width:,} by {height:,}, and a clip has at most {MAX_PIXELS:,} pixels; "
            "give the matrix's `size`"
        )
    return width, height


def _cut(
    frames: list[tuple[NDArray[np.uint8], int]], options: Options
) -> Iterator[tuple[NDArray[np.uint8], int]]:
    """Those of `frames` that show during the wanted part."""
    from_ms, to_ms = options.part(sum(duration_ms for _, duration_ms in frames))
    time_ms = 0
    for pixels, duration_ms in frames:
        if from_ms - duration_ms < time_ms < to_ms:
            yield pixels, duration_ms
        time_ms += duration_ms


def convert_picture(
    data: bytes, target: Target | None, options: Options, budget: Budget
) -> Converted:
    """Without a `target`, the clip has the picture's own size."""
    picture = Picture(data, budget)
    if picture.frame_count == 1:
        options.allow_only(("fit",), "a still picture")
    options.allow_only(("fit", "from_ms", "to_ms"), "an animation")
    points = target.points if target else None
    shape = size_of(points) if points is not None else target.size if target else None
    edges = Edges(frame for frame, _ in _frames(picture, shape))
    size = target.size if target else _own_size(edges)
    # To contain a picture in one row would leave a pixel or two of it.
    fit = options.fit or ("contain" if shape and min(shape) > 1 else "stretch")
    fitter = OnMatrix(edges, size, fit) if points is None else OnPoints(edges, points, fit)
    budget.spend_on_clip(picture.frame_count, max(fitter.work, size[0] * size[1]))

    frames = [(fitter.colors(frame), time_ms) for frame, time_ms in _frames(picture, shape)]
    frames = list(_cut(frames, options))
    for pixels, _ in frames:
        pixels[pixels[:, 3] == 0] = 0  # Colors that no one sees would only take room.
    has_alpha = any((pixels[:, 3] < _OPAQUE).any() for pixels, _ in frames)
    clip = encode(
        ((pixels[:, : 3 + has_alpha], duration_ms) for pixels, duration_ms in frames),
        width=size[0],
        height=size[1],
        has_alpha=has_alpha,
        kind=Kind.ANIMATION if len(frames) > 1 else Kind.STILL,
    )
    times_ms = frozenset(duration_ms for _, duration_ms in frames if len(frames) > 1)
    return Converted(clip, times_ms)
