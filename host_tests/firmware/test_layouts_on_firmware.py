"""Layouts on real firmware: drawing with and without framebuf, the heap, and profiles."""

import ast
import random

import pytest

from sk6812_tools.profiles import compile_profile, load_profile
from support.board import on_firmware, only
from support.effort import THOROUGH
from support.firmware import boot, shared_pico
from support.light import rows
from support.ports import open_board
from support.shapes import HEIGHT, WIDTH, framebuf_draws, random_shape

# Compiling the modules takes the emulator long there. test_light_on_firmware.py always draws a bit.
SLOW_CIRCUITPYTHONS = ["cp9", "cp10"] if THOROUGH else []
# Each is drawn with one color on a matrix, and with 1 on a plain FrameBuffer.
SHAPES = [
    ("text", "'Hi', -1, 0, color"),
    ("line", "-2, 1, 12, 5, color"),
    ("hline", "3, 2, 20, color"),
    ("vline", "3, 2, 2, color"),
    ("rect", "1, 1, 5, 4, color"),
    ("fill_rect", "7, 4, 9, 9, color"),
    ("ellipse", "4, 3, 3, 2, color, True"),
    ("poly", "1, 0, array('h', (0, 0, 7, 2, 2, 6)), color"),
    ("pixel", "9, 6, color"),
    ("pixel", "10, -1, color"),
]
DRAWING = """
import framebuf
from array import array
from sk6812.layout import Matrix
from sk6812._pixels import Pixels
matrix = Matrix(Pixels(70, 4), 10, 7, serpentine=True, origin="bottom-right")
plain = framebuf.FrameBuffer(bytearray(70), 10, 7, framebuf.GS8)
paper, ink = (1, 2, 3, 4), (201, 7, 99, 250)
def same():
    wanted = [ink if plain.pixel(i % 10, i // 10) else paper for i in range(70)]
    return list(matrix) == wanted
results = []
"""


def test_shapes_and_scrolling_match_framebufs_own(unix_port):
    code = DRAWING
    for index, (name, arguments) in enumerate(SHAPES):
        code += "matrix.fill(paper); plain.fill(0)\n"
        code += f"for target, color in ((matrix, ink), (plain, 1)): target.{name}({arguments})\n"
        code += "results.append(same())\n"
        for move in ((index - 4, 0), (1, 3 - index), (-1, 1), (10, 0)):
            code += f"matrix.scroll{move}; plain.scroll{move}; results.append(same())\n"
    assert ast.literal_eval(unix_port.run(code + "print(results)")) == [True] * 5 * len(SHAPES)


@on_firmware
def test_text_and_images_reach_the_wire(board):
    probe = board.watch(2)
    board.run("""
        import framebuf
        from sk6812.layout import Matrix
        matrix = Matrix(Strip(2, 64, order="RGB"), 8, 8, serpentine=True)
        matrix.fill((0, 0, 1))
        matrix.text("F", 0, 0, (201, 7, 99))
        matrix.show()
        glyph = bytearray(8)
        framebuf.FrameBuffer(glyph, 8, 8, framebuf.MONO_HLSB).text("F", 0, 0, 1)

        image = framebuf.FrameBuffer(bytearray(10), 5, 1, framebuf.RGB565)
        for x, value in enumerate((0xF800, 0x07E0, 0, 0xFFFF, 0x1234)):
            image.pixel(x, 0, value)
        matrix.fill((0, 0, 1))
        matrix.blit(image, 1, 0, 0x1234)
        matrix.ellipse(7, 0, 0, 0, 0x050505)
        matrix.show()
        matrix.wait()
    """)
    letter, image = (rows(frame, 3).reshape(8, 8, 3) for frame in probe.frames)
    letter[1::2] = letter[1::2, ::-1]
    glyph = board.value("list(glyph)")
    ink, paper = [201, 7, 99], [0, 0, 1]
    assert any(glyph)
    assert letter.tolist() == [
        [ink if row << x & 128 else paper for x in range(8)] for row in glyph
    ]
    opaque = [[255, 0, 0], [0, 255, 0], [0, 0, 0], [255, 255, 255]]
    assert image[0].tolist() == [paper, *opaque, paper, paper, [5, 5, 5]]


