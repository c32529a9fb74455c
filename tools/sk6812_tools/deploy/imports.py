"""Finds what one of the user's programs may load, and where that cannot be known."""

import ast
import re
from dataclasses import dataclass, field

from sk6812.host import MEDIA_EFFECTS

from .. import source
from . import wiring

# The parts of a dotted name, of which the last may be "*", or a name in the module before it.
Name = tuple[str, ...]

_IMPORTERS = ("__import__", "import_module")
_RUNNERS = ("exec", "eval", "execfile")
_NEXT_FILE = "set_next_code_file"  # CircuitPython's supervisor runs it after a reload.
_LIBRARY = ("sk6812",)
_LIBRARY_MODULE = re.compile(r"sk6812(\.\w+)+")


@dataclass
class Imports:
    names: set[Name] = field(default_factory=set)
    folders: set[str] = field(default_factory=set)  # Where it makes the board look for modules.
    files: set[str] = field(default_factory=set)  # The programs that it runs by their paths.
    doubt: str = ""  # Why it may load more, to follow the file's name.
    is_readable: bool = True


def _text(node: ast.AST | None) -> str | None:
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else None


def _may_pass_font(call: ast.Call) -> bool:
    """As in `matrix.text(..., font="small")`, or `matrix.text(..., **style)`."""
    keywords = {keyword.arg for keyword in call.keywords}
    return "font" in keywords or (None in keywords and getattr(call.func, "attr", "") == "text")


