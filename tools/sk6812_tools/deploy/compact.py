"""Cuts a module down to what a board runs, so that it takes fewer blocks of the drive.

Comments, docstrings, annotations, `TYPE_CHECKING` with its blocks, and needless spaces go. The rest
is copied token by token, and stays on its line, so a board's traceback still matches the source.
`ast.unparse` would move the lines, and may write syntax that only a newer Python reads.
"""

import ast
import functools
import io
import tokenize
from bisect import bisect_left
from collections.abc import Iterator
from tokenize import TokenInfo

_FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)
_OPENING, _CLOSING = ("(", "[", "{"), (")", "]", "}")
_LAYOUT = (tokenize.NEWLINE, tokenize.INDENT, tokenize.DEDENT)
_IGNORED = (tokenize.COMMENT, tokenize.NL, tokenize.ENDMARKER)


def _read_tokens(lines: list[str]) -> Iterator[TokenInfo]:
    """An f-string is one token here, as in Python 3.11. Later versions split it up."""
    starts = []
    for token in tokenize.generate_tokens(functools.partial(next, iter(lines), "")):
        kind = tokenize.tok_name[token.type]
        if kind == "FSTRING_START":
            starts.append(token.start)
        elif kind == "FSTRING_END":
            (first, left), (last, right) = starts.pop(), token.end
            text = "".join([*lines[first - 1 : last - 1], lines[last - 1][:right]])[left:]
            token = TokenInfo(tokenize.STRING, text, (first, left), token.end, "")
        if not starts and token.type not in _IGNORED:
            yield token


def _is_machine_code(function: ast.FunctionDef | ast.AsyncFunctionDef) -> bool:
    """Viper and the assemblers read a function's annotations as its machine types."""
    return any(ast.unparse(name).startswith("micropython.") for name in function.decorator_list)


class _Module:
    """A module's tokens. One that has been cut stays in the list, with an empty string."""

    def __init__(self, source: str) -> None:
        self._lines = io.StringIO(source).readlines()
        self.tokens = list(_read_tokens(self._lines))
        tree = ast.parse(source)
        self._cut_within(tree, scope=None)
        if [token.string for token in self.tokens].count("TYPE_CHECKING") == 1:
            # Nothing reads it any more, and it would show in `dir()`.
            for node in tree.body:
                if isinstance(node, ast.Assign) and ast.unparse(node) == "TYPE_CHECKING = False":
                    start, end = self._span(node)
                    if self.tokens[end].string != ";":
                        self._cut(start, end)

    def _index(self, line: int, byte: int) -> int:
        """The first token at or after a place. `ast` counts bytes, and `tokenize` characters."""
        place = line, len(self._lines[line - 1].encode()[:byte].decode())
        index = bisect_left(self.tokens, place, key=lambda token: token.start)
        while self.tokens[index].type == tokenize.DEDENT:  # It shares the next token's place.
            index += 1
        return index

    def _span(self, node: ast.stmt | ast.expr | ast.arg) -> tuple[int, int]:
        assert node.end_lineno is not None and node.end_col_offset is not None
        start = self._index(node.lineno, node.col_offset)
        return start, self._index(node.end_lineno, node.end_col_offset)

    def _cut(self, start: int, end: int) -> None:
        for index in range(start, end):
            self.tokens[index] = self.tokens[index]._replace(string="")

    def _cut_annotation(self, annotation: ast.expr) -> None:
        """Takes the `:` or `->` before it too, and any parentheses around it."""
        start, end = self._span(annotation)
        while self.tokens[start - 1].string == "(":
            start, end = start - 1, end + 1
        self._cut(start - 1, end)

    def _does_nothing(self, node: ast.stmt, scope: ast.AST | None) -> bool:
        match node:
            case ast.Expr(value=ast.Constant(value=str())):
                return True
            case ast.If(test=ast.Name(id="TYPE_CHECKING"), orelse=[]):
                return self.tokens[self._span(node)[0]].string != "elif"
            case ast.AnnAssign(value=None):
                return not isinstance(scope, _FUNCTIONS)  # There it makes the name a local one.
        return False

    def _cut_statements(self, block: list[ast.stmt], scope: ast.AST | None, top: bool) -> None:
        idle = [node for node in block if self._does_nothing(node, scope)]
        for node in block:
            if node not in idle:
                self._cut_within(node, scope)
                continue
            start, end = self._span(node)
            self._cut(start, end)
            leaves_block_empty = idle == block and node is block[0] and not top
            if leaves_block_empty or self.tokens[end].string == ";":
                self.tokens[start] = self.tokens[start]._replace(type=tokenize.NAME, string="pass")

    def _cut_within(self, node: ast.AST, scope: ast.AST | None) -> None:
        """`scope` is the nearest function or class around `node`."""
        if isinstance(node, (*_FUNCTIONS, ast.ClassDef)):
            scope = node
        if not (isinstance(scope, _FUNCTIONS) and _is_machine_code(scope)):
            match node:
                case (
                    ast.arg(annotation=ast.expr() as annotation)
                    | ast.AnnAssign(annotation=annotation, value=ast.expr())
                    | ast.FunctionDef(returns=ast.expr() as annotation)
                    | ast.AsyncFunctionDef(returns=ast.expr() as annotation)
                ):
                    self._cut_annotation(annotation)
        for _, value in ast.iter_fields(node):
            children = value if isinstance(value, list) else [value]
            if children and isinstance(children[0], ast.stmt):
                self._cut_statements(children, scope, top=isinstance(node, ast.Module))
                continue
            for child in children:
                if isinstance(child, ast.AST) and not isinstance(child, ast.expr):
                    self._cut_within(child, scope)


def _need_a_space(before: TokenInfo, after: TokenInfo) -> bool:
    if before.type == tokenize.NUMBER and after.string == ".":
        return True
    return tokenize.OP not in (before.type, after.type)


def _write(tokens: list[TokenInfo]) -> str:
    parts = []
    line, level, brackets = 1, 0, 0
    before = None  # The token before this one, in the same statement.
    for token in tokens:
        if token.type in _LAYOUT:
            level += (token.type == tokenize.INDENT) - (token.type == tokenize.DEDENT)
            before = None
        elif token.string:
            lines_down = token.start[0] - line
            if before is None:
                parts.append("\n" * lines_down + " " * level)
            elif lines_down:
                parts.append(("\n" if brackets else " \\\n") * lines_down)
            elif _need_a_space(before, token):
                parts.append(" ")
            parts.append(token.string)
            brackets += (token.string in _OPENING) - (token.string in _CLOSING)
            line, before = token.start[0] + token.string.count("\n"), token
    return "".join(parts) + "\n" * bool(parts)


@functools.cache
def compact(source: bytes) -> bytes:
    """The compact form of a module, which is UTF-8 with "\\n" for line ends."""
    return _write(_Module(source.decode()).tokens).encode()
