"""Both forms of a layout's stores change the LED that a list predicts, or raise and change none."""

import pytest

HARNESS = """
from sk6812 import _kernels
from sk6812._kernels import {form} as kernels
_kernels.loaded["layout"] = kernels
from sk6812._pixels import Pixels
from sk6812.layout import Joined, Matrix, Reversed, Ring, Segment

strip, other = Pixels(12, {channels}), Pixels(4, {channels})
SNAKE = [0, 1, 2, 3, 7, 6, 5, 4, 8, 9, 10, 11]
# Each layout, and the LED of each of its pixels. Those of `other` count from 12.
grids = [
    (Matrix(strip, 4, 3, serpentine=True), SNAKE),
    (Matrix(strip, 4, 3), list(range(12))),
    (Matrix(Joined(Segment(strip, 4), other), 4, 3, serpentine=True), [4 + i for i in SNAKE]),
]
lines = [(Reversed(strip), list(range(11, -1, -1))), (Segment(strip, 2, 5), [2, 3, 4, 5, 6])]
ring = Ring(strip, 5)
COLOR = (9, 8, 7, 6)[:{channels}]
# Viper would cut the long ones to 1 or -1.
NUMBERS = list(range(-14, 15)) + [1 + (1 << 32), 1 + (1 << 64), -1 - (1 << 64)]
checked = 0

def check(expected, store, *arguments):
    global checked
    strip.fill(0)
    other.fill(0)
    try:
        store(*arguments)
        error = None
    except Exception as raised:
        error = type(raised)
    lit = [(led, color) for led, color in enumerate(list(strip) + list(other)) if any(color)]
    wanted = (None, [(expected, COLOR)]) if isinstance(expected, int) else (expected, [])
    assert (error, lit) == wanted, (arguments, error, lit)
    checked += 1

def assign(layout, index, color=COLOR):
    layout[index] = color
    assert layout[index] == color

for layout, leds in grids + lines:
    for i in NUMBERS:
        check(leds[i] if -len(leds) <= i < len(leds) else IndexError, assign, layout, i)
    for index in 1.0, "1", None, [1, 1], (), (1,), (1, 1, 1), (1.0, 1), (1, None), (True, 1):
        check(TypeError, assign, layout, index)
    check(leds[1], assign, layout, True)
    check(ValueError, assign, layout, 1, (1, 2, 256))
for layout, leds in lines:
    check(TypeError, assign, layout, (0, 0))
for i in NUMBERS:
    check((5 + i) % 12, assign, ring, i)
for grid, leds in grids:
    for x in NUMBERS[9:20] + NUMBERS[-3:]:
        for y in NUMBERS[10:19] + NUMBERS[-3:]:
            led = leds[y % 3 * 4 + x % 4]
            check(led if -4 <= x < 4 and -3 <= y < 3 else IndexError, assign, grid, (x, y))
            check(led if 0 <= x < 4 and 0 <= y < 3 else None, grid.pixel, x, y, COLOR)
    check(leds[5], grid.pixel, True, True, COLOR)
    check(None, grid.pixel, 4.5, 1, COLOR)
    check(TypeError, grid.pixel, 1.0, 1, COLOR)
    check(TypeError, grid.pixel, None, 1, COLOR)
    check(ValueError, grid.pixel, 1, 1, (1, 2, 256))
    check(ValueError, assign, grid, (1, 1), (1, 2, 256))
    grid.height = 9  # A user's size must not lead past the end.
    check(IndexError, grid.pixel, 0, 3, COLOR)
    check(IndexError, assign, grid, (0, 3))
print(checked)
"""


@pytest.mark.parametrize(
    ("form", "channels"), [("layout", 3), ("layout_viper", 3), ("layout_viper", 4)]
)
def test_a_store_finds_its_led_or_raises(each_unix_port, form, channels):
    code = HARNESS.format(form=form, channels=channels)
    assert int(each_unix_port.run(code)) > 1000


def test_no_store_allocates_wherever_its_index_lies(unix_port):
    printed = unix_port.run("""
import micropython
from sk6812._pixels import Pixels
from sk6812.layout import Joined, Matrix, Ring
strip = Pixels(6, 3)
grids, ring = (Matrix(strip, 3, 2), Matrix(Joined(Pixels(1, 3), strip), 3, 2)), Ring(strip)
def store(inside=(1, 1), from_the_end=(-1, -1)):
    micropython.heap_lock()
    for grid in grids:
        grid[inside] = grid[from_the_end] = grid[-1] = 1
        grid.pixel(1, 1, 1)
        grid.pixel(-1, 7, 1)
    ring[6] = ring[-11] = 2
    micropython.heap_unlock()
store()
print([color[2] for color in strip])
""")
    assert printed == "[2, 2, 0, 1, 1, 1]"
