"""Imports point one way, as docs/architecture.md says. Lazy ones and those for types count too."""

from pathlib import Path

import pytest

import sk6812_tools
from sk6812_tools.paths import LIBRARY
from support.imports import find_cycle, import_graph, wrong_way_imports

LIBRARY_ROWS = [
    ["_platform", "_base"],
    ["variants", "_datasheets", "_datasheets_ws", "timing", "_pio"],
    ["_kernels"],
    ["_pixels", "_indexing"],
    ["_backends"],
    ["_output"],
    ["", "_exports", "_guide", "strip", "parallel", "power", "measure", "profile"],
    [
        *("_colors", "_palettes", "color", "draw", "font", "layout", "effects", "pattern"),
        *("_canvas", "_drawable", "_placing", "_stencil", "_brush", "_shapes", "_packed"),
    ],
    ["player", "stream", "compat", "timekeeper"],
    ["lamp"],
    ["host"],
]
TOOLS_ROWS = [
    ["", "errors", "paths", "decoding", "router", "_library"],
    ["output"],
    ["source", "maps", "clips", "fonts"],
    ["wire", "kernels", "profiles"],
    ["capture", "view", "sim", "deploy"],
    ["emulator", "plan", "web", "instruments", "repl"],
    ["cli", "pytest_plugin"],
    ["__main__"],
]


def inside(package, rows):
    """The rows with absolute names. An empty name is the package's own `__init__.py`."""
    return [[f"{package}.{name}".rstrip(".") for name in row] for row in rows]


@pytest.fixture(scope="module")
def library():
    return import_graph(LIBRARY)


def test_the_library_imports_only_from_its_own_row_and_those_above(library):
    assert wrong_way_imports(library, inside("sk6812", LIBRARY_ROWS)) == []


def test_no_module_of_the_library_is_part_of_a_cycle(library):
    assert find_cycle(library) == []


def test_backends_know_nothing_of_pixels(library):
    backends = [name for name in library if name.startswith("sk6812._backends")]
    assert backends and [name for name in backends if "sk6812._pixels" in library[name]] == []


@pytest.fixture(scope="module")
def tools():
    return import_graph(Path(sk6812_tools.__file__).parent)


def test_a_tool_imports_only_from_the_rows_above_its_own(tools):
    rows = inside("sk6812_tools", TOOLS_ROWS)
    assert wrong_way_imports(tools, rows, within_a_row=False) == []


def test_no_module_of_the_tools_is_part_of_a_cycle(tools):
    assert find_cycle(tools) == []


def test_the_simulators_stand_ins_for_one_firmware_use_none_for_another(tools):
    package = "sk6812_tools.sim.modules"
    stand_ins = {name for name in tools if name.startswith(package)}
    graph = {name: tools[name] & stand_ins for name in stand_ins}
    rows = [["", "radio"], ["language"], ["micropython", "circuitpython", "stub"], ["blinka"]]
    assert wrong_way_imports(graph, inside(package, rows), within_a_row=False) == []


# The checker itself, on made-up packages.


@pytest.fixture
def graph_of(tmp_path):
    def graph_of(files):
        for name, source in {"__init__.py": "", **files}.items():
            path = tmp_path / "top" / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(source)
        return import_graph(tmp_path / "top")

    return graph_of


@pytest.mark.parametrize(
    ("source", "imported"),
    [
        ("import os, top.low", {"top.low"}),
        ("from top import low", {"top.low"}),
        ("from ..low import name", {"top.low"}),
        ("from .. import low as other", {"top.low"}),
        ("from . import peer", {"top.high.peer"}),
        ("from . import name", {"top.high"}),
        ("from ..far.inner import name", {"top.far", "top.far.inner"}),
        ("def later():\n    from .. import low", {"top.low"}),
        ("if TYPE_CHECKING:\n    from ..low import Kind", {"top.low"}),
        ("__import__('top.low', None, None, ('',))", {"top.low"}),
        ("importlib.import_module('top.low')", {"top.low"}),
        ("import low\nprint('top.low')", set()),
    ],
)
def test_every_form_of_import_is_seen(graph_of, source, imported):
    others = ("low.py", "high/__init__.py", "high/peer.py", "far/__init__.py", "far/inner.py")
    graph = graph_of({"high/user.py": source, **dict.fromkeys(others, "")})
    assert graph["top.high.user"] == imported


def test_a_cycle_that_a_lazy_import_closes_is_found(graph_of):
    chain = {"a.py": "from . import b", "b.py": "from . import c", "c.py": ""}
    assert find_cycle(graph_of(chain)) == []
    closed = chain | {"c.py": "def later():\n    from . import a"}
    assert find_cycle(graph_of(closed)) == ["top.a", "top.b", "top.c", "top.a"]


def test_an_import_from_a_later_row_is_found(graph_of):
    graph = graph_of({"low/__init__.py": "", "low/part.py": "import top.high", "high.py": ""})
    assert wrong_way_imports(graph, inside("top", [["", "high"], ["low"]])) == []
    found = wrong_way_imports(graph, inside("top", [["", "low"], ["high"]]))
    assert found == [("top.low.part", "top.high")]


def test_an_import_within_a_row_is_found_on_request(graph_of):
    graph, rows = graph_of({"a.py": "from . import b", "b.py": ""}), [["top", "top.a", "top.b"]]
    assert wrong_way_imports(graph, rows) == []
    assert wrong_way_imports(graph, rows, within_a_row=False) == [("top.a", "top.b")]


def test_a_module_without_a_row_is_an_error(graph_of):
    with pytest.raises(LookupError, match=r"top\.new is in no row"):
        wrong_way_imports(graph_of({"new.py": ""}), [["top"]])
