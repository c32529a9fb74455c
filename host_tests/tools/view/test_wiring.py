"""`--shape` puts each LED where a panel that is wired that way has it."""

import itertools
import random

import numpy as np
import pytest

from sk6812_tools.errors import InputError
from sk6812_tools.view import parse_shape
from sk6812_tools.view.wiring import read_wiring

CORNERS = ("top-left", "top-right", "bottom-left", "bottom-right")


def numbers(text):
    """The number on the wire of the LED in each cell, with -1 for none."""
    shape, leds, _ = read_wiring(text)
    places = np.rint(shape.place(0, 0)).astype(int)
    cells = np.full(places.max(axis=0)[::-1] + 1, -1)
    cells[places[:, 1], places[:, 0]] = leds or range(len(places))
    return cells.tolist()


def snake(width, height, serpentine, vertical):
    cells = np.arange(width * height).reshape((width, height) if vertical else (height, width))
    if serpentine:
        cells[1::2] = cells[1::2, ::-1].copy()
    return cells.T if vertical else cells


@pytest.mark.parametrize(
    ("text", "cells"),
    [
        ("3x2", [[0, 1, 2], [3, 4, 5]]),
        ("3x2-serpentine", [[0, 1, 2], [5, 4, 3]]),
        ("3x2-vertical", [[0, 2, 4], [1, 3, 5]]),
        ("3x2-serpentine-vertical", [[0, 3, 4], [1, 2, 5]]),
        ("3x2-bottom-left", [[3, 4, 5], [0, 1, 2]]),
        ("3X2 Zigzag TopRight", [[2, 1, 0], [3, 4, 5]]),
        ("3x2, serpentine=False, origin='bottom-right'", [[5, 4, 3], [2, 1, 0]]),
        # A picture that is turned clockwise has its top left at the panel's top right.
        ("3x2-rotate90", [[2, 5], [1, 4], [0, 3]]),
        ("4x2,tile=(2, 2)", [[0, 1, 4, 5], [2, 3, 6, 7]]),
        ("4x2-tile2x2-serpentine", [[0, 1, 4, 5], [3, 2, 7, 6]]),
        ("4x2-tile2x1-tile-serpentine", [[0, 1, 2, 3], [6, 7, 4, 5]]),
        ("4x2,tile=2x1,tile_vertical=True", [[0, 1, 4, 5], [2, 3, 6, 7]]),
    ],
)
def test_a_wiring_may_be_given_in_words_or_as_for_matrix(text, cells):
    assert numbers(text) == cells


def test_every_combination_matches_panels_that_are_flipped_and_turned_whole():
    rng = random.Random(1)
    flags = ("serpentine", "vertical", "tile_serpentine", "tile_vertical")
    for corner, turns, *on in itertools.product(CORNERS, range(4), *[(False, True)] * 4):
        across, down, columns, rows = (rng.randint(1, 4) for _ in range(4))
        tile, chain = snake(across, down, *on[:2]), snake(columns, rows, *on[2:])
        cells = np.block([[tile + number * tile.size for number in row] for row in chain])
        cells = cells[:: -1 if "bottom" in corner else 1, :: -1 if "right" in corner else 1]
        words = [corner, f"rotate={90 * turns}", f"tile={across}x{down}"]
        words += itertools.compress(flags, on)
        rng.shuffle(words)
        text = ",".join([f"{across * columns}x{down * rows}", *words])
        assert numbers(text) == np.rot90(cells, turns).tolist(), text


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("8x8-snake", 'unknown wiring "snake"; use serpentine'),
        ("8x8-rotate45", "cannot rotate by 45"),
        ("8x8-tile3x3", "tiles of 3 by 3 do not fill 8 by 8"),
        ("8x8-top-left-bottom-left", "origin is given twice"),
        ("9999x9999-vertical", "use 1 to 65,536 LEDs"),
        ("256x256-vertical", "65535"),
        ("8x8-\x1b[2J", "unknown wiring"),
        ("missing.csv", 'there is no file "missing.csv"'),
        (".", "there is no file"),
    ],
)
def test_a_bad_wiring_is_refused_with_its_cause(text, cause):
    with pytest.raises(InputError) as error:
        read_wiring(text)
    assert cause in str(error.value) and str(error.value).isprintable()


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.parametrize(
    ("content", "keys", "cells"),
    [
        (b"x,y\n5,5\n0,0\n5,0\n", "", [[1, 2], [-1, 0]]),
        (b"\xef\xbb\xbfX;Y\r\n5;5\r\n0;0\r\n5;0\r\n", "", [[1, 2], [-1, 0]]),
        (b"[[5, 5], [0, 0], [5, 0]]", ",up=y", [[-1, 0], [1, 2]]),
        (b"[[5, 5], [0, 0], [5, 0]]", ", UP = Y", [[-1, 0], [1, 2]]),
        (b'{"width": 2, "map": [1, 4, -1, 0]}', "", [[1, 4], [-1, 0]]),
        (b'{"map": [2, 1, 0, 3, 4, 5]}', ", width=3", [[2, 1, 0], [3, 4, 5]]),
    ],
)
def test_a_map_file_is_read_as_in_a_profile(folder, content, keys, cells):
    (folder / "2x2.txt").write_bytes(content)
    assert numbers(f"2x2.txt{keys}") == cells


def test_a_map_in_space_keeps_its_points(folder):
    (folder / "tree").write_text("0,0,0\n4,2,9\n")
    assert read_wiring("tree").shape.space == ((0, 0, 0), (4, 2, 9))


def test_a_file_does_not_hide_a_shape_of_its_name(folder):
    (folder / "ring").write_text("0,0\n")
    assert read_wiring("ring").shape == parse_shape("ring")


def test_a_faulty_map_is_named(folder):
    (folder / "empty.csv").touch()
    with pytest.raises(InputError, match=r'^--shape: file: "empty.csv": it is empty'):
        read_wiring("empty.csv")
