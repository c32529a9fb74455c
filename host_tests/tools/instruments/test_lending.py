"""A module that is lent to a board imports what it did before."""

import ast
import gc

import pytest

from sk6812_tools.deploy.library import all_sources, module_name
from sk6812_tools.instruments.lending import with_calls_for_imports
from sk6812_tools.instruments.on_board.borrower import NotYetLent, borrow

SOURCE = '''"""µ"""
import math
from .. import low, VERSION as version
def later():
    from .peer import (
        a,
        b as c,
    )
    return a, c
'''


def test_relative_imports_become_calls_that_bind_the_same_names():
    class Module(str):
        def __getattr__(self, name):
            return f"{name} of {self}"

    rewritten = with_calls_for_imports("top/inner/user.py", SOURCE.encode(), {"top.low"})
    names = {"__import__": Module}
    exec(rewritten, names)
    assert (names["low"], names["version"]) == ("top.low", "VERSION of top")
    assert names["later"]() == ("a of top.inner.peer", "b of top.inner.peer")
    assert names["math"].floor(1.5) == 1


def test_only_the_librarys_modules_are_asked_of_the_host():
    assert borrow("gc") is gc
    with pytest.raises(NotYetLent):
        borrow("sk6812.strip")


def test_no_lent_module_could_import_from_the_boards_own_library():
    modules = set(map(module_name, all_sources()))
    for path, source in all_sources().items():
        for node in ast.walk(ast.parse(with_calls_for_imports(path, source, modules))):
            if isinstance(node, ast.ImportFrom):
                assert not node.level and node.module not in modules, path
            elif isinstance(node, ast.Import):
                assert not {alias.name for alias in node.names} & modules, path
