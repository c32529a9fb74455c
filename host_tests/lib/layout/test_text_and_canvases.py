"""A matrix's text, and a `Canvas` as something to draw on and as a picture to draw."""

import random
import sys
from pathlib import Path

import pytest

from sk6812 import _placing
from sk6812._pixels import Pixels
from sk6812.draw import Canvas
from sk6812.font import Font
from sk6812.layout import Matrix
from support.ports import simulated


def matrix(width, height, channels=3):
    return Matrix(Pixels(width * height, channels), width, height, serpentine=True)


def written(*arguments, **options):
    """The (x, y) of the pixels that `text` lights on 40 by 10."""
    target = matrix(40, 10)
    target.text(*arguments, 1, **options)
    return {(i % 40, i // 40) for i, pixel in enumerate(target) if any(pixel)}


@pytest.mark.parametrize("text", ["Hi !", " é .", "€ x", b"a \x80", "a\tb", "a\0b"])
@pytest.mark.parametrize(("align", "x"), [("left", 0), ("center", 20), ("right", 40)])
def test_text_takes_the_cells_that_it_takes_on_micropython(unix_port, text, align, x):
    cells = unix_port.run(f"""
from sk6812.draw import Canvas, Pixels
canvas = Canvas(Pixels(1, 3), width=40, height=10)
canvas.text({text!r}, {x}, 1, 1, align={align!r})
print(sorted(set(i % 40 // 4 for i in range(400) if any(canvas[i]))))
""")
    size = len(text.encode() if isinstance(text, str) else text)
    first = {"left": 0, "center": 5 - size, "right": 10 - 2 * size}[align]  # In half cells.
    ours = {column // 4 for column, _ in written(text, x, 1, align=align)}
    assert {(half - first) // 2 for half in ours} == {(half - first) // 2 for half in eval(cells)}
    assert min(ours) >= first and max(ours) < first + 2 * size


def test_every_glyph_is_its_own_and_stays_in_its_cell():
    glyphs = {frozenset(written(chr(code), 8, 1)) for code in range(33, 127)}
    assert len(glyphs) == 94
    assert all(8 <= x < 16 and 1 <= y < 9 for glyph in glyphs for x, y in glyph)


@pytest.mark.parametrize(("x", "y"), [(-3, 0), (-11, -4), (25, 5), (0, -7), (39, 9), (0, -8)])
def test_text_is_cut_at_the_edges(x, y):
    moved = {(column + x, row + y) for column, row in written("Wg@|", 0, 0)}
    assert written("Wg@|", x, y) == {(x, y) for x, y in moved if 0 <= x < 40 and 0 <= y < 10}


@pytest.mark.parametrize("font", ["small", Font("small")])
def test_a_font_is_a_name_or_a_font(font):
    letter = {(0, 0), (2, 0), *((1, y) for y in range(5))}
    assert written("T", 0, 0, font=font) == letter
    assert written("T", 40, 2, font=font, align="right") == {(x + 37, y + 2) for x, y in letter}


@pytest.mark.parametrize("kind", [str, Path])
def test_a_font_may_be_a_file(tmp_path, kind):
    from sk6812.font._small import DATA

    (tmp_path / "own.font").write_bytes(b"".join(DATA))
    font = kind(tmp_path / "own.font")
    assert written("12:34", 1, 1, font=font) == written("12:34", 1, 1, font="small")


def test_a_board_without_the_fonts_says_how_to_get_them(monkeypatch):
    monkeypatch.setitem(sys.modules, "sk6812.font", None)
    monkeypatch.setattr(_placing, "_fonts", {})
    with pytest.raises(ImportError, match=r"lacks sk6812\.font.*package-media\.json"):
        written("a", 0, 0, font="small")
    assert written("a", 20, 0, align="center")


def test_a_canvas_takes_an_x_and_a_y():
    canvas = Canvas(matrix(4, 3))
    canvas[1, 2], canvas[-1, 0] = "red", (1, 2, 3)
    canvas.pixel(0, 1, 7)
    lit = {i: pixel for i, pixel in enumerate(canvas) if any(pixel)}
    assert lit == {9: (255, 0, 0), 3: (1, 2, 3), 4: (0, 0, 7)}
    assert (canvas[1, -1], canvas.pixel(3, 0), canvas.pixel(4, 0)) == (lit[9], lit[3], None)
    canvas.scroll(1, 0)
    assert canvas[2, 2] == (255, 0, 0)


@pytest.mark.parametrize("platform", ["rp2040", "circuitpython-rp2040", "raspberrypi"])
def test_a_canvas_draws_without_the_layouts_and_a_subclass_can_extend_that(platform):
    with simulated(platform) as board:
        board.run("""
import sys
from sk6812 import draw
class Shifted(draw.Canvas):
    def hline(self, x, y, width, color):
        super().hline(x + 1, y, width, color)
canvas = Shifted(Strip(18, 4))
canvas.hline(0, 0, 2, 5)
""")
        assert board.value("[blue for _, _, blue in canvas]") == [0, 5, 5, 0]
        assert not board.value("'sk6812.layout' in sys.modules")


@pytest.mark.parametrize("seed", range(4))
def test_a_canvas_or_a_matrix_is_drawn_in_full_color_but_for_its_key(seed):
    rng = random.Random(seed)

    def picture():
        made = matrix(rng.randint(1, 6), rng.randint(1, 5), rng.choice((3, 4)))
        made = rng.choice((made, Canvas(made)))
        made.load(bytes(rng.choice((1, 254)) for _ in range(len(made) * made.channels)))
        return made

    for _ in range(100):
        target = picture()
        image = rng.choice((target, picture(), picture(), picture()))
        x, y, key = rng.randint(-3, 4), rng.randint(-3, 3), rng.choice((-1, image[0], image[-1]))
        wanted = list(target)
        for i, color in enumerate(image):
            column, row = x + i % image.width, y + i // image.width
            if color != key and 0 <= column < target.width and 0 <= row < target.height:
                wanted[row * target.width + column] = (*color, 0)[: target.channels]
        target.blit(image, x, y, key)
        assert list(target) == wanted


def test_a_keyed_picture_keeps_what_was_written_straight_to_the_strip():
    target = matrix(2, 1)
    target.strips[0].fill(9)
    target.blit(Canvas(target), key="black")
    target.blit(Canvas(target), 10**20, -(10**20))
    assert list(target) == [(0, 0, 9)] * 2


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("canvas[4, 0] = 1", "x 4 out of range; use 0 to 3"),
        ("canvas[0, 0.5]", "y must be a whole number"),
        ("canvas[0, 0, 0] = 1", r"takes \[x, y\] or \[index\]"),
        ("canvas[0, 0] = 'nope'", "'nope' is no color"),
        ("canvas.circle", "no attribute 'circle'"),
        ("canvas.text('a', 0, 0, 1, align='middle')", "unknown align 'middle'"),
        ("canvas.text('a', 0, 0, 1, font='tiny')", "'tiny' is no font"),
        ("canvas.text('a', 0, 0, 1, font=['small'])", "font must be a name"),
        ("canvas.text('a', '0', 0, 1, align='right')", "must be whole numbers"),
        ("canvas.blit(canvas, 0.5)", "x must be a whole number"),
        ("canvas.blit(canvas, key='nope')", "'nope' is no color"),
        ("canvas.blit(canvas, palette=[1])", "leave out palette"),
    ],
)
def test_a_mistake_is_named_and_changes_nothing(call, message):
    canvas = Canvas(matrix(4, 3))
    with pytest.raises((AttributeError, IndexError, TypeError, ValueError), match=message):
        exec(call, {"canvas": canvas})
    assert set(canvas) == {(0, 0, 0)}
