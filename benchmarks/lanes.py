"""Frame rates on many pins of one emulated Pico, with MicroPython."""

from sk6812_tools.emulator import Pico
from sk6812_tools.wire import Probe

from ._frames import (
    BRIGHTNESS,
    GAMMA,
    LAST_MS,
    exact_levels,
    frame_rate,
    rainbow_pixels,
    record,
    require_bytes,
    require_legal,
)
from ._rig import print_table, run, start

_HEADER_PINS = [*range(23), 26, 27, 28]
_STEP = 10
_SPARE_BYTES = 4096
_OPTIONS = f"brightness={BRIGHTNESS}, gamma={GAMMA}"
_IMPORTS = """
    from sk6812 import Strip
    from sk6812.effects import Rainbow
    from sk6812.parallel import Parallel
"""
# It is one program, as the longest lanes leave no room to compile another. Its first frame need
# not wait for the wire, and so gives the CPU time.
_PROGRAM = """
    def frame(time_ms):
        start = time.ticks_us()
        for strip, effect in pairs:
            effect.draw(time_ms)
            strip.show()
        return time.ticks_diff(time.ticks_us(), start)
    gc.collect()
    pairs = [(strip, Rainbow(strip)) for strip in {making}]
    gc.threshold(-1)
    gc.collect()
    free, cpu_us = gc.mem_free(), frame(0)
    for time_ms in range(33, {last_ms} + 1, 33):
        frame(time_ms)
    pairs[-1][0].wait()  # A reset in mid-frame could leave a pin high.
    print((cpu_us, free))
"""


def _play(pico: Pico, making: str, pins: list[int]) -> tuple[list[Probe], int, int]:
    """The pins during a few frames of a rainbow, a frame's CPU time in µs, and the free heap."""
    pico.soft_reset()
    # Else the imports leave gaps, and what remains beside the longest lanes is all slivers.
    run(pico, "import gc, time; gc.threshold(4096)")
    run(pico, _IMPORTS)
    wires, (cpu_us, free) = record(pico, pins, _PROGRAM.format(making=making, last_ms=LAST_MS))
    require_legal(wires)
    return wires, cpu_us, free


def _figures(pixels: int, rate: float, cpu_us: int, free: int) -> list[str]:
    return [f"{pixels:,}", f"{rate:.1f}", f"{cpu_us / 1000:.1f} ms", f"{free // 1024} KB"]


def _row(pico: Pico, title: str, making: str, pins: list[int], count: int, joined: bool) -> list:
    wires, *costs = _play(pico, making, pins)
    pixels = rainbow_pixels(count * len(pins)) if joined else rainbow_pixels(count) * len(pins)
    require_bytes(b"".join(wire.frames[-1] for wire in wires), exact_levels(pixels), 0.51)
    return [title, *_figures(count * len(pins), frame_rate(wires), *costs)]


def _limited_lanes(count: int, budget_ma: int) -> str:
    options = f"{_OPTIONS}, dither=True, max_ma={budget_ma}"
    return f"[Parallel.on_pins({_HEADER_PINS}, {count}, {options})]"


def _limited(pico: Pico, count: int, share: float) -> tuple[float, int, int]:
    """Frames/s, CPU time and free heap, dithered, with a budget of `share` of what is wanted."""
    total = 26 * count
    wanted = exact_levels(rainbow_pixels(total))
    # The variant "any" counts 1 mA for each pixel, and 20 for each channel at full level.
    budget_ma = round(total + share * wanted.sum() * 20 / 255)
    wires, cpu_us, free = _play(pico, _limited_lanes(count, budget_ma), _HEADER_PINS)
    found = b"".join(wire.frames[-1] for wire in wires)
    for lanes in zip(*(wire.frames for wire in wires), strict=True):
        drawn_ma = total + sum(map(sum, lanes)) * 20 / 255
        if drawn_ma > budget_ma:
            raise SystemExit("A frame went over its budget.")
        if share < 1 and drawn_ma < 0.995 * budget_ma:
            raise SystemExit("A frame was dimmed too much.")
    require_bytes(found, wanted * min(1, sum(found) / wanted.sum()), 2.5)
    return frame_rate(wires), cpu_us, free


def _longest(pico: Pico) -> int:
    """The longest 26 dithered and limited lanes that leave `_SPARE_BYTES` of the heap."""
    count = 900
    *_, free = _play(pico, _limited_lanes(count, 1_000_000), [])
    # A place along the lanes takes three bytes in each of 26, and again in each of 7 machines' 4.
    return (count + (free - _SPARE_BYTES) // (3 * (26 + 7 * 4))) // _STEP * _STEP


def _capacity(pico: Pico, title: str, share: float, most: int) -> list:
    """The longest 26 lanes, up to the `most` that fit in the heap, that reach 30 frames/s."""
    count = most
    while (found := _limited(pico, count, share))[0] < 30:
        count = int(count * found[0] / 30) // _STEP * _STEP
    bound = "the heap" if count == most else "the CPU"
    label = f"26 lanes of {count}, {title}; {bound} allows no more"
    return [label, *_figures(26 * count, *found)]


def main() -> None:
    pico = start("mp1.28")
    strips = f"[Strip(pin, 1024, {_OPTIONS}) for pin in range(8)]"
    rows = [_row(pico, "8 separate strips of 1024", strips, _HEADER_PINS[:8], 1024, False)]
    for lanes, count in ((16, 1024), (23, 1024), (26, 1024), (26, 1100)):
        pins = _HEADER_PINS[:lanes]
        making = f"[Parallel.on_pins({pins}, {count}, {_OPTIONS})]"
        rows.append(_row(pico, f"{lanes} lanes of {count}", making, pins, count, True))
    most = _longest(pico)
    rows.append(_capacity(pico, "dithered, inside its budget", 2, most))
    rows.append(_capacity(pico, "dithered, scaled to its budget", 0.5, most))
    print_table(["a rainbow on", "pixels", "frames/s", "CPU a frame", "free heap"], rows)


if __name__ == "__main__":
    main()
