"""Makes a clip of a sequence's channels."""

from collections.abc import Iterator
from typing import BinaryIO

import numpy as np
from numpy.typing import NDArray

from .format import MAX_PIXELS, Kind, encode
from .fseq import Sequence
from .limits import Budget
from .model import Converted, ConvertError, Options
from .target import Target

_OPTIONS = ("start_channel", "channels", "wire_order", "from_ms", "to_ms")
_MOST_RANGES_SHOWN = 3


def _stored(sequence: Sequence) -> str:
    """The channels that the file has, counted from 1 as xLights does."""
    ranges = [f"{each.start + 1:,} to {each.stop:,}" for each in sequence.ranges]
    more = " and more" if len(ranges) > _MOST_RANGES_SHOWN else ""
    return f"channels {', '.join(ranges[:_MOST_RANGES_SHOWN])}{more}"


def _channels(sequence: Sequence, target: Target | None, options: Options) -> NDArray[np.int64]:
    """A row for each pixel with its channels, counted from 0. One that has no LED gets -1."""
    first, depth = (options.start_channel or 1) - 1, options.channels or 3
    if first >= sequence.channel_count:
        raise ConvertError(
            f"it has {_stored(sequence)}, so `start_channel` {first + 1:,} is past its end; "
            "use the model's start channel in xLights"
        )
    if target is None:
        count = -(-(sequence.channel_count - first) // depth)
        if count > MAX_PIXELS:
            raise ConvertError(
                f"it has {count:,} pixels, and a clip at most {MAX_PIXELS:,}; give `pixels`"
            )
        places = np.arange(count)
    else:
        places = np.arange(target.count) if options.wire_order is False else target.wire_places
    channels = first + depth * places[:, None] + np.arange(depth)
    channels[places < 0] = -1
    return channels


def _doubts(sequence: Sequence, channels: NDArray[np.int64], is_lit: bool) -> Iterator[str]:
    channels = channels[channels[:, 0] >= 0]
    covered = int((sequence.places_of(channels) >= 0).any(axis=1).sum())
    if 0 < covered < len(channels):
        yield (
            f"it has {_stored(sequence)}, which reach only {covered:,} of the {len(channels):,} "
            "pixels; the others stay dark"
        )
    if channels.size and not is_lit:
        yield (
            f"channels {channels.min() + 1:,} to {channels.max() + 1:,} are dark throughout; "
            f"it has {_stored(sequence)}, so check `start_channel`"
        )


def convert_sequence(
    file: BinaryIO, target: Target | None, options: Options, budget: Budget
) -> Converted:
    """Without a `target`, it takes every channel from the first that is wanted."""
    options.allow_only(_OPTIONS, "a sequence")
    sequence = Sequence(file)
    step_ms = sequence.step_ms
    from_ms, to_ms = options.part(sequence.frame_count * step_ms)
    numbers = range(from_ms // step_ms, -(-to_ms // step_ms))
    channels = _channels(sequence, target, options)
    doubts = []
    if target and channels.shape[1] > target.pixels.channels:
        doubts.append("these LEDs have no white, so each pixel's fourth channel is left out")
        channels = channels[:, :3]
    count, depth = channels.shape
    budget.spend_on_clip(len(numbers), count)
    is_lit = False

    def frames() -> Iterator[tuple[NDArray[np.uint8], int]]:
        nonlocal is_lit
        for pixels in sequence.read(channels, numbers, budget):
            is_lit = is_lit or bool(pixels.any())
            yield pixels, step_ms

    data = encode(frames(), width=count, height=1, channels=depth, kind=Kind.SEQUENCE)
    doubts += _doubts(sequence, channels, is_lit)
    return Converted(data, frozenset([step_ms]), tuple(doubts))
