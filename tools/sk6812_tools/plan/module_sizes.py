"""The heap that a module keeps once a board has imported it, estimated from its source."""

import ast
import functools
import warnings
from collections.abc import Iterator

from .. import source

# Fitted to the library's modules on the emulated Pico. `python -m benchmarks.heap` tests them.
_MODULE_BYTES = 1150
_NODE_BYTES = 2
_LITERAL_BYTES = 10  # Beside the characters of a string.


def _compiled_nodes(tree: ast.AST) -> Iterator[ast.AST]:
    """All but docstrings, annotations and `if TYPE_CHECKING:` blocks, which leave no code."""
    waiting = [tree]
    while waiting:
        match node := waiting.pop():
            case ast.Expr(value=ast.Constant()) | ast.If(test=ast.Name(id="TYPE_CHECKING")):
                continue
            case ast.expr_context():
                continue
        yield node
        hints = getattr(node, "annotation", None), getattr(node, "returns", None)
        waiting += (child for child in ast.iter_child_nodes(node) if child not in hints)


@functools.lru_cache(maxsize=256)
def module_bytes(data: bytes) -> int:
    """For the contents of a .py file. One that no board could compile takes none."""
    try:
        tree = _parse(data)
    except (SyntaxError, ValueError, RecursionError):
        return 0
    size = _MODULE_BYTES
    for node in _compiled_nodes(tree):
        size += _NODE_BYTES
        if isinstance(node, ast.Constant) and isinstance(node.value, str | bytes):
            size += _LITERAL_BYTES + len(node.value)
    return size


def _parse(data: bytes) -> ast.Module:
    """CPython's parser takes nearly every module, and is far quicker than a board's rules."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(data)
    except (SyntaxError, ValueError):
        return source.parse(source.decode(data))
