"""Private. The last pass: writes the steps as functions, and has Python compile them.

The same text serves as viper and as plain Python, apart from the lines that this module adds.
"""

import sys
from array import array
from math import cos, pi

from .. import _kernels, _platform
from ._formulas import formula, name_of
from ._functions import noise_table
from ._graph import ANY, COLUMN, ONE, PIXEL, ROW
from ._schedule import FRAME, STILL, Call

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from ._graph import Node
    from ._pixel import Shape
    from ._schedule import Loop, Place

    Places = dict[Node, Place]

_IS_64_BITS = sys.maxsize >> 32
_loops = _kernels.load("pattern")
# `wave` from 0 to 1, in 256 steps.
_WAVE = array("i", [round(ONE / 2 - ONE / 2 * cos(i * pi / 128)) for i in range(257)])
_POINTERS = {"wave": b"ptr32", "axis": b"ptr16", "lookup": b"ptr8"}  # For nodes that read a table.
# Viper keeps a function's first three variables in registers, so `i` and `k` are arguments.
# `i` starts as the length, and counts down.
_LOOP_HEADER = b"def %s(m: ptr32, i: int, k: int, row: int, start: int):"
_OVERFLOW_GUARD = b"if not -0x3FFFFFFF < %s < 0x3FFFFFFF: %s = 0"
_LONGEST_INLINED = 56  # A board's compiler takes stack for each level of parentheses.


def has_viper() -> bool:
    """Whether this port compiles viper. One may run it from .mpy files, and yet not compile it."""
    if _platform.on_cpython or not _loops.__name__.endswith("_viper"):
        return False
    try:
        exec("@micropython.viper\ndef f(): pass", {})
    except (SyntaxError, MemoryError):
        return False
    return True


