"""What some smaller features add to a program that has a strip open, on emulated MicroPython."""

from ._rig import print_table, run, start

_STRIP = """
from sk6812 import Strip
strip, kept = Strip(2, 500), [None, None]
strip.show()
"""
_FIRE = "from sk6812.effects import Fire\nfire = Fire(strip)"
# What runs beforehand, and the work. `turn` is 0 and then 1.
_FEATURES = {
    "a plain strip of 8, to compare": ("", "kept[turn] = Strip(3 + turn, 8)"),
    "an inverted strip of 8": ("", "kept[turn] = Strip(3 + turn, 8, invert=True)"),
    "a color by its name": ("", "strip[0] = 'orange'"),
    "`Points` for 500 pixels in space": (
        "places = [(i % 7, i % 11, i) for i in range(500)]",
        "from sk6812.layout import Points; kept[turn] = Points(strip, places)",
    ),
    "a new `height` for `Fire`": (_FIRE, "fire.height = 0.5 + turn / 4"),
    "a new `seed`": (_FIRE, "fire.seed = 1 + turn"),
    "a new `palette`": (_FIRE, "fire.palette = ('ice', 'ocean')[turn]"),
}


def _cells(before: str, work: str) -> tuple[str, ...]:
    pico = start("mp1.28")
    run(pico, _STRIP + before)
    first, again = run(
        pico,
        f"""
        def work(turn):
            {work}
        def cost(turn):
            gc.collect()
            free = gc.mem_free()
            took_us = elapsed_us(lambda: work(turn))
            gc.collect()
            return free - gc.mem_free(), took_us
        print((cost(0), cost(1)))
        """,
    )
    return f"{first[0] / 1024:.1f}", f"{again[0] / 1024:.1f}", f"{again[1] / 1000:.1f}"


def main() -> None:
    header = "", "heap kept the first time, KB", "the second time, KB", "the second time, ms"
    print_table(header, [(name, *_cells(*code)) for name, code in _FEATURES.items()])


if __name__ == "__main__":
    main()
