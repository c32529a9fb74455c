"""Makes code report the operations of the machine code that viper would compile it to."""

import ast
from collections.abc import Sequence
from typing import Any

from .counting import Counting, called_name, hook
from .names import Names

_CASTS = frozenset(("int", "uint", "bool", "ptr", "ptr8", "ptr16", "ptr32"))
_IN_VIPER = {"branch": "viper_branch", "counted_turn": "viper_turn"}
# The kernels whose fast twin is not the same text, but written by hand or in assembly. Each has a
# price of its own, for any operation of the plain one that the simulator runs.
_OWN_PRICES = frozenset(
    (
        *("core.set_pixel", "core.apply_levels", "core.repeat", "core.copy", "lanes.spread"),
        *("light.convert", "light.convert_white", "light.shrink", "light.lift"),
        *("layout.scatter", "layout.transfer", "layout.store", "layout.plot"),
        *("drawing.move", "bulk.rotate"),
        *("direct.add_up", "direct.paint"),
    )
)


def rewrite_kernels(module: ast.Module, name: str) -> None:
    """Changes the plain kernels in `module`, such as "core", to cost what their twins do."""
    for node in module.body:
        if isinstance(node, ast.FunctionDef):
            _Kernel(f"{name}.{node.name}", Names(module)).function(node)


class MachineCode(Counting):
    """For one `@micropython.viper` function."""

    def __init__(self, report: str, names: Names) -> None:
        super().__init__(report)
        self._names = names
        self._pointers: set[str] = set()

    def function(self, node: ast.FunctionDef) -> ast.FunctionDef:
        for part in ast.walk(node):
            match part:
                case ast.arg(name, ast.Name(kind)) if kind.startswith("ptr"):
                    self._pointers.add(name)
                case ast.Assign([ast.Name(name)], ast.Call(ast.Name(kind))) if "ptr" in kind:
                    self._pointers.add(name)
        with self._names.inside(node):
            entering = ["viper_call", *["viper_argument"] * len(node.args.args)]
            node.body = self.block(node.body, *entering)
        return node

    def count(self, *operations: str) -> None:
        super().count(*(_IN_VIPER.get(each, each) for each in operations))

    def block(
        self, statements: list[ast.stmt], *first: str, already: Sequence[str] = ()
    ) -> list[ast.stmt]:
        """Straight code reports at once, since each report takes longer than the board's line."""
        rewritten: list[ast.stmt] = []
        gathered: list[str] = list(already)
        start = 0
        for statement in statements:
            statement, operations = self.counted(statement, first)
            rewritten.append(statement)
            gathered, first = gathered + operations, ()
            if hasattr(statement, "body") or statement is statements[-1]:
                report = ast.Expr(self.reporting(rewritten[start], gathered))
                rewritten.insert(start, ast.copy_location(report, rewritten[start]))
                gathered, start = [], len(rewritten)
        return rewritten

    def visit(self, node: ast.AST) -> Any:
        if isinstance(node, ast.expr) and self._names.is_constant(node):
            self.count("viper_word")
            return node
        return super().visit(node)

    def visit_Name(self, node: ast.Name) -> ast.AST:
        kind = self._names.kind(node.id)
        self.count("viper_word" if kind == "local" else kind)
        return node

    def visit_BinOp(self, node: ast.BinOp | ast.AugAssign) -> ast.AST:
        self.count("viper_divide" if isinstance(node.op, ast.FloorDiv | ast.Mod) else "viper_word")
        if isinstance(node, ast.AugAssign):
            self.count("viper_word")
        return self.generic_visit(node)

    visit_AugAssign = visit_BinOp

    def visit_Compare(self, node: ast.Compare) -> ast.AST:
        self.count(*["viper_word"] * len(node.ops))
        return self.generic_visit(node)

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        self.count("attribute")
        return self.generic_visit(node)

    def visit_Subscript(self, node: ast.Subscript) -> ast.AST:
        is_pointer = isinstance(node.value, ast.Call) or (
            isinstance(node.value, ast.Name) and node.value.id in self._pointers
        )
        self.generic_visit(node)
        if is_pointer:
            self.count("viper_item")
            return node
        return self.indexing(node)

    def visit_Call(self, node: ast.Call) -> ast.AST:
        if (name := called_name(node)) in _CASTS:
            # Casting a variable costs next to nothing. Any other value is an object to convert.
            self.count(*["viper_argument" for each in node.args if not isinstance(each, ast.Name)])
            node.args = [self.visit(argument) for argument in node.args]
            return node
        self.count("call", *["viper_argument"] * len(node.args))
        self.generic_visit(node)
        node.func = hook("callee", node, node.func, name)
        return node


class _Kernel(MachineCode):
    """For a plain function of the library's that stands for a viper one, so all in it is words."""

    def __init__(self, name: str, names: Names) -> None:
        super().__init__("in_library", names)
        self._own_price = name if name in _OWN_PRICES else None

    def count(self, *operations: str) -> None:
        calling = ("viper_call", "viper_argument")
        super().count(
            *(each if each in calling else self._own_price or each for each in operations)
        )

    def visit_Name(self, node: ast.Name) -> ast.AST:
        self.count("viper_word")
        return node

    def visit_Subscript(self, node: ast.Subscript) -> ast.AST:
        self.count("viper_item")
        return self.generic_visit(node)

    def visit_Assign(self, node: ast.Assign) -> ast.AST:
        self.generic_visit(node)
        match node.targets:
            case [ast.Subscript(_, ast.Slice())]:  # The twin has a loop in its place.
                node.value = hook("copied", node, self._own_price or "core.copy", node.value)
        return node

    def visit_Call(self, node: ast.Call) -> ast.AST:
        if not self._own_price:  # It calls another kernel.
            self.count("global", *["viper_argument"] * len(node.args))
        return self.generic_visit(node)

    def iterated(self, node: ast.expr) -> ast.expr:
        return self.visit(node)

    def visit_For(self, node: ast.For | ast.AsyncFor) -> ast.AST:
        node.body = self.block(node.body, "counted_turn")
        return node