@pytest.mark.parametrize("image", SLOW_CIRCUITPYTHONS)
def test_circuitpython_draws_framebufs_shapes(unix_port, image, request):
    rng = random.Random(image)
    shapes = [random_shape(rng, reach) for reach in (4, 4, 4, 30_000) * 8]
    with open_board(image, request) as board:
        printed = board.run(f"""
            from array import array
            from sk6812.layout import Matrix
            strip = Strip(2, {WIDTH * HEIGHT})
            matrix, color = Matrix(strip, {WIDTH}, {HEIGHT}), (0, 49, 0)
            for shape in {shapes}:
                matrix.fill((0, 48, 0))
                eval("matrix." + shape)
                print(strip._buffer.replace(b"\\0", b"").decode())
        """)
    assert printed.split() == framebuf_draws(unix_port, shapes)


@pytest.mark.parametrize("image", ["mp1.28", *SLOW_CIRCUITPYTHONS])
def test_a_canvas_with_text_and_a_picture_reaches_the_wire(image, request):
    with open_board(image, request) as board:
        probe = board.watch(2)
        board.run("""
            from sk6812 import Canvas, Matrix
            matrix = Matrix(Strip(2, 50, order="RGB"), 10, 5, serpentine=True, vertical=True)
            icon = Canvas(matrix, width=3, height=5)
            icon.text("T", 3, 0, 0x000700, font="small", align="right")
            icon[0, 4] = (9, 0, 0)
            matrix.fill(0x000001)
            matrix.blit(icon, 0, 0, "black")
            matrix.blit((b"\\x00\\xf8\\x1f\\x00", 2, 1, 1), 3, 4, 0x001F)
            matrix.text("| ", 21, -1, 0x000002, align="right")
            matrix.show()
            matrix.wait()
        """)
        board.run_ms(5)
        columns = rows(probe.frames[0], 3).reshape(10, 5, 3)
    columns[1::2] = columns[1::2, ::-1]
    signs = {(0, 0, 1): ".", (0, 7, 0): "T", (9, 0, 0): "r", (255, 0, 0): "R", (0, 0, 2): "|"}
    picture = ["".join(signs[tuple(pixel)] for pixel in row) for row in columns.swapaxes(0, 1)]
    assert [row[:5] for row in picture] == ["TTT..", ".T...", ".T...", ".T...", "rT.R."]
    assert all("|" in row[5:] for row in picture[:2])  # Each firmware has its own glyph.


@pytest.mark.parametrize("image", SLOW_CIRCUITPYTHONS)
def test_a_displayio_bitmap_is_drawn_in_its_palettes_colors(image, request):
    with open_board(image, request) as board:
        board.run("""
            import displayio
            from sk6812 import Matrix
            matrix = Matrix(Strip(2, 8), 4, 2)
            bitmap, palette = displayio.Bitmap(4, 1, 4), displayio.Palette(4)
            for i, color in enumerate((0x111111, 0x010203, 0, 0x222222)):
                bitmap[i, 0], palette[i] = i, color
            palette.make_transparent(0)
            matrix.fill((9, 9, 9))
            matrix.blit(bitmap, 0, 1, 0x222222, palette)
        """)
        assert board.value("matrix[:]") == [(9, 9, 9)] * 5 + [(1, 2, 3), (0, 0, 0), (9, 9, 9)]


