"""The lamp's one state, as a program sets it and as the pin shows it."""

import pytest

from support.lamp import BLACK, BLUE, GREEN, HALVES, RED, RGB, RGBW, states

OWN = """
from sk6812.pattern import control, pattern, rgb

@pattern(level=control(1, 0, 1))
def leaf(p):
    return rgb(0, p.level, 0)

class Brittle:
    def __init__(self, strip):
        self.strip = strip

    def draw(self, time_ms):
        self.strip.fill((0, 0, 255))
        if time_ms > 1000:
            raise KeyError("snapped")

class Stillborn:
    def __init__(self, strip):
        raise ValueError("needs a ring")

    def draw(self, time_ms):
        pass

class Counter:
    def __init__(self, strip):
        self.strip = strip

    def draw(self, time_ms):
        self.strip[0] = min(self.strip[0][0] + 5, 255), 0, 0
"""


def start_with_own(rig):
    (rig.folder / "mine.py").write_text(OWN)
    return rig.start(keys='file = "mine.py"')


def test_a_new_lamp_comes_on_in_a_warm_white(rig):
    rig.start()
    red, green, blue = rig.pixels[0]
    assert red > green > blue > 0


def test_a_color_at_full_brightness_reaches_the_pin_through_a_gamma_of_2_2(rig):
    rig.start().set(color=(255, 128, 0), brightness=1)
    assert rig.pixels == [(255, round(255 * (128 / 255) ** 2.2), 0)] * 4


def test_the_profiles_own_gamma_is_kept(rig):
    rig.start(RGB.replace("}", ", gamma = 1.0 }")).set(color=(255, 128, 0), brightness=1)
    assert rig.pixels[0] == (255, 128, 0)


@pytest.mark.parametrize(("die", "kelvin"), [("warm", 3000), ("neutral", 4500), ("cool", 6500)])
def test_the_white_of_the_die_is_made_by_the_die(rig, die, kelvin):
    rig.start(RGBW.replace("}", f', white_die = "{die}" }}')).set(kelvin=kelvin, brightness=1)
    *colors, white = rig.pixels[0]
    assert white >= 250 and max(colors) <= 4


@pytest.mark.parametrize("keys", ['order = "RGBWC"', 'order = "WCA", gamma = 1.0'])
@pytest.mark.parametrize(("kelvin", "die"), [(3000, 3), (6500, 4)])
def test_with_several_whites_a_dies_own_temperature_lights_that_die(rig, keys, kelvin, die):
    rig.start(RGB.replace("}", f", {keys} }}")).set(kelvin=kelvin, brightness=1)
    levels = list(rig.pixels[0])
    assert levels.pop(die) >= 240 and max(levels) <= 15


def test_a_warmer_white_adds_red_to_the_die_and_a_cooler_one_blue(rig):
    lamp = rig.start(RGBW)
    lamp.set(kelvin=2700, brightness=1)
    red, _, blue, white = rig.pixels[0]
    assert red > 100 and white > 30 and blue <= 2
    lamp.set(kelvin=6500)
    red, _, blue, white = rig.pixels[0]
    assert blue > 100 and white > 200 and red <= 2


def test_a_white_temperature_has_the_chromaticity_of_a_black_body(rig):
    rig.start().set(kelvin=2856, brightness=1)
    red, green, blue = rig.pixels[0]
    # sRGB's primaries, and CIE illuminant A.
    x = 0.4124 * red + 0.3576 * green + 0.1805 * blue
    y = 0.2126 * red + 0.7152 * green + 0.0722 * blue
    total = x + y + 0.0193 * red + 0.1192 * green + 0.9505 * blue
    assert (x / total, y / total) == pytest.approx((0.4476, 0.4074), abs=0.004)


def test_an_rgb_strip_shows_a_white_value_with_its_three_dies(rig):
    rig.start().set(color=(0, 0, 0, 255), brightness=1)
    assert rig.pixels[0] == (255, 255, 255)


@pytest.mark.parametrize("strips", [RGB, RGBW, RGB.replace("}", ", brightness = 0.1 }")])
def test_every_brightness_gives_light_and_more_gives_more(rig, strips):
    lamp, sums = rig.start(strips), []
    for brightness in (1 / 255, 0.1, 0.5, 1):
        lamp.set(brightness=brightness)
        sums.append(sum(rig.pixels[0]))
    assert 0 < sums[0] < sums[1] < sums[2] < sums[3]


