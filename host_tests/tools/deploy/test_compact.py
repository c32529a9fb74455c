"""The compact form of a module is the same program, on the same lines."""

import ast
import io
import tokenize

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sk6812_tools.deploy import library
from sk6812_tools.deploy.compact import compact
from support.firmware import boot


class Meaning(ast.NodeTransformer):
    """Takes from a syntax tree what has no effect on a board."""

    def __init__(self):
        self.scope = None

    def in_viper(self):
        return self.scope and "micropython.viper" in map(ast.unparse, self.scope.decorator_list)

    def visit_ClassDef(self, node):
        outer, self.scope = self.scope, node
        if hasattr(node, "returns") and not self.in_viper():
            node.returns = None
        self.generic_visit(node)
        self.scope = outer
        return node

    visit_FunctionDef = visit_AsyncFunctionDef = visit_ClassDef

    def visit_arg(self, node):
        node.annotation = node.annotation if self.in_viper() else None
        return node

    def visit_AnnAssign(self, node):
        if node.value is None:
            return node if hasattr(self.scope, "returns") else None
        if self.in_viper():
            return node
        return ast.copy_location(ast.Assign([node.target], node.value), node)

    def visit_If(self, node):
        for_mypy = ast.unparse(node.test) == "TYPE_CHECKING" and not node.orelse
        return None if for_mypy else self.generic_visit(node)

    def visit_Expr(self, node):
        return None if isinstance(getattr(node.value, "value", None), str) else node

    def visit_Pass(self, node):
        return None


def program(tree):
    return ast.dump(tree), [getattr(node, "lineno", None) for node in ast.walk(tree)]


class WithoutPass(ast.NodeTransformer):
    def visit_Pass(self, node):
        return None


def assert_same_program(source):
    short = compact(source)
    expected = Meaning().visit(ast.parse(source))
    if ast.unparse(expected).count("TYPE_CHECKING") == 1:  # It is set, but no longer read.
        expected.body = [n for n in expected.body if ast.unparse(n) != "TYPE_CHECKING = False"]
    assert program(WithoutPass().visit(ast.parse(short))) == program(expected)
    tokens = tokenize.tokenize(io.BytesIO(short).readline)
    assert not [token for token in tokens if token.type == tokenize.COMMENT]
    assert compact(short) == short


def test_every_module_of_the_library_keeps_its_meaning_and_its_lines():
    for source in library.all_sources().values():
        assert_same_program(source)


def test_the_form_is_exact():
    source = b'''\
"""A module."""
TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

class Empty:
    """Nothing else."""

def scale(value: "Any", by: int = 2) -> int:  # Why.
    if value is not None:
        return value * by + len(f"{value} # {by}")

@micropython.viper
def first(data: ptr8) -> int:
    return data[0]
'''
    assert compact(source).decode().split("\n") == [
        *("", "", "", "", "", "class Empty:", " pass", ""),
        *("def scale(value,by=2):", " if value is not None:"),
        *('  return value*by+len(f"{value} # {by}")', ""),
        *("@micropython.viper", "def first(data:ptr8)->int:", " return data[0]", ""),
    ]


def test_a_check_for_types_stays_where_it_has_another_branch():
    source = b"if a:\n    b\nelif TYPE_CHECKING:\n    c\nif TYPE_CHECKING:\n    d\nelse:\n    e\n"
    assert compact(source) == source.replace(b"    ", b" ")


VALUES = st.sampled_from(
    [
        *("1 .real", "0xE + 1", "1 if a else -  -2", '"" "b"', "'é # : ' + 'ü'", "a [1 : , ...]"),
        *('f"é{a!r:>{b}} # "', 'f"""é\n  {a}\né""" + b', '"""a\n   b"""', "lambda a, *b: a"),
        *("[  # Why.\n  1,\n\n  {2: 3},\n]", "a + \\\n   b", "not a in b''", "(a := 1.)"),
    ]
)
TYPES = st.sampled_from(["int", '"é"', "(int)", "(\n  int  # Why.\n)", "dict[\n  a,\n  b\n]"])
SIMPLE = st.one_of(
    st.sampled_from(['"""Doc\n\né."""', '("a"\n "b")', "pass", "from . import a", "b'x'"]),
    st.builds("a = {}".format, VALUES),
    st.builds("a.b: {} = {}".format, TYPES, VALUES),
    st.builds("a: {}".format, TYPES),
)
LINES = st.builds(
    lambda parts, end: ["; ".join(parts) + end],
    st.lists(SIMPLE, min_size=1, max_size=2),
    st.sampled_from(["", ";", "  # é", "\n", "\n# Why."]),
)
HEADS = st.one_of(
    st.sampled_from(["class A:", "if a:", "if TYPE_CHECKING:", "while a:", "with a as b:"]),
    st.builds("def f(a: {}, *b: {}, c: {} = {}) -> {}:".format, TYPES, TYPES, TYPES, VALUES, TYPES),
    st.builds("async def f(a: {}):".format, TYPES),
)


def compound(blocks):
    def lines(decorator, head, body, indent, inline):
        first = [decorator] * head.startswith("def")
        if inline:
            return [*first, f"{head} {inline[0]}"]
        return [*first, head, *(indent + line for block in body for line in block)]

    return st.builds(
        lines,
        st.sampled_from(["", "@property", "@micropython.viper"]),
        HEADS,
        st.lists(blocks, min_size=1, max_size=3),
        st.sampled_from(["    ", "  "]),
        st.none() | st.none() | LINES,
    )


@settings(max_examples=300)
@given(st.lists(st.recursive(LINES, compound, max_leaves=8), max_size=4))
def test_any_program_keeps_its_meaning_and_its_lines(blocks):
    assert_same_program("\n".join(line for block in blocks for line in block).encode())


def test_micropython_compiles_each_module_and_reports_the_sources_lines(unix_port, tmp_path):
    sources = library.sources_for("MicroPython", thumb=False)
    sources["split.py"] = b"a: dict[\n int,\n int,\n] = {}\n"  # Its `=` needs two backslashes.
    for path, data in library.compacted(sources).items():
        (tmp_path / path).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / path).write_bytes(data)
    code = f"""
import sys
for path in {list(sources)}:
    compile(open({str(tmp_path)!r} + "/" + path).read(), path, "exec")
import sk6812
try:
    sk6812.Strip(2, 3, order="XYZ")
except ValueError as error:
    sys.print_exception(error)
"""
    traceback = unix_port.run(code, [tmp_path])
    assert f'{tmp_path}/sk6812/strip.py", line' in traceback
    assert traceback.replace(str(tmp_path), str(library.LIBRARY.parent)) == unix_port.run(code)


@pytest.mark.parametrize("image", ["mp1.25", "cp9"])
def test_firmware_lights_a_strip_from_compact_source(image):
    sources = library.sources_for("MicroPython" if image[0] == "m" else "CircuitPython")
    files = {f"lib/{path}": data for path, data in library.compacted(sources).items()}
    pico = boot(image, files, library=False)
    probe = pico.watch(2)
    pico.exec("import sk6812\ns = sk6812.Strip(2, 2)\ns.fill((1, 2, 3))\ns.show()\ns.wait()")
    pico.run_ms(2)
    assert probe.frames == [b"\2\1\3" * 2]
