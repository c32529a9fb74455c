"""Finds what the user's programs may ask of the library's objects, beyond what they import.

An attribute or an option cannot be reached without its name, unless a program computes names. So
this collects every name, whatever it belongs to, and gives up on a program that computes any.
"""

import ast
import sys
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from posixpath import splitext

from .. import source

# Words that no program can spell. Each stands for something that only the board will know.
ANY_KEYWORD, ANY_EFFECT, ANY_PROTOCOL, ANY_PIN = "**", "effect=?", "protocol=?", "pin=?"

# The calls that take each kind of argument, with its position, if any, and its keyword.
_Takers = dict[str, tuple[int | None, str]]
_TAKE_EFFECT: _Takers = {
    "play": (0, "effect"),
    "playlist": (0, "entries"),
    "find": (0, "name"),
    "Receiver": (None, "effect"),
    "open_receiver": (None, "effect"),
}
_TAKE_PROTOCOL: _Takers = {"Receiver": (1, "protocol"), "open_receiver": (None, "protocol")}
_TAKE_PIN: _Takers = {"Strip": (0, "pin"), "open_strip": (None, "pin")}

_BY_NAME = ("getattr", "hasattr", "setattr")
_GIVE_ITEMS = ("__getitem__", "__iter__", "__new__")
# With one of these, a program can reach an attribute, a variable or a class that it does not name.
_REFLECTION = {
    *("__import__", "import_module", "eval", "exec", "execfile", "modules"),
    *("dir", "globals", "locals", "vars", "_output"),
    *("__bases__", "__class__", "__dict__", "__getattribute__", "__globals__", "__setattr__"),
}
# What a firmware has built in, and which does nothing of its own accord to a strip.
_BUILT_IN = {
    *sys.stdlib_module_names,
    *(f"u{name}" for name in sys.stdlib_module_names),
    *("bluetooth", "dht", "ds18x20", "esp", "esp32", "framebuf", "machine", "micropython"),
    *("neopixel", "network", "ntptime", "onewire", "requests", "rp2", "urequests", "vfs"),
    *("alarm", "analogio", "board", "busio", "digitalio", "displayio", "keypad", "microcontroller"),
    *("pwmio", "rainbowio", "rotaryio", "rtc", "socketpool", "storage", "supervisor", "touchio"),
    *("ulab", "usb_cdc", "usb_hid", "usb_midi", "wifi", "sk6812", "sk6812_profile"),
}


@dataclass(frozen=True)
class Usage:
    """`words` are all names, and keywords as in "order=". `chosen` are effects and protocols."""

    words: frozenset[str]
    chosen: frozenset[str]


class _UnknownError(Exception):
    """Only the running program can tell."""


def _running_nodes(node: ast.AST) -> Iterator[ast.AST]:
    """As `ast.walk`, without the annotations, which a board ignores."""
    yield node
    annotations = getattr(node, "annotation", None), getattr(node, "returns", None)
    for child in ast.iter_child_nodes(node):
        if child not in annotations:
            yield from _running_nodes(child)


def _name_of(node: ast.AST) -> str:
    """That of a variable or an attribute, or else ""."""
    return node.id if isinstance(node, ast.Name) else getattr(node, "attr", "")


def _words_of(node: ast.AST) -> list[str]:
    match node:
        case ast.Name(id=name) | ast.Attribute(attr=name):
            return [name]
        case ast.alias(name=dotted) | ast.ImportFrom(module=str(dotted)):
            return dotted.lower().split(".") + dotted.split(".")  # FAT ignores letter case.
        case ast.keyword(arg=str(name)):
            return [f"{name}="]
        case ast.keyword() if not _only_resets(node):
            return [ANY_KEYWORD]
    return []


def _only_resets(spread: ast.keyword) -> bool:
    """As in `open_strip(**{key: None for key in keys})`, which brings defaults back."""
    match spread.value:
        case ast.DictComp(value=ast.Constant(value=None)):
            return True
    return False


