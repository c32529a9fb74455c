"""The time and the heap that text takes on a serpentine 32 by 8 matrix, on the emulated Pico.

Usage: python -m benchmarks.text

The peer is `framebuf`'s text, drawn on a one-bit picture whose pixels are then set on the matrix.
"""

import sys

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
times = sorted(elapsed_us(frame) for _ in range(3))
print([times[1], min(allocated(frame) for _ in range(2)), ram])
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
_NOW_AND_THEN = {
    "A `Clock` reads the time and has new digits": """
        effect = effects.Clock(matrix)
        print(elapsed_us(lambda: effect.draw(0)))""",
    "A `Text` gets five new characters": """
        effect = effects.Text(matrix)
        print(elapsed_us(lambda: setattr(effect, "text", "12:34")))""",
    "A `Font` reads a glyph from that file": """
        from sk6812.font import Font
        font, text = Font("many.font"), "".join(chr(99 + 487 * i) for i in range(10))
        print(elapsed_us(lambda: font.width(text)) // 10)""",
}


def _many_glyphs() -> bytes:
    """A font of 4 by 7 pixels. The top rows of each glyph are the bits of its code."""

    def glyph(code: int) -> Glyph:
        bits = f"{code:016b}"
        return Glyph(5, 0, 0, (*(bits[at : at + 4] for at in range(0, 16, 4)), *["1001"] * 3))

    return encode({chr(code): glyph(code) for code in range(32, 5032)}, glyph(0), 8, 1)


def main() -> None:
    files = {"many.font": _many_glyphs()}
    micro, circuit = start("mp1.28", files=files), start("cp10", files=files)
    run(circuit, _SETUP)
    allocating = []

    def row(title: str, setup: str, frame: str) -> list[object]:
        code = _MEASURE.format(setup=setup, frame=frame)
        micro.soft_reset()  # So that the RAM includes the modules.
        time_us, garbage, ram = run(micro, _METER + _SETUP + code)
        if garbage:
            allocating.append(title)
        plain = "" if setup is _FRAMEBUF else f"{run(circuit, code)[0]:,}"
        return [title, f"{time_us:,}", garbage, f"{ram / 1024:.1f}", plain]

    header = "a frame of", "µs", "bytes allocated", "RAM KB", "CircuitPython µs"
    print_table(header, (row(*case) for case in _CASES))
    print_table(
        ("now and then", "µs", "CircuitPython µs"),
        (
            [title, *(f"{run(pico, code):,}" for pico in (micro, circuit))]
            for title, code in _NOW_AND_THEN.items()
        ),
    )
    if allocating:
        sys.exit(f"These allocate as they draw: {', '.join(allocating)}")


if __name__ == "__main__":
    main()
