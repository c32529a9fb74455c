"""Finds the public API in the source. Nothing is imported, as some modules run only on a board."""

import ast
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import griffe

ROOT = Path(__file__).resolve().parents[2]

# The host tools are mostly a command. These parts are also for use from Python.
_TOOLS = ("sim", "pytest_plugin", "emulator", "wire", "capture")
# What the pytest fixture hands to a test. Nobody else makes one.
_FROM_THE_FIXTURE = [f"sk6812_tools.sim.testing.{name}" for name in ("Bench", "Run", "Recording")]
_FROM_THE_FIXTURE += [f"sk6812_tools.sim.inputs.{name}" for name in ("Inputs", "Button", "Knob")]

Member = griffe.Class | griffe.Function | griffe.Attribute


@dataclass
class Page:
    """A public module, and what it offers by name, wherever that is defined."""

    module: griffe.Module
    members: dict[str, Member]


class _AsWritten(griffe.Extension):
    """Keeps values as the source spells them. Griffe would turn the color 0xFF0000 to decimal."""

    def on_function_instance(self, *, node: Any, func: Any, agent: Any, **_: Any) -> None:
        arguments = node.args
        with_defaults = [
            *zip(reversed(arguments.args), reversed(arguments.defaults), strict=False),
            *zip(arguments.kwonlyargs, arguments.kw_defaults, strict=True),
        ]
        for argument, default in with_defaults:
            if default:
                func.parameters[argument.arg].default = _spelling(default, agent)

    def on_attribute_instance(self, *, node: Any, attr: Any, agent: Any, **_: Any) -> None:
        if value := getattr(node, "value", None):
            attr.value = _spelling(value, agent)


def _spelling(node: ast.expr, visitor: griffe.Visitor) -> str:
    """The source of `node` on one line. A private constant gives way to its value."""
    if isinstance(node, ast.Name) and node.id.startswith("_"):
        constant = visitor.current.module.members.get(node.id)
        if isinstance(constant, griffe.Attribute):
            return str(constant.value)
    text = " ".join(ast.get_source_segment(visitor.code, node).split())
    return f"({text})" if isinstance(node, ast.Tuple) and not text.startswith("(") else text


def find_pages() -> list[Page]:
    """A page for each public module of the library, and for the tools' Python API."""
    loader = griffe.GriffeLoader(
        search_paths=[ROOT / "lib", ROOT / "tools"],
        extensions=griffe.load_extensions(_AsWritten),
        allow_inspection=False,
    )
    library, tools = loader.load("sk6812"), loader.load("sk6812_tools")
    modules = [*_public_modules(library), *(tools[name] for name in _TOOLS)]
    pages = {module.path: Page(module, _offered_by(module)) for module in modules}
    # Each effect has a module of its own, from which the package fetches it on first use.
    for path in [path for path in pages if path.startswith("sk6812.effects.")]:
        pages["sk6812.effects"].members |= pages.pop(path).members
    for path in _FROM_THE_FIXTURE:
        cls = loader.modules_collection[path]
        pages["sk6812_tools.pytest_plugin"].members[cls.name] = cls
    return list(pages.values())


def _public_modules(module: griffe.Module) -> Iterator[griffe.Module]:
    if module.name.startswith("_") or docstring(module).startswith("Private"):
        return
    yield module
    for _, child in sorted(module.members.items()):
        if isinstance(child, griffe.Module):
            yield from _public_modules(child)


def _offered_by(module: griffe.Module) -> dict[str, Member]:
    """What `__all__` lists. Without it: the module's own classes, functions and constants."""
    offered = {}
    for name, member in module.members.items():
        if module.exports is not None:
            public = name in module.exports
        elif member.is_alias or member.is_module or not member.runtime:
            public = False
        elif member.is_attribute:
            public = name.isupper() and name != "TYPE_CHECKING"
        else:
            public = True
        if public and not name.startswith("_"):
            offered[name] = member.final_target if member.is_alias else member
    return offered


def lineage(cls: griffe.Class) -> list[griffe.Class]:
    """The class and its bases, nearest first."""
    return [cls, *cls.mro()]


def members_of(cls: griffe.Class) -> list[Member]:
    """The public methods and attributes of `cls`, with those that it inherits."""
    found: dict[str, Member] = {}
    for owner in lineage(cls):
        for name, member in owner.members.items():
            # An override with no docstring keeps the meaning that its base gave it.
            if not (name.startswith("_") or member.is_alias or docstring(found.get(name))):
                found[name] = member
    return list(found.values())


def docstring(member: griffe.Object | None) -> str:
    return member.docstring.value if member is not None and member.docstring else ""


def parameters(member: Member) -> list[griffe.Parameter] | None:
    """What a caller passes to a function or a class, or None if a user never calls it."""
    if member.is_class:
        if "dataclass" in member.labels or member.path in _FROM_THE_FIXTURE:
            return None
        makers = [owner["__init__"] for owner in lineage(member) if "__init__" in owner.members]
        return parameters(makers[0]) if makers else None
    if not member.is_function or any("fixture" in str(each.value) for each in member.decorators):
        return None
    takes_self = member.parent.is_class and "staticmethod" not in member.labels
    return list(member.parameters)[takes_self:]
