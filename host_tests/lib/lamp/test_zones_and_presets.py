"""Zones, the timer and presets, alone and in runs of changes."""

import random

import pytest

from support.lamp import BLACK, BLUE, GREEN, HALVES, RED, RGB, states

# Zones


def test_each_zone_has_a_state_of_its_own(rig):
    lamp = rig.start(HALVES)
    lamp.set({"left": {"color": RED}, "right": {"color": BLUE}}, brightness=1)
    assert rig.pixels == [RED, RED, BLUE, BLUE]
    lamp.set({"left": {"on": False}})
    assert rig.pixels == [BLACK, BLACK, BLUE, BLUE]


def test_on_brings_back_only_the_zones_that_were_on(rig):
    lamp = rig.start(HALVES)
    lamp.set({"left": {"on": False}})
    lamp.toggle()
    lamp.set(on=False)
    lamp.toggle()
    assert [lamp.state(zone)["on"] for zone in lamp.zones] == [False, True]


def test_dimming_the_lamp_keeps_the_proportions_of_its_zones(rig):
    lamp = rig.start(HALVES)
    lamp.set({"left": {"brightness": 0.25}, "right": {"brightness": 0.5}})
    lamp.set(brightness=0.004)
    lamp.set(brightness=1)
    assert [lamp.state(zone)["brightness"] for zone in lamp.zones] == pytest.approx([0.5, 1])


def test_a_strip_with_a_power_pin_has_no_power_while_the_lamp_is_off(rig):
    lamp = rig.start(RGB.replace("}", ", power_pin = 6 }"))
    supply = rig.run.sim.watch(6)
    lamp.set(on=False)
    rig.wait(600)
    assert supply.level == 0
    lamp.set(on=True, color=RED, brightness=1)
    assert (rig.pixels[0], supply.level) == (RED, 1)


# The timer


def test_the_timer_counts_down_and_switches_off(rig):
    lamp = rig.start(HALVES)
    lamp.set({"left": {"timer_s": 3}}, color=RED, brightness=1)
    rig.wait(1500)
    assert [lamp.state(zone)["timer_s"] for zone in lamp.zones] == [2, 0]
    rig.wait(6500)
    assert rig.pixels == [BLACK, BLACK, RED, RED]


def test_on_brings_back_every_zone_that_one_timer_ended(rig):
    lamp = rig.start(HALVES)
    lamp.set(timer_s=1)
    rig.wait(1100)
    assert not lamp.on
    lamp.toggle()
    assert [lamp.state(zone)["on"] for zone in lamp.zones] == [True, True]


def test_switching_off_ends_the_timer(rig):
    lamp = rig.start()
    lamp.set(timer_s=1)
    lamp.toggle()
    lamp.toggle()
    rig.wait(1500)
    assert lamp.on


# Presets


def test_a_preset_brings_back_every_zone_and_switches_on(rig):
    lamp = rig.start(HALVES)
    lamp.set({"left": {"effect": "fire", "options": {"height": 0.1}}, "right": {"on": False}})
    number, saved = lamp.save_preset("Hearth"), states(lamp)
    lamp.set({"left": {"options": {"reverse": True}}, "right": {"color": BLUE}}, on=False)
    assert lamp.preset is None
    lamp.set(preset=number)
    assert states(lamp) == saved


def test_a_preset_of_the_same_name_is_replaced_and_the_17th_refused(rig):
    lamp = rig.start()
    assert lamp.save_preset("Night") == 3
    assert [lamp.save_preset(f"p{i}") for i in range(13)] == [*range(4, 17)]
    with pytest.raises(ValueError, match="16 presets already"):
        lamp.save_preset("one more")
    lamp.delete_preset(5)
    assert lamp.save_preset("one more") == 5


@pytest.mark.parametrize("name", ["", "  ", "a" * 33, "two\nlines", "\x1b[2J", "\ud83d", 7, None])
def test_a_preset_needs_a_name_of_one_short_line(rig, name):
    with pytest.raises((ValueError, TypeError), match="a preset's name"):
        rig.start(warm_ms=0).save_preset(name)


# Changes that meet


def test_any_run_of_changes_ends_in_the_picture_of_its_last_state(rig):
    chance, lamp = random.Random(16), rig.start(HALVES)
    changes = [
        *({"on": on} for on in (True, False)),
        *({"color": color, "effect": "solid"} for color in (RED, GREEN, BLUE)),
        *({"effect": effect} for effect in ("fire", "comet", "solid")),
        *({"brightness": brightness} for brightness in (0, 0.2, 1)),
    ]
    lamp.set(color=RED)
    for _ in range(15):
        for change in chance.choices(changes, k=6):
            zones = {chance.choice(lamp.zones): chance.choice(changes)}
            lamp.set(zones, fade_ms=chance.choice([0, 100, 500]), **change)
            rig.wait(chance.choice([0, 30, 200]))
        lamp.set({zone: {"effect": "solid", "brightness": 1} for zone in lamp.zones})
        wanted = [state["color"] if state["on"] else BLACK for state in states(lamp)[0]]
        assert rig.pixels[::2] == wanted


def test_a_zone_that_is_off_does_not_cap_the_others(rig):
    lamp = rig.start(HALVES)
    lamp.set({"left": {"brightness": 0.2}, "right": {"brightness": 1, "on": False}}, color=RED)
    assert lamp.brightness == 0.2
    lamp.set(brightness=1)
    assert rig.pixels == [RED, RED, BLACK, BLACK]


def test_changes_beside_a_preset_apply_to_its_zones(rig):
    lamp = rig.start(HALVES)
    lamp.set({"right": {"on": False}}, color=RED, brightness=0.1)
    number = lamp.save_preset("Left")
    lamp.set({"left": {"on": False}, "right": {"on": True, "brightness": 1}})
    lamp.set(preset=number, on=True, brightness=1)
    assert rig.pixels == [RED, RED, BLACK, BLACK]


@pytest.mark.parametrize(("change", "end"), [({"on": False}, BLACK), ({"color": BLUE}, BLUE)])
def test_a_quicker_fade_cuts_a_slow_one_short(rig, change, end):
    lamp = rig.start()
    lamp.set(brightness=1, fade_ms=0)
    lamp.set(fade_ms=60_000, **change)
    rig.wait(100)
    lamp.set(fade_ms=0, **change)
    assert rig.pixels[0] == end
