"""The output stage and layouts: time, heap and color error. Run: python -m benchmarks.light"""

import numpy as np

from support.light import delta_e, light, simulated_bench, uv_distance

from ._rig import print_table, run, start

COUNT = 1024
WHOLE = {
    "gamma": 2.2,
    "white": "exact",
    "correction": (1, 0.7, 0.9),
    "white_point": 5000,
    "dither": True,
    "keep_lit": True,
    "max_ma": 4000,
}
STAGES = {
    "brightness alone": {},
    "gamma": {"gamma": 2.2},
    "limit, within the budget": {"max_ma": 999_999},
    "limit, dimming": {"max_ma": 4000},
    "dither": {"dither": True},
    "dither and limit, dimming": {"dither": True, "max_ma": 4000},
    "correction and white point": {"correction": (1, 0.7, 0.9), "white_point": 5000},
    "white extraction": {"white": "exact"},
    "everything, dimming": WHOLE,
    "everything, all pixels kept lit": {**WHOLE, "level": 0.01, "max_ma": 1100},
}
SETUP = f"""
    from sk6812 import Strip
    gc.collect()
    strip = Strip(2, {COUNT}, order="GRBW", brightness=0.5)
    strip.load(bytes(128 + i * 37 % 128 for i in range(256)) * {COUNT // 64})
    wire = bytearray({4 * COUNT})
    def render():
        strip._output.current.render(wire, strip._buffer)
    def fade():
        strip.brightness = 0.9 - strip.brightness
    def heap():
        gc.collect()
        return gc.mem_alloc()
"""
DEFAULTS = {
    **dict.fromkeys(("correction", "white_point", "max_ma", "white")),
    **{"gamma": 1, "level": 1, "dither": False, "keep_lit": False},
}


def _ms(us):
    return f"{us / 1000:.1f}"


def set_options(options):
    return f"for name, value in {options}.items(): setattr(strip, name, value)"


def time_stages(image):
    """For each of STAGES: a frame's µs, a new brightness's µs, and a frame's allocation."""
    pico = start(image)
    run(pico, SETUP)
    results, last = [], DEFAULTS
    for options in STAGES.values():
        wanted = DEFAULTS | options
        run(
            pico, set_options({name: wanted[name] for name in wanted if wanted[name] != last[name]})
        )
        last = wanted
        allocation = "allocated(render)" if image.startswith("mp") else "0"
        run(pico, "render()")  # The first frame may load code.
        run(pico, "render()")  # A pass may load its code for its first frame.
        code = f"gc.collect(); print((elapsed_us(render), elapsed_us(fade), {allocation}))"
        results.append(run(pico, code))
    return results


def speed():
    micropython, circuitpython = time_stages("mp1.28"), time_stages("cp10")
    print(f"{COUNT} RGBW pixels on the emulated Pico, in ms.\n")
    header = ["stages", "MicroPython frame", "new brightness", "bytes allocated"]
    print_table(
        [*header, "CircuitPython frame", "new brightness"],
        (
            (name, *map(_ms, mp[:2]), mp[2], *map(_ms, cp[:2]))
            for name, mp, cp in zip(STAGES, micropython, circuitpython, strict=True)
        ),
    )


def heap():
    pico = start("mp1.28")
    run(pico, SETUP)
    steps = [{"level": 0.9}, {"dither": True}, {"max_ma": 4000}, {"white": "exact"}]
    rows = []
    for options in [*steps, {"keep_lit": True}]:
        run(pico, "used = heap()")
        run(pico, set_options(options))
        rows.append((*options, run(pico, "print(heap() - used)")))
    print_table(["option, added in turn", "more heap from .mpy, bytes"], rows)


def layouts():
    pico = start("mp1.28")
    names = "16 × 16 serpentine `Matrix`", "its `Strip`", "built-in `neopixel`"
    run(
        pico,
        """
        import machine, neopixel
        from sk6812 import Strip
        from sk6812.layout import Matrix
        strip = Strip(2, 256)
        matrix = Matrix(strip, 16, 16, serpentine=True)
        matrix.text("", 0, 0, 0)
        def measure(target):
            def each():
                for i in range(256):
                    target[i] = (1, 2, 3)
            return elapsed_us(each) // 256, elapsed_us(lambda: target.fill((1, 2, 3)))
        """,
    )
    targets = "matrix", "strip", "neopixel.NeoPixel(machine.Pin(3), 256)"
    results = [run(pico, f"print(measure({target}))") for target in targets]
    text_us = run(pico, "print(elapsed_us(lambda: matrix.text('Hi', 0, 4, 255)))")
    print_table(
        ["MicroPython, µs", "set a pixel", "fill", "text"],
        zip(names, *zip(*results, strict=True), (text_us, "-", "-"), strict=True),
    )


def color_error():
    colors = np.random.default_rng(0).integers(0, 256, (4096, 3))
    grays = np.repeat(np.arange(64, 256)[:, None], 3, axis=1)

    def least_of_three(pixels):
        white = pixels.min(axis=1, keepdims=True)
        return np.hstack([pixels - white, white])

    rows = []
    with simulated_bench() as bench:
        for die, kelvin in (("warm", 3000), ("neutral", 4500), ("cool", 6500)):
            for method in ("exact", "brightest", "W = min(R, G, B)"):
                mixed, gray = (
                    bench.send(pixels, order="RGBW", white=method, white_die=die)
                    if method.islower()
                    else least_of_three(pixels)
                    for pixels in (colors, grays)
                )
                errors = delta_e(light(mixed, kelvin), colors)
                tint = uv_distance(light(gray, kelvin), grays).max()
                rows.append(
                    (die, method, f"{errors.mean():.2f}", f"{errors.max():.2f}", f"{tint:.4f}")
                )
    print_table(["die", "method", "mean ΔE2000", "worst ΔE2000", "worst gray, Δu'v'"], rows)


def main():
    color_error()
    speed()
    heap()
    layouts()


if __name__ == "__main__":
    main()
