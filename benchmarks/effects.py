"""The time that each effect and bulk operation takes for 300 pixels, on the emulated Pico.

Usage: python -m benchmarks.effects [EFFECT ...]

The peer is Adafruit's LED Animation library, on the CircuitPython that it is written for.
"""

import sys
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from sk6812 import effects
from sk6812_tools.emulator import DeviceError, Pico, read_tree
from support.firmware import boot

from ._rig import _METER, print_table, run, start

_MICROPYTHON = """
from sk6812 import Strip, effects
from sk6812.layout import Matrix
rgb, rgbw = Strip(2, 300), Strip(3, 300, order="GRBW")
targets = rgb, rgbw, Matrix(rgbw, 20, 15, serpentine=True)

def measure(name, targets=targets):
    draws = [effects.find(name)(target).draw for target in targets]
    slowest = [0] * len(draws)
    def frames():
        for i in range(len(draws)):
            for time_ms in range(100, 8000, 653):
                began = time.ticks_us()
                draws[i](time_ms)
                slowest[i] = max(slowest[i], time.ticks_diff(time.ticks_us(), began))
    return [allocated(frames)] + slowest
"""

_CIRCUITPYTHON = """
from adafruit_pixelbuf import PixelBuf
from sk6812 import Strip, effects
rgb, pixels = Strip(2, 300), PixelBuf(300, byteorder="GRB", auto_write=False)

def frame_us(draw, time_ms):
    gc.collect()
    return elapsed_us(lambda: draw(time_ms))

def in_play_us(draw, time_ms):
    draw(time_ms - 20)  # Some effects keep their work from the frame before.
    return frame_us(draw, time_ms)

def slowest(draw):
    return max(in_play_us(draw, time_ms) for time_ms in (1406, 2712))
"""

# What the main table leaves out: a first frame may fill a table, and garbage has to be collected.
_IN_PLAY = """
from sk6812.layout import Matrix

def in_play(name):
    draw = effects.find(name)(rgb).draw
    first_us = frame_us(draw, 1400)
    def frames():
        for time_ms in range(1420, 1660, 20):
            draw(time_ms)
    figures = [first_us, elapsed_us(frames) // 12, allocated(lambda: draw(1660))]
    for width, height, serpentine in (20, 15, False), (32, 8, False), (20, 15, True):
        draw = matrix = None
        gc.collect()
        matrix = Matrix(rgb, width, height, serpentine=serpentine)
        figures.append(in_play_us(effects.find(name)(matrix).draw, 1406))
    return figures
"""

# A sunflower's head in a plane, and the same LEDs lifted into a cone.
_POINTS = """
from math import cos, sin
from sk6812.layout import Points

def sunflower(axes):
    for i in range(300):
        radius = i ** 0.5
        yield (radius * cos(2.4 * i), radius * sin(2.4 * i), -3 * radius)[:axes]

disc, tree = Points(rgb, sunflower(2)), Points(rgb, sunflower(3))
"""
# What the first effect on a layout costs in time and RAM, beyond the same effect on a strip.
_FIRST_ON_POINTS = """
kept = [effects.Fire(rgb)]
gc.collect()
before = gc.mem_alloc()
kept.append(effects.Fire(disc))
gc.collect()
added = gc.mem_alloc() - before
print([elapsed_us(lambda: effects.Fire(tree)) // 1000, added])
"""

_RAM = """
import gc
from sk6812 import Strip
strip = Strip(2, 300)
gc.collect()
before = gc.mem_alloc()
from sk6812 import effects
effect = effects.find({!r})(strip)
gc.collect()
print(gc.mem_alloc() - before)
"""

_PEERS = {
    "breathe": ("pulse", "Pulse(pixels, 0, 0x20B0FF)"),
    "chase": ("chase", "Chase(pixels, 0, 0xFFB020)"),
    "color_cycle": ("colorcycle", "ColorCycle(pixels, 0)"),
    "comet": ("comet", "Comet(pixels, 0, 0x0070FF, tail_length=150, ring=True)"),
    "rainbow": ("rainbow", "Rainbow(pixels, 0)"),
    "sparkle": ("sparkle", "Sparkle(pixels, 0, 0xFFFFFF, num_sparkles=45)"),
}
_PEER = """
from adafruit_led_animation.animation.{0} import *
animation = {1}
animation.show = lambda: None  # A frame is `draw` and `after_draw`, where `Sparkle` shows too.
print(slowest(lambda _: animation.draw() or animation.after_draw()))
"""

_OPERATIONS = {
    "gradient": "0xFF0000, 0x0000FF",
    "palette_fill": "'heat'",
    "fade": "0.1",
    "blur": "1.0",
    "rotate": "7",
    "blend": "other, 0.3",
}


def _operation_us(pico: Pico, name: str) -> str:
    call = f"draw.{name}(rgb, {_OPERATIONS[name]})"
    setup = f"from sk6812 import draw\nother = draw.Canvas(rgb)\n{call}\ngc.collect()"
    run(pico, setup)
    return f"{run(pico, f'print(elapsed_us(lambda: {call}))'):,}"


