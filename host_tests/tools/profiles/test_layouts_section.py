"""`[layouts.NAME]`, from the file to the board."""

import pytest

from sk6812_tools.errors import InputError
from sk6812_tools.profiles import compile_profile, load_profile
from sk6812_tools.sim import Simulator

STRIP = 'board = "pico"\n[strips.desk]\npin = 2\ncount = 8\n'
EVERY_KIND = """
[layouts]
corner = { kind = "window", of = "wall", x = 1, y = 1, width = 2, height = 1 }
wall = { kind = "tiled", of = ["a", "b"] }
a = { kind = "matrix", of = "left", width = 2, height = 2, serpentine = true }
b = { kind = "matrix", of = "right", width = 2, height = 2, origin = "bottom-left" }
left = { kind = "segment", count = 4 }
right = { kind = "segment", start = 4 }
back = { kind = "reversed", of = "left" }
half = { kind = "mirrored" }
both = { kind = "joined", of = ["right", "back"] }
some = { kind = "mapped", indexes = [7, -1, 1] }
dial = { kind = "ring", of = "left", start = 1, reverse = true }
"""


@pytest.fixture
def load(tmp_path):
    def load(text):
        (tmp_path / "lights.toml").write_bytes((STRIP + text).encode())
        return load_profile(tmp_path / "lights.toml")

    return load


@pytest.fixture
def deployed(load):
    with Simulator() as sim:

        def deploy(text):
            sim.importer.sources["sk6812_profile"] = compile_profile(load(text))
            return sim.exec("from sk6812.layout import open_layout")["open_layout"]

        yield deploy


def test_every_kind_opens_by_name_on_one_shared_strip(deployed):
    open_layout = deployed(EVERY_KIND)
    open_layout("Desk")[:] = [i << 16 for i in range(8)]
    expected = {
        "CORNER": [2, 4],
        "wall": [0, 1, 6, 7, 3, 2, 4, 5],
        "half": [0, 1, 2, 3],
        "both": [4, 5, 6, 7, 3, 2, 1, 0],
        "some": [7, 0, 1],
        "dial": [1, 0, 3, 2],
    }
    assert {name: [color[0] for color in open_layout(name)] for name in expected} == expected
    with pytest.raises(ValueError, match=r"no 'door' in the profile.*wall.*desk"):
        open_layout("door")
    with pytest.raises(ValueError, match="several"):
        open_layout()


def test_the_only_layout_needs_no_name_and_reopens_after_deinit(deployed):
    open_layout = deployed('[layouts.back]\nkind = "reversed"')
    first = open_layout()
    assert open_layout() is first
    first.deinit()
    open_layout().show()
    assert open_layout() is not first


def test_without_layouts_the_only_strip_opens(deployed):
    assert len(deployed("")()) == 8


def test_spelling_and_quoted_numbers_make_no_difference(load):
    clean = '[layouts.m]\nkind = "matrix"\nwidth = 4\nheight = 2\norigin = "top-right"\n'
    loose = '[Layouts.M]\r\nKind = "Matrix"\r\nof = "DESK"\r\nWidth = "4"\r\nheight = 2.0\r\n'
    assert load(loose + 'origin = "Top Right"').sections == load(clean).sections


def chain(depth):
    names = ["desk", *(f"n{i}" for i in range(depth))]
    lines = [f'{names[i + 1]} = {{ kind = "reversed", of = "{names[i]}" }}' for i in range(depth)]
    return "\n".join(lines)


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ('a = { kind = "matrx" }', r'layouts.a.kind: unknown kind "matrx"; did you mean "matrix"'),
        ("a = { start = 1 }", "layouts.a.kind: missing"),
        ('kind = "ring"', "needs a name"),
        ('a = { kind = "matrix", width = 4 }', "layouts.a.height: missing"),
        ('a = { kind = "matrix", width = 4, height = 4 }', "layouts.a: 4 by 4 needs 16 pixels"),
        ('a = { kind = "ring", width = 4 }', "layouts.a.width: unknown key"),
        ('a = { kind = "ring", of = "dask" }', 'layouts.a.of: .*did you mean "desk"'),
        ('a = { kind = "ring", of = "a" }', "made of itself"),
        ('a = { kind = "ring", of = "b" }\nb = { kind = "ring", of = "a" }', "made of itself"),
        ('desk = { kind = "ring" }', "a strip has this name too"),
        ('a = { kind = "joined", of = "desk" }', "expected a list"),
        ('a = { kind = "joined", of = [] }', "nothing to join"),
        ('a = { kind = "tiled", of = ["desk"] }', "must be a matrix"),
        ('a = { kind = "window", x = 0, y = 0, width = 1, height = 1 }', "is no matrix"),
        ('a = { kind = "mapped", indexes = [8] }', "index 8 out of range"),
        (chain(33), "nest over 32 deep"),
        ("\n".join(chain(200).split("\n")[::-1]), "nest over 32 deep"),
        (chain(257), "the most is 256"),
    ],
    ids=lambda value: value[:40],
)
def test_a_mistake_names_its_key(load, lines, words):
    with pytest.raises(InputError, match=words):
        load("[layouts]\n" + lines)
