"""Where a layout's pixels land, against lists and NumPy."""

import itertools
import textwrap

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sk6812._pixels import Pixels
from sk6812.layout import Joined, Mapped, Matrix, Mirrored, Reversed, Ring, Segment, Tiled


def numbered(count, channels=3):
    """A strip whose pixel i is (i, 0, 0)."""
    strip = Pixels(count, channels)
    strip[:] = [(i, 0, 0) for i in range(count)]
    return strip


def reds(pixels):
    return [color[0] for color in pixels]


def picture(matrix):
    return [[matrix[x, y][0] for x in range(matrix.width)] for y in range(matrix.height)]


@pytest.mark.parametrize(
    ("make", "expected"),
    [
        (lambda strip: Segment(strip, 2, 3), [2, 3, 4]),
        (lambda strip: Segment(strip, 5), [5, 6]),
        (lambda strip: Segment(strip, 1, step=2), [1, 3, 5]),
        (Reversed, [6, 5, 4, 3, 2, 1, 0]),
        (Mirrored, [0, 1, 2, 3]),
        (lambda strip: Ring(strip, 5), [5, 6, 0, 1, 2, 3, 4]),
        (lambda strip: Ring(strip, 1, reverse=True), [1, 0, 6, 5, 4, 3, 2]),
        (lambda strip: Mapped(strip, iter([6, None, 2])), [6, 0, 2]),
        (lambda strip: Joined(Segment(strip, 4), Reversed(Segment(strip, 0, 2))), [4, 5, 6, 1, 0]),
    ],
)
def test_a_layout_reads_the_strip_in_its_own_order(make, expected):
    assert reds(make(numbered(7))) == expected


