"""A DDP stream takes the lamp over, and gives it back."""

import pytest

from support.lamp import BLACK, HALVES, RED, RGB, RGBW
from support.packets import colors, ddp, ddp_query, picture

PICTURE = picture(4)


def stream(rig, duration_ms=100, data=PICTURE, **options):
    for _ in range(duration_ms // 50):
        rig.send_udp(ddp(data, sequence=0), **options)
        rig.wait(50)
    return rig.run.frames[-1]


def test_two_whites_are_still_tuned_after_a_stream(rig):
    rig.serve(RGB.replace("}", ', order = "RGBWC" }')).set(kelvin=3000, brightness=1)
    before = rig.pixels
    assert stream(rig) != before
    rig.wait(3000)
    assert rig.pixels == before and before[0][3] > 240


@pytest.mark.parametrize("strips", [RGB, HALVES], ids=["one zone", "two"])
def test_a_stream_is_shown_as_it_was_sent_and_the_lamp_then_returns(rig, strips):
    rig.serve(strips).set(color=(255, 128, 0), brightness=0.5)
    before = rig.pixels
    assert stream(rig) == list(colors(PICTURE))
    info = rig.get("/json/info")
    assert (info["live"], info["lm"], info["lip"]) == (True, "DDP", "127.0.0.1")
    rig.wait(2500)
    assert rig.pixels == before and not rig.get("/json/info")["live"]


def test_a_streams_white_stays_on_the_dies_that_it_names(rig):
    rig.serve(RGBW)
    assert stream(rig, data=b"\xff" * 12) == [(255, 255, 255, 0)] * 4


def test_a_change_during_a_stream_shows_once_it_has_ended(rig):
    lamp = rig.serve()
    stream(rig)
    lamp.set(color=RED, brightness=1)
    assert stream(rig) == list(colors(PICTURE))
    rig.post({"live": False})
    assert rig.pixels == [RED] * 4


def test_switching_off_darkens_a_stream_until_it_is_switched_on_again(rig):
    lamp = rig.serve()
    stream(rig)
    lamp.toggle()
    assert stream(rig, 700) == [BLACK] * 4
    lamp.toggle()
    assert stream(rig) == list(colors(PICTURE))


@pytest.mark.parametrize(("override", "shows_the_next"), [(1, True), (2, False)])
def test_lor_ignores_this_stream_or_every_one(rig, override, shows_the_next):
    rig.serve().set(color=RED, brightness=1)
    stream(rig)
    rig.post({"lor": override})
    assert stream(rig, 700) == [RED] * 4
    rig.wait(2600)
    assert (stream(rig) != [RED] * 4) == shows_the_next


def test_a_stranger_a_query_and_noise_take_nothing_over(rig):
    rig.serve(keys='allow = "127.0.0.1"').set(color=RED, brightness=1)
    assert rig.pixels == stream(rig, source="127.0.0.9")
    for data in (ddp_query(251), b"", b"\xff" * 100):
        rig.send_udp(data)
    assert rig.pixels == [RED] * 4


@pytest.mark.parametrize("brightness", [1 / 255, 1])
def test_a_change_during_a_stream_does_not_take_on_the_streams_gamma(rig, brightness):
    lamp = rig.serve(RGBW)
    lamp.set(brightness=brightness)
    before = rig.pixels
    stream(rig)
    rig.post({"on": True, "live": True})
    rig.wait(2600)
    assert rig.pixels == before and any(before[0])


@pytest.mark.parametrize("by_button", [True, False])
def test_a_stream_that_began_while_the_lamp_was_off_can_be_switched_off(rig, by_button):
    rig.serve(keys="button = 14").set(on=False)
    assert stream(rig, 700) == list(colors(PICTURE))
    if by_button:
        rig.run.inputs.press(14)
        stream(rig)
        rig.run.inputs.release(14)
    else:
        rig.post({"on": False})
    assert stream(rig, 700) == [BLACK] * 4


@pytest.mark.parametrize("pins", ["pin = 2", "pins = [2, 3]"])
def test_a_stream_stays_within_max_ma(rig, pins):
    rig.serve(f'strips.desk = {{ {pins}, count = 4, variant = "SK6812", max_ma = 40 }}')
    for _ in range(4):
        rig.send_udp(ddp(b"\xff" * 24, sequence=0))
        rig.wait(50)
    shown = [pixel for leds in rig.run.pins.values() for pixel in leds.frames[-1]]
    assert all(max(pixel) - min(pixel) <= 1 for pixel in shown)
    # The datasheet's 12 mA for each die, and 1 mA for each idle LED.
    assert 20 < len(shown) + sum(map(sum, shown)) * 12 / 255 <= 40


@pytest.mark.parametrize("cause", ["stream", "bad change"])
def test_an_effect_that_made_room_in_a_short_heap_plays_on_afterwards(rig, cause):
    lamp = rig.serve()
    lamp.set(effect="flow", options={"palette": "ice"})
    before, (painter,) = lamp.state(), lamp._display.painters
    playing = painter.effect
    rig.run.sim.exec("import sys\nsys.modules['sk6812.lamp._display'].is_short = lambda: True")
    if cause == "stream":
        assert stream(rig) == list(colors(PICTURE))
        rig.post({"on": True})
        assert not hasattr(painter.effect, "palette")
        rig.wait(2600)
    else:
        assert rig.ask("POST", "/lamp", {"effect": "fire", "options": {"height": 9}}).status == 400
    assert rig.pixels != rig.pixels and lamp.state() == before
    assert painter.effect is not playing and painter.effect.palette == "ice"
