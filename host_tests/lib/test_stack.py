"""The first use of anything, which imports it, fits the stack of a thread on the second core."""

import textwrap

import pytest

from sk6812 import effects, layout
from sk6812._output import DEFAULTS
from sk6812_tools.deploy.library import lazy_names
from sk6812_tools.paths import FIRMWARE
from sk6812_tools.profiles import compile_profile, load_profile
from support.firmware import shared_pico
from support.stack import MAIN_CORE_BYTES, SECOND_CORE_BYTES, THREAD_FUNCTION, deepest_use

OPTIONS = {
    "brightness": "0.5",
    "gamma": "2.2",
    "level": "0.5",
    "max_ma": "100",
    "white": "'brightest'",
    "white_die": "(1, 0.9, 0.8)",
    "correction": "(1, 0.9, 0.8)",
    "white_point": "3000",
    "dither": "True",
    "keep_lit": "True",
}
LAYOUTS = {
    "Joined": "Joined(s, t)",
    "Mapped": "Mapped(s, [3, None, 1])",
    "Matrix": "Matrix(s, 4, 4, serpentine=True, rotate=90, tile=(2, 2))",
    "Mirrored": "Mirrored(s)",
    "Points": "Points(s, [(i, i % 3, 1) for i in range(16)])",
    "Reversed": "Reversed(s)",
    "Ring": "Ring(s, 3)",
    "Segment": "Segment(s, 2, 4, step=2)",
    "Tiled": "Tiled([[Matrix(s, 4, 4), Matrix(t, 4, 4)]])",
}
MIXED_ORDERS = [[("GRB", 1), ("GRBW", 7)], [("WCA", 4), ("RGBWC", 4)]]
STRIPS = "s, t = Strip(2, 16, order='GRBW'), Strip(3, 16, order='GRBW')\n"
JOINED = STRIPS + "from sk6812.layout import Joined\ns = Joined(s, t)\n"
MATRIX = STRIPS + "from sk6812.layout import Matrix\ns = Matrix(s, 4, 4)\n"
POINTS = STRIPS + f"from sk6812.layout import Points\ns = {LAYOUTS['Points']}\n"
PARALLEL = "from sk6812.parallel import Parallel\n"
LANES = PARALLEL + "s = Parallel(2, 2, 8, order='GRBW')\n"
PLAYER = "from sk6812.player import Player\np = Player(s)\n"
SHOW = "\ns.fill((255, 255, 255, 255))\ns.show()\ns.current_ma"


def option_uses():
    for name, value in OPTIONS.items():
        yield "", f"s = Strip(2, 8, order='GRBW', {name}={value})" + SHOW
        yield "", PARALLEL + f"s = Parallel(2, 2, 8, order='GRBW', {name}={value})" + SHOW
        for setup in (STRIPS, JOINED, LANES):
            yield setup, f"s.{name} = {value}" + SHOW
        for order in MIXED_ORDERS:
            yield "", f"s = Strip(2, 8, order={order!r}, {name}={value})" + SHOW
            yield f"s = Strip(2, 8, order={order!r})", f"s.{name} = {value}" + SHOW
    yield "", PARALLEL + "s = Parallel(2, 8, 1900, max_ma=20_000)"  # With no copy of its frame.
    yield LANES + "s._output.is_large = True", "s.max_ma = 100" + SHOW
    yield STRIPS, "from sk6812.power import Supply\ns.max_ma = t.max_ma = Supply(100)" + SHOW
    for more in ("variant='SK6812RGBW'", "power_pin=3", "backend='bitstream'", "backend='pio'"):
        yield "", f"s = Strip(2, 8, order='GRBW', {more})" + SHOW
    yield "", "s = Strip(machine.SPI(0), 8, order='GRBW')" + SHOW


def effect_uses():
    for name in effects.names():
        kind = effects.find(name).__name__
        yield STRIPS, f"from sk6812.effects import {kind}\n{kind}(s).draw(0)"
        yield STRIPS, f"from sk6812.effects.{name} import {kind}\n{kind}(s).draw(0)"
        yield STRIPS, f"from sk6812.effects import {name}\n{name}.{kind}(s).draw(0)"
        yield STRIPS, PLAYER + f"p.play('{name}')\np.run(0)"
        yield MATRIX, PLAYER + f"p.playlist(['{name}'], fade_ms=20)\np.run(20)"
        yield POINTS, PLAYER + f"p.playlist(['{name}'], fade_ms=20)\np.run(20)"
    for option in ("palette=['red', '2700K', '1,2,3']", "palette='ice'"):
        yield STRIPS, PLAYER + f"p.play('plasma', {option})"
    for color in ("'red'", "'2700K'", "'#123'", "(1, 2, 3)"):
        yield STRIPS, PLAYER + f"p.play('scanner', color={color}, background={color})"
        yield STRIPS, PLAYER + f"p.fade_to({color})\np.run(20)"


def live_option_uses():
    texts = {"palette": ["red", "2700K", (1, 2, 3)], "colors": ["2700K", [1, 2, 3]], "color": "red"}
    for name in effects.names():
        options = effects.find(name).options()
        values = {each.name: texts.get(each.kind, each.most or each.default) for each in options}
        changes = "".join(
            f"e.{key} = {values[key]!r}\ne.{key}\n" for key in values if key != "text"
        )
        yield STRIPS + PLAYER + f"p.play('{name}')\np.run(0)\ne = p.effect", changes + "e.options()"


