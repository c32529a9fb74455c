"""How fast the example patterns draw and compile, on the emulated Pico.

Usage: python -m benchmarks.patterns [PATTERN ...]

The peer is the same function, called for each pixel with floats, `math` and `sk6812.color`.
"""

import ast
import sys
from pathlib import Path

import sk6812.pattern
from sk6812_tools.emulator.board import DeviceError
from support import float_patterns

from ._rig import print_table, run, start

_EXAMPLES = ast.parse((Path(__file__).parents[1] / "firmware/examples/patterns.py").read_text())
_NAMES = ", ".join(sk6812.pattern.__all__)
_SOURCES = {
    node.name: ast.unparse(node) for node in _EXAMPLES.body if isinstance(node, ast.FunctionDef)
}
_PIXELS = 256

_SHAPES = """
import sys
from math import cos, sin
from sk6812 import Strip, layout

strip = Strip(2, 256)

def points_of(is_tree):
    if is_tree:
        return ((i**0.5 * cos(2.4 * i), i**0.5 * sin(2.4 * i), -3 * i**0.5) for i in range(256))
    return ((x, y) for y in range(16) for x in range(16))

def shape_of(is_tree):
    # Points loads only when it is named. Beside it, CircuitPython has no room for some examples.
    return layout.Points(strip, points_of(True)) if is_tree else layout.Matrix(strip, 16, 16)

def free():
    gc.collect()
    return gc.mem_free()
"""
_OURS = f"""
before = free()
print((elapsed_us(lambda: __import__("sk6812.pattern")), before - free()))
from sk6812.pattern import {_NAMES}
# This loads the palettes, the names of colors and the noise, which all patterns then share.
# CircuitPython has no room for a large pattern beside all three, so there each loads its own.
if sys.implementation.name == "micropython":
    pattern(lambda p: mix("red", palette("heat", 1), noise(p.x)))(strip)

def measure(kind, is_tree):
    shape, made = shape_of(is_tree), []
    before = free()
    compile_us = elapsed_us(lambda: made.append(kind(shape)))
    kept, draw = before - free(), made[0].draw
    draw_us = max(elapsed_us(lambda: draw(time_ms)) for time_ms in (1406, 2712))
    return draw_us, compile_us, kept, allocated(lambda: draw(3000))
"""
_PEER = f"""
from float_patterns import places, {_NAMES}

def measure(loop, is_tree):
    shape, where = shape_of(is_tree), places(list(points_of(is_tree)))
    loop.draw(shape, where[:1], 0)  # The first call may build a palette.
    gc.collect()
    return elapsed_us(lambda: loop.draw(shape, where, 1406))
"""


def _measure(image: str, setup: str, names: list[str], is_tree: bool) -> tuple[object, list]:
    """What `setup` prints, and each pattern's figures, on a new board."""
    pico = start(image, files={"float_patterns.py": Path(float_patterns.__file__).read_bytes()})
    printed = run(pico, _SHAPES + setup)
    figures = []
    for done, name in enumerate(names):
        code = f"{_SOURCES[name]}\nprint(measure({name}, {is_tree}))\ndel {name}"
        try:
            figures.append(run(pico, code))
        except DeviceError as error:
            if not done or "MemoryError" not in str(error):
                raise
            print(f"{image}: after {done} others, {name} ran out of memory, and got a new board.")
            return printed, figures + _measure(image, setup, names[done:], is_tree)[1]
    return printed, figures


def _row(name: str, ours: tuple[int, int, int, int], peer_us: int) -> list[str]:
    draw_us, compile_us, kept, garbage = ours
    return [
        name,
        f"{draw_us / 1000:.2f}",
        f"{round(_PIXELS * 1e6 / draw_us, -2):,.0f}",
        f"{peer_us / 1000:.0f}",
        f"{peer_us / draw_us:.1f}",
        f"{compile_us / 1000:.0f}",
        f"{kept:,}",
        f"{garbage:,}",
    ]


def report(image: str, names: list[str]) -> None:
    rows = []
    for is_tree in (False, True):
        if group := [name for name in names if (name == "garland") == is_tree]:
            (import_us, import_bytes), ours = _measure(image, _OURS, group, is_tree)
            _, peers = _measure(image, _PEER, group, is_tree)
            rows += map(_row, [name + ", on a tree" * is_tree for name in group], ours, peers)
    print(f"{image}: the import takes {import_us / 1000:.0f} ms and {import_bytes:,} bytes.\n")
    header = "frame, ms", "pixels a second", "float loop, ms", "times faster"
    print_table([image, *header, "compiling, ms", "bytes kept", "bytes a frame"], rows)


def main(names: list[str]) -> None:
    for image in ("mp1.28", "cp10"):
        report(image, names or list(_SOURCES))


if __name__ == "__main__":
    main(sys.argv[1:])
