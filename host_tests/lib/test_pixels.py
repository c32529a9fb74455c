"""Pixels act as a list of colors, on every Python."""

import re
from array import array
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sk6812._pixels import Pixels
from support import list_model
from support.firmware import CIRCUITPYTHONS
from support.ports import emulated, simulated

MODEL = Path(list_model.__file__).read_text()
COMPARE = "\nfrom sk6812._pixels import Pixels\nprint(compare(Pixels, range({}), {}))\n"


def test_random_calls_agree_with_a_list():
    assert list_model.compare(Pixels, range(60), 100) == 6000


def test_random_calls_agree_with_a_list_in_viper(unix_port):
    assert unix_port.run(MODEL + COMPARE.format(200, 100)) == "20000"


def test_random_calls_agree_with_a_list_on_micropython_firmware(micropython_pico):
    assert micropython_pico.exec(MODEL + COMPARE.format(2, 15)) == "30"


@pytest.fixture(params=CIRCUITPYTHONS)
def circuitpython(request):
    with emulated(request.param, request.session) as board:
        yield board


def test_random_calls_agree_with_a_list_on_circuitpython_firmware(circuitpython):
    assert circuitpython.run(MODEL + COMPARE.format(2, 15)) == "30"


def test_random_calls_agree_with_a_list_on_simulated_circuitpython():
    with simulated("circuitpython-rp2040") as board:
        assert board.run(MODEL + COMPARE.format(60, 100)) == "6000"


@pytest.mark.parametrize("channels", [3, 4])
def test_each_usual_color_is_stored_whole_or_not_at_all_on_circuitpython(circuitpython, channels):
    white = (0,) * (channels - 3)
    good = [((1, 2, 3), (1, 2, 3, *white)), (0x040506, (4, 5, 6, *white))]
    if white:
        good += [((7, 8, 9, 10), (7, 8, 9, 10)), (0xFE0B0C0D, (11, 12, 13, 254))]
    bad = [-1, 1 << 8 * channels, *((0,) * at + (256, 0, 0, 0)[: channels - at] for at in range(4))]
    printed = circuitpython.run(f"""
from sk6812._pixels import Pixels
pixels = Pixels(2, {channels})
for color in {[color for color, _ in good] + bad[: 2 + channels]}:
    try:
        pixels[-1] = color
    except ValueError:
        print("refused", end=" ")
    print(pixels[1])
""")
    refusals = [f"refused {good[-1][1]}"] * (2 + channels)
    assert printed.splitlines() == [str(stored) for _, stored in good] + refusals


bounds = st.none() | st.integers(-9, 9)


@given(bounds, bounds, st.none() | st.integers(-4, 4).filter(bool))
def test_slices_pick_what_a_lists_would(start, stop, step):
    pixels, model = Pixels(6, 3), [(0, 0, i) for i in range(6)]
    pixels[:] = range(6)
    assert pixels[start:stop:step] == model[start:stop:step]
    fresh = [(9, 9, i) for i in range(len(model[start:stop:step]))]
    pixels[start:stop:step] = model[start:stop:step] = fresh
    assert list(pixels) == model


def test_a_strip_can_be_assigned_to_itself_reversed():
    pixels = Pixels(3, 3)
    pixels[:] = [1, 2, 3]
    pixels[::-1] = pixels
    assert list(pixels) == [(0, 0, 3), (0, 0, 2), (0, 0, 1)]


def test_in_a_slice_a_tuple_of_numbers_is_one_color_and_a_list_is_many():
    pixels = Pixels(3, 3)
    pixels[:] = (1, 2, 3)
    assert list(pixels) == [(1, 2, 3)] * 3
    pixels[:] = [1, 2, 3]
    assert list(pixels) == [(0, 0, 1), (0, 0, 2), (0, 0, 3)]
    pixels[:] = ((1, 1, 1), 2, [3, 3, 3])
    assert list(pixels) == [(1, 1, 1), (0, 0, 2), (3, 3, 3)]


def test_numpy_indexes_colors_and_images_work():
    pixels = Pixels(2, 3)
    pixels[np.int64(1)] = np.array([1, 2, 3], np.uint8)
    pixels[0] = (np.uint8(200), np.float32(5.5), np.int64(6))
    assert list(pixels) == [(200, 5, 6), (1, 2, 3)]
    pixels.load(np.arange(6, dtype=np.uint8).reshape(2, 3))
    assert list(pixels) == [(0, 1, 2), (3, 4, 5)]


def test_on_micropython_a_bool_counts_as_a_number(unix_port):
    printed = unix_port.run(
        "from sk6812._pixels import Pixels\np = Pixels(2, 3)\n"
        "p[:1] = True\np[1] = [True, 2.5, False]\nprint(p[False], p[True])"
    )
    assert printed == "(0, 0, 1) (1, 2, 0)"


def test_a_narrow_numpy_index_does_not_wrap():
    pixels = Pixels(200, 3)
    pixels[np.uint8(100)] = (1, 2, 3)
    assert [i for i, color in enumerate(pixels) if any(color)] == [100]


@pytest.mark.parametrize(
    ("statement", "kind", "message"),
    [
        ("p[4] = 0", IndexError, "pixel 4 out of range; use 0 to 3"),
        ("p[-5]", IndexError, "pixel -5 out of range"),
        ("p[1.0] = 0", TypeError, "no whole number or slice"),
        ("p[0] = (0, 256, 0)", ValueError, "color value 256 out of range; use 0 to 255"),
        ("p[0] = (0, 0, float('nan'))", ValueError, "color value nan out of range"),
        ("p[0] = (1, 2)", ValueError, "color has 2 values, but this strip takes 3"),
        ("p[0] = (1, 2, 3, 4)", ValueError, "for white, use order='GRBW'"),
        ("p[0] = 0x1000000", ValueError, "color 0x1000000 out of range; use 0 to 0xFFFFFF"),
        ("p.fill(None)", TypeError, "None is no color; use a name, (r, g, b) or 0xRRGGBB"),
        ("p[0:2] = [1, 2, 3]", ValueError, "the slice needs 2 colors; a strip never resizes"),
        ("p[:] = [1, 2, (0, -1, 0), 4]", ValueError, "color value -1 out of range"),
        ("p.load(b'1234')", ValueError, "4 bytes are no whole pixels; give 3 for each"),
        ("p.load(b'123456', 3)", IndexError, "2 pixels from 3 do not fit in 4"),
        ("p.load('abc')", TypeError, "data must be bytes"),
        ("p.load(array('H', [1, 2, 3]))", TypeError, "data must be bytes"),
    ],
)
def test_a_mistake_is_named_and_changes_nothing(statement, kind, message):
    pixels = Pixels(4, 3)
    pixels.fill((7, 8, 9))
    with pytest.raises(kind, match=re.escape(message)):
        exec(statement, {"p": pixels, "array": array})
    assert list(pixels) == [(7, 8, 9)] * 4