def drawing_uses():
    for use in LAYOUTS.values():
        yield STRIPS, f"from sk6812.layout import *\ns = {use}\ns[0:2] = s[0]" + SHOW
    yield STRIPS, "from sk6812.layout import Ring\nRing(s).points[0]"
    yield MATRIX, "s.window(1, 1, 2, 2).row(0).fill(1)\ns.scroll(1, 1)"
    for color in ("(1.5, 2, 3)", "'red'", "'2700K'", "'1,2,3'"):
        yield MATRIX, f"s.text('a', 0, 0, {color})"
        for setup in (STRIPS, MATRIX):
            for use in ("s.fill({})", "s[-1] = {}", "s[:] = {}", "s[:1] = [{}]"):
                yield setup, use.format(color)
    yield MATRIX, "s.fill(1, 2, 3, 4)"
    for setup in (MATRIX, STRIPS + "from sk6812.draw import Canvas\ns = Canvas(s, height=2)\n"):
        for use in ("s[1, 1] = 'red'", "s.blit(s, 1, 1, 'red')", "s.line(0, 0, 1, 1, 'red')"):
            yield setup, use
        for options in ("align='right'", "font='small'"):
            yield setup, f"s.text('a', 0, 0, 1, {options})"
    for use in ("gradient(s, 'red', '2700K')", "palette_fill(s, 'ocean')", "blur(s, 0.5)"):
        yield MATRIX, f"from sk6812 import draw\ndraw.{use}"


def module_uses():
    for name in ("color", "draw", "effects", "layout", "parallel", "player", "power"):
        yield "", f"from sk6812 import {name}"


def too_deep(uses):
    found = [(*deepest_use(*use), use[1]) for use in uses]
    return [each for each in found if each[0] > SECOND_CORE_BYTES]


def test_every_option_and_layout_is_tried():
    assert OPTIONS.keys() == DEFAULTS.keys()
    assert LAYOUTS.keys() == set(layout.__all__) - {"open_layout"}


@pytest.mark.parametrize(
    "uses", [option_uses, effect_uses, live_option_uses, drawing_uses, module_uses]
)
def test_by_the_model_every_first_use_fits(uses):
    assert too_deep(uses()) == []


PROFILE = """
board = "pico"
supplies.main.max_ma = 100
strips.desk = { pin = 2, count = 16, order = "GRBW", white = "exact", supply = "main" }
strips.wall = { pins = [4, 5], count = 8, white_point = 3000, dither = true, max_ma = 100 }
layouts.sign = { kind = "matrix", of = "desk", width = 4, height = 4 }
player.zones.sign.effects = ["plasma", { name = "fire", palette = ["red", "2700K"] }]
player.zones.wall.effect = "comet"
"""


def test_by_the_model_a_profile_opens_with_the_stack_that_the_manual_gives(tmp_path):
    (tmp_path / "profile.toml").write_text(PROFILE)
    module = compile_profile(load_profile(tmp_path / "profile.toml"))
    used, _ = deepest_use("", "from sk6812.player import *\nopen_player().run(20)", module)
    assert used < SECOND_CORE_BYTES + (8192 - 4096)


def test_by_the_model_a_class_comes_from_the_top_with_the_stack_that_the_manual_gives():
    one_of_each_module = {module: name for name, module in lazy_names().items()}.values()
    for name in one_of_each_module:
        used, _ = deepest_use("", f"from sk6812 import {name}")
        assert used < SECOND_CORE_BYTES + (8192 - 4096)


def test_by_the_model_every_example_pattern_plays_with_the_stack_that_the_manual_gives():
    examples = (FIRMWARE / "examples/patterns.py").read_text().partition("if __name__")[0]
    tour = "p.playlist(PATTERNS, duration_ms=20, fade_ms=10)\np.run(300)"
    used, _ = deepest_use(POINTS + PLAYER, examples + tour)
    assert used < SECOND_CORE_BYTES + (8192 - 4096)


# The virtual Pico has one core. So this uses its stack until less is left than a thread would have.
DESCENT = f"""
import machine, micropython
from sk6812 import Strip

def descend(calls, work):
    return descend(calls - 1, work) if calls else work()

def stack_use():
    return micropython.stack_use()

wanted, calls = {MAIN_CORE_BYTES - SECOND_CORE_BYTES + THREAD_FUNCTION}, 0
while descend(calls, stack_use) < wanted:
    calls += 1
"""


@pytest.fixture(params=["mp1.28"])  # Calls take the same stack on 1.25.
def pico(request):
    return shared_pico(request.param)


def run_with_little_stack(pico, setup, statement):
    pico.exec(f"{DESCENT}\n{setup}\ndef work():\n global s\n{textwrap.indent(statement, ' ')}")
    pico.exec("descend(calls, work)")


@pytest.mark.parametrize(
    "setup, statement",
    [
        ("", "s = Strip(2, 8, order='GRBW', max_ma=100)" + SHOW),
        (JOINED, "s.max_ma = 100\ns.white_point = 3000" + SHOW),
        (MATRIX, PLAYER + "p.playlist(['plasma'])\np.play('fire', palette=['2700K', 'red'])"),
        (POINTS, PLAYER + "p.playlist(['wipe'])\np.run(0)\np.effect.colors = ['2700K', [1, 2, 3]]"),
    ],
    ids=["option", "layout", "effect", "points"],
)
def test_the_deepest_fit_on_firmware(pico, setup, statement):
    run_with_little_stack(pico, setup, statement)
    assert pico.exec("print(len(s))") in ("8", "16", "32")


def test_there_twelve_calls_fit_and_fourteen_do_not(pico):
    dive = "def dive(calls):\n if calls > 1: dive(calls - 1)"
    run_with_little_stack(pico, dive, "dive(12)")
    with pytest.raises(Exception, match="recursion"):
        run_with_little_stack(pico, dive, "dive(14)")
