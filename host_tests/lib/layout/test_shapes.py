"""Shapes and pictures without `framebuf`, beside the real one of MicroPython's Unix port."""

import ast
import random
import time
from array import array

import pytest

from sk6812._pixels import Pixels
from sk6812.draw import Canvas
from sk6812.layout import Mapped, Matrix, Mirrored, Tiled
from support.effort import THOROUGH
from support.shapes import HEIGHT, WIDTH, framebuf_draws, random_shape

CASES = 5000 if THOROUGH else 400
PAPER, INK = (1, 2, 3, 4), (201, 7, 99, 250)
COUNT = WIDTH * HEIGHT


def strip(count=COUNT, channels=4):
    return Pixels(count, channels)


# Each takes another way to its strips.
SURFACES = {
    "canvas": lambda: Canvas(strip(), width=WIDTH, height=HEIGHT),
    "rows": lambda: Matrix(strip(channels=3), WIDTH, HEIGHT),
    "serpentine": lambda: Matrix(strip(), WIDTH, HEIGHT, serpentine=True, origin="bottom-right"),
    "columns": lambda: Matrix(strip(channels=3), WIDTH, HEIGHT, serpentine=True, vertical=True),
    "panels": lambda: Matrix(strip(), WIDTH, HEIGHT, tile=(4, 3), serpentine=True),
    "window": lambda: Matrix(strip(400), 20, 20, rotate=90).window(3, 2, WIDTH, HEIGHT),
    "two strips": lambda: Tiled(
        [[Matrix(strip(), 5, HEIGHT), Matrix(strip(channels=3), 7, HEIGHT, vertical=True)]]
    ),
    "mirrored": lambda: Matrix(Mirrored(strip(2 * COUNT)), WIDTH, HEIGHT),
    "holes": lambda: Matrix(
        Mapped(strip(), [i if i % 5 else None for i in range(COUNT)]), WIDTH, HEIGHT
    ),
}


def drawn(surface, shape):
    """A 1 for each pixel that the shape gave its ink. The others must be as they were."""
    paper, color = PAPER[: surface.channels], INK[: surface.channels]
    surface.fill(paper)
    eval("surface." + shape, {"surface": surface, "color": color, "array": array})
    return "".join("01"[(paper, color).index(pixel)] for pixel in surface)


