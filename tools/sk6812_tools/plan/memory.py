"""How much of a board's heap a strip takes."""

from ..profiles import StripSpec

LIBRARY_BYTES = 20_000
_LANES_PER_GROUP = 4
_WIRE_BYTES_PER_LANE_BYTE = 4


def strip_bytes(strip: StripSpec) -> int:
    """The pixels and the wire buffers."""
    channels = len(strip.order)
    pixel_bytes = strip.count * channels
    if not strip.parallel:
        return 2 * pixel_bytes
    longest = [max(group) for group in _groups(strip)]
    return pixel_bytes + sum(longest) * channels * _WIRE_BYTES_PER_LANE_BYTE


def _groups(strip: StripSpec) -> list[list[int]]:
    """The lengths of the lanes in each run of up to four neighboring pins."""
    groups: list[list[int]] = []
    for index, (pin, count) in enumerate(zip(strip.pins, strip.counts, strict=True)):
        if not index or pin != strip.pins[index - 1] + 1 or len(groups[-1]) == _LANES_PER_GROUP:
            groups.append([])
        groups[-1].append(count)
    return groups