def _start_with_peer() -> Pico:
    folder = Path(find_spec("adafruit_led_animation").origin).parent
    files = read_tree(folder, f"lib/{folder.name}")
    pico = boot("cp10", {path: data for path, data in files.items() if path.endswith(".py")})
    pico.exec(_METER)
    return pico


_LEAST_FREE_BYTES = 50_000  # With much less, the library would keep to its plain loops.


class _CircuitPython:
    """A board that has run `setup`. Its heap cannot hold every effect, so it restarts when full."""

    def __init__(self, start_board: Callable[[], Pico], setup: str) -> None:
        self._start_board, self._setup = start_board, setup
        self._restart()

    def _restart(self) -> None:
        self.pico = self._start_board()
        run(self.pico, self._setup)

    def run(self, code: str) -> Any:
        try:
            if run(self.pico, "gc.collect(); print(gc.mem_free())") >= _LEAST_FREE_BYTES:
                return run(self.pico, code)
        except DeviceError as error:
            if "MemoryError" not in str(error):
                raise
        self._restart()
        return run(self.pico, code)


def _print_in_play(names: list[str]) -> None:
    """Prints CircuitPython's figures for a first frame, for steady play, and for matrices."""
    circuit = _CircuitPython(lambda: start("cp10"), _CIRCUITPYTHON + _IN_PLAY)

    def row(name: str) -> list[str]:
        figures = circuit.run(f"print(in_play({name!r}))")
        return [f"`{effects.find(name).__name__}`", *(f"{value:,}" for value in figures)]

    header = "CircuitPython", "first frame µs", "mean of 12 µs", "garbage bytes"
    print_table((*header, "20×15 µs", "32×8 µs", "20×15 serpentine µs"), map(row, names))


def _print_points(names: list[str]) -> list[str]:
    """Prints the figures for `Points` layouts, and returns the effects that allocate there."""
    micro = start("mp1.28")
    run(micro, _MICROPYTHON + _POINTS)
    circuit = _CircuitPython(lambda: start("cp10"), _CIRCUITPYTHON + _POINTS)
    rows, allocating = [], []
    for pico, title in (micro, "MicroPython"), (circuit.pico, "CircuitPython"):
        first_ms, added = run(pico, _FIRST_ON_POINTS)
        rows.append([title, first_ms, f"{added / 1024:.1f}"])
    print_table(("the first effect on 300 points", "ms", "RAM KB"), rows)

    def row(name: str) -> list[str]:
        garbage, *times_us = run(micro, f"print(measure({name!r}, (disc, tree)))")
        if garbage:
            allocating.append(name)
        plain_us = circuit.run(f"print(slowest(effects.find({name!r})(tree).draw))")
        cells = [f"{value:,}" for value in (*times_us, garbage, plain_us)]
        return [f"`{effects.find(name).__name__}`", *cells]

    header = "effect", "2D µs", "3D µs", "bytes allocated", "CircuitPython 3D µs"
    print_table(header, map(row, names))
    return allocating


def main(names: list[str] | None = None) -> None:
    micro, fresh = start("mp1.28"), start("mp1.28")
    circuit = _CircuitPython(_start_with_peer, _CIRCUITPYTHON)
    run(micro, _MICROPYTHON)
    allocating = []

    def row(name: str) -> list[str]:
        garbage, *times_us = run(micro, f"print(measure({name!r}))")
        if garbage:
            allocating.append(name)
        fresh.soft_reset()
        ram = run(fresh, _RAM.format(name))
        plain_us = circuit.run(f"print(slowest(effects.find({name!r})(rgb).draw))")
        peer = f"{circuit.run(_PEER.format(*_PEERS[name])):,}" if name in _PEERS else ""
        cells = [f"{value:,}" for value in (*times_us, garbage)]
        title = f"`{effects.find(name).__name__}`"
        return [title, *cells, f"{ram / 1024:.1f}", f"{plain_us:,}", peer]

    print_table(
        (
            *("effect", "RGB µs", "RGBW µs", "20×15 RGBW matrix µs", "bytes allocated", "RAM KB"),
            *("CircuitPython µs", "Adafruit's µs"),
        ),
        map(row, names or effects.names()),
    )
    _print_in_play(names or effects.names())
    if following := [name for name in names or effects.names() if effects.find(name)._ON_POINTS]:
        allocating += _print_points(following)
    if not names:
        # The effects have left the heap in fragments, which would slow these calls.
        micro = start("mp1.28")
        run(micro, _MICROPYTHON)
        drawing = start("cp10")
        run(drawing, _CIRCUITPYTHON)
        print_table(
            ("`sk6812.draw`", "MicroPython µs", "CircuitPython µs"),
            (
                [f"`{op}`", _operation_us(micro, op), _operation_us(drawing, op)]
                for op in _OPERATIONS
            ),
        )
    if allocating:
        sys.exit(f"These effects allocate as they draw: {', '.join(allocating)}")


if __name__ == "__main__":
    main(sys.argv[1:])
