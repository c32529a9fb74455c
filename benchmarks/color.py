"""`hsv`, `blend` and `kelvin` on the emulated Pico, beside what programs use without them.

Usage: python -m benchmarks.color [IMAGE ...]

The peers check no arguments. Each call runs in a loop, from a freshly collected heap, and its time
includes the loop's. Its error is the most steps by which it misses the unrounded color.
"""

import colorsys
import sys
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from sk6812.host import black_body

from ._rig import print_table, run, start

_FIRMWARES = {"mp1.28": "MicroPython 1.28", "cp10": "CircuitPython 10"}
_ROUNDS = 5  # Over each case's 60 numbers, so that the calls are those of a frame of 300 pixels.
_WARM, _COOL = (255, 96, 0), (10, 40, 200)

_FUNCTIONS = f"""
from colorsys import hsv_to_rgb
from math import log
from sk6812.color import blend, hsv, kelvin
WARM, COOL = {_WARM}, {_COOL}

def with_colorsys(hue, saturation, value):
    red, green, blue = hsv_to_rgb(hue % 360 / 360, saturation, value)
    return int(red * 255), int(green * 255), int(blue * 255)

def integer_hsv(hue, saturation, value):
    sector, rest = hue // 60 % 6, hue % 60 * 255 // 60
    least = value * (255 - saturation) // 255
    falling = value * (255 - saturation * rest // 255) // 255
    rising = value * (255 - saturation * (255 - rest) // 255) // 255
    if sector == 0: return value, rising, least
    if sector == 1: return falling, value, least
    if sector == 2: return least, value, rising
    if sector == 3: return least, falling, value
    if sector == 4: return rising, least, value
    return value, least, falling

def lerp(first, second, amount):
    return (
        int(first[0] + (second[0] - first[0]) * amount),
        int(first[1] + (second[1] - first[1]) * amount),
        int(first[2] + (second[2] - first[2]) * amount),
    )

def helland(temperature):
    t = temperature / 100
    if t <= 66:
        red, green = 255, 99.4708025861 * log(t) - 161.1195681661
        blue = 138.5177312231 * log(t - 10) - 305.0447927307 if t > 19 else 0
    else:
        red = 329.698727446 * (t - 60) ** -0.1332047592
        green, blue = 288.1221695283 * (t - 60) ** -0.0755148492, 255
    return int(min(red, 255)), int(min(green, 255)), int(min(max(blue, 0), 255))
"""


def _wheel(saturation: float, value: float) -> Callable[[float], np.ndarray]:
    return lambda hue: 255 * np.array(colorsys.hsv_to_rgb(hue % 360 / 360, saturation, value))


def _mixed(amount: float) -> np.ndarray:
    return (1 - amount) * np.array(_WARM) + amount * np.array(_COOL)


def _glow(temperature: float) -> np.ndarray:
    light = np.array(black_body(temperature))
    return 255 * np.where(light <= 0.0031308, 12.92 * light, 1.055 * light ** (1 / 2.4) - 0.055)


class _Case(NamedTuple):
    numbers: Sequence[float]
    """What `x` is in turn."""
    exact: Callable[[float], np.ndarray]
    ours: dict[str, str]
    """Calls, by their titles."""
    peers: dict[str, str]


_CASES = (
    _Case(
        [round(7.3 * i, 1) for i in range(60)],
        _wheel(0.9, 0.5),
        {"`hsv(hue, 0.9, 0.5)`, a float hue": "hsv(x, 0.9, 0.5)"},
        {"`colorsys`, scaled to bytes": "with_colorsys(x, 0.9, 0.5)"},
    ),
    _Case(
        range(0, 420, 7),
        _wheel(1, 1),
        {"`hsv(hue)`, an int hue": "hsv(x)"},
        {
            "`colorsys`, scaled to bytes": "with_colorsys(x, 1.0, 1.0)",
            "the usual HSV in ints, which takes no float": "integer_hsv(x, 255, 255)",
        },
    ),
    _Case(
        [round(i / 59, 3) for i in range(60)],
        _mixed,
        {
            "`blend` of two tuples": "blend(WARM, COOL, x)",
            "`blend` of two ints": f"blend(0x{bytes(_WARM).hex()}, 0x{bytes(_COOL).hex()}, x)",
        },
        {"the usual three lines, for tuples": "lerp(WARM, COOL, x)"},
    ),
    _Case(
        range(1500, 9000, 126),
        _glow,
        {"`kelvin`, once its table is filled": "kelvin(x)"},
        {"Tanner Helland's fit": "helland(x)"},
    ),
)


def _measure(pico, case: _Case, call: str) -> tuple[float, int, float]:
    """The µs and the bytes for each `call`, and its error."""
    colors, time_us, used = run(
        pico,
        f"""
        def once(numbers={tuple(case.numbers)}):
            for x in numbers:
                {call}
        def frame():
            for _ in range({_ROUNDS}):
                once()
        print([{call} for x in {tuple(case.numbers)}], end=", ")
        gc.collect()
        print(elapsed_us(frame), ",", allocated(once))
        """,
    )
    error = np.abs(np.array(colors) - [case.exact(x) for x in case.numbers]).max()
    return time_us / _ROUNDS / len(colors), round(used / len(colors)), error


def main(images: list[str]) -> None:
    for image in images or _FIRMWARES:
        pico = start(image, "colorsys")
        run(pico, _FUNCTIONS)
        rows = []
        for case in _CASES:
            for title, call in (case.ours | case.peers).items():
                time_us, used, error = _measure(pico, case, call)
                if title in case.ours and error > 1:
                    sys.exit(f"{call} is wrong, so the figures mean nothing.")
                title = title if title in case.ours else f"beside {title}"
                rows.append([title, f"{time_us:.0f}", used, f"{error:.1f}"])
        print_table([_FIRMWARES.get(image, image), "µs", "bytes", "worst error, steps"], rows)


if __name__ == "__main__":
    main(sys.argv[1:])
