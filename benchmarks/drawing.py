"""A matrix's drawing methods on emulated firmware, beside Adafruit's `pixel_framebuf`."""

from sk6812.host import font_columns
from support.ports import installed_source

from ._rig import print_table, run, start

_PEERS = "neopixel", "adafruit_pixel_framebuf", "adafruit_framebuf", "adafruit_led_animation"
_OURS = """
from sk6812 import Canvas, Matrix, Strip

matrix = Matrix(Strip(2, 256), 32, 8, serpentine=True, vertical=True)
icon = Canvas(matrix, width=8, height=8)
icon.ellipse(4, 4, 3, 3, 0xFF8000, True)

def measure(target, draw, show):
    for _ in range(2):  # The first call loads code.
        target.fill(0)
        show()
        time.sleep(0.01)
        gc.collect()
        times = elapsed_us(draw), elapsed_us(show)
    return times
"""
_THEIRS = """
import board, neopixel
from adafruit_pixel_framebuf import VERTICAL, PixelFramebuffer

pixels = neopixel.NeoPixel(board.GP3, 256, auto_write=False)
theirs = PixelFramebuffer(pixels, 32, 8, orientation=VERTICAL)
"""
# Each step, its call, and whether Adafruit's library takes that call too.
_STEPS = (
    ("a line of 32 pixels", "line(0, 0, 31, 7, 0x102030)", True),
    ("a filled rectangle, 16 × 6", "fill_rect(8, 1, 16, 6, 0x102030)", True),
    ("five letters", "text('Hello', -2, 0, 0x102030)", True),
    ('five letters, `font="medium"`', "text('Hello', 0, 0, 0x102030, font='medium')", False),
    ("a filled circle, 7 across", "ellipse(9, 3, 3, 3, 0x102030, True)", False),
    ("a canvas of 8 × 8, with a key", "blit(icon, 4, 0, 0)", False),
)


def _their_font() -> bytes:
    """Adafruit's wheel lacks its font5x8.bin. This has our glyphs, in that file's format."""
    glyphs = (bytes(font_columns(chr(code))).ljust(5, b"\0")[:5] for code in range(256))
    return bytes((5, 8)) + b"".join(glyphs)


def _ms(microseconds: int) -> str:
    return f"{microseconds / 1000:.1f}"


def main() -> None:
    files = {path: code for peer in _PEERS for path, code in installed_source(peer).items()}
    micropython = start("mp1.28")
    circuitpython = start("cp10", files=files | {"font5x8.bin": _their_font()})
    run(micropython, _OURS)
    run(circuitpython, _OURS + _THEIRS)
    rows = []
    for name, call, is_shared in _STEPS:
        ours = f"print(measure(matrix, lambda: matrix.{call}, matrix.show))"
        theirs = f"print(measure(theirs, lambda: theirs.{call}, theirs.display))"
        times = [run(micropython, ours), run(circuitpython, ours)]
        times += [run(circuitpython, theirs)] if is_shared else []
        cells = [f"{_ms(drawing)} + {_ms(showing)}" for drawing, showing in times]
        rows.append([name, *cells, "-"][:4])
    print("A column-wired matrix of 32 × 8, on the emulated Pico at 125 MHz\n")
    header = "ms to draw + to show", "MicroPython 1.28", "CircuitPython 10", "Adafruit's"
    print_table(header, rows)


if __name__ == "__main__":
    main()
