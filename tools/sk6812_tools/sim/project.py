"""Reads a script and its own modules, without running them, for what they need of the board."""

import ast
import enum
import os
import posixpath
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from .. import source

_MOST_FILES = 500
_CATCH_IMPORT_ERRORS = {"ImportError", "ModuleNotFoundError", "Exception", "BaseException"}
# A condition with one of these words asks what the code runs on.
_PLATFORM_TEST = re.compile(r"\b(implementation|platform|uname|hasattr|TYPE_CHECKING)\b|^False$")
_IS_MAIN = ("__name__ == '__main__'", "'__main__' == __name__")


class Chance(enum.IntEnum):
    """How sure it is that a statement has to succeed."""

    NONE = 0
    """The code copes without it: it catches the error, or first asks what it runs on."""
    LIKELY = 1
    """It stands in a function or under a condition."""
    CERTAIN = 2


@dataclass(frozen=True)
class Need:
    """A use of a module that is not the project's own, or of a `member` of one."""

    module: str
    member: str | None
    chance: Chance
    file: str
    line: int


def _survives_failed_import(handler: ast.ExceptHandler) -> bool:
    caught = re.findall(r"\w+", ast.unparse(handler.type)) if handler.type else ["BaseException"]
    return bool(_CATCH_IMPORT_ERRORS.intersection(caught)) and not isinstance(
        handler.body[-1], ast.Raise
    )


def _chance_inside(node: ast.AST, child: ast.AST, is_script: bool) -> Chance:
    """The chance of `child`, if `node` is certain."""
    match node:
        case ast.Try(handlers=handlers, finalbody=finalbody) if child not in finalbody:
            if any(map(_survives_failed_import, handlers)):
                return Chance.NONE
        case ast.If(test=test) | ast.IfExp(test=test) if child is not test:
            condition = ast.unparse(test)
            if condition in _IS_MAIN and isinstance(node, ast.If):
                return Chance.CERTAIN if is_script == (child in node.body) else Chance.NONE
            return Chance.NONE if _PLATFORM_TEST.search(condition) else Chance.LIKELY
        case ast.FunctionDef() | ast.AsyncFunctionDef() | ast.Lambda():
            return Chance.LIKELY
    return Chance.CERTAIN


def _walk(node: ast.AST, chance: Chance, is_script: bool) -> Iterator[tuple[ast.AST, Chance]]:
    yield node, chance
    for child in ast.iter_child_nodes(node):
        yield from _walk(child, min(chance, _chance_inside(node, child, is_script)), is_script)


class _Reader:
    def __init__(self, root: Path | None, is_built_in: Callable[[str], bool]) -> None:
        self.needs: list[Need] = []
        self._root, self._is_built_in = root, is_built_in
        self._folders = ["", "lib"]
        self._read_with: dict[Path, Chance] = {}

    def read_file(self, path: Path, module: str, chance: Chance) -> None:
        """A script has no `module` name."""
        if self._read_with.get(path, -1) >= chance or len(self._read_with) >= _MOST_FILES:
            return
        self._read_with[path] = chance
        try:
            text = source.decode(path.read_bytes())
        except (OSError, SyntaxError):
            return  # If the run gets that far, it says why.
        name = path.relative_to(self._root or path.parent).as_posix()
        self.read_text(text, name, module, chance)

    def read_text(self, text: str, file: str, module: str, chance: Chance) -> None:
        try:
            nodes = list(_walk(source.parse(text), chance, is_script=not module))
        except (SyntaxError, RecursionError):
            return
        package = module.split(".")[: None if file.endswith("__init__.py") else -1]
        imported: dict[str, str] = {}  # The module that each variable stands for.
        for node, chance in nodes:
            uses: list[tuple[str, str | None]] = []
            match node:
                case ast.Import(names=aliases):
                    uses = [(alias.name, None) for alias in aliases]
                    imported |= {alias.asname or alias.name: alias.name for alias in aliases}
                case ast.ImportFrom(module=name, names=aliases, level=level):
                    start = package[: len(package) + 1 - level] if level else []
                    name = ".".join(filter(None, [*start, name]))
                    uses = [(name, None if each.name == "*" else each.name) for each in aliases]
                case ast.Attribute(ast.Name(variable), member, ast.Load()) if variable in imported:
                    uses = [(imported[variable], member)]
                case ast.Name(variable, ast.Store()) | ast.arg(variable):
                    imported.pop(variable, None)
                case ast.Call(
                    ast.Attribute(ast.Attribute(attr="path"), "append" | "insert"),
                    [*_, ast.Constant(str(folder))],
                ):
                    self._folders.append(posixpath.normpath(f"/{folder}").lstrip("/"))
            for name, used in uses:
                if name and not self._follow(name, used, chance):
                    self.needs.append(Need(name, used, chance, file, getattr(node, "lineno", 1)))

    def _follow(self, module: str, member: str | None, chance: Chance) -> bool:
        """Reads the files that an import loads. Returns whether the project has that module."""
        parts = module.split(".")
        found = all(self._load(parts[:end], chance) for end in range(1, len(parts) + 1))
        if found and member:
            self._load([*parts, member], chance)
        return found

    def _load(self, parts: list[str], chance: Chance) -> bool:
        if self._root is None or self._is_built_in(".".join(parts)):
            return False
        places = [self._root.joinpath(folder, *parts) for folder in self._folders]
        for place in places:
            for path in place / "__init__.py", place.with_suffix(".py"):
                if os.path.isfile(path):
                    self.read_file(path, ".".join(parts), chance)
                    return True
        return any(map(os.path.isdir, places))


def read_needs(script: Path | str, is_built_in: Callable[[str], bool]) -> list[Need]:
    """What `script` needs, in the order of its imports. A `str` is a script's text.

    The project's own modules are followed, unless the board would prefer one that `is_built_in`.
    """
    if isinstance(script, str):
        reader = _Reader(None, is_built_in)
        reader.read_text(script, "<board>", "", Chance.CERTAIN)
        return reader.needs
    reader = _Reader(script.parent, is_built_in)
    if script.name == "main.py":
        reader.read_file(script.with_name("boot.py"), "", Chance.CERTAIN)
    reader.read_file(script, "", Chance.CERTAIN)
    return reader.needs
