"""Strips that share a supply, judged at every moment at which one of them latches."""

import random

import pytest

from support.light import P8, P8_IDLE_MA, p8_current_ma

FULL = (0, 0, 0, 255)
LATCH_NS = 200_000


def pair(bench, max_ma=500, counts=(40, 20), **options):
    from sk6812.power import Supply

    supply = Supply(max_ma)
    strips = [
        bench.strip(count, pin, variant=P8, max_ma=supply, **options)
        for pin, count in enumerate(counts, 2)
    ]
    return supply, *strips


def history(bench, *strips):
    """The total current after each latch."""
    drawn = {strip: P8_IDLE_MA * len(strip) for strip in strips}
    latches = []
    for strip in strips:
        strip.wait()
        latches += [(f.end_ns + LATCH_NS, strip, f.data) for f in bench.probes[strip].decode()]
    totals = []
    for _, strip, data in sorted(latches, key=lambda latch: latch[0]):
        drawn[strip] = p8_current_ma(data)
        totals.append(sum(drawn.values()))
    return totals


def test_one_strip_may_have_what_a_dark_one_leaves(bench):
    _, long, short = pair(bench)
    long.fill(FULL)
    long.show()
    assert 495 <= history(bench, long, short)[-1] <= 500


def test_a_second_strip_gets_its_share_at_its_first_show(bench):
    supply, long, short = pair(bench)
    for strip in (long, short):
        strip.fill(FULL)
        strip.show()
    totals = history(bench, long, short)
    assert max(totals) <= 500 and totals[-1] >= 495
    assert bench.last(long)[:, 3].mean() == pytest.approx(bench.last(short)[:, 3].mean(), abs=1)
    assert supply.current_ma == pytest.approx(totals[-1], rel=0.005)


def test_making_room_shows_no_pixel_that_was_not_shown(bench):
    _, long, short = pair(bench)
    long.fill(FULL)
    long.show()
    long.fill((255, 0, 0, 0))
    short.fill(FULL)
    short.show()
    assert not bench.last(long)[:, :3].any()
    assert bench.show(long)[:, 0].all()


@pytest.mark.parametrize("together", [False, True])
@pytest.mark.parametrize("options", [{}, {"dither": True, "keep_lit": True, "white": "exact"}])
def test_random_scenes_never_exceed_the_budget(bench, together, options):
    from sk6812.parallel import Together

    _, *strips = pair(bench, 300, (60, 3, 17), **options)
    rng = random.Random(6)
    for _ in range(40):
        for strip in rng.sample(strips, rng.randint(1, 3)):
            strip.fill(rng.choice([0, FULL, tuple(rng.randbytes(4))]))
            if not together:
                strip.show()
        if together:
            Together(*strips).show()
    assert 297 <= max(history(bench, *strips)) <= 300


@pytest.mark.parametrize("first", [0, 1])
def test_one_show_of_together_is_fair(bench, first):
    from sk6812.parallel import Together

    _, *strips = pair(bench)
    strips[first].fill(FULL)
    Together(*strips).show()
    strips[1 - first].fill(FULL)
    Together(*strips).show()
    totals = history(bench, *strips)
    assert max(totals) <= 500 and totals[-1] >= 495
    assert bench.last(strips[0]).mean() == pytest.approx(bench.last(strips[1]).mean(), abs=1)


def test_a_smooth_animation_costs_no_extra_frames(bench):
    _, long, short = pair(bench)
    for step in range(30):
        long.fill((0, 0, 0, 200 + step))
        short.fill((0, 0, 0, 255 - step))
        long.show()
        short.show()
    totals = history(bench, long, short)
    assert len(totals) == 60 + 1  # The very first frame had to make room.
    assert max(totals) <= 500 and min(totals[3:]) >= 490


def test_shows_from_a_timer_stay_within_the_budget(bench):
    from machine import Timer

    _, long, short = pair(bench, counts=(100, 5))
    rng = random.Random(1)

    def flash(_):
        short.fill(rng.choice([0, (255, 255, 255, 255)]))
        short.show()

    timer = Timer(period=3, callback=flash)
    for _ in range(20):
        long.fill(rng.choice([0, FULL]))
        long.show()
    timer.deinit()
    assert 450 <= max(history(bench, long, short)) <= 500


