"""Makes code report the operations that a board's interpreter would carry out for it.

Each operation is the name of a price. What depends on a value, such as whether a sum is of floats,
is left to the meter: that value is passed through one of its methods.
"""

import ast
from collections.abc import Sequence
from typing import Any

from .counting import NOT_RUN, Counting, Function, called_name, decorators, hook, put_first
from .machine_code import MachineCode
from .names import Names, frame_words, makes_a_generator

# The name of each operator's function in `operator`, and what it takes for two small ints.
_OPERATORS: dict[type[ast.operator], tuple[str, str]] = {
    ast.Add: ("add", "add"),
    ast.Sub: ("sub", "add"),
    ast.BitAnd: ("and", "add"),
    ast.BitOr: ("or", "add"),
    ast.BitXor: ("xor", "add"),
    ast.LShift: ("lshift", "add"),
    ast.RShift: ("rshift", "add"),
    ast.Mult: ("mul", "multiply"),
    ast.MatMult: ("matmul", "multiply"),
    ast.Pow: ("pow", "multiply"),
    ast.Div: ("truediv", "add"),
    ast.FloorDiv: ("floordiv", "divide"),
    ast.Mod: ("mod", "divide"),
}
# MicroPython puts a larger frame on the heap. CircuitPython has a stack of its own for frames.
_MOST_WORDS_ON_THE_STACK = 11
_Comprehension = ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp


def is_idle(node: ast.AST) -> bool:
    """Whether `node` is like `while True: pass`, which only a callback can end."""
    match node:
        case ast.While(test, [ast.Pass() | ast.Continue() | ast.Expr(ast.Constant())]):
            return not any(isinstance(part, ast.Call | ast.Subscript) for part in ast.walk(test))
    return False


def rewrite(module: ast.Module, report: str, is_micropython: bool) -> None:
    """Changes `module` in place. `report` is as for `Counting`."""
    size = sum(isinstance(node, ast.expr) for node in ast.walk(module))
    _Bytecode(report, Names(module), is_micropython).visit(module)
    if module.body:
        put_first(module.body, hook("loaded", module.body[-1], size))


