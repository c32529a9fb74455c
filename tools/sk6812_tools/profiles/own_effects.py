"""Tells from a file's syntax tree which effects it defines, and what options they take."""

import ast
from dataclasses import dataclass, field, replace

from sk6812 import effects
from sk6812.host import MEDIA_EFFECTS, Option

from .own_files import run_at_import
from .own_patterns import literal, read_controls
from .values import Where


@dataclass(frozen=True)
class Definition:
    """What a file binds to `name`.

    `is_effect` is true where the source shows that it is one. A `fault` says why it cannot be
    played. With neither, as for an imported name, only the board can tell.
    """

    module: str
    name: str
    is_effect: bool = False
    fault: str = ""
    # Each option's default, or None where that is no literal.
    defaults: dict[str, object] = field(default_factory=dict)
    controls: dict[str, Option] = field(default_factory=dict)  # Those of a pattern that are known.
    required: tuple[str, ...] = ()
    takes_any: bool = True  # It may have more options than those in `defaults`.
    built_in: str = ""  # The library's effect whose `__init__` it has inherited, if any.


_NO_STRIP = "does not take the strip; give it __init__(self, strip)"
_NO_DRAW = "has no method draw(time_ms); add one"
_NO_PIXEL = "must take the pixel alone, as p; name its controls in @pattern(...)"


def _takes_one(arguments: ast.arguments) -> bool:
    placed = len(arguments.posonlyargs) + len(arguments.args)
    needs_more = placed - len(arguments.defaults) > 1 or None in arguments.kw_defaults
    return bool(placed or arguments.vararg) and not needs_more


def _with_arguments(found: Definition, arguments: ast.arguments) -> Definition:
    """`arguments` are those of `__init__`, of which the first two are `self` and the strip."""
    placed = [*arguments.posonlyargs, *arguments.args]
    missing = [None] * (len(placed) - len(arguments.defaults))
    options = [
        *list(zip(placed, [*missing, *arguments.defaults], strict=True))[2:],
        *zip(arguments.kwonlyargs, arguments.kw_defaults, strict=True),
    ]
    return replace(
        found,
        fault="" if len(placed) >= 2 or arguments.vararg else _NO_STRIP,
        defaults={option.arg: default and literal(default) for option, default in options},
        controls={},
        required=tuple(option.arg for option, default in options if default is None),
        takes_any=arguments.kwarg is not None,
        built_in="",
    )


class _Reader:
    """Reads a module from top to bottom, so that a later definition replaces an earlier one."""

    def __init__(self, module: str, where: Where) -> None:
        self._module, self._where = module, where
        self.found: dict[str, Definition] = {}
        self._imported: dict[str, str] = {}  # The dotted name behind each variable.

    def read(self, node: ast.AST) -> None:
        match node:
            case ast.Import() | ast.ImportFrom():
                self._read_import(node)
            case ast.ClassDef():
                self._bind(node.name, self._class(node))
            case ast.FunctionDef():
                self._bind(node.name, self._function(node))
            case ast.Assign(value=ast.Call() | ast.Name() | ast.Attribute() | ast.Subscript()):
                for target in node.targets:
                    if isinstance(target, ast.Name):
                        self._bind(target.id, self._unknown())

    def _unknown(self) -> Definition:
        return Definition(self._module, "")

    def _bind(self, name: str, definition: Definition) -> None:
        self._imported.pop(name, None)
        self.found[name] = replace(definition, name=name)

    def _read_import(self, node: ast.Import | ast.ImportFrom) -> None:
        for alias in node.names:
            name = alias.asname or alias.name
            if isinstance(node, ast.Import):
                self._imported[name] = alias.name
                continue
            if name != "*" and not (node.module or "").startswith("sk6812"):
                self._bind(name, self._unknown())
            self._imported[name] = f"{node.module}.{alias.name}"

    def _dotted(self, node: ast.expr) -> str:
        """The full name of a variable or its attribute, whatever it was imported as."""
        attributes: list[str] = []
        while isinstance(node, ast.Attribute):
            attributes.insert(0, node.attr)
            node = node.value
        if not isinstance(node, ast.Name):
            return ""
        return ".".join([self._imported.get(node.id, node.id), *attributes])

    def _is_imported(self, node: ast.expr, name: str) -> bool:
        """Whether `node` is the library's `name`, which may come through `*` or a user's module."""
        dotted = self._dotted(node)
        return dotted.rpartition(".")[2] == name and dotted not in self.found

    def _controls(self, call: ast.Call, line: int) -> dict[str, Option]:
        """A fault here stops the whole file's import, whichever of its effects is played."""
        place = f"{self._module}.py, line {line}"
        if self._dotted(call.func) == "sk6812.pattern":
            raise self._where.error(
                f"{place}: this pattern is the module; write from sk6812.pattern import pattern"
            )
        with self._where.checking(f"{place}: "):
            return read_controls(call, lambda node: self._is_imported(node, "control"))

    def _function(self, node: ast.FunctionDef) -> Definition:
        if not node.decorator_list:
            fault = "is a plain function; put @pattern above it, or write a class"
            return replace(self._unknown(), fault=fault)
        decorator = node.decorator_list[0]
        call = decorator if isinstance(decorator, ast.Call) else ast.Call(decorator, [], [])
        if not self._is_imported(call.func, "pattern"):
            return self._unknown()
        return replace(
            self._unknown(),
            is_effect=True,
            fault="" if len(node.decorator_list) > 1 or _takes_one(node.args) else _NO_PIXEL,
            defaults={word.arg: None for word in call.keywords if word.arg},
            controls=self._controls(call, decorator.lineno),
            takes_any=any(word.arg is None for word in call.keywords),
        )

    def _base(self, bases: list[ast.expr]) -> Definition:
        """What a class with these bases is before it adds anything."""
        names = [name for name in map(self._dotted, bases) if name != "object"]
        if not names:
            return replace(self._unknown(), fault=_NO_STRIP)
        if len(names) > 1:
            return self._unknown()
        package, _, name = names[0].rpartition(".")
        is_effect = name in dir(effects) or name.lower() in MEDIA_EFFECTS
        if package.startswith("sk6812.effects") and name[:1].isupper() and is_effect:
            return replace(self._unknown(), is_effect=True, built_in=name)
        return self.found.get(names[0], self._unknown())

    def _class(self, node: ast.ClassDef) -> Definition:
        members = {part.name: part for part in node.body if isinstance(part, ast.FunctionDef)}
        found = base = self._base(node.bases)
        if "__init__" in members:
            found = _with_arguments(base, members["__init__"].args)
        elif base.fault == _NO_DRAW:
            found = replace(base, fault="")
        if node.decorator_list or "__new__" in members:
            found = self._unknown()
        if base.is_effect or "draw" in members:
            return replace(found, is_effect=True)
        # An assignment, such as `self.draw = ...`, may give it one too.
        may_draw = not base.fault or node.decorator_list or any(map(_assigns_draw, ast.walk(node)))
        return found if may_draw else replace(found, fault=_NO_DRAW)


def _assigns_draw(node: ast.AST) -> bool:
    match node:
        case ast.Name(id="draw", ctx=ast.Store()) | ast.Attribute(attr="draw", ctx=ast.Store()):
            return True
    return False


def read_definitions(module: str, tree: ast.Module, where: Where) -> list[Definition]:
    """Each name in the module that is an effect, may be one, or may be mistaken for one."""
    reader = _Reader(module, where)
    for node in run_at_import(tree):
        reader.read(node)
    return list(reader.found.values())
