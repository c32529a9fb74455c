"""The heap of each virtual board, and what the library takes of it beside the stock driver."""

from support.firmware import IMAGES, boot

from ._rig import print_table, require_image, run

_FREE = "import gc\ngc.collect()\nprint(gc.mem_free())"
# An ESP32's heap grows on demand, so this finds whether it has all that it reports.
_FILL = """
pieces = [None] * 128
try:
    for count in range(128):
        pieces[count] = bytes(4096)
except MemoryError:
    pieces = None
print(4096 * count)
"""
_DRIVERS = (
    "from sk6812 import Strip\nstrip = Strip(4, 300)\nstrip.show()",
    "import machine, neopixel\nstrip = neopixel.NeoPixel(machine.Pin(4), 300)\nstrip.write()",
)


def _row(name: str) -> list[str]:
    require_image(name)
    board = boot(name)
    free = run(board, _FREE)
    figures = [free, run(board, _FILL)]
    for program in _DRIVERS:
        board.soft_reset()
        before = run(board, _FREE)
        run(board, program)
        figures.append(before - run(board, _FREE))
    return [board.image.model.title, board.image.version, *(f"{each:,}" for each in figures)]


print_table(
    ["board", "MicroPython", "free", "filled in 4 KB pieces", "`Strip` of 300", "stock driver"],
    [_row(name) for name in IMAGES if name.startswith("mp")],
)
