# mypy: disable-error-code="no-untyped-def, assignment, no-redef"
"""Private. Viper twins of lanes.py. They check no bounds."""

import micropython

from .._platform import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .viper_types import ptr8, ptr32

# Generated from _kernels/lanes.py by `python -m sk6812_tools.kernels`. Do not edit.
_RECORD = const(8)
_RUN_FIRST = const(0)
_RUN_END = const(1)
_RUN_WORD = const(2)
_RUN_LIT = const(3)
_RUN_LANES = const(4)
_ROW_WORD = const(0)
_ROW_LANES = const(1)
_ROW_COUNT = const(5)
_ROW_STRIDE = const(6)
_RUN_COUNT = const(7)
# End of the generated part.


@micropython.viper
def make_table(table: ptr32, levels: ptr8):
    for i in range(256):
        bits = levels[i]
        # Move the bits apart in three steps: the nibbles, the pairs, and the single bits.
        bits = bits & 15 | bits >> 4 << 16
        bits = (bits | bits << 6) & 0x03030303
        # In MicroPython 1.26 and 1.27, `table[i]` would change `i`.
        table[i + 0] = (bits | bits << 3) & 0x11111111


try:
    from .lanes_thumb import row
except (SyntaxError, ValueError, ImportError):
    # This chip is no Cortex-M. A Cortex-M skips this definition, and so keeps no RAM for it.

    @micropython.viper
    def row(wire: ptr32, pixels: ptr8, table: ptr32, job: ptr32):
        # Spreads the row that `job` describes. Other lanes are read at offsets from the first.
        wire = ptr32(int(wire) + 4 * job[_ROW_WORD])
        pixels = ptr8(int(pixels) + job[_ROW_LANES])
        second = job[_ROW_LANES + 1] - job[_ROW_LANES]
        third = job[_ROW_LANES + 2] - job[_ROW_LANES]
        fourth = job[_ROW_LANES + 3] - job[_ROW_LANES]
        stride = job[_ROW_STRIDE]
        end = int(pixels) + job[_ROW_COUNT] * stride
        while int(pixels) != end:
            wire[0] = (
                (table[pixels[fourth]] << 1 | table[pixels[third]]) << 1 | table[pixels[second]]
            ) << 1 | table[pixels[0]]
            wire = ptr32(int(wire) + (stride << 2))
            pixels = ptr8(int(pixels) + stride)


@micropython.viper
def spread(wire, pixels, table, order: ptr8, channels: int, runs, start: int, stop: int):
    spread_row = row  # type: ignore[var-annotated]
    job = ptr32(runs)
    run = job
    for _ in range(job[_RUN_COUNT]):
        run = ptr32(int(run) + 4 * _RECORD)
        first = run[_RUN_FIRST] if run[_RUN_FIRST] > start else start
        count = (run[_RUN_END] if run[_RUN_END] < stop else stop) - first
        if count > 0:
            first *= channels
            job[_ROW_COUNT] = count
            job[_ROW_STRIDE] = channels
            for position in range(channels):
                job[_ROW_WORD] = run[_RUN_WORD] + first + position
                for lane in range(4):
                    job[_ROW_LANES + lane] = run[_RUN_LANES + lane] + first + order[position]
                spread_row(wire, pixels, table, runs)
            if run[_RUN_FIRST]:  # Some lane has ended, so clear its bit of each nibble.
                words = ptr32(wire)
                for i in range(run[_RUN_WORD] + first, run[_RUN_WORD] + first + count * channels):
                    words[i] &= 0x11111111 * run[_RUN_LIT]