@st.composite
def nested(draw, strip, depth):
    """A layout, and for each of its pixels the list of LEDs that it lights."""
    if not depth:
        return strip, [[i] for i in range(len(strip))]
    source, leds = draw(nested(strip, depth - 1))
    count = len(leds)
    start = draw(st.integers(0, count - 1))
    kind = draw(st.sampled_from(["segment", "reversed", "mirrored", "ring", "mapped", "joined"]))
    if kind == "segment":
        step = draw(st.integers(1, 2))
        return Segment(source, start, step=step), leds[start::step]
    if kind == "reversed":
        return Reversed(source), leds[::-1]
    if kind == "mirrored":
        return Mirrored(source), [leds[i] + leds[-1 - i] for i in range((count + 1) // 2)]
    if kind == "ring":
        return Ring(source, start), leds[start:] + leds[:start]
    if kind == "mapped":
        indexes = draw(st.permutations([*range(count), None]))
        return Mapped(source, indexes), [[] if i is None else leds[i] for i in indexes]
    if not start:
        return Joined(source), leds
    halves = Reversed(Segment(source, 0, start)), Segment(source, start)
    return Joined(*halves), leds[:start][::-1] + leds[start:]


@given(data=st.data(), channels=st.sampled_from([3, 4]), depth=st.integers(1, 5))
def test_nested_layouts_light_the_leds_that_lists_predict(data, channels, depth):
    strip = Pixels(24, channels)
    layout, leds = data.draw(nested(strip, depth))
    colors = [(i + 1, 2, 3, 4)[:channels] for i in range(len(leds))]
    expected = [(0,) * channels] * 24
    for color, places in zip(colors, leds, strict=True):
        for place in places:
            expected[place] = color

    def one_by_one():
        for i, color in enumerate(colors):
            layout[i - len(colors) * (i % 2)] = color

    def as_slice():
        layout[::-1] = colors[::-1]

    def in_two_loads():
        half = len(colors) // 2
        layout.load(bytes(itertools.chain(*colors[half:])), half)
        layout.load(np.array(colors, np.uint8)[:half] if half else b"")

    for write in (one_by_one, as_slice, in_two_loads):
        strip.clear()
        write()
        assert list(strip) == expected
        assert list(layout) == colors
    layout.fill(0x090909)
    assert {i for i, color in enumerate(strip) if color[0] == 9} == set(itertools.chain(*leds))


def test_a_write_through_a_layout_leaves_the_strips_other_changes():
    strip = numbered(6)
    layout = Mirrored(Reversed(strip))
    strip[0] = strip[4] = (9, 0, 0)
    layout[2:] = (7, 0, 0)
    assert reds(strip) == [9, 1, 7, 7, 9, 5]
    assert reds(layout[:2]) == [5, 9]


def test_joining_rgb_and_rgbw_gives_rgb():
    rgb, rgbw = Pixels(1, 3), Pixels(2, 4)
    rgbw.fill((0, 0, 0, 9))
    joined = Joined(rgb, rgbw)
    joined[1] = (1, 2, 3)
    assert (joined.channels, rgbw[:]) == (3, [(1, 2, 3, 0), (0, 0, 0, 9)])


def test_a_ring_goes_round():
    ring = Ring(numbered(12), 3)
    ring[25] = (99, 0, 0)
    assert reds([ring[1], ring[-13], ring[np.int64(12)]]) == [99, 2, 3]
    assert [ring.index_at(angle) for angle in (0, 14, 16, 90, 359, -90)] == [0, 0, 1, 3, 0, 9]


def wired(width, height, serpentine, vertical):
    """Each LED's number, for a wire that starts at the top left."""
    lines = np.arange(width * height).reshape((width, height) if vertical else (height, width))
    if serpentine:
        lines[1::2] = lines[1::2, ::-1]
    return lines.T if vertical else lines


@pytest.mark.parametrize("rotate", [0, 90, 180, 270])
@pytest.mark.parametrize("origin", ["top-left", "top-right", "bottom-left", "bottom-right"])
def test_every_wiring_of_a_matrix(rotate, origin):
    names = "serpentine", "vertical", "tile_serpentine", "tile_vertical"
    for flags in itertools.product((False, True), repeat=4):
        for across, down in ((6, 4), (3, 2)):
            panels = wired(6 // across, 4 // down, *flags[2:])
            inside = wired(across, down, *flags[:2])
            leds = np.block([[inside + panel * inside.size for panel in row] for row in panels])
            leds = leds[:: -1 if "bottom" in origin else 1, :: -1 if "right" in origin else 1]
            options = dict(zip(names, flags, strict=True), origin=origin, rotate=rotate)
            matrix = Matrix(numbered(25), 6, 4, tile=(across, down), **options)
            # Turning the picture clockwise over the LEDs turns their numbers the other way.
            assert picture(matrix) == np.rot90(leds, rotate // 90).tolist()


def test_a_picture_rotated_by_90_starts_at_the_top_right():
    assert picture(Matrix(numbered(6), 3, 2, rotate=90)) == [[2, 5], [1, 4], [0, 3]]


def test_tiles_windows_rows_and_columns_nest():
    strip = numbered(16)
    left = Matrix(Segment(strip, 0, 4), 2, 2, serpentine=True)
    right = Matrix(Segment(strip, 4, 4), 2, 2, rotate=180)
    wall = Tiled([[left, right], [Matrix(Segment(strip, 8), 4, 2, vertical=True)]])
    assert picture(wall) == [[0, 1, 7, 6], [3, 2, 5, 4], [8, 10, 12, 14], [9, 11, 13, 15]]
    window = wall.window(1, 1, 2, 3)
    assert picture(window) == [[2, 5], [10, 12], [11, 13]]
    assert (reds(window.row(-1)), reds(window.column(1))) == ([11, 13], [5, 12, 13])
    window[-1, 0] = (99, 0, 0)
    assert strip[5] == wall.pixel(2, 1) == (99, 0, 0)


@pytest.mark.parametrize("mirrored", [False, True])
def test_a_wall_of_panels_on_two_strips_can_be_turned(mirrored):
    strips = Pixels(72, 3), Pixels(72, 4)
    sources = [Mirrored(strip) if mirrored else strip for strip in strips]
    panels = [
        [Matrix(Segment(source, start, 18), 3, 6, serpentine=True) for source in sources]
        for start in (0, 18)
    ]
    wall = Matrix(Tiled(panels), 6, 12, rotate=90)
    wall[:] = [(i + 1, 0, 0) for i in range(72)]
    upright = np.rot90(np.arange(1, 73).reshape(6, 12), -1)
    for strip, half in zip(strips, (upright[:, :3], upright[:, 3:]), strict=True):
        leds = half.copy()
        leds[1::2] = leds[1::2, ::-1]
        leds = leds.ravel().tolist()
        assert reds(strip) == leds + (leds[::-1] if mirrored else [0] * 36)
    assert reds(wall) == list(range(1, 73))


def test_on_micropython_a_turned_wall_is_small_and_a_pixel_borrows_no_heap(unix_port):
    code = """
        import gc, micropython
        from sk6812.layout import Matrix, Mirrored, Reversed, Ring, Segment, Tiled
        from sk6812._pixels import Pixels
        strip = Pixels(1024, 3)
        panels = [Matrix(Segment(strip, 256 * i, 256), 16, 16, serpentine=True) for i in range(4)]
        tiled = Tiled([panels[:2], panels[2:]])
        gc.collect()
        before = gc.mem_alloc()
        wall = Matrix(tiled, 32, 32, rotate=90)
        gc.collect()
        size = gc.mem_alloc() - before
        layouts = wall, Mirrored(strip), Ring(Reversed(strip), 5), Ring(strip, 5)
        layout = borrowed = None
        before = micropython.mem_total()  # It counts what is given back at once, too.
        for layout in layouts:
            layout[1] = 0x010203
        borrowed = micropython.mem_total() - before
        lit = [i for i in range(1024) if strip[i] == (1, 2, 3)]
        print(size, borrowed, *lit, *layouts[1][1], *layouts[3][1])
    """
    size, borrowed, *rest = map(int, unix_port.run(textwrap.dedent(code)).split())
    assert size < 6 * 1024 and borrowed == 0
    assert rest == [1, 6, 256 + 16, 1017, 1022, 1, 2, 3, 1, 2, 3]


def test_pixel_goes_through_a_subclasss_own_store():
    class Dimmed(Matrix):
        def __setitem__(self, index, color):
            super().__setitem__(index, (color[0] // 2, 0, 0))

    matrix = Dimmed(numbered(4), 2, 2)
    matrix.pixel(1, 0, (100, 0, 0))
    matrix[0, 1] = (60, 0, 0)
    assert reds(matrix) == [0, 50, 30, 3]


def test_a_segment_takes_no_x_and_y_though_it_was_given_a_size():
    segment = Segment(numbered(4), 0)
    segment.width = segment.height = 2
    with pytest.raises(TypeError, match="no whole number or slice"):
        segment[0, 1] = 0


def test_scrolling_stays_in_the_buffer_though_the_size_was_overwritten():
    matrix = Matrix(numbered(6), 3, 2)
    matrix.height = 9
    matrix.scroll(0, 1)
    assert reds(matrix) == [0, 1, 2, 0, 1, 2] and len(matrix._buffer) == 18


def test_a_row_without_leds_keeps_its_colors_to_itself():
    strip = numbered(2)
    row = Matrix(Mapped(strip, [None, None, 0, 1]), 2, 2).row(0)
    row[1] = (9, 0, 0)
    assert (reds(row), reds(strip), row.strips) == ([0, 9], [0, 1], (strip,))


def test_the_longest_strip_can_be_reversed():
    strip = Pixels(65535, 3)
    layout = Reversed(strip)
    layout[0], layout[-1] = 1, 2
    assert (strip[65534], strip[0]) == ((0, 0, 1), (0, 0, 2))


@pytest.mark.parametrize(
    ("mistake", "kind", "words"),
    [
        (lambda s: Segment([0] * 5, 0), TypeError, "needs a strip or a layout, not list"),
        (lambda s: Segment(s, 12), ValueError, "start 12 out of range; use 0 to 11"),
        (lambda s: Segment(s, 4, 9), ValueError, "count 9 out of range; use 1 to 8"),
        (lambda s: Segment(s, 1.5), TypeError, "start must be a whole number"),
        (lambda s: Joined(), ValueError, "nothing to join"),
        (lambda s: Joined(Pixels(65535, 3), s), ValueError, "65547 pixels"),
        (lambda s: Mapped(s, [12]), ValueError, "index 12 out of range"),
        (lambda s: Mapped(s, []), ValueError, "0 pixels"),
        (lambda s: Mapped(s, itertools.repeat(0)), ValueError, "too many"),
        (lambda s: Matrix(s, 4, 4), ValueError, "needs 16 pixels; the strip has 12"),
        (lambda s: Matrix(s, 4, 3, origin="top"), ValueError, "top-left"),
        (lambda s: Matrix(s, 4, 3, rotate=45), ValueError, "0, 90, 180 or 270"),
        (lambda s: Matrix(s, 4, 3, rotate="90"), ValueError, "by '90'"),
        (lambda s: Matrix(s, 4, 3, serpentine="false"), TypeError, "serpentine must be True or"),
        (lambda s: Matrix(s, 4, 3, tile_vertical="no"), TypeError, "tile_vertical must be True"),
        (lambda s: Ring(s, reverse="no"), TypeError, "reverse must be True or False"),
        (lambda s: Matrix(s, 4, 3, tile=(3, 3)), ValueError, "do not fill"),
        (lambda s: Matrix(s, 4, 3, tile=2), TypeError, "of one panel"),
        (lambda s: Matrix(s, 4, 3).window(2, 0, 3, 1), ValueError, "width 3 out of range"),
        (lambda s: Matrix(s, 4, 3)[4, 0], IndexError, "x 4 out of range; use 0 to 3"),
        (lambda s: Matrix(s, 4, 3)[0:2, 0], TypeError, "window"),
        (lambda s: Tiled([Matrix(s, 4, 3)]), TypeError, "list of rows"),
        (lambda s: Tiled([[s]]), TypeError, "must be a matrix"),
        (lambda s: Tiled([[Matrix(s, 4, 3), Matrix(s, 4, 2)]]), ValueError, "share a row"),
        (lambda s: Tiled([[Matrix(s, 4, 3)], [Matrix(s, 3, 3)]]), ValueError, "4 and 3 wide"),
        (lambda s: Segment(s, 0, 3).__setitem__(3, 0), IndexError, "use 0 to 2"),
        (lambda s: Reversed(s).__setitem__(0, (256, 0, 0)), ValueError, "256"),
        (lambda s: Mirrored(s).__setitem__(slice(2), [1, None]), TypeError, "no color"),
        (lambda s: Reversed(s).load(bytes(39)), IndexError, "do not fit"),
    ],
)
def test_a_mistake_is_named_and_changes_nothing(mistake, kind, words):
    strip = numbered(12)
    with pytest.raises(kind, match=words):
        mistake(strip)
    assert reds(strip) == list(range(12))
