"""Frame rates on many pins of one emulated Pico, with MicroPython."""

from sk6812_tools.emulator import Pico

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

_HEADER_PINS = [*range(23), 26, 27, 28]
_STEP = 10
_SPARE_BYTES = 4096
_OPTIONS = f"brightness={BRIGHTNESS}, gamma={GAMMA}"
_IMPORTS = """
    from sk6812 import Strip
    from sk6812.effects import Rainbow
    from sk6812.parallel import Parallel
"""
_FRAME = "for strip, effect in pairs: effect.draw(time_ms); strip.show()"


def _prepare(pico: Pico, making: str) -> None:
    pico.soft_reset()
    run(pico, "import gc, time")
    run(pico, _IMPORTS)
    run(pico, f"gc.collect()\npairs = [(strip, Rainbow(strip)) for strip in {making}]")


def _costs(pico: Pico) -> list[str]:
    """The CPU time of a frame that need not wait for the wire, and the heap that is left."""
    cpu_us, free = run(
        pico,
        f"""
        def frame(time_ms=0):
            start = time.ticks_us()
            {_FRAME}
            return time.ticks_diff(time.ticks_us(), start)
        time.sleep_ms(1)
        gc.collect()
        print((frame(), gc.mem_free()))
        """,
    )
    return [f"{cpu_us / 1000:.1f} ms", f"{free // 1024} KB"]


def _row(pico: Pico, title: str, making: str, pins: list[int], count: int, joined: bool) -> list:
    _prepare(pico, making)
    wires = animate(pico, pins, _FRAME)
    require_legal(wires)
    pixels = rainbow_pixels(count * len(pins)) if joined else rainbow_pixels(count) * len(pins)
    require_bytes(b"".join(wire.frames[-1] for wire in wires), exact_levels(pixels), 0.51)
    return [title, f"{count * len(pins):,}", f"{frame_rate(wires):.1f}", *_costs(pico)]


def _limited_lanes(count: int, budget_ma: int) -> str:
    options = f"{_OPTIONS}, dither=True, max_ma={budget_ma}"
    return f"[Parallel.on_pins({_HEADER_PINS}, {count}, {options})]"


def _limited(pico: Pico, count: int, share: float) -> float:
    """Frames/s with dithering, and a budget of `share` of the current that the rainbow wants."""
    total = 26 * count
    wanted = exact_levels(rainbow_pixels(total))
    # The variant "any" counts 1 mA for each pixel, and 20 for each channel at full level.
    budget_ma = round(total + share * wanted.sum() * 20 / 255)
    _prepare(pico, _limited_lanes(count, budget_ma))
    wires = animate(pico, _HEADER_PINS, _FRAME)
    require_legal(wires)
    found = b"".join(wire.frames[-1] for wire in wires)
    for lanes in zip(*(wire.frames for wire in wires), strict=True):
        drawn_ma = total + sum(map(sum, lanes)) * 20 / 255
        if drawn_ma > budget_ma:
            raise SystemExit("A frame went over its budget.")
        if share < 1 and drawn_ma < 0.995 * budget_ma:
            raise SystemExit("A frame was dimmed too much.")
    require_bytes(found, wanted * min(1, sum(found) / wanted.sum()), 2.5)
    return frame_rate(wires)


def _longest(pico: Pico) -> int:
    """The longest 26 dithered and limited lanes that leave `_SPARE_BYTES` of the heap."""
    count = 900
    _prepare(pico, _limited_lanes(count, 1_000_000))
    free = run(pico, "gc.collect(); print(gc.mem_free())")
    # A place along the lanes takes three bytes in each of 26, and again in each of 7 machines' 4.
    return (count + (free - _SPARE_BYTES) // (3 * (26 + 7 * 4))) // _STEP * _STEP


def _capacity(pico: Pico, title: str, share: float, most: int) -> list:
    """The longest 26 lanes, up to the `most` that fit in the heap, that reach 30 frames/s."""
    count = most
    while (rate := _limited(pico, count, share)) < 30:
        count = int(count * rate / 30) // _STEP * _STEP
    bound = "the heap" if count == most else "the CPU"
    label = f"26 lanes of {count}, {title}; {bound} allows no more"
    return [label, f"{26 * count:,}", f"{rate:.1f}", *_costs(pico)]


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