def test_every_frame_stays_within_max_ma(rig):
    lamp = rig.start('strips.desk = { pin = 2, count = 60, variant = "SK6812", max_ma = 500 }')
    for changes in ({"color": "white", "brightness": 1}, {"effect": "rainbow"}, {"kelvin": 2000}):
        lamp.set(**changes)
        rig.wait(600)
    # The datasheet's 12 mA for each die, and 1 mA for each idle LED.
    loads_ma = [60 + sum(map(sum, frame)) * 12 / 255 for frame in rig.run.frames]
    assert 300 < max(loads_ma) <= 500


@pytest.mark.parametrize("change", [{"color": BLUE}, {"on": False}, {"brightness": 0.01}])
def test_a_change_fades_evenly_for_as_long_as_was_asked(rig, change):
    lamp = rig.start()
    lamp.set(color=RED, brightness=1)
    assert rig.pixels[0] == RED
    rig.run.frames.clear()
    lamp.set(fade_ms=1000, **change)
    rig.wait(1200)
    reds = [frame[0][0] for frame in rig.run.frames]
    assert reds == sorted(reds, reverse=True) and reds[0] > 230 and reds[-1] <= 3
    assert 49 <= len(reds) <= 52


def test_a_change_in_the_midst_of_a_fade_does_not_jump(rig):
    lamp = rig.start()
    lamp.set(color=RED, brightness=1)
    rig.wait(600)
    rig.run.frames.clear()
    for color in (GREEN, BLUE, RED, GREEN):
        lamp.set(color=color, fade_ms=1000)
        rig.wait(300)
    pixels = [frame[0] for frame in rig.run.frames]
    steps = [abs(a - b) for old, new in zip(pixels, pixels[1:]) for a, b in zip(old, new)]  # noqa: B905, RUF007
    assert 0 < max(steps) <= 15


def test_on_brings_back_what_was_showing(rig):
    lamp = rig.start()
    lamp.set(effect="chase", options={"colors": ["red"], "spacing": 2}, brightness=0.8)
    before = lamp.state()
    lamp.set(on=False)
    assert rig.pixels == [BLACK] * 4
    lamp.set(on=True)
    assert lamp.state() == before
    assert any(red for red, _, _ in rig.pixels) and not any(g or b for _, g, b in rig.pixels)


def test_a_brightness_of_0_switches_off_and_keeps_the_brightness(rig):
    lamp = rig.start()
    lamp.set(brightness=0.3)
    lamp.set(brightness=0)
    assert (lamp.on, lamp.brightness, rig.pixels[0]) == (False, 0.3, BLACK)


def test_every_effect_plays_and_none_is_left_loaded(rig):
    lamp = rig.start('strips.desk = { pin = 2, count = 30, variant = "SK6812RGBW" }')
    assert lamp.effects[0] == "solid" and len(lamp.effects) == 25  # All but scrolling text.
    for effect in lamp.effects:
        lamp.set(effect=effect, brightness=1, fade_ms=0)
        rig.wait(60)
        assert lamp.state()["effect"] == effect
    rig.run.sim.exec("import sys\nloaded = list(sys.modules)")
    loaded = rig.run.globals["loaded"]
    assert [name for name in lamp.effects if f"sk6812.effects.{name}" in loaded] == []


def test_an_effect_with_a_color_takes_the_zones(rig):
    lamp = rig.start()
    lamp.set(effect="Breathe", color=GREEN, brightness=1)
    lamp.set(color=BLUE)
    assert lamp.state()["effect"] == "breathe"
    red, green, blue = rig.pixels[0]
    assert (red, green) == (0, 0) and blue


def test_a_color_ends_an_effect_that_has_no_use_for_it(rig):
    lamp = rig.start()
    lamp.set(effect="fire")
    lamp.set(color=BLUE, brightness=1)
    assert (lamp.state()["effect"], rig.pixels) == ("solid", [BLUE] * 4)