def test_lanes_can_share_a_supply(bench):
    from sk6812.parallel import Parallel

    supply, strip = pair(bench, counts=(20,))
    probes = [bench.sim.watch(pin) for pin in (8, 9)]
    lanes = Parallel(8, 2, 20, variant=P8, max_ma=supply)
    for each in (lanes, strip):
        each.fill(FULL)
        each.show()
    drawn = [p8_current_ma(bench.last(strip)), *(p8_current_ma(p.frames[-1]) for p in probes)]
    assert drawn == pytest.approx([500 / 3] * 3, abs=1) and sum(drawn) <= 500


def test_a_lower_budget_reaches_every_strip_at_the_next_show(bench):
    supply, long, short = pair(bench)
    long.fill(FULL)
    long.show()
    supply.max_ma = 100
    short.show()
    assert 98 <= history(bench, long, short)[-1] <= 100


def test_a_strip_that_is_switched_off_gets_no_data(bench):
    supply, short = pair(bench, counts=(20,))
    long = bench.strip(40, 8, variant=P8, max_ma=supply, power_pin=9)
    long.fill(FULL)
    long.show()
    long.off()
    short.fill(FULL)
    short.show()
    assert len(bench.probes[long].frames) == 1
    long.on()
    assert 495 <= history(bench, long, short)[-1] <= 500


def test_the_budget_must_cover_every_strips_idle_current(bench):
    supply, long, short = pair(bench, 20)
    other = bench.strip(10, 8, variant=P8)
    with pytest.raises(ValueError, match=r"idle current; use 20\.3 or more"):
        other.max_ma = supply
    with pytest.raises(ValueError, match=r"idle current; use 17\.4 or more"):
        supply.max_ma = 17
    assert (other.max_ma, supply.max_ma, supply.strips) == (None, 20, (long, short))


def test_closed_replaced_and_failed_strips_leave_the_supply(bench):
    supply, long, short = pair(bench)
    with pytest.raises(ValueError, match="pin"):
        type(long)(99, 5, max_ma=supply)
    again = bench.strip(40, 2, variant=P8, max_ma=supply)
    assert supply.strips == (short, again)
    short.max_ma = None
    again.deinit()
    assert supply.strips == ()


@pytest.mark.parametrize("budget", [None, "2A", -1, 2e6, float("nan"), True])
def test_a_supply_needs_a_current(bench, budget):
    from sk6812.power import Supply

    with pytest.raises((TypeError, ValueError), match="max_ma"):
        Supply(budget)


@pytest.mark.parametrize("dark", [0, 1])
def test_one_show_of_a_layout_uses_what_a_strip_gives_up(bench, dark):
    from sk6812.layout import Joined

    _, *strips = pair(bench, counts=(40, 40))
    layout = Joined(*strips)
    layout.fill(FULL)
    layout.show()
    strips[dark].clear()
    layout.show()
    totals = history(bench, *strips)
    assert max(totals) <= 500 and totals[-1] >= 495
    layout.show()
    assert len(history(bench, *strips)) == len(totals) + 2


def test_the_estimate_is_within_the_budget_before_a_frame_is_shown(bench):
    from sk6812.layout import Joined

    supply, *strips = pair(bench)
    layout = Joined(*strips, bench.strip(10, 9, variant=P8))
    layout.fill(FULL)
    assert supply.current_ma == pytest.approx(500, abs=1)
    assert layout.current_ma == pytest.approx(500 + p8_current_ma([FULL] * 10), abs=1)


def test_a_refused_budget_leaves_the_supply_knowing_what_is_lit(bench):
    from sk6812.layout import Joined

    _, long, short = pair(bench)
    long.fill(FULL)
    long.show()
    with pytest.raises(ValueError, match="idle current"):
        Joined(long, bench.strip(99, 9)).max_ma = 50
    short.fill(FULL)
    short.show()
    assert max(history(bench, long, short)) <= 500
