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


def _as_text(data: bytes) -> str:
    """A character for each byte, which `_as_bytes` turns back."""
    return data.decode("ascii", "surrogateescape")


def _as_bytes(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")


class _Field(str):
    """Gives `%s` the bytes of a `str` or of `bytes`, and `%r` its usual form."""

    _value: str | bytes

    def __repr__(self) -> str:
        return repr(self._value)


def _field(value: Any) -> Any:
    if not isinstance(value, str | bytes):
        return value
    field = _Field(_as_text(_encoded(value)))
    field._value = value
    return field


class _MixingBytes(bytes):
    def __contains__(self, part: Any) -> bool:
        return super().__contains__(_encoded(part))

    def __add__(self, more: Any) -> bytes:
        return super().__add__(_encoded(more))

    def __mod__(self, values: Any) -> bytes:
        if isinstance(values, dict):
            return _as_bytes(_as_text(self) % {key: _field(each) for key, each in values.items()})
        fields = map(_field, values if isinstance(values, tuple) else (values,))
        return _as_bytes(_as_text(self) % tuple(fields))

    def format(self, *values: Any, **named: Any) -> bytes:
        return _as_bytes(_as_text(self).format(*values, **named))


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
            case ast.Attribute(owner, "cast", ast.Load()):
                node.value = _through(_CASTING, owner)