class _Programs:
    """All programs as one, in which variables of the same name are taken for the same."""

    def __init__(self, trees: list[ast.Module]) -> None:
        nodes = [node for tree in trees for node in _running_nodes(tree)]
        self.words = {word for node in nodes for word in _words_of(node)}
        self._calls = [node for node in nodes if isinstance(node, ast.Call)]
        called = {call.func for call in self._calls}
        # The names of what may be called out of sight, as in `start = player.play`.
        self._passed_on = {_name_of(node) for node in nodes if node not in called}
        self._passed_on |= {
            node.name for node in nodes if isinstance(node, ast.alias) and node.asname
        }
        self._bindings = _bindings(nodes)
        # The names of what may be changed in place, as in `SHOW.append(name)` or in a loop.
        only_read = {
            call.args[0]
            for call in self._calls
            if call.args and getattr(call.func, "attr", "") in ("play", "playlist")
        }
        self._changeable = {
            node.name if isinstance(node, ast.alias) else _name_of(node)
            for node in nodes
            if node not in only_read
            and (isinstance(getattr(node, "ctx", None), ast.Load) or getattr(node, "asname", None))
        }
        self._read_computed_names()

    def _read_computed_names(self) -> None:
        for call in self._calls:
            match call:
                case ast.Call(func=func, args=[_, ast.Constant(value=str(name)), *_]) if (
                    _name_of(func) in _BY_NAME
                ):
                    self.words.add(name)
                    self._passed_on.add(name)
                    self._changeable.add(name)
                    self._bindings[name].append(call)
                case ast.Call(func=func) if _name_of(func) in _BY_NAME:
                    raise _UnknownError
                case ast.Call(func=ast.Call(func=ast.Name(id="type"))):
                    raise _UnknownError
        if self.words & _REFLECTION or self._passed_on.intersection(_BY_NAME):
            raise _UnknownError

    def arguments(self, takers: _Takers) -> Iterator[ast.AST]:
        """All that the programs can give to those calls."""
        if self._passed_on & takers.keys():
            raise _UnknownError
        for call in self._calls:
            if _name_of(call.func) not in takers:
                continue
            position, name = takers[_name_of(call.func)]
            if any(isinstance(argument, ast.Starred) for argument in call.args):
                raise _UnknownError
            if position is not None and position < len(call.args):
                yield from self._origins(call.args[position])
            for keyword in call.keywords:
                if keyword.arg == name:
                    yield from self._origins(keyword.value)
                elif keyword.arg is None and not _only_resets(keyword):
                    raise _UnknownError

    def _origins(
        self, node: ast.AST, through: tuple[str, ...] = (), is_changeable: bool = False
    ) -> Iterator[ast.AST]:
        """Where a value, or any item of it, comes from. `through` are the variables on the way."""
        parts: list[ast.AST]
        match node:
            case ast.Name(id=name) if name in self._bindings and name not in through:
                parts, through = self._bindings[name], (*through, name)
                is_changeable |= name in self._changeable
            case ast.Subscript(value=whole, slice=index) if not isinstance(index, ast.Slice):
                parts, is_changeable = [whole], True
            case ast.IfExp(body=one, orelse=other):
                parts = [one, other]
            case ast.Tuple(elts=items):
                parts = [*items]
            case ast.List(elts=items) if not is_changeable:
                parts = [*items]
            case ast.Call(func=maker) if _name_of(maker) != "Pin":
                if not all(map(self._is_plain_class, self._origins(maker, through))):
                    raise _UnknownError
                parts = [maker]
            case ast.Dict() if is_changeable:
                raise _UnknownError
            case _:
                yield node
                return
        for part in parts:
            yield from self._origins(part, through, is_changeable)

    def texts(self, origins: Iterator[ast.AST]) -> Iterator[str]:
        """The names among these effects or protocols."""
        for origin in origins:
            match origin:
                case ast.Constant(value=value):
                    yield from [value] if isinstance(value, str) else []
                case ast.Dict(keys=keys, values=values):  # An entry of a playlist, or options.
                    for key, item in zip(keys, values, strict=True):
                        if not isinstance(key, ast.Constant):
                            raise _UnknownError
                        yield str(key.value)  # A loop over the dict would give it.
                        if key.value == "name":
                            yield from self.texts(self._origins(item))
                case _ if not (self._is_plain_class(origin) or isinstance(origin, ast.FunctionDef)):
                    raise _UnknownError

    def _is_plain_class(self, origin: ast.AST) -> bool:
        """Whether this is a class whose objects are neither names nor collections of them."""
        if isinstance(origin, ast.ClassDef):
            members = {getattr(node, "name", _name_of(node)) for node in ast.walk(origin)}
            bases = [each for base in origin.bases for each in self._origins(base)]
            return members.isdisjoint(_GIVE_ITEMS) and all(map(self._is_plain_class, bases))
        # `_bindings` holds only imports from `sk6812.effects`. Its functions `names` and `find`
        # pass too, as importing one of them keeps every effect.
        return isinstance(origin, ast.ImportFrom)


