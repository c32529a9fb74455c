# mypy: disable-error-code="no-untyped-def, assignment, no-untyped-call"
"""Viper twins of packets_serial.py. They check no bounds."""

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .viper_types import ptr8, uint


@micropython.viper
def _skip(data: ptr8, at: int, last: int) -> int:
    """The first place from `at` on where a header may begin, or `last`."""
    data = ptr8(uint(data) + at)
    at = last - at
    while at >= 4:
        # A header's first and third byte are "A" or "a", so one of them is among these two.
        if data[2] | 0x20 == 0x61 or data[3] | 0x20 == 0x61:
            for i in range(4):
                if data[i] == 0x41 and data[i + 2] | 0x20 == 0x61:
                    return last - at + i
        data = ptr8(uint(data) + 4)
        at -= 4
    return last - at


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
            if end - at > 4:
                at = int(_skip(data, at - 5, end - 6)) + 5
            for i in range(6):
                recent[i] = source[at - 5 + i]
        at += 1
        if recent[0] == 0x41 and recent[2] | 0x20 == 0x61:
            kind = recent[1]
            if kind == 0x64 or kind | 0x20 == 0x77:
                return at
    return -1


@micropython.viper
def _add_block(data: ptr8, first: int, second: int, sums: ptr8):
    """`first` arrives as the block's start in `data`, and `second` as its size."""
    begin = uint(data) + first
    end = begin + second
    data = ptr8(begin)
    first, second = sums[0], sums[1]
    while uint(data) + 4 <= end:
        first += data[0]
        second += first
        first += data[1]
        second += first
        first += data[2]
        second += first
        first += data[3]
        second += first
        data = ptr8(uint(data) + 4)
    while uint(data) < end:
        first += data[0]
        second += first
        data = ptr8(uint(data) + 1)
    sums[0] = first % 255
    sums[1] = second % 255

    # Only three locals get registers, so the same now hold the third sum and the index.
    data = ptr8(begin)
    first, second = sums[2], sums[3]
    while uint(data) + 4 <= end:
        first += data[0] ^ second
        first += data[1] ^ second + 1
        first += data[2] ^ second + 2
        first += data[3] ^ second + 3
        second += 4
        data = ptr8(uint(data) + 4)
    while uint(data) < end:
        first += data[0] ^ second
        second += 1
        data = ptr8(uint(data) + 1)
    sums[2] = first % 255
    sums[3] = second


@micropython.viper
def add_sums(sums, data, start: int, end: int):
    while start < end:
        # Blocks end where the index wraps, and are too short for a sum to overflow.
        size = 256 - ptr8(sums)[3]
        if size > end - start:
            size = end - start
        _add_block(data, start, size, sums)
        start += size
