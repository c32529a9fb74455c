"""What a board's compiler knows of a module: what each name is, and how large each call's frame."""

import ast
import builtins
import contextlib
from collections.abc import Iterator

from .counting import Function, counts_a_range

_WORDS_FOR_AN_ITERATOR, _WORDS_FOR_A_COUNTER, _WORDS_FOR_A_TRY = 4, 2, 3


def _own_nodes(scope: ast.AST) -> Iterator[ast.AST]:
    """All that is in `scope`, but for the insides of its functions and classes."""
    waiting = list(ast.iter_child_nodes(scope))
    while waiting:
        yield (node := waiting.pop())
        if not isinstance(node, Function | ast.ClassDef):
            waiting += ast.iter_child_nodes(node)


def _bound(scope: ast.AST) -> set[str]:
    """The names that `scope` gives a value."""
    names: set[str] = set()
    declared: set[str] = set()
    for node in _own_nodes(scope):
        match node:
            case ast.FunctionDef(name) | ast.AsyncFunctionDef(name) | ast.ClassDef(name):
                names.add(name)
            case ast.Name(name, ast.Store()) | ast.arg(name):
                names.add(name)
            case ast.alias(name, other):
                names.add(other or name.partition(".")[0])
            case ast.Global(listed):
                declared.update(listed)
    return names - declared


class Names:
    """The names of `module`, as seen from the function that is being rewritten."""

    def __init__(self, module: ast.Module) -> None:
        self.modules: set[str] = set()
        self._constants: set[str] = set()
        self._globals = _bound(module)
        self._locals: set[str] = set()
        for statement in module.body:
            match statement:
                case ast.Import(aliases):
                    self.modules.update(each.asname or each.name for each in aliases)
                case ast.Assign([ast.Name(name)], ast.Call(ast.Name("const"))):
                    self._constants.add(name)

    @contextlib.contextmanager
    def inside(self, scope: ast.AST) -> Iterator[None]:
        """Meanwhile, the variables of the function or comprehension `scope` are locals."""
        outer, self._locals = self._locals, self._locals | _bound(scope)
        try:
            yield
        finally:
            self._locals = outer

    def kind(self, name: str) -> str:
        """The price of reading `name`."""
        if name in self._locals:
            return "local"
        if name in self._constants:
            return "constant"
        return "builtin" if name not in self._globals and hasattr(builtins, name) else "global"

    def is_constant(self, node: ast.expr) -> bool:
        """Whether the compiler works `node` out, so that it costs no more than a number."""
        match node:
            case ast.Name(name, ast.Load()):
                return self.kind(name) == "constant"
            case ast.UnaryOp(_, operand):
                return self.is_constant(operand)
            case ast.BinOp(left, _, right):
                return self.is_constant(right) and self.is_constant(left)
            case ast.Tuple(items, ast.Load()):
                return all(map(self.is_constant, items))
        return isinstance(node, ast.Constant)


def makes_a_generator(function: Function) -> bool:
    """Whether a call of `function` gives a generator, which on a board a coroutine is too."""
    yields = any(isinstance(node, ast.Yield | ast.YieldFrom) for node in _own_nodes(function))
    return yields or isinstance(function, ast.AsyncFunctionDef)


def frame_words(function: Function) -> int:
    """About how many words a call needs: its variables, and its operands at their most."""
    body = function.body if isinstance(function.body, list) else [function.body]
    return len(_bound(function)) + max(map(_most_operands, body))


def _most_operands(node: ast.AST) -> int:
    if isinstance(node, Function | ast.ClassDef):
        return 1
    children = list(ast.iter_child_nodes(node))
    if isinstance(node, ast.expr):
        # Each operand stays on the stack while the next is worked out. A method takes two places.
        operands = [each for each in children if isinstance(each, ast.expr | ast.keyword)]
        is_method = isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute)
        depths = (at + _most_operands(each) for at, each in enumerate(operands, is_method))
        return max(depths, default=1)
    most = max(map(_most_operands, children), default=0)
    match node:
        case ast.For():
            return most + (_WORDS_FOR_A_COUNTER if counts_a_range(node) else _WORDS_FOR_AN_ITERATOR)
        case ast.Try() | ast.With():
            return most + _WORDS_FOR_A_TRY
    return most
