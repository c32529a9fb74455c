"""`--minimal` keeps each feature that a script may reach, however it does, and drops the others."""

import ast
import contextlib
import functools
import sys
from fnmatch import filter as matching

import pytest

from sk6812_tools.deploy import bundles, features, library
from sk6812_tools.deploy.imports import read_imports
from sk6812_tools.deploy.left_out import with_refusals
from sk6812_tools.deploy.packages import PACKAGES, modules
from sk6812_tools.deploy.payload import needed_by
from sk6812_tools.deploy.usage import read_usage
from sk6812_tools.profiles import compile_profile, load_profile
from sk6812_tools.sim import Simulator

START = "from sk6812 import Player, Strip, profile\ns = profile.open_strip()\np = Player(s)\n"
RECEIVER = "from sk6812 import Receiver, open_receiver\n"
STAGE, LIMIT, TINT = "_output.stage", "_output.limit", "_output.tint"
SPI, FIRE, RAIN = "_backends.spi", "effects.fire", "effects.rain"

# Each loads the module beside it when it runs, though it may then fail.
REACHES = [
    ("s.dither = True", STAGE),
    ("s.keep_lit = True", STAGE),
    ("s.max_ma = 'much'", LIMIT),
    ("s.current_ma", LIMIT),
    ("profile.open_strip(max_ma=90)", LIMIT),
    ("from sk6812 import Supply as S\nS(90)", LIMIT),
    ("from sk6812 import Joined\nJoined(s, Strip(3, 1)).max_ma = 90", "power"),
    ("s.white_point = 3000", "_kernels.gray"),
    ("s.white_die = 'warm'", TINT),
    ("setattr(s, 'correction', 0xFF8080)", TINT),
    ("setattr(s, 'dit' + 'her', True)", STAGE),
    ("put = setattr\nput(s, 'dit' + 'her', True)", STAGE),
    ("[getattr(s, name) for name in dir(s)]", LIMIT),
    ("s._output.set('dit' + 'her', True)", STAGE),
    ("exec('s.dither = True')", STAGE),
    ("import json\nStrip(3, 1, **json.loads('{\"dither\": true}'))", STAGE),
    ("s.brightness = 7", "_output.options"),
    ("s.fill('nothing')", "_base.color_names"),
    ("s.off()", "_output.switch"),
    ("Strip(3, 1, power_pin=4)", "_output.switch"),
    ("Strip(3, 1, backend='bitstream')", "_backends.bitstream"),
    ("from machine import SPI\nStrip(SPI(0), 1)", SPI),
    ("import sys\nbus = sys.stdout\nStrip(bus, 1)", SPI),
    ("import sys\nprofile.open_strip(pin=sys.stdout)", SPI),
    ("import sys\nclass Mine(Strip): pass\nMine(sys.stdout, 1)", SPI),
    ("import sys\ntype(s)(sys.stdout, 1)", SPI),
    ("Strip(3, 1, variant='none')", "_datasheets_ws"),
    ("from sk6812 import variants\nvariants.names()", "_datasheets_ws"),
    ("from sk6812 import Variant\nVariant('mine')", "_base.variant_checks"),
    (
        "from sk6812.compat.micropython_neopixel import NeoPixel\nNeoPixel(3, 1, timing=0)",
        "_backends.bitstream",
    ),
    ("from sk6812 import Matrix\nMatrix(s, 2, 1).hline(0, 0, 1, 1)", "_stencil"),
    ("from sk6812 import Canvas\nCanvas(s).scroll(1, 0)", "_kernels.drawing"),
    (
        "from sk6812 import Points\nPlayer(Points(s, [(0, 0), (1, 2)])).play('fire')",
        "effects._space",
    ),
    ("p.fade_to(0)", "effects.solid"),
    ("p.play(' F-i_RE')", FIRE),
    ("p.play(effect='fire')", FIRE),
    ("p.play('fi' + 're')", FIRE),
    ("p.play('afire'[1:])", FIRE),
    ("p.play(*['fire'])", FIRE),
    ("p.play(**{'effect': 'fire'})", FIRE),
    ("p.play({1: 'fire'}[1])", FIRE),
    ("Player.play(p, 'fire')", FIRE),
    ("Player.find(Player.names()[7])", FIRE),
    ("start = p.play\nstart('fire')", FIRE),
    ("getattr(p, 'play')('fire')", FIRE),
    ("def pick(): return 'fire'\np.play(pick())", FIRE),
    ("def start(name): p.play(name)\nname = 'rain'\nstart('fire')", FIRE),
    ("name = 'fi'\nname += 're'\np.play(name)", FIRE),
    ("name = 'rain'\nfor _, name in [(1, 'fire')]: p.play(name)", FIRE),
    ("for name in {'fire': 1}: p.play(name)", FIRE),
    ("p.playlist([{'name': 'fire', 'fade_ms': 1}])", FIRE),
    ("p.playlist([dict(name='fire')])", FIRE),
    ("show = ['rain']\nshow.append('fire')\np.playlist(show)", FIRE),
    ("show = same = ['rain']\nsame[0] = 'fire'\np.playlist(show)", FIRE),
    ("show = {'name': 'rain'},\nshow[0]['name'] = 'fire'\np.playlist(show)", FIRE),
    ("show = [{'name': 'rain'}]\nfor e in show: e['name'] = 'fire'\np.playlist(show)", FIRE),
    ("shows = [['rain']]\nfor a in shows: a.append('fire')\nfor b in shows: p.playlist(b)", FIRE),
    ("class Saved:\n def __getitem__(self, key): return 'fire'\np.play(Saved()['effect'])", FIRE),
    ("class Menu:\n def __iter__(self): yield 'fire'\nfor name in Menu(): p.play(name)", FIRE),
    ("class A(dict): pass\nclass B(A): pass\np.playlist([B(name='fire')])", FIRE),
    ("name = 'rain'\nglobals()['name'] = 'fire'\np.play(name)", FIRE),
    ("p.play('layers', layers=['fi' + 're'])", FIRE),
    ("from sk6812.effects import Layers\nLayers(s).add('fi' + 're')", FIRE),
    ("from sk6812 import open_player\nopen_player()", "effects.noise"),
    (RECEIVER + "Receiver(s, port=0, on_loss='effect')", "effects.rainbow"),
    (RECEIVER + "open_receiver(port=0, effect=('fire', {}))", FIRE),
    (RECEIVER + "Receiver(s, 'e131', port=0)", "stream.e131"),
    (RECEIVER + "open_receiver(protocol='art' + 'net', port=0)", "stream.artnet"),
]


