"""`fill` and stores take every color that `color.parse` does, and `fill` also takes bare values."""

import ast
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sk6812 import color
from sk6812._pixels import Pixels
from support.ports import open_board

# From CSS Color Level 4. In "0xWWRRGGBB" the white value comes first.
TEXTS = {
    "red": (255, 0, 0),
    "Rebecca Purple": (102, 51, 153),
    "#f80": (255, 136, 0),
    "102030": (16, 32, 48),
    "#00102030": (16, 32, 48),
    "rgb(1, 2, 3)": (1, 2, 3),
}
# Viper's int() of a text is no error, and "255" has as many letters as a color has values.
NO_COLORS = ["255", "0", "", "redd", "1,2", "1,2,256", "#01000000", "99K"]
USES = ["p.fill({})", "p[0] = p[-1] = {}", "p[:] = {}", "p[::-1] = [{0}, {0}]"]
SHAPES = {
    "Strip": "Strip(2, 2)",
    "Parallel": "Parallel(2, 2, 1)",
    "Joined": "Joined(Strip(2, 1), Strip(3, 1, order='GRBW'))",
    "Mapped": "Mapped(Strip(2, 4), [None, 1])",
    "Matrix": "Matrix(Strip(2, 4), 2, 1)",
    "Mirrored": "Mirrored(Strip(2, 4))",
    "Points": "Points(Strip(2, 2), [(0, 0), (1, 1)])",
    "Reversed": "Reversed(Strip(2, 2))",
    "Ring": "Ring(Strip(2, 2), 1)",
    "Segment": "Segment(Strip(2, 4), 1, 2)",
    "Tiled": "Tiled([[Matrix(Strip(2, 1), 1, 1)], [Matrix(Strip(3, 1), 1, 1)]])",
}
IMPORTS = "from sk6812.layout import *\nfrom sk6812.parallel import Parallel\n"
TRY_ALL = """
def results(use, texts):
    for text in texts:
        p.fill(9)
        try:
            use(text)
        except ValueError:
            yield "refused"
        yield p[0]
        yield p[1]

found = []
"""
for each in USES:
    TRY_ALL += f"def use(text): {each.format('text')}\n"
    TRY_ALL += f"found.append(list(results(use, {[*TEXTS, *NO_COLORS]})))\n"
TRY_ALL += "p.fill(4, 5, 6)\nprint((found, p[1]))"
EXPECTED = [values for values in TEXTS.values() for _ in range(2)]
EXPECTED += ["refused", (0, 0, 9), (0, 0, 9)] * len(NO_COLORS)
ALL_RIGHT = [EXPECTED] * len(USES), (4, 5, 6)


@pytest.fixture
def board(request):
    with open_board(request.param, request) as board:
        yield board


def on(*names):
    return pytest.mark.parametrize("board", names, indirect=True)


@on("rp2040", "circuitpython-rp2040")
def test_every_strip_and_layout_takes_text_and_keeps_its_pixels_at_bad_text(board):
    for name, shape in SHAPES.items():
        assert ast.literal_eval(board.run(f"{IMPORTS}p = {shape}{TRY_ALL}")) == ALL_RIGHT, name
        board.run("p.deinit()")


@on("mp1.28", "cp10")
def test_so_it_is_on_firmware(board):
    few = TRY_ALL.replace(str([*TEXTS, *NO_COLORS]), "['red', '255']")
    expected = [EXPECTED[:2] + EXPECTED[-3:]] * len(USES), (4, 5, 6)
    assert ast.literal_eval(board.run(f"p = Strip(2, 2){few}")) == expected


@pytest.mark.parametrize("kernels", ["core_viper", "core"])
def test_so_it_is_on_the_unix_port(each_unix_port, kernels):
    setup = f"""
from sk6812 import _kernels, _pixels
from sk6812._kernels.{kernels} import set_pixel
from sk6812.layout import Matrix
_kernels.set_pixel = _pixels.set_pixel = _pixels.Pixels.__setitem__ = set_pixel
"""
    for shape in ("_pixels.Pixels(2, 3)", "Matrix(_pixels.Pixels(2, 3), 2, 1)"):
        assert ast.literal_eval(each_unix_port.run(f"{setup}p = {shape}{TRY_ALL}")) == ALL_RIGHT


