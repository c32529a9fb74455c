"""`Font` measures and draws, from the library's fonts and from files."""

import random
import string
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sk6812.effects import ScrollingText
from sk6812.font import Font
from sk6812.host import Pixels
from sk6812.layout import Matrix
from sk6812_tools.fonts import built_in
from support.lettering import bdf, box, canvas, font_file, picture, written

HEIGHTS = {"small": 5, "medium": 8, "bold": 8, "large": 16}
ASCII = "".join(map(chr, range(32, 127)))


def test_the_modules_of_the_fonts_are_those_that_the_drawings_give():
    stale = [path for path, text in built_in.modules().items() if path.read_text("utf-8") != text]
    assert stale == [], "run `make generate`"


@pytest.mark.parametrize("name", HEIGHTS)
def test_each_glyph_shows_as_it_was_drawn(name):
    font, drawings = Font(name), built_in.pictures()[name]
    assert font.height == HEIGHTS[name] and font.missing(ASCII + "°") == ""
    for character, rows in drawings.items():
        expected = [row.replace("1", "#").replace("0", ".") for row in rows]
        assert written(font, character, 0, 0, font.width(character), font.height) == expected


@pytest.mark.parametrize("name", HEIGHTS)
def test_digits_are_equally_wide_and_no_two_characters_look_alike(name):
    font = Font(name)
    assert len({font.width(digit) for digit in string.digits}) == 1
    characters = {*(ASCII.upper() if name == "small" else ASCII), "°"}
    assert len({tuple(written(font, each, 0, 0, 9, 16)) for each in characters}) == len(characters)


def test_the_small_font_is_3_by_5():
    assert max(map(Font("small").width, ASCII)) == 3
    assert written("small", "1:4", 0, 0, 9, 5) == [
        ".#....#.#",
        "##..#.#.#",
        ".#....###",
        ".#..#...#",
        "###.....#",
    ]


@pytest.mark.parametrize(("name", "room"), [("medium", 24), ("bold", 32), ("large", 32)])
def test_a_time_nearly_fills_the_matrix_that_its_font_is_for(name, room):
    assert room - 3 <= Font(name).width("12:34") <= room


def test_the_medium_font_is_that_of_scrolling_text():
    text, pixels = ASCII.replace("1", "") + "°é\xa0ß\t€", canvas(500, 8)
    ScrollingText(pixels, text, color=0xFFFFFF, column_ms=1).draw(499)
    assert written("medium", text, 0, 0, 500, 8) == picture(pixels)


@pytest.mark.parametrize(
    ("align", "x", "left"), [("left", 2, 2), ("center", 8, 4), ("right", 16, 9)]
)
def test_x_is_where_the_text_begins_has_its_middle_or_has_ended(align, x, left):
    pixels = canvas(16, 8)
    Font("small").draw(pixels, "HH", x, 1, "red", align)
    assert box(pixels) == (left, 1, 7, 5)


@given(
    st.sampled_from([*HEIGHTS]),
    st.text(ASCII, max_size=5),
    st.integers(-20, 9),
    st.integers(-16, 9),
)
def test_clipped_text_is_a_part_of_the_whole_picture(name, text, x, y):
    whole = written(name, text, x + 20, y + 16, 27, 22)
    assert written(name, text, x, y, 7, 6) == [row[20:] for row in whole[16:]]


@pytest.mark.parametrize("far", [2**32, -(2**32), 10**30])
def test_text_far_away_lights_nothing(far):
    assert written("bold", "H", far, 0, 2, 1) == written("bold", "H", 0, far, 2, 1) == [".."]


