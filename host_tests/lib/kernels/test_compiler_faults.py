"""No viper code of the library has a form that a released MicroPython compiles wrongly.

Viper keeps a function's first three variables in registers, and some of its operations work in
place on a register, which changes the variable:

- In 1.26 and 1.27, on Arm and RISC-V, `words[k]` multiplies `k` by the size of a word or halfword.
- In 1.28 and before, `-k` and `~k` leave their result in `k`.

The Unix ports of the tests lack the first fault, so the source is searched for both.
"""

import ast

import pytest

from sk6812._pixels import Pixels
from sk6812.layout import Matrix, Points
from sk6812.pattern import _emit, _program
from sk6812_tools.paths import LIBRARY
from support import random_patterns
from support.pattern_pairs import variables_of

REGISTERS = 3
WIDE = ("ptr16", "ptr32")


def called(node):
    return getattr(node.func, "id", None) if isinstance(node, ast.Call) else None


def variable(node):
    """The name that `node` is. A cast generates no code, so it leaves the register as it is."""
    return variable(node.args[0]) if called(node) in ("int", "uint") else getattr(node, "id", None)


def faults(function):
    """Each expression of `function` that would change a variable."""
    nodes = list(ast.walk(function))
    arguments = function.args.args
    stores = [node for node in nodes if isinstance(getattr(node, "ctx", None), ast.Store)]
    stores.sort(key=lambda node: (node.lineno, node.col_offset))
    names = [each.arg for each in arguments] + [each.id for each in stores if variable(each)]
    in_registers = list(dict.fromkeys(names))[:REGISTERS]
    wide = {each.arg for each in arguments if variable(each.annotation) in WIDE}
    for node in nodes:
        if isinstance(node, ast.Assign) and (
            called(node.value) in WIDE or variable(node.value) in wide
        ):
            wide.add(variable(node.targets[0]))
    for node in nodes:
        if isinstance(node, ast.Subscript):
            is_wide = variable(node.value) in wide or called(node.value) in WIDE
            if is_wide and variable(node.slice) in in_registers:
                yield ast.unparse(node)
        elif isinstance(node, ast.UnaryOp):
            is_in_place = isinstance(node.op, ast.USub | ast.Invert)
            if is_in_place and variable(node.operand) in in_registers:
                yield ast.unparse(node)


def faults_in(source):
    return [
        f"{node.name}: {fault}"
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.FunctionDef)
        and "micropython.viper" in map(ast.unparse, node.decorator_list)
        for fault in faults(node)
    ]


@pytest.mark.parametrize("path", sorted(LIBRARY.rglob("*_viper.py")), ids=lambda path: path.stem)
def test_no_kernel_has_one(path):
    assert faults_in(path.read_text()) == []


def test_no_compiled_pattern_has_one(monkeypatch):
    texts = []

    def record(text, namespace):
        texts.append(text.decode())
        namespace.update(draw=None, prepare=None)

    monkeypatch.setattr(_program, "_IS_VIPER", True)
    monkeypatch.setattr(_emit, "exec", record, raising=False)
    shapes = Matrix(Pixels(6, 3), 3, 2), Points(Pixels(2, 3), [(0, 0, 0), (1, 2, 3)])
    for seed in range(60):
        variables_of(random_patterns.make(seed))["example"](shapes[seed % 2])
    source = "\n".join(texts)
    assert "ptr32(table" in source and "ptr16(table" in source
    assert faults_in(source) == []


@pytest.mark.parametrize(
    ("line", "is_fault"),
    [
        ("x = words[k]", True),
        ("words[int(k)] = 1", True),
        ("halves = ptr16(words); x = halves[k]", True),
        ("third = 1; x = words[third]", True),
        ("x = -k", True),
        ("x = ~k", True),
        ("third = 1; fourth = 1; x = words[fourth]", False),
        ("x = words[k + 0] + ptr8(words)[k] + (0 - k)", False),
    ],
)
def test_the_search_knows_each_form(line, is_fault):
    source = f"@micropython.viper\ndef f(words: ptr32, k: int):\n {line}"
    assert bool(faults_in(source)) == is_fault