class _Bytecode(Counting):
    def __init__(self, report: str, names: Names, is_micropython: bool) -> None:
        super().__init__(report)
        self._names, self._is_micropython = names, is_micropython
        self._is_native = False

    def count(self, *operations: str) -> None:
        """Fetching an instruction has a price of its own, which `@micropython.native` saves."""
        super().count(*operations, *(() if self._is_native else ["fetch"] * len(operations)))

    def visit(self, node: ast.AST) -> Any:
        if isinstance(node, ast.expr) and self._names.is_constant(node):
            self.count("constant")
            return node
        return super().visit(node)

    # Variables and attributes.

    def visit_Name(self, node: ast.Name) -> ast.AST:
        kind = self._names.kind(node.id)
        self.count(kind if kind == "local" or isinstance(node.ctx, ast.Load) else "store_global")
        return node

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        if not isinstance(node.ctx, ast.Load):
            self.count("store_attribute")
        elif isinstance(node.value, ast.Name) and node.value.id in self._names.modules:
            self.count("module_attribute")
        else:
            self.count("attribute")
        return self.generic_visit(node)

    def visit_Subscript(self, node: ast.Subscript) -> ast.AST:
        self.generic_visit(node)
        if isinstance(node.slice, ast.Slice):
            self.count("slice")
            node.value = hook("sliced", node, node.value)
            return node
        return self.indexing(node)

    # Arithmetic.

    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        name, price = _OPERATORS[type(node.op)]
        self.count(price)
        return hook("operate", node, name, self.visit(node.left), self.visit(node.right))

    def visit_AugAssign(self, node: ast.AugAssign) -> ast.AST:
        name, price = _OPERATORS[type(node.op)]
        self.count(price)
        target, value = self.visit(node.target), self.visit(node.value)
        if isinstance(target, ast.Name):
            before = self.visit(ast.Name(target.id, ast.Load()))
            after = hook("operate", node, "i" + name, before, value)
            return ast.copy_location(ast.Assign([target], after), node)
        # Reading such a target again could have effects, so the other operand has to tell the type.
        self.count("attribute" if isinstance(target, ast.Attribute) else "item", "local", "local")
        node.value = hook("operand", node, name, value)
        return node

    def visit_UnaryOp(self, node: ast.UnaryOp) -> ast.AST:
        self.count("add")
        self.generic_visit(node)
        return hook("made", node, node) if isinstance(node.op, ast.USub) else node

    def visit_Compare(self, node: ast.Compare) -> ast.AST:
        self.generic_visit(node)
        for at, operator in enumerate(node.ops):
            self.count("compare" if at == 0 else "chained_compare")
            right = node.comparators[at]
            if isinstance(operator, ast.In | ast.NotIn):
                node.comparators[at] = hook("searched", node, right)
            elif isinstance(operator, ast.Is | ast.IsNot):
                continue
            elif at == 0 and isinstance(right, ast.Constant) and type(right.value) is int:
                node.left = hook("compared", node, node.left)
            else:
                node.comparators[at] = hook("compared", node, right)
        return node

    # Containers.

    def _visit_display(self, node: ast.Tuple | ast.List | ast.Set | ast.Dict) -> ast.AST:
        self.generic_visit(node)
        if isinstance(getattr(node, "ctx", None), ast.Store | ast.Del):
            self.count("unpack")
            return node
        self.count("constant")
        has_slices = any(isinstance(item, ast.Slice) for item in getattr(node, "elts", ()))
        return node if has_slices else hook("made", node, node)

    visit_Tuple = visit_List = visit_Set = visit_Dict = _visit_display

    def visit_Assign(self, node: ast.Assign) -> ast.AST:
        match node:
            case ast.Assign([ast.Tuple(targets)], ast.Tuple(values)) if len(values) <= 3:
                for side in targets, values:  # As in `a, b = b, a`, which makes no tuple.
                    side[:] = map(self.visit, side)
                return node
        return self.generic_visit(node)

    def _visit_comprehension(self, node: _Comprehension) -> ast.AST:
        self.count("comprehension")
        with self._names.inside(node):
            for loop in node.generators:
                loop.target, storing = self.counted(loop.target, ["turn"])
                loop.iter = self.iterated(loop.iter)
                # A condition that is always true reports each turn.
                turn = ast.UnaryOp(ast.Not(), self.reporting(node, storing))
                loop.ifs = [turn, *(self.optional(test, "branch") for test in loop.ifs)]
            adding = "yield" if isinstance(node, ast.GeneratorExp) else "collect"
            if isinstance(node, ast.DictComp):
                node.key, node.value = self.optional(node.key, adding), self.optional(node.value)
            else:
                node.elt = self.optional(node.elt, adding)
        return hook("made", node, node)

    visit_ListComp = visit_SetComp = visit_DictComp = visit_GeneratorExp = _visit_comprehension

    # Functions.

    def visit_Call(self, node: ast.Call) -> ast.AST:
        name = called_name(node)
        if name.startswith("__") and isinstance(node.func, ast.Name):  # One of `dialect`'s helpers.
            node.args = [self.visit(argument) for argument in node.args]
            return node
        self.count("call", *["keyword"] * len(node.keywords))
        self.generic_visit(node)
        node.func = hook("callee", node, node.func, name)
        return node

    def _visit_function(self, node: Function) -> ast.AST:
        marks = set(decorators(node))
        if marks & NOT_RUN:
            return node
        if "viper" in marks and self._is_micropython and isinstance(node, ast.FunctionDef):
            return MachineCode("in_viper", self._names).function(node)
        self.count("define")
        entering = ["enter", *["argument"] * len(node.args.args)]
        words, is_generator = frame_words(node), makes_a_generator(node)
        was_native, self._is_native = self._is_native, "native" in marks and self._is_micropython
        with self._names.inside(node):
            if isinstance(node, ast.Lambda):
                node.body = self.optional(node.body, *entering)
            else:
                node.body = self.block(node.body, already=entering)
                self._allocate_frame(node, words, is_generator)
        self._is_native = was_native
        return node

    visit_FunctionDef = visit_AsyncFunctionDef = visit_Lambda = _visit_function

    def _allocate_frame(
        self, node: ast.FunctionDef | ast.AsyncFunctionDef, words: int, is_generator: bool
    ) -> None:
        if is_generator:
            put_first(node.body, hook("generator", node, words))
        elif words > _MOST_WORDS_ON_THE_STACK and self._is_micropython and not self._is_native:
            around = ast.withitem(hook("large_frame", node, words))
            start = 0 if ast.get_docstring(node) is None else 1
            if body := node.body[start:]:
                node.body[start:] = [ast.copy_location(ast.With([around], body), node)]

    def _taking(self, node: ast.AST, operations: Sequence[str]) -> ast.AST:
        self.count(*operations)
        return self.generic_visit(node)

    def visit_Yield(self, node: ast.Yield | ast.YieldFrom) -> ast.AST:
        return self._taking(node, ["yield"])

    visit_YieldFrom = visit_Yield

    def visit_Await(self, node: ast.Await) -> ast.AST:
        self._taking(node, ["yield"])
        node.value = hook("awaited", node, node.value)
        return node

    def visit_Try(self, node: ast.Try | ast.With) -> ast.AST:
        return self._taking(node, ["try"])

    visit_With = visit_Try

    def visit_ExceptHandler(self, node: ast.ExceptHandler) -> ast.AST:
        node.body = self.block(node.body)  # Matching the exception is in the price of raising it.
        return node

    def visit_Raise(self, node: ast.Raise) -> ast.AST:
        return self._taking(node, ["raise"])

    def visit_While(self, node: ast.While) -> ast.AST:
        if not is_idle(node):
            return super().visit_While(node)
        put_first(node.body, hook("idle", node))
        return node