def _is_pin(origin: ast.AST) -> bool:
    match origin:
        case ast.Constant() | ast.Attribute(value=ast.Name(id="board")):
            return True
    return isinstance(origin, ast.Call) and _name_of(origin.func) == "Pin"


def _assigned(node: ast.AST) -> Iterator[tuple[ast.AST, ast.AST]]:
    """The targets of a plain assignment or loop, each with its value or with what holds that."""
    match node:
        case ast.Assign(targets=[ast.Tuple(elts=targets)], value=ast.Tuple(elts=values)):
            if not any(isinstance(part, ast.Starred) for part in (*targets, *values)):
                yield from zip(targets, values, strict=False)
        case ast.Assign(targets=[target], value=value) | ast.For(target=target, iter=value):
            yield target, value
        case ast.AnnAssign(target=target, value=ast.expr() as value):
            yield target, value


def _bindings(nodes: list[ast.AST]) -> defaultdict[str, list[ast.AST]]:
    """What each variable may be given. Where that is no plain value, the node that binds it."""
    values = dict(pair for node in nodes for pair in _assigned(node))
    found: defaultdict[str, list[ast.AST]] = defaultdict(list)
    for node in nodes:
        match node:
            case ast.Name(id=name, ctx=ast.Store()):
                found[name].append(values.get(node, node))
            case ast.Attribute(attr=name, ctx=ast.Store()) | ast.arg(arg=name):
                found[name].append(node)  # The attribute may be another module's variable.
            case ast.FunctionDef(name=name) | ast.ClassDef(name=name):
                found[name].append(node)
            case ast.ImportFrom(module=str(module)) if module.startswith("sk6812.effects"):
                for alias in node.names:
                    found[alias.asname or alias.name].append(node)
            case ast.Import() | ast.ImportFrom():
                for alias in filter(lambda alias: alias.asname, node.names):
                    found[str(alias.asname)].append(alias)
    return found


def _imports_unseen(trees: list[ast.Module], paths: list[str]) -> bool:
    """Whether a module comes from elsewhere, such as one that the user has frozen."""
    seen = _BUILT_IN | {splitext(part)[0].lower() for path in paths for part in path.split("/")}
    for node in (node for tree in trees for node in ast.walk(tree)):
        modules = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        if isinstance(node, ast.ImportFrom) and not node.level:
            modules = [node.module or ""]
        if any(module.partition(".")[0].lower() not in seen for module in modules):
            return True
    return False


def read_usage(files: Mapping[str, bytes]) -> Usage | None:
    """That of the programs at these paths on a board, or None if they may use anything."""
    try:
        if any(path.lower().endswith(".mpy") for path in files):
            return None
        trees = [source.parse(source.decode(data)) for data in files.values()]
        if _imports_unseen(trees, list(files)):
            return None
        programs = _Programs(trees)
    except (SyntaxError, RecursionError, _UnknownError):
        return None
    words, chosen = set(programs.words), set()
    for takers, anything in (_TAKE_EFFECT, ANY_EFFECT), (_TAKE_PROTOCOL, ANY_PROTOCOL):
        try:
            chosen |= set(programs.texts(programs.arguments(takers)))
        except (RecursionError, _UnknownError):
            words.add(anything)
    try:
        if not all(map(_is_pin, programs.arguments(_TAKE_PIN))):
            words.add(ANY_PIN)
    except (RecursionError, _UnknownError):
        words.add(ANY_PIN)
    return Usage(frozenset(words), frozenset(chosen))