class _Reader:
    """Reads every statement, whether or not it will run. `package` is the file's folder."""

    def __init__(self, tree: ast.AST, package: Name, found: Imports) -> None:
        self._package, self._found = package, found
        self._bound: dict[str, set[Name]] = {}  # What the imports have put under each variable.
        self._understood: set[ast.AST] = set()
        nodes = list(ast.walk(tree))  # A node comes before those inside it.
        for node in nodes:
            self._read_import(node)
        for node in nodes:
            self._read_use(node)
            if isinstance(node, ast.Call):
                found.names |= {self._absolute(module, 0) for module in wiring.of_call(node)}
                if _may_pass_font(node):
                    found.names.add((*_LIBRARY, "font"))
        if self._passes_on_library(nodes):
            # As in `getattr(sk6812, "Matrix")`, or `leds.Matrix` after `leds = sk6812`.
            words = (
                node.attr if isinstance(node, ast.Attribute) else _text(node) for node in nodes
            )
            found.names |= {(*_LIBRARY, word) for word in words if word and word.isidentifier()}

    def _passes_on_library(self, nodes: list[ast.AST]) -> bool:
        """Whether the package itself is used as a value, where its members cannot be followed."""
        owners = {node.value for node in nodes if isinstance(node, ast.Attribute)}
        return any(
            (_LIBRARY in self._meanings(node) and node not in owners)
            or (isinstance(node, ast.Call) and self._imports_library(node))
            for node in nodes
        )

    def _imports_library(self, call: ast.Call) -> bool:
        is_import = self._loader(call.func) in _IMPORTERS
        return is_import and bool(call.args) and (_text(call.args[0]),) == _LIBRARY

    def _doubt(self, node: ast.expr, what: str) -> None:
        self._found.doubt = self._found.doubt or f"{what} on line {node.lineno}"

    def _absolute(self, dotted: str, level: int) -> Name:
        start = self._package[: max(0, len(self._package) + 1 - level)] if level else ()
        return (*start, *filter(None, dotted.split(".")))

    def _read_import(self, node: ast.AST) -> None:
        if not isinstance(node, ast.Import | ast.ImportFrom):
            return
        for alias in node.names:
            if isinstance(node, ast.ImportFrom):
                name = value = (*self._absolute(node.module or "", node.level), alias.name)
            else:
                name = self._absolute(alias.name, 0)
                value = name if alias.asname else name[:1]
            self._found.names.add(name)
            self._bound.setdefault(alias.asname or value[-1], set()).add(value)

    def _meanings(self, node: ast.AST) -> set[Name]:
        """The imported things that a variable, or its attribute, may be."""
        match node:
            case ast.Name(id=name):
                starred = {(*star[:-1], name) for star in self._bound.get("*", ())}
                return self._bound.get(name, set()) | starred
            case ast.Attribute(value=owner, attr=name):
                return {(*meaning, name) for meaning in self._meanings(owner)}
        return set()

    def _is_search_path(self, node: ast.AST) -> bool:
        return bool(self._meanings(node) & {("sys", "path"), ("usys", "path")})

    def _loader(self, node: ast.AST) -> str | None:
        """The name of the function that this is, if that can load code or move the search."""
        # Only the builtins run text. A state machine's `exec`, say, does not.
        names = {
            meaning[-1]
            for meaning in self._meanings(node)
            if meaning[0] == "builtins" or meaning[-1] not in _RUNNERS
        }
        if isinstance(node, ast.Name):
            names.add(node.id)
        elif isinstance(node, ast.Attribute) and node.attr in (*_IMPORTERS, _NEXT_FILE, "chdir"):
            names.add(node.attr)
        return min(names & {*_IMPORTERS, *_RUNNERS, _NEXT_FILE, "chdir"}, default=None)

    def _read_use(self, node: ast.AST) -> None:
        if isinstance(node, ast.Call) and self._read_call(node):
            self._understood |= {node.func, *ast.iter_child_nodes(node.func)}
        elif isinstance(node, ast.Compare):  # As in `if "/apps" not in sys.path`.
            self._understood.update(node.comparators)
        elif _LIBRARY_MODULE.fullmatch(text := _text(node) or ""):  # Another file may import it.
            self._found.names.add(self._absolute(text, 0))
        elif (word := text.strip().lower()) in MEDIA_EFFECTS:  # As in `player.play("clock")`.
            self._found.names.add((*_LIBRARY, "effects", word))
        elif isinstance(node, ast.Name | ast.Attribute) and node not in self._understood:
            if isinstance(node, ast.Attribute):
                self._found.names |= self._meanings(node)
            if self._is_search_path(node):
                self._doubt(node, "may change sys.path")
            elif loader := self._loader(node):
                self._doubt(node, f"uses {loader}")

    def _read_call(self, call: ast.Call) -> bool:
        """Notes what a call with literal arguments loads, and returns whether it is one."""
        match call:
            case ast.Call(
                func=ast.Attribute(value=path, attr="append" | "insert"), args=[*_, last]
            ):
                if not self._is_search_path(path) or (folder := _text(last)) is None:
                    return False
                self._found.folders.add(folder)
                return True
        loader, text = self._loader(call.func), _text(call.args[0] if call.args else None)
        if loader is None or text is None:
            return False
        if loader in _IMPORTERS:
            return self._read_dynamic_import(call, text)
        if loader == "chdir":
            self._found.folders.add(text)
        elif loader in ("execfile", _NEXT_FILE):
            self._found.files.add(text)
        else:
            try:
                _Reader(source.parse(text.strip()), self._package, self._found)
            except SyntaxError:
                return False
        return True

    def _read_dynamic_import(self, call: ast.Call, dotted: str) -> bool:
        """Its arguments are the name, globals, locals, a list of members and a level."""
        try:
            members, level = [*map(ast.literal_eval, call.args[3:5]), None, None][:2]
        except (ValueError, TypeError):
            return False
        is_spread = any(isinstance(argument, ast.Starred) for argument in call.args)
        if call.keywords or is_spread or dotted.startswith(".") or not isinstance(level or 0, int):
            return False
        name = self._absolute(dotted, level or 0)
        members = members if isinstance(members, tuple | list) else ()
        self._found.names |= {name, *((*name, str(member)) for member in members)}
        return True


def read_imports(path: str, data: bytes) -> Imports:
    """`path` is the program's place on the board."""
    if path.lower().endswith(".mpy"):
        return Imports(doubt="is compiled", is_readable=False)
    found = Imports()
    try:
        _Reader(source.parse(source.decode(data)), tuple(path.split("/")[:-1]), found)
    except SyntaxError:
        return Imports(doubt="cannot be parsed", is_readable=False)
    return found
