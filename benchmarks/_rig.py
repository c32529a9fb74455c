"""What the benchmarks share: a Pico that can time code, Adafruit's libraries, and tables."""

import ast
import sys
import textwrap
from collections.abc import Iterable, Sequence
from importlib.util import find_spec
from pathlib import Path

from sk6812_tools.emulator import Pico
from support.firmware import IMAGE_FOLDER, IMAGES, boot

_METER = """
import gc, time
if hasattr(time, "ticks_us"):
    def elapsed_us(work):
        start = time.ticks_us()
        work()
        return time.ticks_diff(time.ticks_us(), start)
else:
    def elapsed_us(work):
        start = time.monotonic_ns()
        work()
        return (time.monotonic_ns() - start) // 1000

def allocated(work):
    gc.collect()
    gc.disable()
    before = gc.mem_alloc()
    work()
    used = gc.mem_alloc() - before
    gc.enable()
    return used
"""


def require_image(name: str) -> None:
    """Ends the benchmark if the firmware image called `name` is missing."""
    if not (IMAGE_FOLDER / IMAGES[name]).is_file():
        sys.exit(f"{IMAGE_FOLDER / IMAGES[name]} is missing; docs/emulator.md says where to get it")


def start(name: str, *peers: str, files: dict[str, bytes] | None = None) -> Pico:
    """A Pico with the library, the installed modules called `peers`, `files`, and two functions.

    `elapsed_us(work)` times a call, and `allocated(work)` gives the bytes that it allocates.
    """
    require_image(name)
    modules = {f"lib/{peer}.py": Path(find_spec(peer).origin).read_bytes() for peer in peers}
    pico = boot(name, modules | (files or {}))
    pico.exec(_METER)
    return pico


def run(pico: Pico, code: str) -> object:
    """Runs indented `code`, and returns the Python value that it prints, if any."""
    printed = pico.exec(textwrap.dedent(code), timeout_s=1800)
    return ast.literal_eval(printed) if printed else None


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(map(str, row)) + " |")
    print(flush=True)
