"""The ready-made apps and the examples, judged by what a chain of simulated LEDs shows."""

import contextlib
import itertools
import runpy
import sys
import tomllib

import numpy as np
import pytest

from sk6812_tools.deploy import library
from sk6812_tools.deploy.imports import read_imports
from sk6812_tools.deploy.payload import apps
from sk6812_tools.paths import FIRMWARE
from sk6812_tools.profiles import compile_profile, load_profile
from sk6812_tools.sim import Simulator, Stop
from sk6812_tools.wire import Chain
from support.inverted import assert_sent
from support.pages import DOCS

ORDERS = ["".join(order) for name in ("RGB", "RGBW") for order in itertools.permutations(name)]
NAMES = ["red", "green", "blue", "white"]
EXAMPLES = sorted(path.stem for path in (FIRMWARE / "examples").glob("*.py"))
USB_MA = 500


def desk(lines="", count=30):
    return f'board = "pico"\n[strips.desk]\npin = 2\ncount = {count}\n{lines}'


@pytest.fixture
def bench(tmp_path):
    """Gives a simulated Pico that holds this profile."""

    @contextlib.contextmanager
    def start(profile, platform="rp2040"):
        path = tmp_path / "profile.toml"
        path.write_text(profile or "")
        module = profile and compile_profile(load_profile(path))
        with Simulator(platform) as sim:
            if module:
                sim.importer.sources["sk6812_profile"] = module
            yield sim

    return start


def play(sim, name, duration_ms):
    def stop():
        raise Stop

    sim.after_ms(duration_ms, stop)
    with contextlib.suppress(Stop):
        sim.run_file(apps()[name])


def record(sim, pin=2, order="GRB", count=None):
    pictures = []
    sim.listen(pin, Chain(count, order=order, on_latch=lambda _, colors: pictures.append(colors)))
    return pictures


def current_ma(picture):
    """The worst of the parts: 20 mA for a channel at full level, and 1 mA for an idle pixel."""
    return len(picture) + int(picture.sum()) * 20 / 255


class Viewer:
    """Answers identify's questions by looking at the LEDs. `script` comes first."""

    def __init__(self, sim, order, count, script=(), pin=2):
        self.sim, self.script, self.questions = sim, list(script), []
        self.chain = Chain(count, order=order)
        sim.listen(pin, self.chain)
        sim.importer.script_builtins["input"] = self.answer

    def answer(self, question):
        self.questions.append(question)
        assert len(self.questions) < 50
        self.sim.run_ms(1)
        colors = self.chain.colors
        assert colors.any(axis=1).sum() <= 3 and colors.max() <= 64  # A few, and dim.
        if self.script:
            return self.script.pop(0)
        if "Enter" in question:
            return ""
        if "color" in question:
            lit = [name for name, on in zip(NAMES, colors.any(axis=0), strict=False) if on]
            assert len(lit) <= 1
            return lit[0] if lit else "none"
        return "Y" if colors.any() else " no "


def printed_lines(capsys):
    return tomllib.loads(capsys.readouterr().out.rpartition("\n\n")[2])


@pytest.mark.parametrize(
    ("order", "count"), list(zip(ORDERS, itertools.cycle([1, 2, 8, 29, 30, 31, 144]), strict=False))
)
def test_identify_finds_the_order_and_the_count(bench, capsys, order, count):
    with bench(desk('order = "BGRW"\ngamma = 3\nbrightness = 0.01')) as sim:
        viewer = Viewer(sim, order, count)
        sim.run_file(apps()["identify"])
        sim.run_ms(1)
    assert printed_lines(capsys) == {"pin": "GP2", "count": count, "order": order}
    assert not viewer.chain.colors.any()
    assert count != 30 or len(viewer.questions) == 9


@pytest.mark.parametrize(
    ("profile", "script"),
    [
        (None, ["", "seven", "gp7"]),
        (desk() + "[strips.shelf]\npin = 7\ncount = 1", ["", "table", "SHELF"]),
        (desk().replace("pin = 2", "pins = [6, 7]"), ["", "7"]),
        (desk().replace("2", "7"), ["", "pink", "red", "red", "red", "red"]),
    ],
    ids=["no profile", "two strips", "lanes", "wrong answers"],
)
def test_identify_asks_until_it_knows(bench, capsys, profile, script):
    with bench(profile) as sim:
        Viewer(sim, "GRB", 5, script, pin=7)
        sim.run_file(apps()["identify"])
    assert printed_lines(capsys) == {"pin": "GP7", "count": 5, "order": "GRB"}


def test_identify_points_at_the_wiring_when_nothing_lights(bench, capsys):
    with bench(desk()) as sim:
        Viewer(sim, "GRB", 5, pin=3)
        sim.run_file(apps()["identify"])
    assert "GPIO 2 goes to DIN" in capsys.readouterr().out


