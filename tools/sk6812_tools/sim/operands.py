"""Rewrites the few operations on built-in types that a board does otherwise than CPython.

A board lets a `str` meet `bytes`, as in `b"%s" % name` and `"/on" in request`, and its
`memoryview.cast("L")` makes items of 32 bits. Literals and `memoryview` cannot be replaced by
stand-ins, so a script's operand is passed through a helper instead.
"""

import ast
from types import SimpleNamespace
from typing import Any

from .integers import board_format

_MIXING, _CASTING = "__mixing__", "__casting__"


def _encoded(value: Any) -> Any:
    return value.encode() if isinstance(value, str) else value


class _MixingBytes(bytes):
    def __contains__(self, part: Any) -> bool:
        return super().__contains__(_encoded(part))

    def __add__(self, more: Any) -> bytes:
        return super().__add__(_encoded(more))

    def __mod__(self, values: Any) -> bytes:
        def as_text(value: Any) -> Any:
            if isinstance(value, bytes | bytearray | str):
                return _encoded(value).decode("latin-1")
            return value

        fields = tuple(map(as_text, values if isinstance(values, tuple) else (values,)))
        return (self.decode("latin-1") % fields).encode("latin-1")

    def format(self, *values: Any, **named: Any) -> bytes:
        return self.decode().format(*values, **named).encode()


def _mixing(value: Any) -> Any:
    return _MixingBytes(value) if isinstance(value, bytes | bytearray) else value


def _casting(value: Any) -> Any:
    if not isinstance(value, memoryview):
        return value
    view: Any = value.cast("B")  # CPython casts only from or to bytes.
    return SimpleNamespace(cast=lambda typecode: view.cast(board_format(typecode)))


ON_A_BOARD = {_MIXING: _mixing, _CASTING: _casting}
"""The builtins that rewritten code calls."""
ON_CPYTHON = dict.fromkeys(ON_A_BOARD, lambda value: value)


def _is_literal(node: ast.AST, kind: type) -> bool:
    return isinstance(node, ast.Constant) and isinstance(node.value, kind)


def _through(helper: str, operand: ast.expr) -> ast.expr:
    return ast.copy_location(ast.Call(ast.Name(helper, ast.Load()), [operand], []), operand)


def rewrite(tree: ast.AST) -> None:
    for node in list(ast.walk(tree)):
        match node:
            case ast.BinOp(left, ast.Mod() | ast.Add()) if _is_literal(left, bytes):
                node.left = _through(_MIXING, left)
            case ast.Attribute(owner, "format") if _is_literal(owner, bytes):
                node.value = _through(_MIXING, owner)
            case ast.Compare(part, [ast.In() | ast.NotIn()], [whole]) if _is_literal(part, str):
                node.comparators = [_through(_MIXING, whole)]
            case ast.Call(ast.Attribute(owner, "cast") as method, [_]):
                method.value = _through(_CASTING, owner)
