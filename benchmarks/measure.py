"""The heap and time that `sk6812.measure` takes on emulated firmware."""

from ._rig import print_table, run, start

_FEW, _MANY = 2, 42  # Pixels. The difference gives the cost of a bit.


def _costs(image: str) -> list[str]:
    pico = start(image)
    run(pico, f"from sk6812 import Strip\nfew, many = Strip(2, {_FEW}), Strip(3, {_MANY})")
    kept, first_us, few_us, many_us, small_us = run(
        pico,
        """
        def first():
            global measure
            from sk6812.measure import measure
            measure(2, few.show)
        def costs():
            many.fill(0x5A5A5A)
            few.show()
            gc.collect()
            before = gc.mem_free()
            first_us = elapsed_us(first)
            gc.collect()
            kept = before - gc.mem_free()
            few_us = elapsed_us(lambda: measure(2, few.show))
            many_us = elapsed_us(lambda: measure(3, many.show))
            small_us = elapsed_us(lambda: measure(2, few.show, max_bits=64))
            print((kept, first_us, few_us, many_us, small_us))
        costs()
        """,
    )
    return [
        f"{kept / 1024:.1f} KB",
        f"{first_us / 1000:.0f} ms",
        f"{few_us / 1000:.0f} ms",
        f"{small_us / 1000:.0f} ms",
        f"{(many_us - few_us) / (24 * (_MANY - _FEW)):.0f} µs",
    ]


def main() -> None:
    titles = (
        "heap kept after the first call",
        "import and first call",
        f"a later call, for {_FEW} pixels",
        "the same with `max_bits=64`",
        "each further bit",
    )
    columns = {"MicroPython 1.28, from .mpy": "mp1.28", "CircuitPython 10, from source": "cp10"}
    print_table(["", *columns], zip(titles, *map(_costs, columns.values()), strict=True))


if __name__ == "__main__":
    main()
