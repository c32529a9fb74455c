"""Single pixels of a serpentine matrix on the emulated Pico, beside `neopixel` and a function.

Usage: python -m benchmarks.matrix [IMAGE ...]

Each statement runs once for every pixel, and its time includes the loop's. The peer is the
firmware's `neopixel`, or Adafruit's on CircuitPython. Its index function checks nothing.
"""

import sys

import numpy as np

from support.ports import installed_source

from ._frames import require_bytes
from ._rig import print_table, run, start

_FIRMWARES = {"mp1.28": "MicroPython 1.28", "cp10": "CircuitPython 10"}
_SIDE = 16

_SETUP = f"""
import sys, neopixel
from sk6812 import Matrix, Strip
if sys.implementation.name == "micropython":
    from machine import Pin
    theirs = neopixel.NeoPixel(Pin(3), {_SIDE**2})
    send_theirs = theirs.write
else:
    import board
    theirs = neopixel.NeoPixel(board.GP3, {_SIDE**2}, auto_write=False)
    send_theirs = theirs.show
strip = Strip(2, {_SIDE**2})
ours = Matrix(strip, {_SIDE}, {_SIDE}, serpentine=True)

def xy(x, y):
    return y * {_SIDE} + ({_SIDE - 1} - x if y & 1 else x)
"""
_BY_INDEX = f"for i in range({_SIDE**2}):"
_BY_PLACE = f"for y in range({_SIDE}):\n  for x in range({_SIDE}):"
# Each loop, our statement, the peer's, and the pixel of the picture that a turn of the loop is at.
_STEPS = (
    (_BY_INDEX, "matrix[i] = color", f"pixels[xy(i % {_SIDE}, i // {_SIDE})] = color", "i"),
    (_BY_PLACE, "matrix[x, y] = color", "pixels[xy(x, y)] = color", f"y * {_SIDE} + x"),
    (_BY_PLACE, "matrix.pixel(x, y, color)", "pixels[xy(x, y)] = color", f"y * {_SIDE} + x"),
    (_BY_INDEX, "color = matrix[i]", f"color = pixels[xy(i % {_SIDE}, i // {_SIDE})]", None),
    (_BY_PLACE, "color = matrix[x, y]", "color = pixels[xy(x, y)]", None),
)


def _function(loop: str, statement: str) -> str:
    return f"def work(matrix=ours, pixels=theirs, color=(200, 150, 100)):\n {loop} {statement}\n"


def _cost(pico, loop: str, statement: str) -> tuple[float, int]:
    """The µs and the bytes for each pixel."""
    code = (
        _function(loop, statement) + "gc.collect()\nprint(elapsed_us(work), ',', allocated(work))"
    )
    time_us, used = run(pico, code)
    return time_us / _SIDE**2, round(used / _SIDE**2)


def _check(pico, loop: str, statement: str, number: str, pin: int, send: str) -> None:
    """Has `statement` store each pixel's number as its blue, and reads those from the pin."""
    numbering = _function(loop, f"color = 1, 2, {number}; {statement}")
    run(pico, numbering + "ours.fill(0)\ntheirs.fill((0, 0, 0))\nwork()")
    wire = pico.watch(pin)
    run(pico, send)
    pico.drop_listeners()
    numbers = np.arange(_SIDE**2).reshape(_SIDE, _SIDE)
    numbers[1::2] = numbers[1::2, ::-1]
    require_bytes(wire.frames[0], [value for blue in numbers.flat for value in (2, 1, blue)], 0)


def main(images: list[str]) -> None:
    for image in images or _FIRMWARES:
        pico = start(image, files=installed_source("neopixel") if image.startswith("cp") else None)
        run(pico, _SETUP)
        rows = []
        for loop, ours, theirs, number in _STEPS:
            if number:
                _check(pico, loop, ours, number, 2, "ours.show()\nours.wait()")
                _check(pico, loop, theirs, number, 3, "send_theirs()")
            (our_us, our_bytes), (their_us, their_bytes) = (
                _cost(pico, loop, statement) for statement in (ours, theirs)
            )
            times = f"{our_us:.0f}", f"{their_us:.0f}", f"{their_us / our_us:.1f}×"
            rows.append([f"`{ours}`", *times, f"{our_bytes} / {their_bytes}"])
        title = f"{_SIDE} × {_SIDE}, {_FIRMWARES.get(image, image)}"
        print_table([title, "sk6812, µs", "neopixel, µs", "gain", "bytes allocated"], rows)


if __name__ == "__main__":
    main(sys.argv[1:])
