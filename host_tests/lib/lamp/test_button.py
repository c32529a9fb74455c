"""The lamp's button, on boards without a radio."""

import pytest

from support.lamp import BLACK


@pytest.fixture(params=["micropython", "circuitpython"])
def lamp(rig, request):
    return rig.start(keys="button = 14", firmware=request.param)


def press(rig, down_ms=100, up_ms=600):
    rig.run.inputs.press(14)
    rig.wait(down_ms)
    rig.run.inputs.release(14)
    rig.wait(up_ms)


def test_a_press_switches_off_and_another_on(rig, lamp):
    before = rig.pixels
    press(rig)
    assert rig.pixels == [BLACK] * 4
    press(rig, up_ms=50)
    assert lamp.on  # At once, without waiting for a second press.
    assert rig.pixels == before


def test_a_contact_that_bounces_is_one_press(rig, lamp):
    for down_ms, up_ms in [(8, 8), (8, 8), (150, 8), (8, 8), (8, 600)]:
        press(rig, down_ms, up_ms)
    assert (lamp.on, lamp.preset) == (False, None)


def test_two_presses_step_through_the_presets_without_going_dark(rig, lamp):
    seen = []
    rig.run.frames.clear()
    for _ in range(4):
        press(rig, up_ms=150)
        press(rig)
        seen.append(lamp.preset)
    assert seen == [1, 2, 3, 1]
    assert all(any(frame[0]) for frame in rig.run.frames)


def test_holding_dims_and_holding_again_brightens(rig, lamp):
    press(rig, 1500)
    dimmed = lamp.brightness
    assert lamp.on and 0.2 < dimmed < 0.4
    press(rig, 1000)
    assert lamp.brightness > dimmed


def test_holding_stops_at_either_end_with_the_light_on(rig, lamp):
    press(rig, 4000)
    assert lamp.brightness < 0.01 and any(rig.pixels[0])
    press(rig, 5000)
    assert lamp.brightness == 1


def test_holding_while_off_comes_up_from_dark(rig, lamp):
    lamp.set(on=False, brightness=1)
    press(rig, 700)
    assert lamp.on and lamp.brightness < 0.15
