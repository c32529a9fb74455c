"""Private. From the pixels straight to the words of lanes, with no copy of the frame between.

`tables` and `job` are as in light.py, and `wire`, `table`, `order` and `runs` as in lanes.py.
"""

from struct import pack_into, unpack_from

from .._platform import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array

# Generated from _kernels/job.py by `python -m sk6812_tools.kernels`. Do not edit.
_SIZE = const(0)
_CHANNELS = const(1)
_THRESHOLD = const(2)
_THRESHOLD_RISE = const(3)
_TABLE_STARTS = const(8)
_SUMS = const(12)
_SCALE = const(16)
# End of the generated part.

# Generated from _kernels/lanes.py by `python -m sk6812_tools.kernels`. Do not edit.
_RECORD = const(8)
_RUN_FIRST = const(0)
_RUN_END = const(1)
_RUN_WORD = const(2)
_RUN_LIT = const(3)
_RUN_LANES = const(4)
_RUN_COUNT = const(7)
# End of the generated part.

# `work` has a record for each of `runs`, with a carry for every channel of four lanes.
_WORK_RECORD = const(16)
# Its first record is no run's. There the fast twins describe a line of bytes to their inner loops.
_LINE_COUNT = const(0)
_LINE_STRIDE = const(1)
_LINE_THRESHOLD = const(2)
_LINE_RISE = const(3)
_LINE_SCALE = const(4)
_LINE_CARRY = const(5)
_LINE_SUM = const(6)
_LINE_MASK = const(7)


def add_up(pixels: bytearray, tables: "array[int]", job: "array[int]", work: "array[int]") -> None:
    """Leaves in `job` the sums that `light.convert` would, and stores no byte."""
    size, channels = job[_SIZE], job[_CHANNELS]
    for channel in range(channels):
        start, total = job[_TABLE_STARTS + channel], 0
        for pixel in range(16):  # Every 16th has the same threshold.
            threshold = job[_THRESHOLD] + pixel * job[_THRESHOLD_RISE] & 255
            for i in range(pixel * channels + channel, size, 16 * channels):
                total += tables[start + pixels[i]] + threshold >> 8
        job[_SUMS + channel] = total


def paint(
    wire: bytearray,
    pixels: bytearray,
    tables: "array[int]",
    job: "array[int]",
    work: "array[int]",
    table: "array[int]",
    order: bytes,
    runs: "array[int]",
    start: int,
    stop: int,
) -> None:
    """Converts, shrinks and spreads the places from `start` to `stop` along every lane.

    The sums in `job` count from place 0, and are those before the shrinking. The fraction that a
    byte loses is carried to the next pixel of its lane, so the words do not depend on the stops.
    """
    channels, rise, scale = job[_CHANNELS], job[_THRESHOLD_RISE], job[_SCALE]
    if not start:
        for channel in range(channels):
            job[_SUMS + channel] = 0
    for number in range(1, runs[_RUN_COUNT] + 1):
        run = _RECORD * number
        first, end = max(runs[run + _RUN_FIRST], start), min(runs[run + _RUN_END], stop)
        if first >= end:
            continue
        # Each lane's byte first goes whole into its word, and the words are then spread in place.
        word, lit = runs[run + _RUN_WORD] + first * channels, runs[run + _RUN_LIT]
        for lane in range(4):
            pixel = runs[run + _RUN_LANES + lane] // channels + first
            for position in range(channels if lit >> lane & 1 else 0):
                channel, slot = order[position], _WORK_RECORD * number + 4 * lane + position
                carry = work[slot] if first > runs[run + _RUN_FIRST] else 0
                source, target = pixel * channels + channel, 4 * (word + position) + lane
                threshold = job[_THRESHOLD] + pixel * rise
                light, total = job[_TABLE_STARTS + channel], 0
                for i in range(0, (end - first) * channels, channels):
                    value = tables[light + pixels[source + i]] + (threshold & 255) >> 8
                    total += value
                    carry += value * scale
                    wire[target + 4 * i] = carry >> 22
                    carry &= 0x3FFFFF
                    threshold += rise
                work[slot] = carry
                job[_SUMS + channel] += total
        for at in range(4 * word, 4 * (word + (end - first) * channels), 4):
            value = table[wire[at]] | table[wire[at + 1]] << 1
            value |= table[wire[at + 2]] << 2 | table[wire[at + 3]] << 3
            pack_into("<I", wire, at, value & 0x11111111 * lit)


def shrink(wire: bytearray, job: "array[int]", runs: "array[int]") -> None:
    """Multiplies each byte of a frame that is spread already by the job's scale, with carries."""
    channels, scale = job[_CHANNELS], job[_SCALE]
    for run in range(_RECORD, _RECORD + _RECORD * runs[_RUN_COUNT], _RECORD):
        first = runs[run + _RUN_WORD] + runs[run + _RUN_FIRST] * channels
        end = runs[run + _RUN_WORD] + runs[run + _RUN_END] * channels
        for lane in range(4):
            for position in range(channels):
                carry = 0
                for i in range(first + position, end, channels):
                    (word,) = unpack_from("<I", wire, 4 * i)
                    # Bring the lane's bits together, in three steps, and then apart again.
                    bits = word >> lane & 0x11111111
                    word ^= bits << lane
                    bits = (bits | bits >> 3) & 0x03030303
                    bits |= bits >> 6
                    carry = (carry & 0x3FFFFF) + (bits & 15 | bits >> 12 & 240) * scale
                    bits = carry >> 22 & 15 | carry >> 26 << 16
                    bits = (bits | bits << 6) & 0x03030303
                    pack_into("<I", wire, 4 * i, word | ((bits | bits << 3) & 0x11111111) << lane)
