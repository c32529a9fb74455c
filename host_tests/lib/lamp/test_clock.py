"""The lamp's clock, on a simulated board whose router tells the time."""

import json
import time

import pytest

from sk6812_tools.deploy import library
from sk6812_tools.deploy.payload import needed_by
from sk6812_tools.profiles import load_profile
from support.lamp import RGB

MATRIX = """
strips.panel = { pin = 2, count = 256, variant = "SK6812" }
layouts.face = { kind = "matrix", of = "panel", width = 32, height = 8 }
"""
TIME = 'time = { zone = "Europe/Berlin" }\n'
WIFI = 'wifi = "home"\nopen_network = true\n'
OWN = """
class {name}:
    def __init__(self, strip):
        self.strip = strip

    def draw(self, time_ms):
        self.strip.fill((255, 0, 0))
"""


def lit(rig):
    return [any(pixel) for pixel in rig.pixels]


def test_a_matrix_has_the_clock_after_every_other_effect(rig):
    assert "clock" not in rig.start().effects
    (rig.folder / "mine.py").write_text(OWN.format(name="glow"))
    effects = rig.start(MATRIX, 'file = "mine.py"').effects
    assert effects[-3:] == ("wipe", "glow", "clock") and effects.index("fire") == 8


def test_an_own_clock_takes_its_place(rig):
    (rig.folder / "mine.py").write_text(OWN.format(name="clock"))
    lamp = rig.start(MATRIX, 'file = "mine.py"')
    lamp.set(effect="clock")
    assert lamp.effects.count("clock") == 1 and all(lit(rig))


def test_a_clock_that_nothing_sets_is_refused_and_none_of_ntp_is_loaded(rig):
    rig.serve(MATRIX, WIFI)
    answer = rig.ask("POST", "/lamp", {"effect": "clock"})
    assert answer.status == 400 and "add [time]" in answer.json["error"]
    assert rig.lamp.state()["effect"] == "solid"
    rig.run.sim.exec("import sys\nis_loaded = 'sk6812.timekeeper' in sys.modules")
    assert not rig.run.globals["is_loaded"]


def test_a_saved_clock_comes_back_by_ntp_as_on_a_board_that_was_set_by_hand(rig):
    lamp = rig.start(MATRIX, clock="2027-03-28T03:00")
    lamp.set(effect="clock")
    lamp.save()
    by_hand = lit(rig)
    rig.serve(MATRIX + TIME, WIFI, clock="2027-03-28T00:59:54Z")
    rig.run.sim.boot_time_s = 1_609_459_200  # As after a loss of power.
    rig.wait(2500)
    assert rig.lamp.state()["effect"] == "clock" and lit(rig) != by_hand
    rig.wait(3000)
    assert lit(rig) == by_hand and any(by_hand)


def test_a_saved_clock_gives_way_after_a_loss_of_power_if_nothing_sets_it(rig, capsys):
    zones = {"face": {"on": True, "effect": "clock"}}
    rig.drive.mkdir()
    saved = {"version": 1, "zones": zones, "resume": [], "presets": []}
    (rig.drive / "sk6812_lamp.json").write_text(json.dumps(saved))
    assert rig.start(MATRIX).state()["effect"] == "solid"
    assert "clock is not set" in capsys.readouterr().out
    assert rig.start(MATRIX + TIME).state()["effect"] == "clock"


def test_setting_the_clock_leaves_the_uptime_alone(rig):
    rig.serve(RGB + "\n" + TIME, WIFI)
    rig.wait(5000)
    assert rig.run.sim.module("time").time() > time.time()  # Berlin is ahead of UTC.
    assert rig.get("/json/info")["uptime"] == 5


def test_the_lamp_and_its_timekeeper_share_one_station(rig, capsys):
    rig.start(RGB + "\n" + TIME, WIFI, board="pico-w", warm_ms=-600)
    rig.run.sim.exec("from sk6812.stream import _sockets\n_sockets.host_address = lambda _: None")
    rig.wait(4000)
    printed = capsys.readouterr().out
    assert printed.count("joining") == 1 and "the clock is set" in printed
    assert rig.ask("GET", "/json", Host="lamp").status == 200


@pytest.mark.parametrize(
    ("strips", "name", "is_brought"),
    [(MATRIX, "open_lamp", True), (RGB, "open_lamp", False), (RGB, "Lamp", True)],
)
def test_a_deployment_brings_the_clock_where_it_may_be_offered(tmp_path, strips, name, is_brought):
    (tmp_path / "profile.toml").write_text(f'board = "pico"\n{strips}\n[lamp]')
    profile = load_profile(tmp_path / "profile.toml")
    needed = needed_by([("sk6812", "lamp", name)], profile, library.all_sources())
    assert ("sk6812/effects/clock.py" in needed) == ("sk6812/font/_bold.py" in needed) == is_brought
