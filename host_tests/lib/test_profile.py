"""`sk6812.profile`: from a profile's text to the bytes on its pins."""

import contextlib
import inspect

import pytest

import sk6812
from sk6812_tools.profiles import compile_profile, load_profile
from sk6812_tools.sim import Simulator

DESK = 'board = "pico"\n[strips.desk]\npin = 5\ncount = 2\n'
SHELF = "[strips.shelf]\npin = 6\ncount = 1\n"


@pytest.fixture
def deployed(tmp_path):
    """Gives a simulated Pico that holds this profile, and its module `sk6812.profile`."""
    with contextlib.ExitStack() as stack:

        def start(text, module=None):
            if text:
                (tmp_path / "profile.toml").write_text(text, encoding="utf-8")
                module = compile_profile(load_profile(tmp_path / "profile.toml"))
            sim = stack.enter_context(Simulator())
            if module:
                sim.importer.sources["sk6812_profile"] = module
            return sim, sim.module("sk6812.profile")

        yield start


def show(strip, color):
    strip.fill(color)
    strip.show()
    strip.wait()


@pytest.mark.parametrize("name", [None, "desk", "DESK"])
def test_the_named_or_only_strip_drives_its_pin_in_its_order(deployed, name):
    sim, profile = deployed(DESK + 'order = "brgw"')
    probe = sim.watch(5)
    show(profile.open_strip(name), (1, 2, 3, 4))
    assert probe.frames == [b"\3\1\2\4" * 2]


def test_a_missing_or_unknown_name_gets_the_choices(deployed):
    _, profile = deployed(DESK + SHELF)
    for name in (None, "onboard"):
        with pytest.raises(ValueError, match="'desk', 'shelf'"):
            profile.open_strip(name)


def test_without_a_profile_the_error_names_the_command(deployed):
    with pytest.raises(ImportError, match="sk6812 deploy"):
        deployed(None)[1].open_strip()


@pytest.mark.parametrize("name", [None, "onboard"])
def test_the_onboard_pixel_is_powered_before_its_data(deployed, name):
    sim, profile = deployed('board = "qtpy-rp2040"')
    power, data = sim.watch(11), sim.watch(12)
    show(profile.open_strip(name), (1, 2, 3))
    assert (power.level, data.frames) == (1, [b"\2\1\3"])
    assert power.edges.times_ns[-1] < data.edges.times_ns[0]


def test_an_active_low_power_pin_is_high_while_off(deployed):
    sim, profile = deployed(DESK + 'power_pin = "GP9"\npower_active_high = false')
    power = sim.watch(9)
    strip = profile.open_strip()
    assert power.level == 0
    strip.off()
    assert power.level == 1


@pytest.mark.parametrize(
    ("lines", "lengths"),
    [
        ("pin = 3\nlanes = 2\ncount = 2", {3: 2, 4: 2}),
        ('pins = ["GP9", 3, "A0"]\ncount = [1, 3, 2]', {9: 1, 3: 3, 26: 2}),
    ],
)
def test_lanes_are_one_strip_in_the_profiles_order(deployed, lines, lengths):
    sim, profile = deployed(f'board = "pico"\n[strips.wall]\norder = "RGB"\n{lines}')
    probes = {pin: sim.watch(pin) for pin in lengths}
    wall = profile.open_strip()
    data = bytes(range(1, 3 * sum(lengths.values()) + 1))
    wall.load(data)
    wall.show()
    wall.wait()
    assert b"".join(probes[pin].frames[0][: 3 * lengths[pin]] for pin in lengths) == data


OPTIONS = {
    "brightness": ("0.5", 0.5),
    "gamma": ('"2.2"', 2.2),
    "level": ("0.75", 0.75),
    "max_ma": ("30", 30),
    "white": ('"Exact"', "exact"),
    "white_die": ("[1, 0.8, 0.6]", (1, 0.8, 0.6)),
    "correction": ('"#FFB0F0"', 0xFFB0F0),
    "white_point": ("3000", 3000),
    "dither": ('"on"', True),
    "keep_lit": ("true", True),
}