@functools.cache
def sources():
    return library.sources_for("MicroPython", "rp2040")


def kept(profile, script, **others):
    files = {f"{name}.py": text.encode() for name, text in ({"main": script} | others).items()}
    names = {name for path, data in files.items() for name in read_imports(path, data).names}
    needed = needed_by(names, load_profile(profile), sources(), read_usage(files))
    return {library.module_name(path).removeprefix("sk6812.") for path in needed}


def test_a_script_gets_all_that_it_loads_when_it_runs(profile):
    with Simulator() as sim:  # One for all, as it compiles the library once.
        sim.importer.sources["sk6812_profile"] = compile_profile(load_profile(profile))
        for script, module in REACHES:
            sim.soft_reset()
            with contextlib.suppress(TypeError, ValueError):
                sim.exec(START + script)
            loaded = {name[7:] for name in sys.modules if name.startswith("sk6812.")}
            assert module in loaded, script
            assert not loaded - kept(profile, START + script), script


@pytest.mark.parametrize(
    "script",
    [
        "p.play('fire', palette='rain')",
        "SHOW = ('fire', 'comet')\np.play(SHOW[0])\np.playlist(SHOW)",
        "show = ['fire', {'name': 'comet', 'color': input()}]\np.playlist(show)",
        "for name in 'comet', 'fire':\n p.play(name if s[0] else 'wipe')",
        "from sk6812.effects import Fire\nfire = Fire(s)\np.playlist([fire, Fire])",
        "class Mine:\n def draw(self, time_ms): s.fill('white')\np.playlist([Mine(), 'fire'])",
        "from sk6812.effects import Fire\nclass Mine(Fire): pass\np.play(Mine(s))",
        "from machine import Pin\nA, B = 3, Pin(4)\nStrip(A, 1), Strip(B, 1)\np.play('fire')",
        "def dim(strip: Strip): strip.brightness = strip.variant.idle_ma\np.play('fire')",
    ],
)
def test_a_script_that_names_its_effects_gets_no_others_and_no_unused_feature(profile, script):
    unused = {RAIN, STAGE, SPI, "_backends.choice", "_datasheets", "layout", "effects._space"}
    assert kept(profile, START + script) & {FIRE, *unused} == {FIRE}


def test_a_variable_is_followed_from_file_to_file(profile):
    script = START + "from settings import NAME\np.play(NAME)"
    assert kept(profile, script, settings="NAME = 'fire'") & {FIRE, RAIN} == {FIRE}
    changer = "import settings\nsettings.NAME = input()"
    assert RAIN in kept(profile, script, settings="NAME = 'fire'", boot=changer)