@on("rp2040")
def test_a_name_reaches_the_wire_from_a_cell_of_a_matrix(board):
    wire = board.watch(2)
    board.run(f"{IMPORTS}p = Matrix(Strip(2, 4, order='GRBW'), 2, 2, serpentine=True)")
    board.run("p.fill(1, 2, 3, 4)\np[0, 1] = 'orange'\np.pixel(0, 0, '#40000000')")
    board.run("p.show()\np.wait()")
    assert wire.frames == [bytes.fromhex("00000040 02010304 02010304 a5ff0000")]


values = st.lists(st.integers(0, 255), min_size=3, max_size=4)


@given(
    st.text(max_size=12)
    | st.integers(0, 20000).map("{}K".format)
    | values.map(lambda each: "#" + bytes(each).hex())
    | values.map(lambda each: " ".join(map(str, each)))
)
def test_a_store_agrees_with_parse(text):
    pixels = Pixels(1, 4)
    try:
        expected = (*color.parse(text), 0)[:4]
    except ValueError as error:
        with pytest.raises(ValueError, match=re.escape(str(error))):
            pixels[0] = text
    else:
        pixels[0] = text
        assert pixels[0] == expected


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("1, 2, 3", (1, 2, 3, 0)),
        ("1, 2, 3, 255", (1, 2, 3, 255)),
        ("0, 0, 0, 0", (0, 0, 0, 0)),
        ("1.5, 2.5, 255.9, 4.5", (1, 2, 255, 4)),
        ("color=(1, 2, 3)", (1, 2, 3, 0)),
        ("color='blue'", (0, 0, 255, 0)),
    ],
)
def test_fill_takes_a_color_or_its_values(arguments, expected):
    pixels = Pixels(3, 4)
    pixels.fill(0x09090909)
    exec(f"pixels.fill({arguments})")
    assert list(pixels) == [expected] * 3


@pytest.mark.parametrize(
    ("arguments", "kind", "message"),
    [
        ("255, 0", TypeError, "fill takes one color, or 3 or 4 values, as in fill(255, 0, 0)"),
        ("255, blue=0", TypeError, "fill takes one color, or 3 or 4 values"),
        ("'red', 0, 10", TypeError, "color value 'red' is no number; use 0 to 255"),
        ("1, 2, 256", ValueError, "color value 256 out of range; use 0 to 255"),
        ("1, 2, 3, 4", ValueError, "for white, use order='GRBW'"),
        ("'#04010203'", ValueError, "for white, use order='GRBW'"),
        ("'redd'", ValueError, "'redd' is no color; use a CSS name, '#ff8800' or '2700K'"),
    ],
)
def test_a_mistake_in_fill_is_named_and_changes_nothing(arguments, kind, message):
    pixels = Pixels(2, 3)
    pixels.fill(9)
    with pytest.raises(kind, match=re.escape(message)):
        exec(f"pixels.fill({arguments})")
    assert list(pixels) == [(0, 0, 9)] * 2


def test_fill_with_values_allocates_nothing_once_it_is_loaded(each_unix_port):
    printed = each_unix_port.run("""
import micropython
from sk6812._pixels import Pixels
from sk6812.layout import Reversed
def fill(pixels):
    pixels.fill(9, 9, 9)
    micropython.heap_lock()
    pixels.fill(4, 5, 6)
    pixels.fill(1, 2, 3, 255)
    micropython.heap_unlock()
    print(pixels[1])
fill(Pixels(2, 4))
fill(Reversed(Pixels(2, 4)))
""")
    assert printed.splitlines() == ["(1, 2, 3, 255)"] * 2
