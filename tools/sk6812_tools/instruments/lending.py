"""Lends this computer's library to a board, a module at a time, as its code asks for them."""

import ast
import re
from itertools import accumulate
from typing import Any

from ..deploy.compact import compact
from ..deploy.library import all_sources, module_name, sources_for
from .session import BoardError, Session

_REQUEST = re.compile(r"NotYetLent: (\S+)")


def with_calls_for_imports(path: str, source: bytes, modules: set[str]) -> bytes:
    """`source`, with a call of `__import__` in place of each relative import.

    Such a call looks the function up among the module's own names, where a statement would not.
    """
    line_starts = [0, *accumulate(map(len, source.splitlines(keepends=True)))]
    nodes = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.ImportFrom)]
    for node in sorted(nodes, key=lambda node: (node.lineno, node.col_offset), reverse=True):
        if not node.level:
            continue
        origin = ".".join([*path.split("/")[: -node.level], *filter(None, [node.module])])
        calls = [
            f"{alias.asname or alias.name}=__import__('{origin}.{alias.name}')"
            if f"{origin}.{alias.name}" in modules
            else f"{alias.asname or alias.name}=__import__('{origin}').{alias.name}"
            for alias in node.names
        ]
        assert node.end_lineno is not None and node.end_col_offset is not None
        start = line_starts[node.lineno - 1] + node.col_offset
        end = line_starts[node.end_lineno - 1] + node.end_col_offset
        source = source[:start] + ";".join(calls).encode() + source[end:]
    return source


class Lender:
    """Runs code that calls `borrow` on the board of `session`. Nothing is sent twice."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._sources = sources_for(session.firmware.implementation, session.firmware.chip)
        self._paths = {module_name(path): path for path in self._sources}
        self._lent: set[str] = set()
        session.load("borrower")

    def value(self, expression: str) -> Any:
        """As `Session.value`. The `expression` starts afresh after each module that it lacked."""
        while True:
            try:
                return self._session.value(expression)
            except BoardError as error:
                request = _REQUEST.fullmatch(error.reason)
                if not request or request[1] in self._lent:
                    raise
            self._lend(request[1])

    def _lend(self, name: str) -> None:
        source = None
        if path := self._paths.get(name):
            modules = set(map(module_name, all_sources()))
            source = compact(with_calls_for_imports(path, self._sources[path], modules)).decode()
        self._session.run(f"receive({name!a}, {source!a})")
        self._lent.add(name)
