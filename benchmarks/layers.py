"""What one more layer costs, beside framebuf's `blit`. Run: python -m benchmarks.layers"""

from ._rig import print_table, run, start

LAYERS = {
    "cover, a quarter lit": (4, {}),
    "cover, all lit": (1, {}),
    "cover at half opacity, all lit": (1, {"opacity": 0.5}),
    "add, all lit": (1, {"mode": "add"}),
    "mask, a quarter lit": (4, {"mode": "mask"}),
}
SET_UP = """
    from sk6812 import Strip
    from sk6812.layout import Matrix
    matrix = Matrix(Strip(2, 256), 32, 8, serpentine=True)
    gc.collect()
    used = gc.mem_alloc()
    from sk6812.effects import Layers
    layers = Layers(matrix)
    layers.add().canvas.fill(0x204060)
    def draw():
        layers.draw(0)
    def one_more(every, options):
        layer = layers.add(**options)
        for i in range(0, 256, every):
            layer.canvas[i] = 0xFF8000
        figures = elapsed_us(draw) - alone_us, allocated(draw)
        layers.remove(layer)
        return figures
    gc.collect()
    heap, alone_us = gc.mem_alloc() - used, elapsed_us(draw)
    print((heap, alone_us))
"""
PEER = """
    from framebuf import RGB565, FrameBuffer
    below, top = (FrameBuffer(bytearray(512), 32, 8, RGB565) for _ in "ab")
    top.fill(0xFC00)
    print(elapsed_us(lambda: below.blit(top, 0, 0, 0)))
"""


def main():
    micropython, circuitpython = start("mp1.28"), start("cp10")
    (heap, alone_us), (_, slow_alone_us) = run(micropython, SET_UP), run(circuitpython, SET_UP)
    rows = [
        ("the bottom layer, and the copy to the strip", f"{alone_us:,}", "", f"{slow_alone_us:,}")
    ]
    for name, arguments in LAYERS.items():
        code = f"print(one_more(*{arguments!r}))"
        (quick_us, size), (slow_us, _) = run(micropython, code), run(circuitpython, code)
        rows.append((name, f"{quick_us:,}", size, f"{slow_us:,}"))
    rows.append(("framebuf's `blit` with a key, in 16-bit color", run(micropython, PEER), "", ""))
    print(f"32 x 8 RGB pixels on the emulated Pico. The first layer takes {heap:,} B of heap.\n")
    print_table(["layer", "MicroPython µs", "bytes allocated", "CircuitPython µs"], rows)


if __name__ == "__main__":
    main()
