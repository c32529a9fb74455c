"""The time and the heap that text takes on a serpentine 32 by 8 matrix, on the emulated Pico.

Usage: python -m benchmarks.text

The peer is `framebuf`'s text, drawn on a one-bit picture whose pixels are then set on the matrix.
"""

import sys

from sk6812_tools.emulator import Pico
from sk6812_tools.fonts.format import Glyph, encode

from ._rig import _METER, print_table, run, start

_SETUP = """
from sk6812 import Strip, effects
from sk6812.layout import Matrix
matrix = Matrix(Strip(2, 256), 32, 8, serpentine=True)
"""
_MEASURE = """
gc.collect()
before = gc.mem_alloc()
{setup}
def frame():
    {frame}
frame()
gc.collect()
ram = gc.mem_alloc() - before
times = sorted(elapsed_us(frame) for _ in range(5))
print([times[2], min(allocated(frame) for _ in range(2)), ram])
"""
_FRAMEBUF = """
import framebuf
picture = framebuf.FrameBuffer(bytearray(32), 32, 8, framebuf.MONO_VLSB)
def write(text):
    picture.fill(0)
    picture.text(text, 0, 0, 1)
    for y in range(8):
        for x in range(32):
            if picture.pixel(x, y):
                matrix[32 * y + x] = 0xFFFFFF
"""
_FONT = "from sk6812.font import Font\nfont = Font({!r})"
_DRAW = "font.draw(matrix, '12:34', 0, 0, 0xFFFFFF)"
# Each has a title, what is done once, and what is done in each frame.
_CASES = [
    ("`Clock`", "effect = effects.Clock(matrix)", "effect.draw(0)"),
    ('`Text` of "12:34"', "effect = effects.Text(matrix, '12:34')", "effect.draw(0)"),
    (
        "`Text` that scrolls 1,000 characters",
        "effect = effects.Text(matrix, 'Open all night. ' * 62 + 'Welcome!')",
        "effect.draw(200_000)",
    ),
    ('`Font.draw` of "12:34"', _FONT.format("medium"), _DRAW),
    ("The same from a file of 5,000 glyphs", _FONT.format("many.font"), _DRAW),
    ('`framebuf`\'s "1234", and a loop that copies it', _FRAMEBUF, "write('1234')"),
]
_NEW_GLYPHS = """
from sk6812.font import Font
font = Font("many.font")
print(elapsed_us(lambda: font.width("".join(chr(99 + 487 * i) for i in range(10)))) // 10)
"""


def _many_glyphs() -> bytes:
    """A font of 4 by 7 pixels. The top rows of each glyph are the bits of its code."""

    def glyph(code: int) -> Glyph:
        bits = f"{code:016b}"
        return Glyph(5, 0, 0, (*(bits[at : at + 4] for at in range(0, 16, 4)), *["1001"] * 3))

    return encode({chr(code): glyph(code) for code in range(32, 5032)}, glyph(0), 8, 1)


def _afresh(pico: Pico, code: str) -> object:
    pico.soft_reset()
    run(pico, _METER + _SETUP)
    return run(pico, code)


def main() -> None:
    files = {"many.font": _many_glyphs()}
    micro, circuit = start("mp1.28", files=files), start("cp10", files=files)
    allocating = []

    def row(title: str, setup: str, frame: str) -> list[str]:
        code = _MEASURE.format(setup=setup, frame=frame)
        time_us, garbage, ram = _afresh(micro, code)
        if garbage:
            allocating.append(title)
        cells = [title, f"{time_us:,}", garbage, f"{ram / 1024:.1f}"]
        if setup is _FRAMEBUF:
            return [*cells, "", ""]
        time_us, _, ram = _afresh(circuit, code)
        return [*cells, f"{time_us:,}", f"{ram / 1024:.1f}"]

    header = "a frame of", "µs", "bytes allocated", "RAM KB", "CircuitPython µs", "its RAM KB"
    print_table(header, (row(*case) for case in _CASES))
    times_us = [f"{_afresh(pico, _NEW_GLYPHS):,}" for pico in (micro, circuit)]
    print_table(("", "µs", "CircuitPython µs"), [["Reading a glyph from that file", *times_us]])
    if allocating:
        sys.exit(f"These allocate as they draw: {', '.join(allocating)}")


if __name__ == "__main__":
    main()