def test_a_module_that_cannot_be_read_may_do_anything_with_a_strip(profile):
    assert kept(profile, START + "import frozen\nfrozen.use(p)") >= {RAIN, STAGE, SPI}
    assert read_usage({"main.py": b"", "lib/widgets.mpy": b"M\6"}) is None


@pytest.mark.parametrize(
    ("protocol", "own"),
    [("ddp", "_network"), ("artnet", "_network _universes"), ("adalight", "_serial")],
)
def test_a_receiver_gets_its_own_protocol_alone(profile, protocol, own):
    profile.write_text(profile.read_text() + f"[receiver]\nprotocol = '{protocol}'")
    names = kept(profile, "from sk6812 import open_receiver\nopen_receiver().run()")
    every = {"ddp", "e131", "artnet", "adalight", "_network", "_serial", "_universes"}
    assert {name for name in every if f"stream.{name}" in names} == {protocol, *own.split()}
    assert "effects" not in names


def test_a_lamp_keeps_every_effect_and_the_options_that_it_sets(profile):
    profile.write_text(profile.read_text() + "[lamp]\nname = 'Desk'")
    everything = library.sources_for("MicroPython", "rp2040", lamp=True)
    needed = needed_by([], load_profile(profile), everything, read_usage({}))
    assert {"sk6812/effects/rain.py", "sk6812/_output/tint.py"} <= needed.keys()


def test_each_listed_import_is_one_that_the_library_makes():
    """An entry that a change has left behind would drop nothing, and no other test would tell."""
    everything = library.all_sources()
    paths = {library.module_name(path): path for path in everything}
    for feature in features.FEATURES:
        for importer, patterns in feature.imports.items():
            path = paths[f"sk6812.{importer}"]
            _, lazy = library._loads(path, everything[path])
            loads = lazy & paths.keys()
            for pattern in patterns.split():
                assert matching(loads, f"sk6812.{pattern}"), (importer, pattern)


def test_a_refusal_moves_no_line():
    text = b"def f():\n    from .a import (\n  b)\n    return _kernels.load('c').d\nEND = 1\n"
    whole = {"sk6812/x.py": text, "sk6812/a.py": b"", "sk6812/_kernels/c.py": b""}
    assert with_refusals(whole, whole) == whole
    changed = with_refusals({"sk6812/x.py": text}, whole)["sk6812/x.py"]
    assert changed.count(b"refuse_left_out") == 2
    assert ast.parse(changed).body[-1].lineno == 5


@pytest.mark.parametrize("board", ["littlefs"], indirect=True)
def test_each_deployment_leaves_what_it_would_on_a_blank_board(board, small_library):
    small_library["sk6812/profile.py"] = b"def supply():\n    from .power import Supply\n"
    small_library["sk6812/power.py"] = b"Supply = 1\n"
    board.put({"main.py": b""})
    board.deploy("--minimal")
    least = board.files()
    assert b"refuse_left_out" in least["lib/sk6812/profile.py"]
    board.deploy()
    assert board.run("import sk6812.profile as p\nprint(p.supply())") == "None"
    board.deploy("--minimal")
    assert board.files() == least


@pytest.mark.parametrize("board", ["littlefs"], indirect=True)
def test_a_board_with_no_program_yet_keeps_every_feature(board, small_library):
    small_library["sk6812/profile.py"] = b"def supply():\n    from .power import Supply\n"
    small_library["sk6812/power.py"] = b"Supply = 1\n"
    board.deploy("--minimal")
    assert board.run("import sk6812.profile as p\nprint(p.supply())") == "None"


def test_a_zip_for_a_full_drive_holds_only_the_effects_that_its_profile_plays(profile):
    profile.write_text(profile.read_text() + "[player]\neffect = 'fire'")
    app = b"from sk6812 import open_player\nopen_player().run()"
    *_, least = bundles._forms("CircuitPython", load_profile(profile), app)
    assert least.files.keys() & {f"lib/sk6812/effects/{name}.py" for name in ("fire", "rain")} == {
        "lib/sk6812/effects/fire.py"
    }
    assert b"refuse_left_out" in least.files["lib/sk6812/strip.py"]


def test_code_for_one_firmware_reaches_no_board_or_package_of_the_other():
    def named(word, sources):
        return {path for path in sources if word in path and "/compat/" not in path}

    everything = library.all_sources()
    for word, own, other in [
        ("circuitpython", "CircuitPython", "MicroPython"),
        ("_viper", "MicroPython", "CircuitPython"),
    ]:
        assert named(word, library.sources_for(own, lamp=True)) == named(word, everything)
        assert not named(word, library.sources_for(other, lamp=True))
    assert not [path for name in PACKAGES for path in named("circuitpython", modules(name))]
