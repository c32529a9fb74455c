"""MicroPython takes a call's frame from the heap if it has over 11 words, in up to 0.4 ms.

It frees the frame again, so no test of allocation notices. These read the size from the bytecode.
"""

import inspect
import sys
import textwrap

import pytest

from sk6812_tools.paths import LIBRARY
from support.ports import simulated

_MOST_WORDS = 11  # VM_MAX_STATE_ON_STACK in MicroPython's py/objfun.c.

# A function object's fourth word points to its bytecode, which starts with the signature that
# py/bc.h describes. Each open `try` takes three words.
_WORDS = """
import struct, uctypes
def words(source):
    names = {}
    exec(source, names)
    function, = names.values()
    address = struct.unpack("4P", uctypes.bytes_at(id(function), struct.calcsize("4P")))[3]
    signature = uctypes.bytes_at(address, 4)
    state, tries, at = signature[0] >> 3 & 15, signature[0] >> 2 & 1, 0
    while signature[at] & 128:
        at += 1
        state |= (signature[at] >> 4 & 3) << 2 * at + 2
        tries |= (signature[at] >> 1 & 1) << at
    return state + 1 + 3 * tries
"""


def frame_words(unix_port, sources):
    printed = unix_port.run(f"{_WORDS}\nfor source in {sources!r}: print(words(source))")
    return list(map(int, printed.split()))


def functions_run_by(statement, setup):
    """Their sources by name, but for the kernels, which are machine code on a Pico."""
    codes = set()
    with simulated("rp2040") as board:
        board.run(f"{setup}\n{statement}")
        sys.setprofile(lambda frame, event, _: event == "call" and codes.add(frame.f_code))
        try:
            board.run(statement)
        finally:
            sys.setprofile(None)
    return {
        code.co_qualname: textwrap.dedent(inspect.getsource(code))
        for code in codes
        if code.co_filename.startswith(str(LIBRARY)) and "_kernels" not in code.co_filename
    }


def test_locals_and_tries_are_counted(unix_port):
    many_locals = "def f():\n a = b = c = d = e = g = h = i = j = k = l = m = n = o = p = q = 0"
    one_try = "def f():\n try: pass\n finally: pass"
    bare, crowded, guarded = frame_words(unix_port, ["def f(): pass", many_locals, one_try])
    assert bare == 1 and crowded >= bare + 16 and guarded >= bare + 3


@pytest.mark.parametrize(
    "setup",
    [
        "shown = Strip(2, 8, gamma=2.2)",
        "shown = Strip(2, 8, max_ma=20, dither=True)\nshown.fill(0xFFFFFF)",
    ],
)
def test_a_strips_show_takes_no_frame_from_the_heap(unix_port, setup):
    sources = functions_run_by("shown.show()", setup)
    assert "Sender.show" in sources
    sizes = dict(zip(sources, frame_words(unix_port, list(sources.values())), strict=True))
    assert {name: size for name, size in sizes.items() if size > _MOST_WORDS} == {}


def test_the_clock_that_all_effects_share_takes_no_frame_from_the_heap(unix_port):
    setup = "from sk6812.effects import Solid\neffect = Solid(Strip(2, 8))"
    sources = functions_run_by("effect.draw(5)", setup)
    assert {"Effect.draw", "_clock"} <= sources.keys()
    assert max(frame_words(unix_port, list(sources.values()))) <= _MOST_WORDS


def test_fill_takes_no_frame_from_the_heap(unix_port):
    setup = "from sk6812.layout import Reversed\nlayout = Reversed(Strip(2, 8))"
    sources = functions_run_by("layout.fill(5)", setup)
    assert {"Layout.fill", "Pixels.fill"} <= sources.keys()
    sizes = dict(zip(sources, frame_words(unix_port, list(sources.values())), strict=True))
    assert {name: size for name, size in sizes.items() if size > _MOST_WORDS} == {}


@pytest.mark.parametrize(
    ("statement", "function"),
    [
        ("color.hsv(200.5, 1, 0.5)", "hsv"),
        ("color.kelvin(2710)", "kelvin"),
        ("color.blend((1, 2, 3), (4, 5, 6)); color.blend(7, (1, 2, 3, 4), 0.3)", "blend"),
        ("matrix.pixel(1, 1, matrix[0, 1]); matrix[-1, -1] = matrix[2]", "_Grid.pixel"),
    ],
)
def test_what_is_called_for_every_pixel_takes_no_frame_from_the_heap(
    unix_port, statement, function
):
    setup = "from sk6812 import Matrix, color\nmatrix = Matrix(Strip(2, 4), 2, 2, serpentine=True)"
    sources = functions_run_by(statement, setup)
    assert function in sources
    sizes = dict(zip(sources, frame_words(unix_port, list(sources.values())), strict=True))
    assert {name: size for name, size in sizes.items() if size > _MOST_WORDS} == {}
