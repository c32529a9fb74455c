"""Compiles a board's source for CPython, and makes it take virtual time.

Without that, `while True: pass` would never let a timer fire, and a loop that computes between two
writes would leave no reset gap where a board leaves a long one. Code is either metered, at the
prices of `cpu`, or just ticks: a few microseconds for each statement of a script.
"""

import __future__

import ast
import contextlib
import functools
import sys
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from types import CodeType

from .. import source
from . import dialect, viper
from .cpu import bytecode, machine_code
from .cpu.counting import NOT_RUN, decorators, put_first

SPEND = "__spend__"
"""The builtin that ticking code calls with a number of statements, to let their time pass.

Only scripts have it, so it also tells their frames from those of the library and the host.
"""
STATEMENT_NS = 4_000
IDLE_STATEMENTS = 25
"""What a turn of `while True: pass` counts as, so that waiting takes fewer turns."""
_REWRITING_DEPTH = 5000  # Each `elif` is a level, and each level takes the rewriters a few calls.

_Block = ast.For | ast.AsyncFor | ast.While | ast.FunctionDef | ast.AsyncFunctionDef


def _add_ticks(node: ast.AST) -> None:
    """Starts each function and loop, but for machine code, with a call of `SPEND`."""
    if any(name == "viper" or name in NOT_RUN for name in decorators(node)):
        return
    for child in ast.iter_child_nodes(node):
        _add_ticks(child)
    if isinstance(node, _Block):
        statements = len(node.body)
        if isinstance(node, ast.While) and statements == 1 and isinstance(node.body[0], ast.Pass):
            statements = IDLE_STATEMENTS if bytecode.is_idle(node) else 0
        call = dialect.call(SPEND, ast.Constant(statements))
        put_first(node.body, ast.copy_location(call, node.body[0]))


@contextlib.contextmanager
def _errors_in(filename: str) -> Iterator[None]:
    """Names the file in a SyntaxError, and drops its text, which is not as the user wrote it."""
    try:
        yield
    except SyntaxError as error:
        raise type(error)(error.msg, (filename, error.lineno, 0, None)) from None
    except RecursionError:
        raise SyntaxError("nested too deeply to simulate", (filename, 1, 0, None)) from None


@contextlib.contextmanager
def _room_to_recurse() -> Iterator[None]:
    before = sys.getrecursionlimit()
    sys.setrecursionlimit(max(before, _REWRITING_DEPTH))
    try:
        yield
    finally:
        sys.setrecursionlimit(before)


def _finish(tree: ast.Module, filename: str) -> CodeType:
    # As on a board, annotations are not evaluated and odd syntax brings no warning.
    with warnings.catch_warnings(action="ignore"):
        flags = __future__.annotations.compiler_flag
        return compile(ast.fix_missing_locations(tree), filename, "exec", flags, True)


@dataclass(frozen=True)
class Compiler:
    """For a board that runs `implementation`. Code is the same for all such, and so is cached."""

    implementation: str = "micropython"
    metered: bool = False

    @property
    def _is_micropython(self) -> bool:
        return self.implementation == "micropython"

    def _parse(self, text: str | bytes) -> ast.Module:
        text = text if isinstance(text, str) else source.decode(text)
        return source.parse(text, micropython=self.implementation != "cpython")

    @functools.lru_cache(maxsize=256)  # noqa: B019, as there are only a few distinct compilers.
    def script(self, text: str | bytes, filename: str = "<board>") -> CodeType:
        """Any board code but the sk6812 library."""
        with _errors_in(filename):
            tree = dialect.Rewriter().visit(self._parse(text))
            with _room_to_recurse():
                if self.metered:
                    bytecode.rewrite(tree, "in_script", self._is_micropython)
                else:
                    _add_ticks(tree)
                for node in ast.walk(tree):
                    if isinstance(node, ast.FunctionDef) and "viper" in decorators(node):
                        viper.rewrite(node)
                return _finish(tree, filename)

    def script_file(self, path: str | Path) -> CodeType:
        return self.script(Path(path).read_bytes(), str(path))

    def library_file(self, path: str | Path) -> CodeType:
        """A module of the library. It needs no `dialect`, and takes no time unless metered."""
        return self._library(Path(path).read_bytes(), Path(path))

    @functools.lru_cache(maxsize=256)  # noqa: B019
    def _library(self, text: bytes, path: Path) -> CodeType:
        with _errors_in(str(path)):
            tree = self._parse(text)
        if self.metered and self._is_micropython and path.with_stem(f"{path.stem}_viper").exists():
            machine_code.rewrite_kernels(tree, path.stem)
        elif self.metered:
            bytecode.rewrite(tree, "in_library", self._is_micropython)
        return _finish(tree, str(path))

    def generated(self, text: str | bytes) -> CodeType:
        """The metered form of what the library writes for a pattern: viper, if there is any."""
        tree = ast.parse(text)
        if self._is_micropython:
            machine_code.rewrite_kernels(tree, "generated")
        else:
            bytecode.rewrite(tree, "in_library", is_micropython=False)
        return _finish(tree, "<string>")


def read_source(path: Path) -> str:
    """A script's text, or nothing if it has none; compiling it then says why."""
    try:
        return source.decode(path.read_bytes())
    except SyntaxError:
        return ""
