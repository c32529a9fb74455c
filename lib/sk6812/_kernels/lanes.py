"""Private. Turns the bytes of up to four lanes into the words that one state machine sends.

A word holds one byte of each lane, as eight nibbles from the top bit down. Lane n is bit n.
"""

from struct import pack_into

from .._platform import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array

# `runs` is a list of records of eight words. A run is a stretch along one state machine's lanes
# in which the same lanes still have pixels. _output/lanes_micropython.py builds the list.
_RECORD = const(8)
_RUN_FIRST = const(0)  # Its first place along the lanes.
_RUN_END = const(1)  # The place after its last.
_RUN_WORD = const(2)  # Where its state machine's words begin in the wire buffer.
_RUN_LIT = const(3)  # A bit for each lane that has pixels here.
_RUN_LANES = const(4)  # Four words: each lane's first byte in the pixels.

# The first record is no run. Its last word counts the runs. The fast twins use the other words as
# a `job`, which describes one row: the same channel of each pixel in a run.
_ROW_WORD = const(0)  # The first word to write.
_ROW_LANES = const(1)  # Four words: the first byte to read in each lane.
_ROW_COUNT = const(5)
_ROW_STRIDE = const(6)  # From one pixel to the next, in bytes read and in words written.
_RUN_COUNT = const(7)


def make_table(table: "array[int]", levels: "bytes | bytearray") -> None:
    """Moves bit n of each level to bit 4 * n, so that one look-up dims a byte and spreads it."""
    for i in range(256):
        table[i] = sum((levels[i] >> bit & 1) << 4 * bit for bit in range(8))


def spread(
    wire: bytearray,
    pixels: bytearray,
    table: "array[int]",
    order: bytes,
    channels: int,
    runs: "array[int]",
    start: int,
    stop: int,
) -> None:
    """Writes the words for the places from `start` to `stop` along every lane of `runs`.

    `order` gives the channel for each byte of a pixel on the wire.
    """
    for run in range(_RECORD, _RECORD + _RECORD * runs[_RUN_COUNT], _RECORD):
        first, end, word, lit, lane0, lane1, lane2, lane3 = runs[run : run + _RECORD]
        mask = 0x11111111 * (lit if first else 15)  # At first, an unlit lane is one with no pin.
        for position in range(channels):
            for at in range(max(first, start) * channels, min(end, stop) * channels, channels):
                source = at + order[position]
                value = (
                    table[pixels[lane0 + source]]
                    | table[pixels[lane1 + source]] << 1
                    | table[pixels[lane2 + source]] << 2
                    | table[pixels[lane3 + source]] << 3
                )
                pack_into("<I", wire, 4 * (word + at + position), value & mask)