def test_every_option_of_strip_has_the_same_effect_from_a_profile(deployed):
    settable = inspect.getmembers(sk6812.Strip, lambda x: type(x) is type(sk6812.Strip.gamma))
    assert {name for name, _ in settable} == OPTIONS.keys()
    lines = "".join(f"{name} = {text}\n" for name, (text, _) in OPTIONS.items())
    sim, profile = deployed(DESK + 'order = "GRBW"\n' + lines)
    probes = sim.watch(5), sim.watch(6)
    in_code = {name: value for name, (_, value) in OPTIONS.items()}
    strips = profile.open_strip(), sim.module("sk6812").Strip(6, 2, order="GRBW", **in_code)
    for strip in strips:
        show(strip, (250, 200, 150))
    assert probes[0].frames == probes[1].frames != [bytes((200, 250, 150, 0)) * 2]
    for name in OPTIONS.keys() - {"correction"}:
        assert getattr(strips[0], name) == getattr(strips[1], name)


def test_strips_on_one_supply_share_its_budget(deployed):
    on_it = 'variant = "WS2812"\nsupply = "PSU"\n'
    sim, profile = deployed(DESK + on_it + SHELF + on_it + "[supplies.psu]\nmax_ma = 93")
    probes = sim.watch(5), sim.watch(6)
    for strip in [profile.open_strip(name) for name in profile.names()]:
        show(strip, 0xFFFFFF)
    sim.run_ms(2)
    # 20 mA for each channel at full level, and 1 mA for each idle pixel.
    assert 84 < 3 + sum(sum(probe.frames[-1]) for probe in probes) * 20 / 255 <= 93


def test_a_variant_of_ones_own_sets_the_pulses(deployed):
    limits = "t0h_ns = [200, 300]\nt0l_ns = [800]\nt1h_ns = [850, 950]\nt1l_ns = [200]"
    sim, profile = deployed(f"{DESK}[strips.desk.variant]\n{limits}")
    probe = sim.watch(5)
    show(profile.open_strip(), 0xFFFFFF)
    rise, fall = probe.edges.times_ns[:2]
    assert 850 <= fall - rise <= 950


def test_keywords_replace_settings_and_none_drops_one(deployed):
    sim, profile = deployed(DESK + "brightness = 0.5")
    probe = sim.watch(5)
    show(profile.open_strip(count=1, order="RGB", brightness=None), (10, 20, 30))
    assert probe.frames == [bytes((10, 20, 30))]
    assert profile.settings() == {"pin": 5, "count": 2, "brightness": 0.5}


FORMAT_1 = """\
FORMAT = 1
BOARD = 'pico'
NAMES = ('desk',)
STRIPS = (('desk', 5, 1, {'order': 'BGR', 'supply': 'psu'}),)
SUPPLIES = {'psu': 500}
SECTIONS = {}
"""


def test_a_module_of_format_1_opens(deployed):
    sim, profile = deployed(None, FORMAT_1)
    probe = sim.watch(5)
    show(profile.open_strip(), (1, 2, 3))
    assert probe.frames == [b"\3\2\1"]


def test_a_module_of_a_later_format_is_refused(deployed):
    with pytest.raises(ValueError, match="newer than this library"):
        deployed(None, "FORMAT = 5")[1].open_strip()


def test_micropython_finds_a_name_with_quotes_and_accents(unix_port, tmp_path):
    text = DESK.replace("desk", '"KÜCHE \\"1\\"\\n💡"')
    (tmp_path / "profile.toml").write_text(text, encoding="utf-8")
    module = compile_profile(load_profile(tmp_path / "profile.toml"))
    (tmp_path / "sk6812_profile.py").write_text(module)
    name = ascii('KÜCHE "1"\n💡')
    code = f"from sk6812.profile import settings\nprint(settings({name})['pin'])"
    assert unix_port.run(code, [tmp_path]) == "5"
