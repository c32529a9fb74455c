"""An argument of the wrong kind gets an error that says what to give, and not Python's own."""

import pytest

from support.ports import open_board

SETUP = """
import framebuf
from sk6812 import color, timing, variants
from sk6812.layout import Mapped, Matrix, Ring
s = Strip(2, 16)
m = Matrix(s, 4, 4)
m.fill((1, 2, 3))
parts = bytearray(b"\\xff" * 8), 2, 2, framebuf.RGB565
image = framebuf.FrameBuffer(*parts)
"""
MISTAKES = {
    "m.blit('sun.png')": "image must be a Canvas, a matrix or a FrameBuffer, not str",
    "m.blit(b'abcd')": "image must be a Canvas, a matrix or a FrameBuffer, not bytes",
    "m.blit([[1, 2]] * 4)": "image must be a Canvas, a matrix or a FrameBuffer, not list",
    "m.blit(m, palette=image)": "a Canvas or a matrix has its own colors; leave out palette",
    "m.text('a', 0, 0, 1, font=8)": "font must be a name such as 'small', a path or a Font",
    "m.blit(image, palette='heat')": "palette must be a FrameBuffer, not str",
    "m.blit(image, key='black')": "key must be a whole number",
    "m.blit(image, 0.5)": "positions and sizes must be whole numbers",
    "m.text(12, 0, 0, 1)": "text must be a string; use str()",
    "m.text('a', 0, 0.5, 1)": "positions and sizes must be whole numbers",
    "m.line(0, 0, 1.5, 2, 1)": "positions and sizes must be whole numbers",
    "m.hline(0, 0, None, 1)": "positions and sizes must be whole numbers",
    "m.ellipse(1, 1, 1, '1', 1)": "positions and sizes must be whole numbers",
    "m.poly(0, 0, [(0, 0), (1, 1)], 1)": "corners must be an array",
    "m.pixel('1', 0, 1)": "x and y must be whole numbers",
    "Ring(s).index_at('90')": "degrees must be a number",
    "Mapped(s, 'map.json')": "indexes must be a list",
    "color.palette('heat')[0.5]": "a palette's index must be a whole number",
    "color.Palette([1, 2], 0.5)": "positions must be a list",
    "timing.solve('SK6812', 125_000_000)": "variant must be a Variant",
    "timing.solve(variants.get('any'), '125 MHz')": "clock_hz must be a number",
}


@pytest.mark.parametrize("name", ["rp2040", "unix ESP32 1.28.0", "mp1.28"])
def test_the_error_says_what_to_give_and_no_pixel_changes(name, request):
    with open_board(name, request) as board:
        board.run(SETUP)
        for mistake, words in MISTAKES.items():
            assert board.error(mistake).startswith(f"TypeError: {words}"), mistake
        assert board.value("set(s)") == {(1, 2, 3)}
        board.run("m.blit(image)\nm.blit(parts, 2, 2)")
        assert board.value("(s[0], s[15])") == ((255, 255, 255),) * 2
