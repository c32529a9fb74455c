# mypy: disable-error-code="no-untyped-def, assignment"
"""Viper twins of packets.py. They check no bounds."""

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .viper_types import ptr8, uint


@micropython.viper
def matches(data: ptr8, start: int, pattern: ptr8, offset: int, size: int) -> bool:
    data = ptr8(uint(data) + start)
    pattern = ptr8(uint(pattern) + offset)
    start = size
    while start > 0:
        start -= 1
        if data[start] != pattern[start]:
            return False
    return True


# Only the first three locals get registers, so the loops below reuse those of the arguments.


@micropython.viper
def widen(frame: ptr8, position: int, data: ptr8, start: int, size: int):
    channel = position % 3
    frame = ptr8(uint(frame) + position // 3 * 4)
    data = ptr8(uint(data) + start)
    position = size
    while position > 0:
        if channel == 0:
            while position > 3:
                frame[0] = data[0]
                frame[1] = data[1]
                frame[2] = data[2]
                frame[3] = 0
                frame = ptr8(uint(frame) + 4)
                data = ptr8(uint(data) + 3)
                position -= 3
        frame[channel] = data[0]
        data = ptr8(uint(data) + 1)
        position -= 1
        channel += 1
        if channel == 3:
            frame[3] = 0
            frame = ptr8(uint(frame) + 4)
            channel = 0


@micropython.viper
def narrow(frame: ptr8, position: int, data: ptr8, start: int, size: int):
    channel = position & 3
    frame = ptr8(uint(frame) + (position >> 2) * 3)
    data = ptr8(uint(data) + start)
    position = size
    while position > 0:
        if channel == 0:
            while position > 4:
                frame[0] = data[0]
                frame[1] = data[1]
                frame[2] = data[2]
                frame = ptr8(uint(frame) + 3)
                data = ptr8(uint(data) + 4)
                position -= 4
        if channel == 3:
            frame = ptr8(uint(frame) + 3)
            channel = 0
        else:
            frame[channel] = data[0]
            channel += 1
        data = ptr8(uint(data) + 1)
        position -= 1


@micropython.viper
def _skip_to_a(data: ptr8, at: int, last: int) -> int:
    while at < last:
        if data[at] == 0x41:
            break
        at += 1
    return at


@micropython.viper
def find_header(recent: ptr8, data, start: int, end: int) -> int:
    source = ptr8(data)
    at = start
    while at < end:
        if at - start < 5:
            for i in range(5):
                recent[i] = recent[i + 1]
            recent[5] = source[at]
        else:
            at = int(_skip_to_a(data, at - 5, end - 6)) + 5
            for i in range(6):
                recent[i] = source[at - 5 + i]
        at += 1
        if recent[0] == 0x41 and recent[2] | 0x20 == 0x61:
            kind = recent[1]
            if kind == 0x64 or kind | 0x20 == 0x77:
                return at
    return -1


@micropython.viper
def add_sums(sums, data, start: int, end: int):
    while start < end:
        # Blocks end where the index wraps, and are too short for a sum to overflow.
        size = 256 - ptr8(sums)[3]
        if size > end - start:
            size = end - start
        _add_block(data, start, size, sums)
        start += size


@micropython.viper
def _add_block(data: ptr8, index: int, first: int, sums: ptr8):
    """`index` arrives as the block's start in `data`, and `first` as its size."""
    data = ptr8(uint(data) + index - sums[3])
    index = sums[3]
    stop = index + first
    first, second, third = sums[0], sums[1], sums[2]
    while index < stop:
        first += data[index]
        second += first
        third += data[index] ^ index
        index += 1
    sums[0] = first % 255
    sums[1] = second % 255
    sums[2] = third % 255
    sums[3] = index
