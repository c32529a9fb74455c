"""BDF fonts, from their text to the pixels that `Font` draws."""

import gzip
import random
from pathlib import Path

import pytest
from PIL import Image, ImageDraw, ImageFont

from sk6812.font import Font
from sk6812_tools.errors import InputError
from sk6812_tools.fonts import bdf as reader
from sk6812_tools.fonts import convert_bdf
from support.lettering import GLYPHS, bdf, font_file, written

BDF = bdf()


def test_glyphs_stand_on_the_baseline_at_their_offsets(tmp_path):
    font = Font(font_file(tmp_path))
    assert (font.height, font.width("A\u0301j中😀")) == (10, 21)
    assert written(font, "A\u0301j中😀", 0, 0, 21, 10) == [
        "..........#..........",
        "......##########.....",
        "..#...#...#....#.....",
        ".#....##########.....",
        "..........#..........",
        ".#..#.....#......#.#.",
        "#.#.......#..........",
        "###.#.....#......###.",
        "#.#.#.....#..........",
        "...#......#..........",
    ]


@pytest.mark.parametrize("seed", range(5))
def test_a_random_font_draws_as_in_freetype(tmp_path, seed):
    chance = random.Random(seed)

    def glyph():
        width, height = chance.randint(1, 26), chance.randint(1, 22)
        rows = " ".join("".join(chance.choices("#.", k=width)) for _ in range(height))
        return chance.randint(1, 26), chance.randint(-4, 4), chance.randint(-5, 2), rows

    glyphs = {chr(code): glyph() for code in sorted(chance.sample(range(0x21, 0xD000), 8))}
    font, text = Font(font_file(tmp_path, bdf(glyphs, ascent=24, descent=5))), "".join(glyphs)
    peer = ImageFont.truetype(tmp_path / "test.bdf", 29, layout_engine=ImageFont.Layout.BASIC)
    image = Image.new("1", (250, 29))
    ImageDraw.Draw(image).text((5, 24), text, 1, peer, anchor="ls")
    rows = ["".join(".#"[bool(image.getpixel((x, y)))] for x in range(250)) for y in range(29)]
    assert (written(font, text, 5, 0, 250, 29), font.width(text)) == (rows, peer.getlength(text))


def test_only_the_characters_asked_for_and_the_space_are_kept(tmp_path):
    font = Font(font_file(tmp_path, characters="AAx"))
    assert font.missing("A j中x") == "j中x" and font.height == 6


@pytest.mark.parametrize(
    ("source", "stand_in"),
    [
        (BDF.replace("ENDPROP", "DEFAULT_CHAR 65\nENDPROP"), [".#.", "#.#", "###", "#.#"]),
        (BDF, ["##.", ".#.", "...", "#.."]),
        (bdf({"A": GLYPHS["A"]}), ["###", "#.#", "#.#", "###"]),
    ],
    ids=["its default", "a question mark", "a box"],
)
def test_a_missing_character_shows_a_stand_in(tmp_path, source, stand_in):
    assert written(font_file(tmp_path, source, "x"), "x", 0, -1, 3, 4) == stand_in


@pytest.mark.parametrize(
    ("charset", "code", "character"),
    [
        ("ISO8859-1", 0xE9, "é"),
        ("ISO8859-2", 0xA3, "Ł"),
        ("ISO8859-7", 0xD9, "Ω"),
        ("KOI8-R", 0xF6, "Ж"),
        ("microsoft-cp1251", 0xC6, "Ж"),
        ("IBM-CP437", 0xF8, "°"),
        ("TIS620.2533-0", 0xA1, "ก"),
        ("JISX0201.1976-0", 0xB1, "ｱ"),
        ("JISX0201.1976-0", 0x5C, "¥"),
        ("JISX0208.1983-0", 0x2422, "あ"),
        ("JISX0212.1990-0", 0x3021, "丂"),
        ("GB2312.1980-0", 0x5650, "中"),
        ("KSC5601.1987-0", 0x3021, "가"),
        ("Big5.ETen-0", 0xA4A4, "中"),
        ("ISO646.1991-IRV", 0x42, "B"),
        ("Adobe-FontSpecific", 0x42, "B"),
    ],
)
def test_a_legacy_code_becomes_its_unicode_character(tmp_path, charset, code, character):
    source = bdf({code: GLYPHS["A"]}, charset)
    for text in (source, source.replace("CHARSET_", "X_")):  # The font's name says it too.
        assert Font(font_file(tmp_path, text)).missing(character) == ""