def assert_as_framebuf(unix_port, surface, shapes):
    wanted = framebuf_draws(unix_port, shapes)
    assert len(set(wanted)) > min(len(shapes) // 8, 100)  # Plenty of them are in view.
    for shape, pixels in zip(shapes, wanted, strict=True):
        assert drawn(surface, shape) == pixels, shape


@pytest.mark.parametrize("kind", ["line", "rect", "ellipse", "poly"])
@pytest.mark.parametrize("reach", [4, 40, 30_000])
def test_a_shape_has_framebufs_pixels_however_far_it_reaches(unix_port, kind, reach):
    rng = random.Random(f"{kind} {reach}")
    shapes = [random_shape(rng, reach, kind) for _ in range(CASES)]
    assert_as_framebuf(unix_port, SURFACES["canvas"](), shapes)


def test_an_ellipse_has_framebufs_pixels_where_its_arcs_meet(unix_port):
    rng, shapes = random.Random(45), []
    for _ in range(2 * CASES):
        a, b = (rng.randrange(1, rng.choice((4, 20, 200, 9000))) for _ in "ab")
        dx, dy = (round(radius**2 / (a * a + b * b) ** 0.5) for radius in (a, b))
        x, y = rng.randrange(-3, WIDTH + 3) - dx, rng.randrange(-3, HEIGHT + 3) - dy
        shapes.append(f"ellipse({x}, {y}, {a}, {b}, color, {rng.random() < 0.5})")
    assert_as_framebuf(unix_port, SURFACES["canvas"](), shapes)


@pytest.mark.parametrize("name", SURFACES)
def test_shapes_are_the_same_however_the_pixels_are_wired(unix_port, name):
    rng = random.Random(name)
    assert_as_framebuf(unix_port, SURFACES[name](), [random_shape(rng, 4) for _ in range(80)])


def test_a_shape_on_a_window_leaves_the_rest_of_the_strip_alone():
    pixels = strip(36, 3)
    Matrix(pixels, 6, 6, serpentine=True).window(1, 1, 4, 2).fill_rect(-9, -9, 99, 99, 1)
    assert [i for i in range(36) if any(pixels[i])] == [7, 8, 9, 10, 13, 14, 15, 16]


def test_shapes_too_large_for_framebuf_take_no_time():
    far, canvas, began = 10**18, SURFACES["canvas"](), time.process_time()
    diagonal = "".join("01"[x == y] for y in range(HEIGHT) for x in range(WIDTH))
    below_row_3 = "0" * 3 * WIDTH + "1" * (HEIGHT - 3) * WIDTH
    only_row_3 = below_row_3[: 4 * WIDTH].ljust(COUNT, "0")
    assert drawn(canvas, f"line({-far}, {-far}, {far}, {far}, color)") == diagonal
    assert drawn(canvas, f"rect({-far}, 3, {2 * far}, {far}, color)") == only_row_3
    assert drawn(canvas, f"ellipse(0, {far + 3}, {far}, {far}, color)") == only_row_3
    assert drawn(canvas, f"ellipse(0, {far + 3}, {far}, {far}, color, True)") == below_row_3
    corners = f"array('q', [{-far}, 3, {far}, 3, 0, {far}])"
    assert drawn(canvas, f"poly(0, 0, {corners}, color, True)") == below_row_3
    assert drawn(canvas, f"text('A' * 999, {-far}, 0, color)") == "0" * COUNT
    assert time.process_time() - began < 1


def random_picture(rng, format, width, height):
    stride = width + rng.randrange(3)
    data = bytes(rng.choice((0, 255, rng.randrange(256))) for _ in range(16 * (stride + 8)))
    return (data, width, height, format, stride)[: 4 if stride == width else 5]


@pytest.mark.parametrize("format", range(7))
def test_a_tuple_is_drawn_as_on_micropython(unix_port, format):
    rng, calls = random.Random(format), []
    for _ in range(25):
        picture = random_picture(rng, format, rng.randrange(1, 15), rng.randrange(1, 8))
        palette = random_picture(rng, 1, 256, 1) if format != 1 and rng.random() < 0.6 else None
        key = rng.choice((-1, 0, 1, 0xFFFF))
        calls.append((picture, rng.randrange(-5, WIDTH), rng.randrange(-5, HEIGHT), key, palette))
    # Before 1.25, framebuf takes no tuple.
    printed = unix_port.run(f"""
from framebuf import FrameBuffer
from sk6812.draw import Canvas, Pixels
def real(parts):
    return parts and FrameBuffer(bytearray(parts[0]), *parts[1:])
canvas = Canvas(Pixels(1, 3), width={WIDTH}, height={HEIGHT})
for picture, x, y, key, palette in {calls}:
    canvas.fill({PAPER[:3]})
    canvas.blit(real(picture), x, y, key, real(palette))
    print(list(canvas))
""")
    wanted = list(map(ast.literal_eval, printed.splitlines()))
    assert len(set(map(tuple, wanted))) > 10
    for matrix in (SURFACES["columns"](), SURFACES["two strips"]()):
        for call, pixels in zip(calls, wanted, strict=True):
            matrix.fill(PAPER[:3])
            matrix.blit(*call)
            assert list(matrix) == pixels


def test_each_value_of_a_channel_of_rgb565_is_scaled_to_the_nearest():
    canvas = Canvas(strip(channels=3), width=64)
    canvas.blit((array("H", (i // 2 << 11 | i << 5 | i % 32 for i in range(64))), 64, 1, 1))
    assert list(canvas) == [
        (round(i // 2 * 255 / 31), round(i * 255 / 63), round(i % 32 * 255 / 31)) for i in range(64)
    ]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("blit('sun.png')", "image must be a Canvas, a matrix, a Bitmap or .buffer, .*, not str"),
        ("blit((b'abc', 2, 1, 1))", "2 by 1 needs 4 bytes"),
        ("blit((b'abc', 0, 1, 6))", "width and height run from 1"),
        ("blit((b'abc', 1, 1, 7))", "invalid format"),
        ("blit((b'abc', 1, 1, 'GS8'))", "image must be"),
        ("blit((b'abc', 1, 1, 6), palette='heat')", "palette must be a displayio.Palette or"),
        ("blit((b'\\0\\1', 2, 1, 6), palette=(b'ab', 1, 1, 1))", "the image has the value 1"),
        ("blit((b'abc', 1, 1, 6), key='black')", "key must be a whole number"),
        ("line(0, 0, 1.5, 2, 1)", "must be whole numbers"),
        ("line(0, 0, 1, 2, 'nope')", "'nope' is no color"),
        ("poly(0, 0, [0, 0, 1, 1], 1)", "corners must be an array"),
        ("poly(0, 0, array('f', [0, 0, 1, 1]), 1)", "corners must be whole numbers"),
    ],
)
def test_a_mistake_is_named_and_changes_nothing(call, message):
    matrix = SURFACES["serpentine"]()
    with pytest.raises((TypeError, ValueError), match=message):
        eval("matrix." + call)
    assert set(matrix) == {(0, 0, 0, 0)}
