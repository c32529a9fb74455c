"""What `import sk6812` offers: names that load on request, hints for others, and the guide."""

import importlib
import os
import re
import select
import subprocess
import sys
import time

import pytest

import sk6812
from sk6812 import _exports, _guide
from sk6812_tools.deploy import library
from sk6812_tools.deploy.imports import read_imports
from sk6812_tools.paths import LIBRARY
from support.effort import THOROUGH
from support.firmware import IMAGES, boot
from support.ports import emulated, simulated

NAMES = library.lazy_names()
MODULES = {path.stem for path in LIBRARY.glob("[a-z]*")} - {"host", "py"}
TOPICS = re.findall(r"^\[(\w+)\]$", _guide._PAGES, re.MULTILINE)
LOADED = "sorted(name for name in sys.modules if name.startswith('sk6812.'))"


@pytest.fixture
def board():
    with simulated("rp2040") as board:
        board.run("import sys, sk6812")
        yield board


def test_the_board_offers_what_editors_are_shown_and_every_public_module():
    offered = {name for name in _exports._OFFERED.split() if "." not in name}
    assert offered == {*NAMES, *MODULES} - {"strip", "variants"}
    assert {"Parallel", "Supply", "Player", "Receiver", *sk6812.layout.__all__} <= offered
    for name, module in NAMES.items():
        assert getattr(sk6812, name) is getattr(importlib.import_module(module), name)


def test_mypy_knows_the_names_and_no_others(tmp_path):
    (tmp_path / "use.py").write_text("from sk6812 import Supply, Suply\nreveal_type(Supply(1))")
    command = [sys.executable, "-m", "mypy", "--follow-imports=silent", tmp_path / "use.py"]
    printed = subprocess.run(command, cwd=LIBRARY.parents[1], capture_output=True, text=True).stdout
    assert 'no attribute "Suply"' in printed and 'type is "sk6812.power.Supply"' in printed


def test_a_star_import_loads_nothing(board):
    before = board.value(LOADED)
    board.run("from sk6812 import *")
    assert board.value(LOADED) == before


@pytest.mark.parametrize(
    ("name", "remedy"),
    [
        ("matrix", "from sk6812 import Matrix"),
        ("openStrip", "from sk6812 import open_strip"),
        ("STRIP", "from sk6812 import Strip"),
        ("Color", "from sk6812 import color"),
        ("Rainbow", "from sk6812.effects import Rainbow"),
        ("color_cycle", "from sk6812.effects import ColorCycle"),
        ("hsv", "from sk6812.color import hsv"),
        ("Lamp", "from sk6812.lamp import Lamp"),
    ],
)
def test_a_near_name_gets_the_import_that_was_meant(cli, tmp_path, name, remedy):
    assert not hasattr(sk6812, name)
    (tmp_path / "near.py").write_text(f"from sk6812 import {name}")
    assert f"no '{name}'; use: {remedy}" in cli("run", tmp_path / "near.py").err
    exec(remedy, {})


def test_an_unknown_name_is_missing_as_from_any_module(board):
    assert (
        board.value("[hasattr(sk6812, name) for name in ('x', '_x', '__x__', '', 'a.b')]")
        == [False] * 5
    )
    assert "sk6812.guide('names')" in board.error("sk6812.Nothing")


@pytest.mark.parametrize("platform", ["rp2040", "circuitpython-rp2040"])
def test_each_page_of_the_guide_runs_after_the_first_and_lights_the_strip(platform):
    with simulated(platform) as board:
        wire = board.watch(2)
        first = board.run("import sk6812\nsk6812.guide()")
        board.run(first + "\nstrip.wait()")
        # Blue, and red at a fifth of its light, in the order GRB.
        assert wire.frames[0][:6] == bytes([0, 0, 51, 0, 51, 0])
        for topic in TOPICS[1:]:
            assert f'"{topic}"' in first
            page, before = board.run(f"sk6812.guide({topic!r})"), wire.frames[-1]
            board.run(f"{page}\nstrip.wait()")
            assert max(map(len, page.splitlines())) < 80
            assert topic == "names" or (any(wire.frames[-1]) and wire.frames[-1] != before)


def test_the_guide_lists_every_name(board):
    assert set(NAMES) <= set(re.findall(r"\w+", board.run("sk6812.guide('names')")))


def test_a_topic_may_be_cut_short_and_a_wrong_one_gets_the_list(board):
    assert board.run("sk6812.guide(' Color')") == board.run("sk6812.guide('colors')")
    assert board.error("sk6812.guide(5)").endswith("no topic 5; use one of " + ", ".join(TOPICS))
    assert "sk6812._guide" not in board.value(LOADED)


def deployed(program):
    imports = read_imports("main.py", program.encode())
    sources = library.sources_for("MicroPython", "rp2040")
    return library.reached_by(imports.names, sources, lanes=False)


@pytest.mark.parametrize("name", NAMES)
def test_a_minimal_deployment_has_just_what_the_long_import_needs(name):
    long = deployed(f"from {NAMES[name]} import {name}").keys()
    short = deployed(f"from sk6812 import {name}").keys()
    assert long == short


