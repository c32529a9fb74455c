"""One statement for each price of the simulator's, in which that price weighs the most.

A statement runs in a loop, inside a function that has the variables of `LOCALS`.
"""

from typing import NamedTuple

GLOBALS = """
import array, gc, math, random, struct, sys, time
on_micropython = sys.implementation.name == "micropython"
now_us = time.ticks_us if on_micropython else lambda: time.monotonic_ns() // 1000
G = 7
class Base:
    def method(self): pass
    def __getitem__(self, index): pass
class Thing(Base):
    def __init__(self):
        self.a = 1
        self.b = 2
def nothing(): pass
def three(a, b, c): pass
def large():
    return
    a = b = c = d = e = f = g = h = i = j = k = l = m = n = o = 0
def endless():
    while True: yield
"""
# The built-in functions are locals, so that finding their names is not counted in their prices.
LOCALS = """
from builtins import OSError, abs, bytearray, bytes, divmod, enumerate, float, hasattr, int, len
from builtins import list, max, min, next, pow, print, round, sorted, str, sum, tuple
i, j, f, g, large_int = 1234, 7, 2.37, 0.61, 1 << 30
items, data, thing, triple = list(range(20)), bytearray(300), Thing(), (1, 2, 3)
table = {"red": 1, "green": 2, "blue": 3, 7: 4}
"""


class Probe(NamedTuple):
    statement: str
    setup: str = ""
    """Runs in the function, before the loop."""
    turns: int = 200
    only: str = ""
    """The one implementation that has this price, if not both."""
    header: str = ""
    """Goes just above the function."""
    fills_holes: bool = True
    """Whether the heap's holes are filled first, so that no search for room is long."""


def _micropython(statement: str, setup: str = "", turns: int = 20, header: str = "") -> Probe:
    return Probe(statement, setup, turns, "micropython", header)


def _circuitpython(statement: str, setup: str = "", turns: int = 20) -> Probe:
    return Probe(statement, setup, turns, "circuitpython")


def _viper(statement: str) -> Probe:
    """`statement` four times over, in a viper loop. Only `p`, `a` and `b` get registers."""
    lines = "".join(f"\n        {statement}" * 4)
    return _micropython(
        "kernel(data, 1234, 7)",
        turns=5,
        header="@micropython.viper\ndef kernel(p: ptr8, a: int, b: int):\n"
        f"    c = 3\n    d = 5\n    for k in range(500):{lines}\n",
    )


def _library(
    statement: str, strip: str = "Strip(2, 300)", setup: str = "", turns: int = 5
) -> Probe:
    """With a lit `strip`, whose `make_frame` is all of `show` that does not wait for the wire."""
    lines = (
        "from sk6812 import Strip, draw",
        "from sk6812.parallel import Parallel",
        "from sk6812.layout import Matrix, Segment",
        f"strip = {strip}",
        "strip.fill((200, 9, 60))",
        "make_frame = strip._frame_sender.make_frame",
        setup,
    )
    return _micropython(statement, "\n".join(lines), turns)


_LONG_LANES = "Parallel(2, 4, 2000)"
_DIRECT = "strip._output.is_large = True\nstrip."  # An option follows.
_MATRIX = "matrix = Matrix(strip, 20, 15, serpentine=True)"
_PICTURE = (
    "import framebuf\npicture = framebuf.FrameBuffer(bytearray(512), 16, 16, framebuf.RGB565)"
)
_PIXELS = """
if on_micropython:
    import machine, neopixel
    pixels = neopixel.NeoPixel(machine.Pin(3), 60)
else:
    import adafruit_pixelbuf
    pixels = adafruit_pixelbuf.PixelBuf(60, byteorder="GRB", brightness=0.5)
"""
# A built-in name is first looked for in vain among the globals, which takes longer the fuller their
# table is. So this is read from modules of many sizes.
_READERS = """
readers = []
for size in range(5, 25):
    names = {}
    exec("".join("name_%d = 0\\n" % (k * k) for k in range(size)), names)
    exec("def read(): x = int; x = len; x = min; x = range; x = abs; x = round", names)
    readers.append(names["read"])
"""
_ULAB = "from ulab import numpy\nu = numpy.zeros(900, dtype=numpy.uint8)"
_MACHINE = """
import rp2
@rp2.asm_pio(autopull=True)
def swallow():
    out(null, 32)
machine = rp2.StateMachine(7, swallow)
machine.active(1)
"""

