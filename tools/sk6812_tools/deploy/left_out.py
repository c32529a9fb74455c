"""Makes a minimal library name the remedy where it would import a module that was left out.

A `try` around each lazy import would do the same, but would cost RAM on every board.
"""

import ast
from collections.abc import Collection
from itertools import accumulate

from . import library

# One expression, so that it can stand for a call as well as for a statement.
_REFUSAL = '__import__("sk6812._base.errors")._base.errors.refuse_left_out("{module}"{lines})'


def _names_its_module(node: ast.AST) -> bool:
    if isinstance(node, ast.Call) and ast.unparse(node.func) == "_kernels.load":
        return isinstance(node.args[0], ast.Constant)
    return isinstance(node, ast.ImportFrom)


def _with_refusals(path: str, source: bytes, absent: Collection[str]) -> bytes:
    """Every statement keeps its line number."""
    line_starts = [0, *accumulate(map(len, source.splitlines(keepends=True)))]
    nodes = [
        node
        for node, is_in_function in library.imports_and_calls(source)
        if is_in_function
        and isinstance(node, ast.ImportFrom | ast.Call)
        and _names_its_module(node)
    ]
    for node in sorted(nodes, key=lambda node: (node.lineno, node.col_offset), reverse=True):
        if lacking := library.loaded_by(path, node).intersection(absent):
            assert node.end_lineno is not None and node.end_col_offset is not None
            start = line_starts[node.lineno - 1] + node.col_offset
            end = line_starts[node.end_lineno - 1] + node.end_col_offset
            refusal = _REFUSAL.format(
                module=min(lacking), lines="\n" * (node.end_lineno - node.lineno)
            )
            source = source[:start] + refusal.encode() + source[end:]
    return source


def with_refusals(kept: dict[str, bytes], whole: dict[str, bytes]) -> dict[str, bytes]:
    """The modules that were `kept` of the `whole` library for one board."""
    absent = set(map(library.module_name, whole.keys() - kept.keys()))
    return {
        path: _with_refusals(path, source, absent)
        if library.may_import(path, source) & absent
        else source
        for path, source in kept.items()
    }