@pytest.mark.parametrize("order", ["GRB", "GRBW"])
def test_selftest_counts_off_the_channels_and_then_lights_every_die(bench, order):
    with bench(desk(f'order = "{order}"\ngamma = 4\nbrightness = 0.01', 12)) as sim:
        pictures = record(sim, order=order)
        play(sim, "selftest", 2000 * len(order) + 100)
    seen = ["".join("RGBW"[row.argmax()] if row.any() else "." for row in p) for p in pictures]
    counted = "RGGBBBWWWW.." if order == "GRBW" else "RGGBBB......"
    assert seen == [counted, *(channel * 12 for channel in "RGBW"[: len(order)])]


@pytest.mark.parametrize(
    "order", ['"W"', '"WWW"', '"WCA"', '"RGBWC"', '[["GRB", 1], ["GRBW", 99], ["WWW", 50]]']
)
def test_selftest_lights_every_die_of_any_order_within_a_usb_ports_current(bench, order):
    with bench(desk(f"order = {order}", 150)) as sim:
        probe = sim.watch(2)
        play(sim, "selftest", 13_000)
        frames = np.array([list(frame) for frame in probe.frames])
    assert frames.any(axis=0).all()
    assert 150 + frames.sum(axis=1).max() * 20 / 255 <= USB_MA
    if "C" in order:  # Its last two frames have the warm die alone, and then the cool one.
        dies = order.strip('"')
        lit = [{dies[at % len(dies)] for at in np.flatnonzero(frame)} for frame in frames[-2:]]
        assert lit == [{"W"}, {"C"}]


def test_selftest_keeps_an_inverted_strip_inverted(bench):
    with bench(desk("invert = true", 1)) as sim:
        probe = sim.watch(2)
        play(sim, "selftest", 100)
        assert_sent(probe, b"\0\x20\0")


@pytest.mark.parametrize("app", ["demo", "selftest"])
@pytest.mark.parametrize("count", [1, 60, 150])
def test_an_app_lights_every_strip_within_a_usb_ports_current(bench, app, count):
    second = f'[strips.shelf]\npin = 3\ncount = {count}\norder = "GRBW"\nmax_ma = 9000'
    with bench(desk(count=count) + second) as sim:
        first, second = record(sim), record(sim, 3, "GRBW")
        play(sim, app, 100 if app == "demo" else 9000)
    assert first[0].any() and second[0].any()
    assert max(map(current_ma, first)) + max(map(current_ma, second)) <= USB_MA


@pytest.mark.parametrize("app", ["demo", "selftest"])
def test_an_app_keeps_to_a_smaller_budget_in_the_profile(bench, app):
    with bench(desk("max_ma = 50")) as sim:
        pictures = record(sim)
        play(sim, app, 100 if app == "demo" else 2100)
    assert 30 < max(map(current_ma, pictures)) <= 50


def test_the_demo_moves_through_its_whole_show_within_a_usb_ports_current(bench):
    with bench(None) as sim:
        pictures = record(sim)
        play(sim, "demo", 42_000)
    assert max(map(current_ma, pictures)) <= USB_MA
    assert len({picture.tobytes() for picture in pictures}) > 1000


@pytest.mark.parametrize(
    ("name", "platform"),
    [
        (name, platform)
        for name in [*EXAMPLES, "demo", "selftest"]
        for platform in ["rp2040", "circuitpython-rp2040", "esp32s3"]
        if (name != "lanes" or platform == "rp2040")
        and (name, platform) != ("own_pulses", "esp32s3")
    ],
)
def test_every_script_lights_legal_pulses_from_a_minimal_deployment(bench, name, platform):
    order = "GRBW" if name == "white_die" else "GRB"
    implementation = "CircuitPython" if "circuit" in platform else "MicroPython"
    sources = library.sources_for(implementation, platform.rpartition("-")[2])
    imports = read_imports("main.py", apps()[name].read_bytes())
    assert not imports.doubt
    deployed = library.reached_by(imports.names, sources, lanes=False)
    with bench(desk(), platform) as sim:
        probe, pictures = sim.watch(2), record(sim, order=order)
        sim.run_ms(1)
        play(sim, name, 1600 if name == "power_limit" else 200)
        loaded = {module for module in sys.modules if module.startswith("sk6812.")}
        with contextlib.suppress(Stop):
            sim.run_ms(2)
        assert not probe.check("SK6812RGBW" if order == "GRBW" else "any").violations
    assert max(picture.sum() for picture in pictures) > 0
    assert max(map(current_ma, pictures)) <= USB_MA
    assert loaded <= set(map(library.module_name, deployed))


def test_the_example_tree_plays_its_garland_within_a_usb_ports_current(sk6812_sim):
    run = sk6812_sim.run(apps()["player"], profile=FIRMWARE / "examples/tree.toml", seconds=1.2)
    picture = np.array(run.frames[-1])
    red, green, _ = picture.T
    assert (red > green).sum() > 20 and (green > red).sum() > 100
    assert len(picture) == 250 and current_ma(picture) <= USB_MA


def test_every_example_pattern_is_in_the_gallery():
    names = [each.__name__ for each in runpy.run_path(str(apps()["patterns"]))["PATTERNS"]]
    page = (DOCS / "gallery/README.md").read_text("utf-8")
    assert names and [name for name in names if f"(pattern_{name}.gif)" not in page] == []
