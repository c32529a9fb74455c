"""Rewrites a script where MicroPython's compiler and CPython's would read it differently.

In MicroPython, coroutines are generators, so `await` and `yield from` mean the same and may stand
in any function. And a name that starts with two underscores is not private to its class.
Annotations are passed over, so a global may have one.
"""

import ast
from collections.abc import Callable, Generator, Iterator
from types import CoroutineType
from typing import Any

from ..source import TEMPLATE
from . import operands

# CPython leaves `__names` alone in a class whose own name is all underscores. So a class that uses
# such names is compiled under this one, and then given back its own.
_UNMANGLED = "___"


class _Awaitable:
    def __init__(self, steps: Iterator[Any]) -> None:
        self._steps = steps

    def __await__(self) -> Iterator[Any]:
        return self._steps


def _awaitable(value: Any) -> Any:
    return value if hasattr(type(value), "__await__") else _Awaitable(iter(value))


def _steps(value: Any) -> Any:
    return value.__await__() if isinstance(value, CoroutineType) else value


def _yielding(value: Any) -> _Awaitable:
    def once() -> Generator[Any, Any, Any]:
        return (yield value)

    return _Awaitable(once())


def _naming(name: str) -> Callable[[type], type]:
    def rename(kind: type) -> type:
        kind.__name__ = kind.__qualname__ = name
        return kind

    return rename


def _template(*_: Any) -> None:
    raise NotImplementedError("the simulator has no template strings; use an f-string")


HELPERS: dict[str, Any] = {
    "__awaitable__": _awaitable,
    "__steps__": _steps,
    "__yielding__": _yielding,
    "__naming__": _naming,
    TEMPLATE: _template,
}
"""The builtins that rewritten code calls."""


def call(helper: str, argument: ast.expr) -> ast.Call:
    return ast.Call(ast.Name(helper, ast.Load()), [argument], [])


def _has_private_names(node: ast.ClassDef) -> bool:
    names = (
        getattr(part, field, None) for part in ast.walk(node) for field in ("id", "attr", "name")
    )
    return any(
        isinstance(name, str) and name.startswith("__") and not name.endswith("__")
        for name in names
    )


class Rewriter(ast.NodeTransformer):
    _in_coroutine = False
    _declared: frozenset[str] = frozenset()  # As global or nonlocal, in this function.

    def visit_Module(self, node: ast.Module) -> ast.AST:
        operands.rewrite(node)
        return self.generic_visit(node)

    def _visit_function(self, node: ast.AST) -> ast.AST:
        outer, self._in_coroutine = self._in_coroutine, isinstance(node, ast.AsyncFunctionDef)
        declared, self._declared = self._declared, frozenset()
        self.generic_visit(node)
        self._in_coroutine, self._declared = outer, declared
        return node

    visit_FunctionDef = visit_AsyncFunctionDef = visit_Lambda = _visit_function

    def _visit_delegation(self, node: ast.Await | ast.YieldFrom) -> ast.AST:
        value = self.visit(node.value)
        if self._in_coroutine:
            return ast.copy_location(ast.Await(call("__awaitable__", value)), node)
        return ast.copy_location(ast.YieldFrom(call("__steps__", value)), node)

    visit_Await = visit_YieldFrom = _visit_delegation

    def visit_Yield(self, node: ast.Yield) -> ast.AST:
        self.generic_visit(node)
        if not self._in_coroutine:
            return node
        value = node.value or ast.Constant(None)
        return ast.copy_location(ast.Await(call("__yielding__", value)), node)

    def visit_Global(self, node: ast.Global | ast.Nonlocal) -> ast.AST:
        self._declared |= set(node.names)
        return node

    visit_Nonlocal = visit_Global

    def visit_AnnAssign(self, node: ast.AnnAssign) -> ast.AST:
        if isinstance(node.target, ast.Name) and node.target.id in self._declared:
            node.simple = 0  # As for `(name): int`, which CPython does not take for a local.
        return self.generic_visit(node)

    def visit_ClassDef(self, node: ast.ClassDef) -> Any:
        self.generic_visit(node)
        if not _has_private_names(node):
            return node
        name, node.name = node.name, _UNMANGLED
        node.decorator_list.append(call("__naming__", ast.Constant(name)))
        binding = ast.Assign([ast.Name(name, ast.Store())], ast.Name(_UNMANGLED, ast.Load()))
        return [node, ast.copy_location(binding, node)]
