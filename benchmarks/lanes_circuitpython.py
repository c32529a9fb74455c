"""Eight lanes of 1024 on emulated CircuitPython, beside Adafruit's `neopxl8`."""

import numpy as np

from ._frames import (
    BRIGHTNESS,
    LAST_MS,
    animate,
    exact_levels,
    frame_rate,
    rainbow_pixels,
    require_bytes,
    require_legal,
)
from ._rig import print_table, run, start

_TOTAL = 8 * 1024
_OURS = f"""
    from sk6812.effects import Rainbow
    from sk6812.parallel import Parallel
    strip = Parallel(0, 8, 1024, brightness={BRIGHTNESS})
    rainbow = Rainbow(strip).draw
    load = strip.load
"""
# The rainbow and the bulk copy are as its examples and PixelBuf's documentation teach them.
_PEER = f"""
    import board
    from adafruit_neopxl8 import NeoPxl8
    from rainbowio import colorwheel
    strip = NeoPxl8(board.GP0, {_TOTAL}, brightness={BRIGHTNESS}, auto_write=False)
    def rainbow(time_ms):
        pixels, wheel, shift = strip, colorwheel, time_ms >> 4
        for i in range({_TOTAL}):
            pixels[i] = wheel(i + shift & 255)
    def load(data, first):
        strip[first : first + 1024] = data
"""
_SHARED = f"""
    row = b"123" * 1024
    def load_rows():
        for first in range(0, {_TOTAL}, 1024):
            load(row, first)
    def set_each(color):
        pixels = strip
        for i in range({_TOTAL}):
            pixels[i] = color
"""
_FLAT = bytes((LAST_MS, 150, 100)) * _TOTAL
_WORK = {
    "`fill`": ("strip.fill((time_ms, 150, 100))", _FLAT),
    "a rainbow": ("rainbow(time_ms)", None),
    "a picture from bytes": ("load_rows()", b"123" * _TOTAL),
    "`strip[i] = color` in a loop": ("set_each((time_ms, 150, 100))", _FLAT),
}


def _require_rainbow(found: bytes) -> None:
    """On CircuitPython it may lie under a pixel to either side of where the plain kernel has it."""
    exact = exact_levels(rainbow_pixels(_TOTAL), gamma=1)
    beside = np.array([np.roll(exact, shift) for shift in (-3, 0, 3)])
    least, most = beside.min(axis=0), beside.max(axis=0)
    require_bytes(found, np.frombuffer(found, np.uint8).clip(least, most))


def _measure(driver: str) -> list[float]:
    pico = start("cp10", "adafruit_neopxl8", "adafruit_pioasm")
    run(pico, driver + _SHARED)
    rates = []
    for statement, pixels in _WORK.values():
        wires = animate(pico, range(8), f"{statement}; strip.show()")
        found = b"".join(wire.frames[-1] for wire in wires)
        if pixels:
            require_bytes(found, exact_levels(pixels, gamma=1))
        elif driver is _OURS:
            _require_rainbow(found)
        if driver is _OURS:
            require_legal(wires)
        rates.append(frame_rate(wires))
    return rates


def main() -> None:
    print_table(
        ["frames/s, each shown", "sk6812", "neopxl8"],
        (
            [work, f"{ours:.1f}", f"{peer:.1f}"]
            for work, ours, peer in zip(_WORK, _measure(_OURS), _measure(_PEER), strict=True)
        ),
    )


if __name__ == "__main__":
    main()