def test_options_add_up_until_another_effect_comes(rig):
    lamp = rig.start()
    lamp.set(effect="fire", options={"height": 0.2, "reverse": True})
    lamp.set(options={"palette": "ice", "reverse": None})
    assert lamp.state()["options"] == {"height": 0.2, "palette": "ice"}
    lamp.set(effect="rainbow")
    assert lamp.state()["options"] == {}


def test_the_users_pattern_is_an_effect_with_its_controls(rig):
    lamp = start_with_own(rig)
    assert [option.name for option in lamp.options("leaf")] == ["level"]
    lamp.set(effect="leaf", brightness=1)
    assert rig.pixels == [GREEN] * 4
    lamp.set(options={"level": 0})
    assert rig.pixels == [BLACK] * 4


def test_an_effect_finds_its_own_last_picture_however_dim_the_lamp_is(rig):
    lamp = start_with_own(rig)
    lamp.set(color=BLACK, brightness=0.5)
    rig.wait(600)
    lamp.set(effect="Counter")
    rig.wait(1500)
    counted = rig.pixels[0]
    lamp.set(color=RED)
    assert counted == rig.pixels[0]


def test_an_effect_that_raises_gives_way_to_the_zones_color(rig, capsys):
    lamp = start_with_own(rig)
    lamp.set(effect="Brittle", color=RED, brightness=1)
    assert rig.pixels[0] == BLUE
    rig.wait(1000)
    assert (rig.pixels[0], lamp.state()["effect"]) == (RED, "solid")
    assert capsys.readouterr().out.count("Brittle failed: KeyError('snapped')") == 1


def test_an_effect_that_cannot_start_changes_nothing(rig):
    lamp = start_with_own(rig)
    before = states(lamp)
    with pytest.raises(ValueError, match="needs a ring"):
        lamp.set(effect="Stillborn", brightness=1)
    assert states(lamp) == before


def test_a_control_of_the_users_is_polled_and_may_raise(rig, capsys):
    class Knob:
        def poll(self, now_ms):
            lamp.set(color=GREEN, brightness=1, fade_ms=0)
            raise OSError("loose wire")

    lamp = rig.start()
    lamp.controls.append(Knob())
    assert rig.pixels[0] == GREEN
    assert capsys.readouterr().out.count("loose wire") == 1


def test_it_runs_beside_a_programs_tasks(sk6812_sim):
    run = sk6812_sim.exec(
        """
        import asyncio
        from sk6812 import Strip
        from sk6812.lamp import Lamp

        lamp = Lamp(Strip(2, 1), file=None)

        async def main():
            asyncio.create_task(lamp.run_async())
            await asyncio.sleep(1)
            lamp.set(color="blue", brightness=1)
            await asyncio.sleep(1)

        asyncio.run(main())
        """
    )
    assert run.frames[-1] == [BLUE]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"brightness": 128}, "such as 128 / 255"),
        ({"on": "yes"}, "True or False"),
        ({"kelvin": 500}, "1000 to 15000"),
        ({"color": "reddish"}, "is no color"),
        ({"color": RED, "kelvin": 3000}, "not both"),
        ({"effect": "disco"}, "no effect is called 'disco'"),
        ({"effect": None}, "must be text"),
        ({"options": {"speed": 2}}, "fire has no option 'speed'"),
        ({"options": {"height": 0.1, "period_ms": 0}}, "period_ms 0 out of range"),
        ({"timer_s": -1}, "out of range"),
        ({"colour": RED}, "no 'colour'"),
        ({"preset": 9}, "no preset 9"),
        ({"fade_ms": 1e9}, "out of range"),
        ({"zones": {"middle": {}}}, "no zone is called 'middle'"),
        ({"zones": {"left": {"options": {"height": 0}}, "right": {"effect": 1}}}, "must be text"),
    ],
)
def test_a_bad_change_names_its_fault_and_changes_nothing(rig, changes, message):
    lamp = rig.start(HALVES)
    lamp.set(effect="fire")
    before, revision = states(lamp), lamp.revision
    with pytest.raises((ValueError, TypeError), match=message):
        lamp.set(**changes)
    assert (states(lamp), lamp.revision) == (before, revision)
    assert [painter.effect.height for painter in lamp._display.painters] == [0.7, 0.7]
