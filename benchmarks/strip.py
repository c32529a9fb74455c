"""One strip on emulated MicroPython, beside the built-in `neopixel`.

Usage: python -m benchmarks.strip [CHART.png]

This is the Pico. `boards` runs the same code on the Pico 2 and the ESP32-C3.
"""

import sys

from ._frames import (
    BRIGHTNESS,
    GAMMA,
    animate,
    exact_levels,
    frame_rate,
    rainbow_pixels,
    require_bytes,
    require_legal,
)
from ._rig import print_table, run, start

_COUNTS = (10, 100, 1000, 10_000)
_WORK = {
    "fill": "`fill`",
    "set_each": "`strip[i] = color` in a loop",
    "show": "`show()`",
    "rainbow": "a rainbow, drawn and shown",
}
COLOR = (200, 150, 100)

SHARED = f"""
    def fill():
        strip.fill({COLOR})
    def set_each():
        pixels, color = strip, {COLOR}
        for i in range(len(pixels)):
            pixels[i] = color
    def show():
        strip.write()
"""
OURS = f"""
    from sk6812 import Strip
    from sk6812.effects import Rainbow
    def make(count):
        global strip, effect, wait
        strip = Strip(2, count, brightness={BRIGHTNESS}, gamma={GAMMA})
        effect, wait = Rainbow(strip), strip.wait
    def draw(time_ms=0):
        effect.draw(time_ms)
    def rainbow(time_ms=0):
        effect.draw(time_ms)
        strip.show()
"""
# The stock driver has no brightness or gamma, so its rainbow gets both free, from a table.
STOCK = f"""
    from machine import Pin
    from neopixel import NeoPixel
    ramp = [round(255 * {BRIGHTNESS} * (i / 85) ** {GAMMA}) for i in range(86)]
    wheel = [(ramp[85 - i], ramp[i], 0) for i in range(85)]
    wheel += [(0, r, g) for r, g, _ in wheel] + [(g, 0, r) for r, g, _ in wheel] + wheel[:1]
    def make(count):
        global strip
        strip = NeoPixel(Pin(2), count)
    def wait():
        time.sleep_us(300)
    def draw(time_ms=0):
        pixels, colors, shift = strip, wheel, time_ms >> 4
        for i in range(len(pixels)):
            pixels[i] = colors[i + shift & 255]
    def rainbow(time_ms=0):
        draw(time_ms)
        strip.write()
"""


def _measure(driver: str) -> tuple[dict[int, dict[str, int]], dict[str, int], float]:
    """CPU µs by count and work; and for 1024 pixels, bytes allocated by work, and frames/s."""
    pico = start("mp1.28")
    run(pico, driver + SHARED)
    cpu_us: dict[int, dict[str, int]] = {}
    for count in (8, *_COUNTS, 1024):
        run(pico, f"strip = effect = None\ngc.collect()\nmake({count})")
        cpu_us[count] = {}
        for work in _WORK:
            wire = pico.watch(2)
            cpu_us[count][work] = run(pico, f"wait()\nprint(elapsed_us({work}))\nwait()")
            pico.drop_listeners()
            if work == "show" and driver is OURS:
                require_bytes(wire.frames[0], exact_levels(bytes(COLOR) * count), 0.51)
            elif work == "show":
                require_bytes(wire.frames[0], (COLOR[1], COLOR[0], COLOR[2]) * count, 0)
    used = {work: run(pico, f"print(allocated({work}))") for work in _WORK}
    run(pico, "wait()")
    wires = animate(pico, [2], "rainbow(time_ms)" + ("" if driver is OURS else "; wait()"))
    if driver is OURS:
        require_legal(wires)
        require_bytes(wires[0].frames[-1], exact_levels(rainbow_pixels(1024)), 0.51)
    return cpu_us, used, frame_rate(wires)


def _chart(ours: dict[int, dict[str, int]], stock: dict[int, dict[str, int]], path: str) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 3), layout="constrained")
    panels = figure.subplots(1, len(_WORK), sharey=True)
    for panel, (work, title) in zip(panels, _WORK.items(), strict=True):
        for name, cpu_us, color in (("neopixel", stock, "#999999"), ("sk6812", ours, "#d9480f")):
            times_ms = [cpu_us[count][work] / 1000 for count in _COUNTS]
            panel.loglog(_COUNTS, times_ms, "o-", color=color, label=name)
        panel.set_title(title.replace("`", ""), fontsize=10)
        panel.set_xticks(_COUNTS, [f"{count:,}" for count in _COUNTS])
        panel.set_xlabel("pixels")
        panel.grid(alpha=0.3)
    panels[0].set_ylabel("emulated CPU time, ms")
    panels[0].yaxis.set_major_formatter("{x:g}")
    panels[0].legend()
    figure.savefig(path, dpi=100)


def main(arguments: list[str]) -> None:
    (ours, our_bytes, our_rate), (stock, stock_bytes, stock_rate) = map(_measure, (OURS, STOCK))
    rows = []
    for work, title in _WORK.items():
        mine, theirs = ours[1024][work], stock[1024][work]
        rows.append([title, f"{mine:,} µs", f"{theirs:,} µs", f"{theirs / mine:.1f}×"])
    rates = f"{our_rate:.1f}", f"{stock_rate:.1f}", f"{our_rate / stock_rate:.1f}×"
    rows.append(["rainbow frames/s on the wire", *rates])
    mine, theirs = sum(our_bytes.values()), sum(stock_bytes.values())
    rows.append(["bytes allocated by all four", mine, theirs, ""])
    print_table(["1024 pixels", "sk6812", "neopixel", "gain"], rows)
    print_table(
        ["µs, sk6812 / neopixel", *_WORK.values()],
        (
            [f"{count:,} pixels", *(f"{ours[count][w]:,} / {stock[count][w]:,}" for w in _WORK)]
            for count in (8, *_COUNTS)
        ),
    )
    if arguments:
        _chart(ours, stock, arguments[0])


if __name__ == "__main__":
    main(sys.argv[1:])