@pytest.mark.parametrize(
    "source",
    [
        BDF.encode("utf-8-sig"),
        BDF.encode("utf-16"),
        BDF.replace("\n", "\r\n"),
        BDF.replace("\n", "\r"),
        BDF.replace("\n", " \n\n\t").replace(" ", "\t "),
        BDF.lower(),
        BDF.rstrip(),
        BDF + "\x1a",
        ("COMMENT © Ångström \x85 ENDFONT\n" + BDF).encode("latin-1"),
        BDF.replace("\nA0\n", "\nA0FF\n"),
        BDF.replace("FONT_", "X_"),
        BDF.replace(
            "ENDFONT", "STARTCHAR x\nENCODING -1 66\nBBX 0 0 0 0\nBITMAP\nENDCHAR\nENDFONT"
        ),
        BDF.replace("DWIDTH 4 0\n", "").replace("CHARS ", "DWIDTH 4 0\nCHARS "),
        gzip.compress(BDF.encode()),
    ],
    ids=lambda _: "",
)
def test_other_ways_to_write_a_font_give_the_same_file(tmp_path, source):
    expected = Path(font_file(tmp_path)).read_bytes()
    assert Path(font_file(tmp_path, source)).read_bytes() == expected


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("", "is not a BDF font"),
        (b"\x89PNG\r\n", "is not a BDF font"),
        (b"\1fcp\0", "a PCF font; convert it with pcf2bdf"),
        (b"\0\1\0\0\0", "an outline font"),
        (BDF[:500], "is cut short"),
        (gzip.compress(BDF.encode())[:90], "is damaged or cut short"),
        (BDF.replace("BBX 3 4", "BBX 3 5"), "line 18: the BBX has 5 rows, and the bitmap 4"),
        (BDF.replace("BBX 3 4 0 0", "BBX 3 4"), "line 18: BBX needs 4 whole numbers"),
        (BDF.replace("BBX 3 4", "BBX 300 4"), "a glyph of 300 by 4"),
        (BDF.replace("BBX 3 4 0", "BBX 3 4 200"), "an offset of 200"),
        (BDF.replace("BBX 3 4 0 0", "BBX 3 4 0 300"), "is 305 pixels high"),
        (BDF.replace("DWIDTH 4", "DWIDTH -4"), "an advance of -4"),
        (BDF.replace("\nA0\n", "\nG0\n"), "line 21: expected 3 pixels in hex"),
        (BDF.replace("ENDCHAR\n", "", 1), "line 14: this glyph has no ENDCHAR"),
        (BDF.replace("STARTCHAR u65\n", ""), "line 18: this glyph has no STARTCHAR"),
        (BDF.replace("STARTCHAR u106\n", ""), "line 14: the glyph after this has no STARTCHAR"),
        (BDF.replace("ENCODING 65\n", ""), "this glyph has no ENCODING"),
        (BDF.replace("72 72", "72 72 2"), "shades of gray"),
        (bdf({}), "has no glyph"),
        (bdf(charset="base64-0"), "unknown character set 'BASE64-0'"),
        (bdf(charset="\x1b[2J-0"), r"unknown character set '\\x1b"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 60 else "",
)
def test_a_bad_file_gets_one_line(tmp_path, source, message):
    with pytest.raises(InputError, match=rf"^\S*test\.bdf: .*{message}.*$"):
        font_file(tmp_path, source)


def test_a_file_that_is_missing_or_expands_too_far_is_refused(tmp_path, monkeypatch):
    with pytest.raises(InputError, match="cannot read"):
        convert_bdf(tmp_path / "none.bdf")
    monkeypatch.setattr(reader, "MOST_FILE_BYTES", 1_000_000)
    with pytest.raises(InputError, match="has over 1 MB"):
        font_file(tmp_path, gzip.compress(bytes(2_000_000)))


def test_a_mangled_font_is_refused_or_can_be_drawn(tmp_path):
    chance, outcomes = random.Random(6812), set()
    odd = ["-1", "0", "255", "256", "-128", "999999999", "1" * 5000, "", "é", "\0", "ENDCHAR", "\n"]
    for _ in range(300):
        lines = [line.split(" ") for line in BDF.splitlines()]
        for words in chance.sample(lines, chance.randint(1, 3)):
            words[chance.randrange(len(words))] = chance.choice(odd)
        try:
            path = font_file(tmp_path, "\n".join(map(" ".join, lines)))
        except InputError as error:
            outcomes.add(str(error).isprintable() or str(error))
        else:
            outcomes.add(len(written(path, "".join(GLYPHS), 0, 0, 20, 9)))
    assert outcomes == {True, 9}
