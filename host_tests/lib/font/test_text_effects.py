"""`Text` and `Clock`."""

import time

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sk6812.effects import Clock, ScrollingText, Text, clock
from sk6812.font import Font
from sk6812.host import Pixels
from sk6812.layout import Points
from support.lettering import GLYPHS, bdf, box, canvas, font_file, picture, written
from support.stack import SECOND_CORE_BYTES, deepest_use


def drawn(kind, width, height, time_ms=0, **options):
    pixels = canvas(width, height)
    pixels.fill(0x010101)
    kind(pixels, **options).draw(time_ms)
    return pixels


def overlaid(font, width, height, *lines):
    pixels = canvas(width, height)
    for text, x, y in lines:
        Font(font).draw(pixels, text, x, y, 0xFFFFFF)
    return picture(pixels)


@pytest.mark.parametrize(("align", "x"), [("left", 0), ("center", 4), ("right", 9)])
@pytest.mark.parametrize(("valign", "y"), [("top", 0), ("middle", 2), ("bottom", 4)])
def test_text_is_placed_on_black(align, x, valign, y):
    pixels = drawn(Text, 16, 9, text="HH", font="small", color="red", align=align, valign=valign)
    assert box(pixels) == (x, y, 7, 5) and set(pixels) == {(0, 0, 0), (255, 0, 0)}


@pytest.mark.parametrize(("height", "lit"), [(5, 5), (6, 5), (7, 7), (8, 7), (16, 7)])
def test_the_default_font_suits_the_height(height, lit):
    assert box(drawn(Text, 8, height, text="H"))[3] == lit


@pytest.mark.parametrize("text", ["21°\nOK", "21°\r\nOK\r\n"])
def test_lines_are_aligned_each_by_itself(text):
    expected = overlaid("small", 13, 11, ("21°", 1, 0), ("OK", 3, 6))
    assert picture(drawn(Text, 13, 11, text=text)) == expected


def test_a_font_that_is_too_high_is_placed_by_what_it_lights(tmp_path):
    font = font_file(tmp_path, bdf(ascent=12, descent=1))
    assert picture(drawn(Text, 4, 4, text="A", font=font)) == [".#..", "#.#.", "###.", "#.#."]


def test_scale_makes_a_square_of_each_pixel():
    small = written("small", "R2", 0, 0, 7, 5)
    expected = ["".join(mark * 3 for mark in row) for row in small for _ in range(3)]
    assert picture(drawn(Text, 21, 15, text="R2", font="small", scale=3)) == expected


def test_wide_text_moves_as_scrolling_text_does_unless_told_to_stay():
    options = {"text": "Open all night", "color": 0xFFFFFF, "column_ms": 50}
    for time_ms in range(0, 3500, 170):
        expected = list(drawn(ScrollingText, 16, 8, time_ms, **options))
        assert list(drawn(Text, 16, 8, time_ms, **options)) == expected
    steady = drawn(Text, 16, 8, 999, scroll=False, align="left", **options)
    assert picture(steady) == written("medium", "Open", 0, 0, 16, 8)


def test_glyphs_that_overhang_are_whole_at_both_edges_of_a_scroll(tmp_path):
    font, text = Font(font_file(tmp_path)), "jA\u0301中jjA\u0301"
    for step in range(font.width(text) + 5):
        pixels = drawn(Text, 5, font.height, 80 * step, text=text, font=font)
        assert picture(pixels) == written(font, text, 4 - step, 0, 5, font.height)


def test_options_change_in_play_and_a_new_pace_goes_on_from_the_last_picture():
    pixels = canvas(16, 8)
    effect = Text(pixels, "Hi")
    effect.text, effect.font = "Open all night", "bold"
    with pytest.raises(ValueError, match="unknown align 'top'"):
        effect.align = "top"
    effect.draw(2000)
    effect.column_ms = 10
    effect.draw(2010)
    assert picture(pixels) == written("bold", "Open all night", 15 - 26, 0, 16, 8)