def test_it_draws_over_what_the_strip_beneath_a_matrix_has():
    strip = Pixels(4, 4)
    matrix = Matrix(strip, 2, 2, serpentine=True)
    strip.fill((1, 1, 1, 1))
    Font("small").draw(matrix, "/", 0, -2, (5, 6, 7, 8))
    assert list(strip) == [(1, 1, 1, 1), (5, 6, 7, 8), (1, 1, 1, 1), (5, 6, 7, 8)]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Font("smal"), "'smal' is no font or file; use small, medium, bold, large"),
        (lambda: Font(8), "a font takes a name"),
        (lambda: Font(__file__), "is not a .font file; make one with sk6812 convert"),
        (lambda: Font().width(12), "text must be a string"),
        (lambda: Font().draw([0], "a", 0, 0, 1), "draws on a matrix"),
        (lambda: Font().draw(canvas(2, 2), "a", 0.5, 0, 1), "whole numbers"),
        (lambda: Font().draw(canvas(2, 2), "a", 0, 0, 1, "top"), "use one of left, center, right"),
        (lambda: Font().draw(canvas(2, 2), "a", 0, 0, (1, 2, 3, 4)), "takes 3"),
    ],
)
def test_a_mistake_is_explained(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()


def test_a_file_laid_out_as_the_manual_says_is_read(tmp_path):
    header, index = b"SKFT\1\x09\1" + b"\1\0\0" + b"\x22\0\0", b"\x00\xf6\1" + b"\x19\0\0"
    stand_in, glyph = b"\2\x80\0\1\1" + b"\1", b"\4\x81\0\2\x09" + b"\1\1\2\0"
    (tmp_path / "a.font").write_bytes(header + index + stand_in + glyph)
    font = Font(tmp_path / "a.font")
    assert (font.height, font.width("😀x"), font.missing("x😀yx")) == (9, 5, "xy")
    assert written(font, "😀x", 0, 0, 5, 9) == [".#..#", "..#..", *["....."] * 6, ".#..."]


def test_a_file_that_is_cut_short_or_newer_is_refused_at_once(tmp_path):
    path = Path(font_file(tmp_path))
    data = path.read_bytes()
    for size in range(len(data)):
        path.write_bytes(data[:size])
        with pytest.raises(ValueError, match=r"cut short|not a \.font"):
            Font(path)
    path.write_bytes(data[:4] + b"\2" + data[5:])
    with pytest.raises(ValueError, match="version 2; update the library"):
        Font(path)


def damaged_files(folder, count):
    whole, chance = Path(font_file(folder)).read_bytes(), random.Random(6812)
    for number in range(count):
        data = bytearray(whole + chance.randbytes(chance.choice([0, 9000])))
        for _ in range(chance.randint(1, 8)):
            data[chance.randrange(5, len(whole))] = chance.choice([0, 255, chance.randrange(256)])
        (folder / f"{number}.font").write_bytes(data)


# The plain kernel raises IndexError where the viper one would leave its buffers.
_USE_DAMAGED = """
from sk6812._pixels import Pixels
from sk6812.draw import Canvas
from sk6812.effects import Clock, Text
from sk6812.font import Font
for number in range({count}):
    pixels = Canvas(Pixels(1, 3 + number % 2), width=9, height=7)
    try:
        font = Font("{folder}/%d.font" % number)
        Clock(pixels, font=font, seconds=True)
        Text(pixels, "j中\\n😀A", font=font, scale=1 + number % 3).draw(80 * number)
        font.draw(pixels, "Aj中😀x\\u0301", number % 9 - 6, number % 7 - 4, 0x010203)
        print(bytes(pixels._buffer).hex())
    except ValueError as error:
        print("cut short" in str(error))
"""


def test_a_damaged_file_keeps_both_kernels_in_bounds_and_in_step(tmp_path, each_unix_port, capsys):
    damaged_files(tmp_path, 150)
    code = _USE_DAMAGED.format(count=150, folder=tmp_path)
    exec(code, {})
    plain = capsys.readouterr().out.split()
    assert "False" not in plain and "True" in plain and len(set(plain)) > 30
    assert each_unix_port.run(code).split() == plain


def test_a_font_larger_than_the_heap_can_be_used_throughout(tmp_path, unix_port):
    glyph = "#" * 32 + " "
    many = {0x4E00 + i: (32, 0, 0, glyph * 30 + f"1{i:031b}") for i in range(1500)}
    path = font_file(tmp_path, bdf(many))
    code = f"""
from sk6812.font import Font
font = Font({path!r})
print(sum(font.width(chr(0x4E00 + i)) for i in range(1500)))"""
    assert Path(path).stat().st_size > 200_000
    assert unix_port.run(code, heap="160K") == str(32 * 1500)


def test_only_the_font_in_use_is_loaded_and_drawing_again_allocates_nothing(tmp_path, unix_port):
    printed = unix_port.run(f"""
import micropython, sys
from sk6812._pixels import Pixels
from sk6812.font import Font
from sk6812.layout import Matrix
matrix = Matrix(Pixels(256, 4), 32, 8, serpentine=True)
for font in Font("Bold"), Font({font_file(tmp_path)!r}):
    font.draw(matrix, "A中°", 32, 0, 0xFF, "right")
    micropython.heap_lock()
    font.draw(matrix, "中A°A", 16, 1, 0xFF00, "center")
    micropython.heap_unlock()
print([name for name in sys.modules if name.startswith("sk6812.font.")])""")
    assert printed == "['sk6812.font._bold']"
