"""Runs and white dies, beside a plain strip. Run: python -m benchmarks.wiring"""

from ._rig import print_table, run, start

COUNT = 300
ORDERS = ["GRBW", [("GRB", 1), ("GRBW", COUNT - 1)], "RGBWC", "WCA"]
MEASURE = """
    from sk6812 import Strip
    gc.collect()
    used = gc.mem_alloc()
    strip = Strip(2, {count}, order={order!r})
    strip.fill((255, 167, 87, 40))
    def render():
        strip._output.current.render(strip._frame_sender.backend.wire, strip._buffer)
    def tune(name):
        setattr(strip, name, 3500)  # The first change loads the option's code.
        return elapsed_us(lambda: setattr(strip, name, 3000))
    render()
    gc.collect()
    print((gc.mem_alloc() - used, elapsed_us(render)))
"""
TUNE = 'print((tune("white_die"), tune("white_point")))'


def main():
    rows = []
    for order in ORDERS:
        code = MEASURE.format(count=COUNT, order=order)
        pico = start("mp1.28")
        heap, frame_us = run(pico, code)
        times_us = frame_us, *run(pico, TUNE), run(start("cp10"), code)[1]
        rows.append((f"`{order!r}`", f"{heap / 1024:.1f}", *(f"{t / 1000:.1f}" for t in times_us)))
    print(f"{COUNT} pixels on the emulated Pico, with times in ms.\n")
    header = ["order", "heap, KB", "frame", "new `white_die`", "new `white_point`"]
    print_table([*header, "CircuitPython frame"], rows)


if __name__ == "__main__":
    main()
