"""The part of rewriting that is the same for bytecode and for machine code.

`x = a + 1` becomes, in outline:

    __cpu__.in_script("local constant add local")
    x = a + 1

An expression that may be skipped reports by itself, as `(__cpu__.in_script("...") or expression)`.
"""

import ast
import itertools
from collections.abc import Iterator, Sequence
from typing import Any

METER = "__cpu__"
"""The builtin that rewritten code calls: a `Meter`."""

Function = ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda

NOT_RUN = frozenset(("asm_thumb", "asm_xtensa", "asm_rv32", "asm_pio"))
"""The decorators of functions whose body is no Python that a board runs."""

_BLOCKS = ("body", "orelse", "finalbody")
_UNEVALUATED = ("annotation", "returns", "pattern")


def decorators(node: ast.AST) -> Iterator[str]:
    """The last part of each decorator's name, such as "viper"."""
    for decorator in getattr(node, "decorator_list", ()):
        name = ast.unparse(decorator.func if isinstance(decorator, ast.Call) else decorator)
        yield name.rpartition(".")[2]


def hook(method: str, place: ast.AST, *arguments: ast.expr | str | int) -> ast.expr:
    """A call of the meter's `method`, on the line of `place`."""
    values = [each if isinstance(each, ast.expr) else ast.Constant(each) for each in arguments]
    function = ast.Attribute(ast.Name(METER, ast.Load()), method, ast.Load())
    # Only where `place` starts. CPython would put the call on the last line of a longer span.
    line, column = place.lineno, place.col_offset  # type: ignore[attr-defined]
    span = {"lineno": line, "end_lineno": line, "col_offset": column, "end_col_offset": column}
    return ast.Call(function, values, [], **span)


def _is_text(statement: ast.stmt) -> bool:
    match statement:
        case ast.Expr(ast.Constant(str())):
            return True
    return False


def put_first(body: list[ast.stmt], call: ast.expr) -> None:
    """Starts `body` with `call`, but for what has to stay ahead of it."""
    ahead = (_is_text(each) or getattr(each, "module", "") == "__future__" for each in body)
    place = len(list(itertools.takewhile(bool, ahead)))
    body.insert(place, ast.copy_location(ast.Expr(call), call))


def called_name(call: ast.Call) -> str:
    """`sin` for both `sin(x)` and `math.sin(x)`."""
    return getattr(call.func, "id", None) or getattr(call.func, "attr", "")


def counts_a_range(loop: ast.For | ast.AsyncFor) -> bool:
    """Whether a board's compiler makes `loop` a counter, with no range object."""
    match loop:
        case ast.For(ast.Name(), ast.Call(ast.Name("range"), bounds, [])):
            step = bounds[2] if len(bounds) == 3 else ast.Constant(1)
            step = step.operand if isinstance(step, ast.UnaryOp) else step
            return isinstance(step, ast.Constant) and ast.Starred not in map(type, bounds)
    return False


class Counting(ast.NodeTransformer):
    """A subclass visits each kind of node, and says with `count` which operations that takes.

    `report` is the meter's method that hears of them: "in_script" or "in_library".
    """

    def __init__(self, report: str) -> None:
        self.report = report
        self._operations: list[str] = []

    def count(self, *operations: str) -> None:
        """Adds to the statement, or the optional expression, that is being visited."""
        self._operations += operations

    def counted(self, node: ast.AST, first: Sequence[str] = ()) -> tuple[Any, list[str]]:
        """Visits `node`. Returns what it becomes, and its operations after those of `first`."""
        outer, self._operations = self._operations, []
        self.count(*first)
        node = self.visit(node)
        operations, self._operations = self._operations, outer
        return node, operations

    def indexing(self, node: ast.Subscript) -> ast.AST:
        """Reports `x[i]` on an object, whose parts have been visited."""
        is_read = isinstance(node.ctx, ast.Load)
        self.count("item" if is_read else "store_item")
        node.value = hook("read" if is_read else "written", node, node.value)
        return node

    def reporting(self, place: ast.AST, operations: list[str]) -> ast.expr:
        return hook(self.report, place, " ".join(operations))

    def optional(self, node: ast.expr, *first: str) -> ast.expr:
        """Visits an expression that does not run just once for each run of its statement."""
        node, operations = self.counted(node, first)
        both = [self.reporting(node, operations), node]
        return ast.copy_location(ast.BoolOp(ast.Or(), both), node)

    def block(
        self, statements: list[ast.stmt], *first: str, already: Sequence[str] = ()
    ) -> list[ast.stmt]:
        """Visits `statements`. Entering them takes `first`, and what `counted` gave `already`."""
        rewritten: list[ast.stmt] = []
        for statement in statements:
            if statement is statements[0] and len(statements) > 1 and _is_text(statement):
                rewritten.append(statement)  # A docstring has to stay first.
                continue
            statement, operations = self.counted(statement, first)
            if operations or already:
                report = ast.Expr(self.reporting(statement, [*already, *operations]))
                rewritten.append(ast.copy_location(report, statement))
            rewritten.append(statement)
            first = already = ()
        return rewritten

    def generic_visit(self, node: ast.AST) -> Any:
        for field, value in ast.iter_fields(node):
            if field in _BLOCKS and isinstance(value, list):
                setattr(node, field, self.block(value))
            elif isinstance(value, list):
                visited = [self.visit(it) if isinstance(it, ast.AST) else it for it in value]
                setattr(node, field, visited)
            elif isinstance(value, ast.AST) and field not in _UNEVALUATED:
                setattr(node, field, self.visit(value))
        return node

    def visit_If(self, node: ast.If) -> ast.AST:
        self.count("branch")
        return self.generic_visit(node)

    def visit_IfExp(self, node: ast.IfExp) -> ast.AST:
        self.count("branch")
        node.test = self.visit(node.test)
        node.body, node.orelse = self.optional(node.body), self.optional(node.orelse)
        return node

    def visit_BoolOp(self, node: ast.BoolOp) -> ast.AST:
        first, *others = node.values
        self.count("branch")
        node.values = [self.visit(first), *(self.optional(each, "branch") for each in others)]
        return node

    def visit_While(self, node: ast.While) -> ast.AST:
        node.test = self.optional(node.test, "branch")
        node.body, node.orelse = self.block(node.body), self.block(node.orelse)
        return node

    def visit_For(self, node: ast.For | ast.AsyncFor) -> ast.AST:
        node.target, storing = self.counted(node.target)
        if counts_a_range(node) and isinstance(node.iter, ast.Call):
            node.iter.args = [self.visit(bound) for bound in node.iter.args]
            turn = "counted_turn"
        else:
            node.iter, turn = self.iterated(node.iter), "turn"
        node.body = self.block(node.body, turn, already=storing)
        node.orelse = self.block(node.orelse)
        return node

    visit_AsyncFor = visit_For

    def iterated(self, node: ast.expr) -> ast.expr:
        """Visits what a loop runs over."""
        self.count("iterator")
        return hook("iterated", node, self.visit(node))
