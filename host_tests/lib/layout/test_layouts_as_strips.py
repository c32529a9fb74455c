"""A layout shows, takes options and serves effects as a strip does."""

import pytest

from support.light import P8, p8_current_ma, simulated_bench


@pytest.fixture
def bench():
    with simulated_bench() as bench:
        yield bench


def test_a_joined_layout_shows_each_strip_once_in_its_own_order(bench):
    from sk6812.layout import Joined, Reversed, Segment

    first, second = bench.strip(2, order="GRB"), bench.strip(2, 3, order="RGB")
    with Joined(Segment(first, 1), Reversed(second), Segment(first, 0, 1)) as layout:
        layout[:] = [0x010203, 0x040506, 0x070809, 0x0A0B0C]
        layout.show()
        assert layout.busy and layout.strips == (first, second)
    assert bench.probes[first].frames == [bytes((11, 10, 12, 2, 1, 3))]
    assert bench.probes[second].frames == [bytes((7, 8, 9, 4, 5, 6))]
    with pytest.raises(ValueError, match="deinitialized"):
        second.show()


def test_an_option_reaches_every_strip_or_none(bench):
    from sk6812.layout import Joined

    rgbw, rgb = bench.strip(1, order="GRBW"), bench.strip(1, 3)
    layout = Joined(rgbw, rgb)
    layout.brightness = 0.5
    with pytest.raises(ValueError, match="white channel"):
        layout.white = "exact"
    assert (layout.brightness, rgb.brightness, rgbw.white) == (0.5, 0.5, "none")


def test_max_ma_is_one_budget_for_all_the_strips(bench):
    from sk6812.layout import Joined

    strips = bench.strip(30, variant=P8), bench.strip(10, 3, variant=P8)
    layout = Joined(*strips)
    with pytest.raises(ValueError, match="idle current"):
        layout.max_ma = 10
    assert strips[0].max_ma is None
    layout.max_ma = 300
    layout.fill((0, 0, 0, 255))
    layout.show()
    drawn = sum(p8_current_ma(bench.last(strip)) for strip in strips)
    assert 297 <= drawn <= 300 == layout.max_ma.max_ma
    assert layout.current_ma == pytest.approx(drawn, abs=0.5)
    layout.max_ma = 100
    strips[1].show()
    assert 98 <= sum(p8_current_ma(bench.last(strip)) for strip in strips) <= 100


def test_an_effect_draws_through_a_layout(bench):
    from sk6812.effects import Rainbow
    from sk6812.layout import Reversed, Segment

    plain, backing = bench.strip(8), bench.strip(10, 3)
    Rainbow(plain).draw(700)
    Rainbow(Reversed(Segment(backing, 2))).draw(700)
    assert backing[:] == [(0, 0, 0)] * 2 + plain[::-1]