@only("mp1.28")
def test_canvases_fonts_and_alignment_allocate_nothing_after_their_first_use(board):
    board.run("""
        import micropython
        from sk6812 import Canvas, Matrix
        matrix = Matrix(Strip(2, 64), 8, 8, serpentine=True)
        canvas = Canvas(matrix)
        line = canvas.line
        def frame(color):
            canvas.text("1", 4, 0, color, align="center")
            canvas.text("12", 8, 0, color, font="small", align="right")
            line(0, 7, 7, 7, color)
            canvas.scroll(0, 0)
            matrix.blit(canvas)
            matrix.blit(canvas, 1, -1, 0)
        def locked():
            micropython.heap_lock()
            try:
                frame(2)
            finally:
                micropython.heap_unlock()
        frame(1)
        locked()
    """)
    assert board.value("set(matrix)") == {(0, 0, 0), (0, 0, 2)}


@only("mp1.28")
def test_drawing_and_showing_nested_layouts_allocates_nothing(board):
    probe = board.watch(3)
    board.run("""
        import micropython
        from sk6812.layout import Joined, Matrix, Mirrored, Reversed, Ring, Segment
        left, right = Strip(2, 8, order="GRBW"), Strip(3, 8, order="RGB")
        matrix = Matrix(Joined(left, Reversed(right)), 4, 4, serpentine=True)
        layouts = (Mirrored(left), Ring(right, 3), Segment(left, 1, 4), Reversed(left), matrix)
        matrix.text("", 0, 0, 0)  # The first drawing makes the stencil.
        def frame(data=bytes(12), color=(1, 2, 3)):
            micropython.heap_lock()
            try:
                for layout in layouts:
                    layout.load(data)
                    layout[1] = color
                    layout[-1] = 0x010203
                    layout.fill(0)
                matrix.text("A", 0, -9, color)
                matrix.line(0, 0, 3, 0, color)
                matrix.scroll(0, 3)
                matrix.pixel(0, 2, 0x070809)
                matrix.show()
                while matrix.busy:
                    matrix.wait()
            finally:
                micropython.heap_unlock()
        frame()
    """)
    assert probe.frames == [bytes((1, 2, 3) * 4 + (0, 0, 0) * 3 + (7, 8, 9))]


@pytest.mark.firmware
def test_a_profiles_deeply_nested_layout_opens_by_name(tmp_path):
    text = 'board = "pico"\n[strips.desk]\npin = 2\ncount = 12\norder = "RGB"\n[layouts]\n'
    text += 'n0 = { kind = "segment", start = 8 }\n'
    text += "".join(f'n{i + 1} = {{ kind = "joined", of = ["n{i}"] }}\n' for i in range(11))
    text += 'panel = { kind = "matrix", of = "n11", width = 2, height = 2, serpentine = true }\n'
    (tmp_path / "lights.toml").write_text(text)
    module = compile_profile(load_profile(tmp_path / "lights.toml"))
    pico = boot("mp1.28", {"lib/sk6812_profile.py": module})
    probe = pico.watch(2)
    pico.exec(
        "from sk6812.layout import open_layout\npanel = open_layout('Panel')\n"
        "panel[0, 1] = 0x010203\npanel.show()\npanel.wait()"
    )
    assert probe.frames == [bytes(33) + b"\1\2\3"]


@pytest.mark.parametrize("image", ["mp1.28", "cp10"])
def test_points_load_when_named_and_keep_their_shape_far_from_zero(image):
    printed = shared_pico(image).exec(
        "import sys\nfrom sk6812._pixels import Pixels\nfrom sk6812.layout import Ring\n"
        "early = 'sk6812.layout._points' in sys.modules\nfrom sk6812.layout import Points\n"
        "far = Points(Pixels(3, 3), ((10**12 + x, -2.5, x * 2) for x in (0, 5, 1)))\n"
        "shapes = far._geometry(), Ring(Pixels(2, 3))._geometry()\n"
        "print((early, [([a and list(a) for a in axes], sizes) for axes, sizes, _ in shapes]))"
    )
    far = [[0, 65535, 13107], None, [0, 65535, 13107]], (0.5, 0, 1)
    assert ast.literal_eval(printed) == (False, [far, ([[65535, 0], None, None], (1, 0, 0))])