@pytest.mark.parametrize(
    "program",
    [
        "from sk6812 import Strip, Variant, color",
        "from sk6812 import *",
        "import sk6812\nsk6812.Strip\nthing.Matrix",
        "import sk6812\nhelp(sk6812)",
    ],
)
def test_other_programs_get_neither_layouts_nor_the_guide(program):
    extras = {"sk6812/_guide.py", "sk6812/layout/__init__.py"}
    assert not extras & deployed(program).keys()


@pytest.mark.parametrize(
    ("program", "printed"),
    [
        ("from sk6812 import Matrix as M\nprint(M)", "<class 'Matrix'>"),
        ("import sk6812 as s\nprint(s.Points)", "<class 'Points'>"),
        ("import sk6812\nprint(getattr(sk6812, 'Supply'))", "<class 'Supply'>"),
        ("import sk6812\nleds = sk6812\nprint(leds.Canvas)", "<class 'Canvas'>"),
        ("print(__import__('sk6812').Player)", "<class 'Player'>"),
        ("import sk6812\nprint(sk6812.effects.Fire)", "<class 'Fire'>"),
        ("import sk6812\nhasattr(sk6812, 'Nope')\nprint(sk6812.color.hsv(0))", "(255, 0, 0)"),
        ("from sk6812 import guide\nguide('power')", "strip.max_ma"),
        ("import sk6812\nprint('Strip' in dir(sk6812))\nfrom sk6812 import color", "True"),
    ],
)
def test_micropython_runs_each_form_from_a_minimal_deployment(
    unix_port, tmp_path, program, printed
):
    for path, source in deployed(program).items():
        (tmp_path / path).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / path).write_bytes(source)
    assert printed in unix_port.run(program, path=[tmp_path])


def test_on_micropython_dir_loads_nothing_and_hides_no_name_from_the_next_statement(unix_port):
    # `exec` interns each name only after the search, and the last line has them all before it.
    for name in [*NAMES, *MODULES - {"measure", "lamp", "strip", "variants"}]:
        printed = unix_port.run(f"""
import sk6812, sys
dir(sk6812)
assert "sk6812._colors" not in sys.modules and "sk6812.stream" not in sys.modules
exec("from sk6812 import {name} as first")
dir(sk6812)
exec("print(sk6812.{name} is first)")
""")
        assert printed == "True", name


SHOWN = {"Strip", "Variant", "guide", "strip", "variants"}
SEARCHING = {"sk6812._exports", "sk6812._base", "sk6812._base.clock"}


def public(words):
    return {word for word in words if not word.startswith("_")}


def test_on_micropython_tab_loads_nothing_and_hides_no_name_from_the_next_line(unix_port):
    keyboard, terminal = pytest.importorskip("pty").openpty()

    def enter(keys, until=b">>> "):
        os.write(keyboard, keys.encode())
        printed = b""
        while not printed.endswith(until):
            assert select.select([keyboard], [], [], 10)[0], printed
            printed += os.read(keyboard, 4096)
        return printed.decode()

    streams = dict.fromkeys(("stdin", "stdout", "stderr"), terminal)
    with subprocess.Popen(unix_port.command, env=unix_port.environment(), **streams) as process:
        try:
            enter("")
            enter("import sk6812, sys\r")
            enter("'Matrix'\r")  # Now the search comes by this name too.
            assert set(enter("sk6812.\t", b">>> sk6812.").split()) == {*SHOWN, "sk6812.", ">>>"}
            time.sleep(0.25)
            assert "<class 'Matrix'>" in enter("Matrix\r")
            assert not re.search("stream|effects", enter("list(sys.modules)\r"))
        finally:
            process.kill()
            os.close(keyboard)
            os.close(terminal)


@pytest.fixture
def pico(request):
    with emulated(request.param, request.session) as board:
        yield board


@pytest.mark.parametrize("pico", ["mp1.28", "cp10"], indirect=True)
def test_on_firmware_names_load_and_the_guide_is_found_and_freed(pico):
    listing = pico.run("import gc, sk6812\nhelp(sk6812)")
    assert "For a short guide: sk6812.guide()" in listing
    assert not {"gc", "TYPE_CHECKING"} & set(listing.split())

    printed = pico.run("from sk6812 import Supply, timing\nprint(Supply, timing.__name__)")
    assert printed == "<class 'Supply'> sk6812.timing"
    assert pico.error("from sk6812 import matrix").endswith("use: from sk6812 import Matrix")

    free = "gc.collect()\nprint(gc.mem_free())"
    printed = pico.run(f"{free}\nsk6812.guide()\n{free}").splitlines()
    assert 'strip.fill("red")' in printed
    assert int(printed[0]) - int(printed[-1]) < len(_guide._PAGES) / 2


@pytest.mark.skipif(not THOROUGH, reason="slow, and the Unix port searches in the same way")
@pytest.mark.parametrize("firmware", IMAGES)
def test_on_firmware_dir_and_help_show_little_and_load_nothing(firmware):
    pico = boot(firmware)
    listing = pico.exec("import sys, sk6812\nhelp(sk6812)")
    assert public(re.findall(r"(\w+) -- ", listing)) == SHOWN
    before = set(pico.exec(f"print(*{LOADED})").split())
    assert public(pico.exec("print(*dir(sk6812))").split()) == SHOWN
    assert set(pico.exec(f"print(*{LOADED})").split()) == before | SEARCHING
    assert pico.exec("from sk6812 import Supply\nprint(Supply)") == "<class 'Supply'>"
