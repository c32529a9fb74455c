# mypy: disable-error-code="no-untyped-def, assignment, no-redef"
"""Private. Viper twins of direct.py. They check no bounds."""

import micropython

from .._platform import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .viper_types import ptr8, ptr16, ptr32

# Generated from _kernels/direct.py by `python -m sk6812_tools.kernels`. Do not edit.
_SIZE = const(0)
_CHANNELS = const(1)
_THRESHOLD = const(2)
_THRESHOLD_RISE = const(3)
_TABLE_STARTS = const(8)
_SUMS = const(12)
_SCALE = const(16)
_RECORD = const(8)
_RUN_FIRST = const(0)
_RUN_END = const(1)
_RUN_WORD = const(2)
_RUN_LIT = const(3)
_RUN_LANES = const(4)
_RUN_COUNT = const(7)
_WORK_RECORD = const(16)
_LINE_COUNT = const(0)
_LINE_STRIDE = const(1)
_LINE_THRESHOLD = const(2)
_LINE_RISE = const(3)
_LINE_SCALE = const(4)
_LINE_CARRY = const(5)
_LINE_SUM = const(6)
_LINE_MASK = const(7)
# End of the generated part.

# The inner loops. Each is given addresses, and the line that `work` describes.
try:
    from .direct_thumb import add_line, paint_line, spread_line
except (SyntaxError, ValueError, ImportError):
    # This chip is no Cortex-M. A Cortex-M skips these definitions, and so keeps no RAM for them.

    @micropython.viper
    def add_line(source: ptr8, light: ptr16, work: ptr32):
        total = 0
        for i in range(work[_LINE_COUNT]):
            total += light[source[i * work[_LINE_STRIDE]]] + work[_LINE_THRESHOLD] >> 8
        work[_LINE_SUM] = total

    @micropython.viper
    def paint_line(target: ptr8, source: ptr8, light: ptr16, work: ptr32):
        threshold = work[_LINE_THRESHOLD]
        carry = work[_LINE_CARRY]
        total = 0
        i = 0
        for _ in range(work[_LINE_COUNT]):
            value = light[source[i]] + (threshold & 255) >> 8
            total += value
            carry += value * work[_LINE_SCALE]
            target[i << 2] = carry >> 22
            carry &= 0x3FFFFF
            threshold += work[_LINE_RISE]
            i += work[_LINE_STRIDE]
        work[_LINE_CARRY] = carry
        work[_LINE_SUM] = total

    @micropython.viper
    def spread_line(lanes: ptr8, table: ptr32, work: ptr32):
        for _ in range(work[_LINE_COUNT]):
            word = (table[lanes[3]] << 1 | table[lanes[2]]) << 1 | table[lanes[1]]
            ptr32(lanes)[0] = (word << 1 | table[lanes[0]]) & work[_LINE_MASK]
            lanes = ptr8(int(lanes) + 4)


@micropython.viper
def add_up(pixels: ptr8, tables: ptr16, job: ptr32, work: ptr32):
    channels = job[_CHANNELS]
    count = job[_SIZE] // channels
    work[_LINE_STRIDE] = channels << 4
    for channel in range(channels):
        light = int(tables) + 2 * job[_TABLE_STARTS + channel]
        total = 0
        for pixel in range(16 if count > 16 else count):
            work[_LINE_COUNT] = count - pixel + 15 >> 4
            work[_LINE_THRESHOLD] = job[_THRESHOLD] + pixel * job[_THRESHOLD_RISE] & 255
            add_line(int(pixels) + pixel * channels + channel, light, int(work))
            total += work[_LINE_SUM]
        job[_SUMS + channel] = total


@micropython.viper
def paint(
    wire: ptr8,
    pixels: ptr8,
    tables: ptr16,
    job: ptr32,
    work: ptr32,
    table: ptr32,
    order: ptr8,
    run: ptr32,
    start: int,
    stop: int,
):
    paint_one = paint_line  # type: ignore[var-annotated]  # Looked up once, for all lines.
    channels = job[_CHANNELS]
    if not start:
        for channel in range(channels):
            job[_SUMS + channel] = 0
    work[_LINE_STRIDE] = channels
    work[_LINE_RISE] = job[_THRESHOLD_RISE]
    work[_LINE_SCALE] = job[_SCALE]
    carries = work
    for _ in range(run[_RUN_COUNT]):
        run = ptr32(int(run) + 4 * _RECORD)
        carries = ptr32(int(carries) + 4 * _WORK_RECORD)
        first = run[_RUN_FIRST] if run[_RUN_FIRST] > start else start
        count = (run[_RUN_END] if run[_RUN_END] < stop else stop) - first
        if count <= 0:
            continue
        words = int(wire) + 4 * (run[_RUN_WORD] + first * channels)
        work[_LINE_COUNT] = count
        for lane in range(4):
            pixel = run[_RUN_LANES + lane] // channels + first
            work[_LINE_THRESHOLD] = job[_THRESHOLD] + pixel * job[_THRESHOLD_RISE] & 255
            for position in range(channels if run[_RUN_LIT] >> lane & 1 else 0):
                channel = order[position]
                slot = 4 * lane + position
                work[_LINE_CARRY] = carries[slot] if first > run[_RUN_FIRST] else 0
                source = int(pixels) + pixel * channels + channel
                light = int(tables) + 2 * job[_TABLE_STARTS + channel]
                paint_one(words + 4 * position + lane, source, light, int(work))
                carries[slot] = work[_LINE_CARRY]
                job[_SUMS + channel] += work[_LINE_SUM]
        work[_LINE_COUNT] = count * channels
        work[_LINE_MASK] = 0x11111111 * run[_RUN_LIT]
        spread_line(words, int(table), int(work))


@micropython.viper
def shrink(wire: ptr32, job: ptr32, run: ptr32):
    channels = job[_CHANNELS]
    for _ in range(run[_RUN_COUNT]):
        run = ptr32(int(run) + 4 * _RECORD)
        end = run[_RUN_WORD] + run[_RUN_END] * channels
        for line in range(4 * channels):  # Each lane of each position.
            lane = line & 3
            carry = 0
            i = run[_RUN_WORD] + run[_RUN_FIRST] * channels + (line >> 2)
            while i < end:
                bits = wire[i] >> lane & 0x11111111
                word = wire[i] ^ bits << lane
                bits = (bits | bits >> 3) & 0x03030303
                bits |= bits >> 6
                carry = (carry & 0x3FFFFF) + (bits & 15 | bits >> 12 & 240) * job[_SCALE]
                bits = carry >> 22 & 15 | carry >> 26 << 16
                bits = (bits | bits << 6) & 0x03030303
                wire[i] = word | ((bits | bits << 3) & 0x11111111) << lane
                i += channels
