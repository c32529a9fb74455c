"""Who may use which private name, as docs/architecture.md says."""

import ast
import re
from pathlib import Path

import pytest

import sk6812_tools
from sk6812_tools.paths import FIRMWARE, LIBRARY

TOOLS = Path(sk6812_tools.__file__).parent
# What the library shares among its modules, but hides from the users of its public classes.
SHARED_ATTRIBUTES = {
    *(
        "_buffer",
        "_count",
        "_channels",
        "_pull",
        "_push",
        "_assign",
        "_shape",
        "_color_range",
        "_quick",
    ),  # Pixels
    *("_geometry", "_is_scattered"),  # Points, and a Ring or a Canvas that has a shape
    "_exchange",  # Drawable
    *("_links", "_places", "_cell_places", "_first_strip", "_position", "_set_slice"),  # Layout
    "_effects_space",  # What effects have measured of those, and keep on them
    "_coverage",  # A picture's alpha, for layers
    *("_glyphs", "_gap"),  # Font
    "_output",  # Adjustable
    "_strips",  # The players' common base
    "_frame_sender",  # Strip
    "_preferred",  # Variant
    "_current_pool",  # Supply
}


def modules(folder):
    return {
        path.relative_to(folder).as_posix(): ast.parse(path.read_bytes())
        for path in sorted(folder.rglob("*.py"))
    }


def is_private(name):
    return name.startswith("_") and not name.endswith("__")


def foreign_attributes(tree):
    """The private attributes that a module uses on other objects, and does not define itself."""
    used, defined = set(), set()
    for node in ast.walk(tree):
        match node:
            case ast.Attribute(ast.Name("self") | ast.Call(ast.Name("super")), name):
                defined.add(name)
            case ast.Attribute(_, name):
                used.add(name)
            case ast.Call(ast.Name("getattr" | "hasattr"), [_, ast.Constant(str(name)), *_]):
                used.add(name)
            case ast.FunctionDef(name) | ast.Name(name, ast.Store()):
                defined.add(name)
    return set(filter(is_private, used - defined))


def private_library_imports(tree):
    """The dotted names with a private part that a module imports from `sk6812`."""
    names = []
    for node in ast.walk(tree):
        match node:
            case ast.Import(aliases):
                names += [alias.name for alias in aliases]
            case ast.ImportFrom(module, aliases, 0):
                names += [f"{module}.{alias.name}" for alias in aliases]
    ours = [name.split(".") for name in names if name.startswith("sk6812.")]
    return {".".join(parts) for parts in ours if any(map(is_private, parts))}


def test_the_library_shares_only_the_listed_private_attributes():
    found = {name: foreign_attributes(tree) for name, tree in modules(LIBRARY).items()}
    del found["host.py"]
    allowed = SHARED_ATTRIBUTES | {"_machine"}  # That one is `sys.implementation`'s.
    assert {name: used - allowed for name, used in found.items() if used - allowed} == {}


@pytest.mark.parametrize("folder", [TOOLS, FIRMWARE], ids=["tools", "apps"])
def test_tools_and_apps_import_no_private_name_of_the_library(folder):
    found = {name: private_library_imports(tree) for name, tree in modules(folder).items()}
    assert {name: used for name, used in found.items() if used} == {}


def test_one_module_asks_python_what_platform_this_is():
    asking = [
        name
        for name, tree in modules(LIBRARY).items()
        for node in ast.walk(tree)
        if isinstance(node, ast.Attribute)
        and re.fullmatch(r"sys\.(implementation|platform)", ast.unparse(node))
    ]
    assert set(asking) == {"_platform.py"}


def test_a_reach_into_another_object_is_found():
    source = "self._own = strip._output.stage\nother._own\ngetattr(strip, '_backend', None)"
    assert foreign_attributes(ast.parse(source)) == {"_output", "_backend"}


def test_a_private_import_is_found():
    source = (
        "import sk6812._pio\nfrom sk6812.color import _rgbw, hsv\nfrom sk6812 import __version__"
    )
    assert private_library_imports(ast.parse(source)) == {"sk6812._pio", "sk6812.color._rgbw"}