class Emitter:
    """Builds functions in one `namespace`, which also holds their tables and kernels."""

    def __init__(self, shape: "Shape", is_viper: bool, tidy: "Callable[[], None]") -> None:
        self._shape, self._is_viper, self._tidy = shape, is_viper, tidy
        self.namespace: "dict[str, Any]" = {"ptr32": None} if _platform.on_cpython else {}
        self.palettes: "dict[str, str]" = {}  # The variable for each control that is a palette.
        self._tables: "dict[Any, bytes]" = {}

    def program(self, name: bytes, steps: "list[Loop | Call]", places: "Places") -> "Any":
        """A function `name(m, out)` that takes the `steps` with memory `m`, and paints `out`."""
        shape = self._shape
        lengths = {FRAME: b"1", COLUMN: b"%d" % shape.width, ROW: b"%d" % shape.height, PIXEL: b"n"}
        once, each_row = [b"row = 0", b"start = 0"], [b"n = %d" % shape.width]
        if shape.count % shape.width:
            each_row.append(b"if row == %d: n = %d" % (shape.height - 1, shape.count % shape.width))
        for number, step in enumerate(steps):
            if isinstance(step, Call):
                function = step.node.op.encode()
                args = self._call(step, lengths[step.domain], places)
            else:
                function = b"%s%d" % (name, number)
                self._tidy()
                self._define(function, _LOOP_HEADER, self._loop(step, places))
                args = b"m, %s, 0, row, start" % lengths[step.domain]
            if step.domain == PIXEL:  # As a local, it is not looked up again for each row.
                once.append(b"%s_ = %s" % (function, function))
                each_row.append(b"%s_(%s)" % (function, args))
            else:
                once.append(b"%s(%s)" % (function, args))
        each_row += [b"row += 1", b"start += n"]
        once.append(_block(b"while start < %d:" % shape.count, each_row))
        self._define(name, b"def %s(m, out):", once)
        return self.namespace[name.decode()]

    def _define(self, name: bytes, header: bytes, body: "list[bytes]") -> None:
        """One function at a time, because Python's compiler takes RAM by the length of its text."""
        text = _block(header % name, body)
        try:
            self._compile(name.decode(), b"@micropython.viper\n" + text if self._is_viper else text)
        except NotImplementedError:
            raise ValueError("it is too long for MicroPython before 1.26; shorten it, or update")

    def _compile(self, name: str, text: bytes) -> None:
        """Puts the function `name`, which `text` defines, in the namespace."""
        exec(text, self.namespace)

    def _call(self, step: Call, length: bytes, places: "Places") -> bytes:
        """The arguments for the kernel of `step`."""
        op = step.node.op
        self.namespace[op] = getattr(_loops, op)
        args = [(b"%d + start" if domain == STILL else b"%d") % at for at, domain in step.places]
        if op in ("hsv", "rgb"):
            channels = b"%d" % self._shape.channels
            args = [b"start * " + channels] + args + [b"out", channels]
        else:
            args = [b"%d" % places[step.node][0]] + args
        if op == "noise":
            self.namespace["heights"] = noise_table()
            args.append(b"heights")
        return b"m, %s, %s" % (length, b", ".join(args))

    def _loop(self, step: "Loop", places: "Places") -> "list[bytes]":
        """The body of the function for `step`."""
        before: "list[bytes]" = []
        body: "list[bytes]" = []
        for node in step.inputs:
            word, kept = _word(places[node], step.domain), places[node][1]
            if self._is_viper and node.low < 0 and _IS_64_BITS:
                word = b"(%s ^ 0x80000000) - 0x80000000" % word  # There, viper reads no sign.
            is_fixed = kept == FRAME or kept == ROW != step.domain
            (before if is_fixed else body).append(name_of(node) + b" = " + word)
        for node in step.nodes:
            table = self._table(node, before) if node.op in _POINTERS else b""
            body.append(formula(node, table))
            if node.size == ANY and not self._is_viper:  # Plain integers would grow without end.
                body.append(_OVERFLOW_GUARD % (name_of(node), name_of(node)))
        body += [_word(place, step.domain) + b" = " + name_of(node) for node, place in step.stores]
        if step.domain == FRAME:
            return _inlined(before + body)
        return before + [_block(b"while i:", [b"i -= 1"] + _inlined(body))]

    def _table(self, node: "Node", before: "list[bytes]") -> bytes:
        """The variable for the table that `node` reads. Its line is added to `before`, once."""
        op = node.op
        source = node.data[0] if op == "lookup" else node.data
        name = self._tables.get((op, source))
        if name is None:
            name = self._tables[op, source] = b"table%d" % len(self._tables)
            if isinstance(source, str):
                self.palettes[source] = name.decode()
            elif op == "axis":
                self.namespace[name.decode()] = self._shape.geometry[0][source]
            else:
                self.namespace[name.decode()] = _WAVE if op == "wave" else source
        line = b"%s_ = %s(%s)" % (name, _POINTERS[op] if self._is_viper else b"", name)
        if line not in before:
            before.append(line)
        return name + b"_"


def _inlined(lines: "list[bytes]") -> "list[bytes]":
    """Moves each short formula whose variable is used only once to the place of that use."""
    kept, rest = [], b"\n".join(lines)
    while rest:
        line, _, rest = rest.partition(b"\n")
        name, _, value = line.partition(b" = ")
        is_short = len(value) <= _LONGEST_INLINED and b" if " not in value
        if is_short and name.startswith(b"v") and rest.count(name) == 1:
            rest = rest.replace(name, b"(%s)" % value)
        else:
            kept.append(line)
    return kept


def _block(header: bytes, body: "list[bytes]") -> bytes:
    return b"\n".join([header] + body).replace(b"\n", b"\n ")


def _word(place: "Place", domain: int) -> bytes:
    """The word at `place` for this turn of a loop over `domain`."""
    at, kept = place
    if kept == FRAME:
        return b"m[%d]" % at
    if kept == STILL:
        return b"m[start + i + %d]" % at
    return (b"m[row + %d]" if kept == ROW != domain else b"m[i + %d]") % at