class Board:
    """A board's two clocks. The time of day is `offset_ms` ahead of the ticks."""

    def __init__(self):
        self.ticks_ms, self.offset_ms, self.readings = 2**29 - 5000, 0, 0
        self.set(12, 34, 56)

    def set(self, hour, minute, second, ms=0):
        self.offset_ms = ((hour * 60 + minute) * 60 + second) * 1000 + ms - self.ticks_ms

    def localtime(self):
        self.readings += 1
        return time.gmtime((self.ticks_ms + self.offset_ms) // 1000)


@pytest.fixture
def now(monkeypatch):
    board = Board()
    monkeypatch.setattr(clock, "time", board)
    monkeypatch.setattr(clock, "ticks_ms", lambda: board.ticks_ms % 2**29)
    return board


@pytest.mark.parametrize(
    ("size", "options", "font", "lines"),
    [
        ((32, 8), {}, "bold", [("12:34", 1, 0)]),
        ((24, 8), {}, "medium", [("12:34", 1, 0)]),
        ((17, 7), {}, "small", [("12:34", 0, 1)]),
        ((16, 8), {}, "small", [("12", 0, 1), ("34", 9, 1)]),
        ((32, 16), {}, "large", [("12:34", 1, 1)]),
        ((16, 16), {}, "bold", [("12", 1, 0), ("34", 1, 9)]),
        ((8, 8), {}, "small", [("₁₂", 0, -1), ("₃₄", 0, 3)]),
        ((32, 8), {"seconds": True}, "small", [("12:34:56", 2, 1)]),
        ((32, 16), {"seconds": True}, "bold", [("12:34", 1, 0), ("56", 9, 9)]),
        ((32, 16), {"stacked": True}, "bold", [("12", 9, 0), ("34", 9, 9)]),
        ((32, 32), {"stacked": False}, "large", [("12:34", 1, 9)]),
        ((40, 16), {"font": "small", "align": "right"}, "small", [("12:34", 23, 5)]),
        ((32, 8), {"valign": "bottom"}, "bold", [("12:34", 1, 1)]),
    ],
)
def test_the_clock_suits_its_matrix(now, size, options, font, lines):
    assert picture(drawn(Clock, *size, **options)) == overlaid(font, *size, *lines)


def test_a_large_matrix_gets_scaled_digits(now):
    once = picture(drawn(Clock, 32, 16))
    twice = ["".join(2 * mark for mark in row) for row in once for _ in range(2)]
    assert picture(drawn(Clock, 64, 32)) == twice


def test_minutes_that_touch_the_hours_are_dimmer(now):
    colors = list(drawn(Clock, 8, 8, color=(200, 100, 1)))
    assert (max(colors[:32]), max(colors[32:])) == ((200, 100, 1), (100, 50, 1))


@pytest.mark.parametrize("name", ["small", "medium", "bold", "large"])
def test_the_sizes_by_which_a_font_is_chosen_are_true(now, name):
    font = Font(name)
    _, _, _, height = box(drawn(Clock, 40, 20, font=name))
    size = font.width("12:34"), height
    assert picture(drawn(Clock, *size)) == written(font, "12:34", 0, 0, *size)
    for less in ((size[0] - 1, height), (size[0], height - 1)):
        assert box(drawn(Clock, *less, stacked=False))[2:] != box(drawn(Clock, *size))[2:]


@pytest.mark.parametrize("hour", [0, 1, 9, 11, 12, 13, 23])
def test_hours_read_as_strftime_has_them(now, hour):
    now.set(hour, 5, 0)
    for twelve_hour, form in ((False, "%H:%M"), (True, "%I:%M")):
        text = time.strftime(form, now.localtime()).removeprefix("0" * twelve_hour)
        pixels = drawn(Clock, 32, 8, twelve_hour=twelve_hour, align="left")
        assert picture(pixels) == written("bold", text, 0, 0, 32, 8)


def test_the_colon_blinks_and_the_digits_stay(now):
    assert picture(drawn(Clock, 32, 8, blink=True)) == written("bold", "12:34", 1, 0, 32, 8)
    now.set(12, 34, 57)
    expected = overlaid("bold", 32, 8, ("12", 1, 0), ("34", 18, 0))
    assert picture(drawn(Clock, 32, 8, blink=True)) == expected


def test_digits_of_unequal_width_do_not_move_the_colon(now, tmp_path):
    digits = dict.fromkeys("023456789", (5, 0, 0, "####"))
    font = font_file(tmp_path, bdf(GLYPHS | digits | {"1": (1, 0, 0, "#"), ":": (1, 0, 1, "#")}))
    for hour in (0, 11):
        now.set(hour, 0, 0)
        assert picture(drawn(Clock, 21, 3, font=font))[0] == "." * 10 + "#" + "." * 10


def test_a_clock_that_cannot_fit_scrolls(now):
    assert picture(drawn(Clock, 5, 5, 1200)) == written("small", "12:34", -6, 0, 5, 5)


@pytest.mark.parametrize(
    ("start_ms", "frame_ms", "drift"), [(0, 20, 0), (990, 33, 1), (501, 7, -1)]
)
def test_it_reads_about_once_a_second_and_is_never_far_behind(now, start_ms, frame_ms, drift):
    now.set(23, 59, 30, start_ms)
    time_of_day, behind_ms = clock._TimeOfDay(), []
    for frame in range(100_000 // frame_ms):
        second = time_of_day.second()
        behind_ms.append((now.ticks_ms + now.offset_ms - 1000 * second) % 86_400_000 - 999)
        now.ticks_ms += frame_ms
        now.offset_ms += drift * (frame % 150 == 0)
    assert max(behind_ms) <= 100 + frame_ms and 100 <= now.readings <= 120


def test_a_time_that_is_set_shows_within_a_second(now):
    pixels = canvas(32, 8)
    effect = Clock(pixels)
    for frame in range(150):
        if frame == 100:
            now.set(7, 0, 0)
        now.ticks_ms += 20
        effect.draw(0)
    assert picture(pixels) == written("bold", "07:00", 1, 0, 32, 8)


@given(
    st.sampled_from([Clock, Text]),
    st.integers(1, 40),
    st.integers(1, 20),
    st.sampled_from([None, "small", "large"]),
    st.integers(1, 16),
    st.integers() | st.floats(-1e9, 1e9),
)
def test_every_pixel_is_set_on_any_shape_at_any_time(kind, width, height, font, scale, time_ms):
    pixels = drawn(kind, width, height, time_ms, font=font, scale=scale)
    assert set(pixels) <= {(0, 0, 0), (128, 128, 128), (255, 255, 255)}


@pytest.mark.parametrize("kind", [Clock, Text])
def test_a_grid_of_points_looks_like_a_matrix_and_a_strip_is_one_row(now, kind):
    strip = Pixels(256, 3)
    kind(Points(strip, [(i % 32, i // 32) for i in range(256)])).draw(0)
    assert list(strip) == list(drawn(kind, 32, 8))
    kind(strip).draw(0)
    assert list(strip) == list(drawn(kind, 256, 1))


def test_frames_allocate_nothing(unix_port):
    printed = unix_port.run("""
import micropython
from sk6812._pixels import Pixels
from sk6812.effects import Clock, Text, clock
from sk6812.layout import Matrix
clock.ticks_ms = lambda: 5
for size in (32, 8), (8, 8), (5, 5):
    matrix = Matrix(Pixels(256, 4), *size, serpentine=True)
    for effect in Clock(matrix, blink=True), Text(matrix, "Open\\nall night, all day"):
        effect.draw(0)
        micropython.heap_lock()
        for time_ms in range(0, 9000, 130):
            effect.draw(time_ms)
        micropython.heap_unlock()
print("done")""")
    assert printed == "done"


@pytest.mark.parametrize("name", ["clock", "text"])
@pytest.mark.parametrize("font", [None, "bold"])
def test_by_the_model_the_first_use_fits_the_second_core(name, font):
    setup = (
        "from sk6812.layout import Matrix\nfrom sk6812.player import Player\n"
        "player = Player(Matrix(Strip(2, 16), 4, 4))"
    )
    used, calls = deepest_use(setup, f"player.play({name!r}, font={font!r})\nplayer.run(0)")
    assert used <= SECOND_CORE_BYTES, calls