PROBES = {
    # The interpreter.
    "counted_turn": Probe("pass", turns=1000),
    "fetch": Probe("x = i; y = j; x = j; y = i"),
    "branch": Probe("if not_so: x = 1\nif j: x = 1", "not_so = 0"),
    "global": Probe("x = G; x = nothing; x = math"),
    "store_global": Probe("G = i; G = j", "global G"),
    "builtin": Probe("for read in readers: read()", _READERS, 10),
    "attribute": Probe("x = thing.a; x = thing.b"),
    "store_attribute": Probe("thing.a = i; thing.b = i"),
    "module_attribute": Probe("x = math.sin; x = random.randint; x = time.sleep"),
    "add": Probe("x = i + j - j >> 1 & 255"),
    "multiply": Probe("x = i * j * j"),
    "divide": Probe("x = i // j + i % j"),
    "compare": Probe("x = i < j; x = i == j"),
    "chained_compare": Probe("x = 0 <= j < i"),
    "item": Probe("x = items[j]; x = triple[1]"),
    "store_item": Probe("items[j] = i; items[j] = j"),
    "buffer_item": Probe("data[j] = data[j]"),
    "dict_item": Probe("x = table['green']; x = table[j]"),
    "crowded_key": Probe(
        "grid = {}\nfor key in keys: grid[key] = grid.get(key, 0)\n"
        "for key in keys: x = key in grid and grid[key]",
        "keys = [(k % 7, k // 7) for k in range(49)]",
        2,
    ),
    "unpack": Probe("x, y, z = triple"),
    "turn": Probe("for x in items: pass", turns=50),
    "iterator": Probe("for x in empty: pass", "empty = []"),
    "try": Probe("try: x = i\nexcept OSError: pass"),
    "call": Probe("x = len(items)"),
    "enter": Probe("nothing()"),
    "argument": Probe("three(i, i, i)"),
    "keyword": Probe("three(i, b=i, c=i)"),
    "method": Probe("thing.method()"),
    "special_method": Probe("thing[j]"),
    "large_frame": _micropython("large()", turns=200),
    "yield": Probe("x = next(numbers)", "numbers = endless()"),
    "raise": Probe("try: raise OSError\nexcept OSError: pass", turns=50),
    "define": Probe("x = lambda: 0"),
    # The heap.
    "allocate": Probe("x = (i, j)"),
    "further_block": Probe("x = bytearray(2400)", turns=2, fills_holes=False),
    "search": Probe("x = (i, j, i)", "import sk6812", 1000, fills_holes=False),
    "mark": Probe("gc.collect()", "import sk6812", 4, fills_holes=False),
    "sweep": Probe("bytearray(30000); gc.collect()", "import sk6812", 4, fills_holes=False),
    "instance": Probe("x = Thing()", turns=50),
    "pair": Probe("for x in enumerate(items): pass", turns=10),
    "collect": Probe("x = [k for k in items]", turns=10),
    "comprehension": Probe("x = [k for k in triple]", turns=50),
    "slice": Probe("x = data[3:6]"),
    "copy_byte": Probe("data[:] = other", "other = bytearray(300)", 50),
    # Numbers.
    "float_add": Probe("x = f + g - f"),
    "float_multiply": Probe("x = f * g * j"),
    "float_divide": Probe("x = f / g; x = i / j"),
    "float_modulo": Probe("x = f % g; x = f % 1.0; x = 77.7 * f % 360"),
    "float_power": Probe("x = f ** 2; x = g ** 2.2", turns=50),
    "float_compare": Probe("x = f < g; x = f > 1"),
    "large_int": Probe("x = (large_int * i + 12345) & 0xFFFFFFFF", turns=50),
    # Built-in functions.
    "builtin_call": Probe("x = hasattr(thing, 'a'); x = items.index(0)"),
    "int": Probe("x = int(f)"),
    "abs": Probe("x = abs(f); x = abs(i); x = float(j)"),
    "round": Probe("x = round(f)"),
    "floor": Probe("x = math.floor(f)"),
    "sqrt": Probe("x = math.sqrt(f)"),
    "sin": Probe("x = math.sin(f); x = math.cos(9 * f)"),
    "atan2": Probe("x = math.atan2(f, g)"),
    "exp": Probe("x = math.exp(g); x = math.log(f)"),
    "pow": Probe("x = pow(g, 2.2); x = math.pow(f, 2)", turns=50),
    "divmod": Probe("x = divmod(i, j); x = enumerate(items)"),
    "min": Probe("x = min(i, j); x = max(f, g)"),
    "sum": Probe("x = sum(items)", turns=50),
    "sorted": Probe("x = sorted(mixed)", "mixed = [k * 7 % 20 for k in items]", 10),
    "list": Probe("x = bytes(items); x = tuple(items); x = list(range(20))", turns=20),
    "append": Probe("items.append(i); items.pop(); table.get(j)"),
    "format": Probe("x = str(i); x = '{}:{:02d}'.format(i, j)", turns=50),
    "print": Probe("print('the frame is', i)", turns=10),
    "pack": Probe("struct.pack_into('<I', data, 4, i); x = struct.unpack_from('BB', data)"),
    "random": Probe("x = random.random(); x = random.uniform(f, g)"),
    "randint": Probe(
        "x = random.randint(0, i); x = random.getrandbits(8); x = random.choice(items)"
    ),
    "ticks": Probe(
        "x = clock.ticks_ms()", "clock = __import__('time' if on_micropython else 'supervisor')", 60
    ),
    "monotonic": _circuitpython("x = time.monotonic(); x = time.monotonic_ns()", turns=30),
    # The firmware's modules.
    "put": _micropython("machine.put(i, 8)", _MACHINE, 100),
    "set_pixel": Probe("pixels[j] = triple", _PIXELS, 100),
    "get_pixel": Probe("x = pixels[j]", _PIXELS, 50),
    "fill_pixels": Probe("pixels.fill(triple)", _PIXELS, 10),
    "set_pixels": _circuitpython("pixels[:] = colors", _PIXELS + "colors = [triple] * 60"),
    "colorwheel": _circuitpython("x = colorwheel(i)", "from rainbowio import colorwheel", 200),
    "ulab_copy": _circuitpython("u[::3] = v", _ULAB + "\nv = u[1::3]"),
    "ulab_arithmetic": _circuitpython("x = u + u", _ULAB, 5),
    "ulab_operator": _circuitpython("v += v", _ULAB + "\nv = u[:1]", 200),
    "ulab_in_place": _circuitpython("v += u", _ULAB + "\nv = numpy.zeros(900, dtype=numpy.uint16)"),
    "bit_transpose": _circuitpython(
        "bit_transpose(data, out, 4)", "from bitops import bit_transpose\nout = bytearray(600)"
    ),
    "framebuf_pixel": _micropython("x = picture.pixel(j, j)", _PICTURE, 200),
    "framebuf_line": _micropython("picture.line(0, 2, 12, j, i)", _PICTURE),
    "framebuf_fill": _micropython("picture.fill(i)", _PICTURE),
    "framebuf_copy": _micropython("picture.scroll(-1, 0)", _PICTURE),
    "framebuf_text": _micropython("picture.text('Hello, you', -20, 4, i)", _PICTURE),
    "task_switch": _micropython(
        "asyncio.run(switch())",
        turns=1,
        header="import asyncio\nasync def switch():\n"
        "    for _ in range(50): await asyncio.sleep_ms(0)\n",
    ),
    # Viper.
    "viper_turn": _viper("pass"),
    "viper_word": _viper("c = (d * c + k >> 8 & 4095) - d; d += c"),
    "viper_item": _viper("p[b] = p[d]"),
    "viper_branch": _viper("if a < b: c = 1"),
    "viper_divide": _viper("c = a // b"),
    "viper_call": _micropython("empty()", "", 200, "@micropython.viper\ndef empty(): pass\n"),
    "viper_argument": _micropython(
        "take(data, i, j)", "", 200, "@micropython.viper\ndef take(p: ptr8, a: int, b: int): pass\n"
    ),
    # The library's kernels whose fast twins are written by hand.
    "core.set_pixel": _library("strip[j] = triple; strip[j] = i", turns=100),
    "core.repeat": _library("strip.fill(triple)"),
    "core.copy": _library("strip.load(frame)", setup="frame = bytes(900)"),
    "core.apply_levels": _library("make_frame()"),
    "light.convert": _library("make_frame()", "Strip(2, 300, max_ma=30000)"),
    "light.shrink": _library("make_frame()", "Strip(2, 300, max_ma=1000)"),
    "light.lift": _library("make_frame()", "Strip(2, 300, keep_lit=True)"),
    "light.convert_white": _library("make_frame()", "Strip(2, 300, order='GRBW', white='exact')"),
    "lanes.spread": _library("make_frame()", "Parallel(2, 4, 100)"),
    "direct.paint": _library("make_frame()", _LONG_LANES, _DIRECT + "dither = True", 1),
    "direct.add_up": _library("make_frame()", _LONG_LANES, _DIRECT + "max_ma = 20000", 1),
    "bulk.rotate": _library("draw.rotate(strip)"),
    "layout.scatter": _library("matrix.fill(triple)", setup=_MATRIX),
    "layout.transfer": _library("part.fill(triple)", setup="part = Segment(strip, 5, 9)", turns=20),
    "layout.store": _library("matrix[j] = triple; matrix[j, j] = i", setup=_MATRIX, turns=50),
    "layout.plot": _library("matrix.pixel(j, j, triple)", setup=_MATRIX, turns=50),
    "drawing.move": _library("matrix.scroll(0, 1)", setup=_MATRIX),
}
