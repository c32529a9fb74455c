"""One strip on the emulated Pico 2 and ESP32-C3, beside their built-in `neopixel`.

Usage: python -m benchmarks.boards

Neither board's clock gives a chip's times. The Pico 2's cycles are estimates, on the ESP32-C3 each
instruction takes one, and neither waits for flash. That bears on both drivers, so this gives only
ratios, and only of work that is all computing.

`show()` and frame rates are left out, because they would set that clock against the wire's. The
Pico 2's `neopixel` computes for as long as the frame lasts, and this library only until DMA starts.
On the ESP32-C3 both wait in `machine.bitstream` for an RMT whose model is home-made.
"""

from ._frames import LAST_MS, exact_levels, rainbow_pixels, require_bytes, require_legal
from ._rig import print_table, run, start
from .strip import COLOR, OURS, SHARED, STOCK

_BOARDS = {
    "mp1.24_2": "Pico 2, MicroPython 1.24",
    "mp1.27_c3": "ESP32-C3, MicroPython 1.27",
    "mp1.22_c3": "ESP32-C3, MicroPython 1.22, which has no viper",
}
_WORK = {
    "fill": "`fill`",
    "set_each": "`strip[i] = color` in a loop",
    "draw": "a rainbow, drawn",
}
_COUNT = 1024


def _expected(board, driver: str, work: str) -> tuple[object, float]:
    """The bytes that `work` should lead to on the pin, and their tolerance."""
    if driver is OURS:
        pixels = rainbow_pixels(_COUNT) if work == "draw" else bytes(COLOR) * _COUNT
        return exact_levels(pixels), 0.51
    colors = [COLOR] * _COUNT
    if work == "draw":
        wheel = run(board, "print(wheel)")
        colors = [wheel[(i + LAST_MS // 16) % 256] for i in range(_COUNT)]
    return [value for red, green, blue in colors for value in (green, red, blue)], 0


def _measure(image: str, driver: str) -> dict[str, int]:
    """The emulated µs of each work, whose pixels are then checked on the pin."""
    board = start(image)
    run(board, driver + SHARED + f"    make({_COUNT})\n    draw()\n")
    times_us = {}
    for work in _WORK:
        call = f"lambda: draw({LAST_MS})" if work == "draw" else work
        run(board, "strip.fill((0, 0, 0))\ngc.collect()")
        times_us[work] = run(board, f"print(elapsed_us({call}))")
        wire = board.watch(2)
        run(board, "show()\nwait()")
        board.drop_listeners()
        require_bytes(wire.frames[0], *_expected(board, driver, work))
        if driver is OURS:
            require_legal([wire])
    return times_us


def main() -> None:
    rows = []
    for image, title in _BOARDS.items():
        ours, stock = _measure(image, OURS), _measure(image, STOCK)
        rows.append([title, *(f"{stock[work] / ours[work]:.1f}×" for work in _WORK)])
    print_table([f"gain over `neopixel`, {_COUNT} pixels", *_WORK.values()], rows)


if __name__ == "__main__":
    main()
