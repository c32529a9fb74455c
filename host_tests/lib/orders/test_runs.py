"""Runs of pixels with their own order and width, judged by the bytes on the pin."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from support.light import P8, P8_IDLE_MA, simulated_bench

# The P8's sheet. It has one white die, whose current stands for every kind of white.
DIE_MA = {"R": 8, "G": 8, "B": 8, "W": 16.5, "C": 16.5, "A": 16.5}
BOARD_THEN_RGBW = [("GRB", 1), ("GRBW", 2)]


def arrangements(*kinds):
    return st.sampled_from(kinds).flatmap(st.permutations).map("".join)


def runs_of(*kinds):
    return st.lists(st.tuples(arrangements(*kinds), st.integers(1, 5)), min_size=1, max_size=4)


OPTIONS = st.fixed_dictionaries(
    {},
    optional={
        "brightness": st.floats(0, 1),
        "gamma": st.sampled_from([1.8, 2.2]),
        "level": st.floats(0, 1),
        "white_point": st.integers(2000, 9000),
        "correction": st.tuples(*[st.floats(0.3, 1)] * 3),
        "dither": st.booleans(),
        "keep_lit": st.booleans(),
    },
)


def dies_of(runs):
    return "".join(dies * count for dies, count in runs)


def current_ma(frame, runs):
    lit_ma = sum(DIE_MA[die] * level / 255 for die, level in zip(dies_of(runs), frame, strict=True))
    return lit_ma + P8_IDLE_MA * sum(count for _, count in runs)


def colors_for(data, runs):
    channels = 4 if "W" in dies_of(runs) else 3
    count = sum(count for _, count in runs)
    color = st.tuples(*[st.integers(0, 255)] * channels)
    return data.draw(st.lists(color, min_size=count, max_size=count))


def test_red_goes_to_each_runs_own_place(bench):
    strip = bench.lit([(255, 0, 0)] * 2, order=[("GRB", 1), ("RGB", 1)])
    assert bench.wire(strip).hex(" ") == "00 ff 00 ff 00 00"
    assert strip.channels == 3


def test_the_strip_has_white_if_any_run_has_and_an_rgb_pixel_leaves_it_out(bench):
    strip = bench.lit([(1, 2, 3, 4), (5, 6, 7, 8), (9, 10, 11, 12)], order=BOARD_THEN_RGBW)
    assert list(bench.wire(strip)) == [2, 1, 3, 6, 5, 7, 8, 10, 9, 11, 12]
    assert (strip.channels, strip[0]) == (4, (1, 2, 3, 4))


def test_white_extraction_takes_no_light_from_a_pixel_without_a_white_die(bench):
    options = {"order": BOARD_THEN_RGBW, "white": "exact", "white_die": (1, 1, 1)}
    strip = bench.lit([(200, 200, 200, 0)] * 3, **options)
    assert list(bench.wire(strip)) == [200, 200, 200] + [0, 0, 0, 200] * 2


def test_runs_may_be_lists_in_any_letter_case_and_are_kept_as_tuples(bench):
    given = [["grb", 1], ["GrbW", 2]]
    strip = bench.strip(3, order=given)
    given[0][1] = 1000
    assert strip.order == (("GRB", 1), ("GRBW", 2))
    assert len(bench.wire(strip)) == 11


@given(runs=runs_of("RGB", "RGBW"), options=OPTIONS, data=st.data())
def test_each_run_sends_what_a_strip_of_its_own_would(runs, options, data):
    colors = colors_for(data, runs)
    white = data.draw(st.sampled_from(["none", "exact", "brightest"][: 2 * len(colors[0]) - 5]))
    with simulated_bench() as bench:
        mixed = bench.lit(colors, order=runs, white=white, **options)
        frames, expected = [bench.wire(mixed) for _ in range(2)], [b"", b""]
        for order, count in runs:
            own, colors = [color[: len(order)] for color in colors[:count]], colors[count:]
            alone = bench.lit(own, order=order, white=white if "W" in order else None, **options)
            expected = [frame + bench.wire(alone) for frame in expected]
    assert frames == expected


@given(
    runs=runs_of("RGB", "RGBW", "RGBWC", "W", "WWW", "WCA"),
    options=OPTIONS,
    spare_ma=st.floats(0, 300),
    data=st.data(),
)
def test_any_runs_stay_within_one_budget_and_use_nearly_all_of_it(runs, options, spare_ma, data):
    colors = colors_for(data, runs)
    budget = P8_IDLE_MA * len(colors) + spare_ma
    options |= {"order": runs, "variant": P8, "dither": False}
    with simulated_bench() as bench:
        free = bench.lit(colors, **options)
        wanted = current_ma(bench.wire(free), runs)
        assert free.current_ma == pytest.approx(wanted)
        limited = bench.lit(colors, max_ma=budget, **options)
        drawn = current_ma(bench.wire(limited), runs)
        estimate = limited.current_ma
    steps_ma = len(runs) * 3 * 16.5 / 255 + 0.1  # Each run may lose a step of each die.
    assert min(wanted, budget) - steps_ma <= drawn <= budget + 1e-9
    assert estimate == pytest.approx(drawn, abs=steps_ma)


def test_the_limit_dims_all_runs_alike(bench):
    strip = bench.lit([(200, 0, 0, 0)] * 3, order=BOARD_THEN_RGBW, variant=P8, max_ma=10)
    reds = [level for level in bench.wire(strip) if level]
    assert len(reds) == 3 and max(reds) - min(reds) <= 1 and max(reds) < 100


@pytest.mark.parametrize("keep_lit", [False, True])
def test_a_shared_supply_dims_a_frame_that_is_already_out(bench, keep_lit):
    from sk6812.power import Supply

    runs, supply = [("GRB", 2), ("RGBWC", 8), ("WCA", 4), ("W", 2)], Supply(200)
    first = bench.lit([(255, 255, 255, 255)] * 16, order=runs, variant=P8, max_ma=supply)
    assert current_ma(bench.wire(first), runs) > 190
    first.keep_lit = keep_lit
    second = bench.lit([(255, 255, 255, 255)] * 16, pin=3, variant=P8, max_ma=supply)
    other_ma = current_ma(bench.wire(second), [("RGBW", 16)])
    assert 195 < current_ma(bench.probes[first].frames[-1], runs) + other_ma <= 200


def test_an_effect_crosses_the_runs_as_on_a_plain_strip(bench):
    from sk6812.effects import Rainbow

    plain, mixed = bench.strip(6, order="RGB"), bench.strip(6, 3, order=[("RGB", 2), ("BGRW", 4)])
    for strip in plain, mixed:
        Rainbow(strip).draw(700)
    colors = bench.show(plain).tolist()
    assert len(set(map(tuple, colors))) == 6
    expected = colors[:2] + [[blue, green, red, 0] for red, green, blue in colors[2:]]
    assert bench.wire(mixed) == b"".join(map(bytes, expected))


def test_an_option_holds_from_the_next_frame_and_a_bad_one_changes_nothing(bench):
    strip = bench.lit([(200, 0, 0, 100)] * 3, order=BOARD_THEN_RGBW)
    strip.brightness = 0.5
    with pytest.raises(ValueError, match="below the idle current"):
        strip.max_ma = 1
    assert list(bench.wire(strip)) == [0, 100, 0] + [0, 100, 0, 50] * 2


@pytest.mark.parametrize(
    ("order", "kind", "words"),
    [
        ([("GRB", 1), ("GRBW", 1)], ValueError, "add up to 2 pixels, but count is 3"),
        ([("GRB", 3), ("GRBW", 0)], ValueError, "a run of 0 pixels"),
        ([("GRB", 4), ("GRBW", -1)], ValueError, "a run of -1 pixels"),
        ([("GRB", 1.0), ("GRB", 2)], TypeError, r"runs of \(order, count\)"),
        ([("GRB", True), ("GRB", 2)], TypeError, r"runs of \(order, count\)"),
        ([(1, "GRB"), (2, "RGB")], TypeError, r"runs of \(order, count\)"),
        (("GRB", 3), TypeError, r"runs of \(order, count\)"),
        (["GRB", "RGB", "RGB"], TypeError, r"runs of \(order, count\)"),
        ([([("GRB", 3)], 3)], TypeError, "must arrange RGB"),
        ([("GRX", 3)], ValueError, "'GRX' must arrange"),
        ([], ValueError, "0 runs; use 1 to 64"),
        ([("GRB", 1)] * 65, ValueError, "65 runs; use 1 to 64"),
        ("WWA", ValueError, "WCA or RGBWC .W is warm, C cool and A amber"),
        ("RGBWW", ValueError, "WCA or RGBWC"),
        ("RGBCCT", ValueError, "WCA or RGBWC"),
    ],
)
def test_a_bad_order_is_explained_and_leaves_the_old_strip_alone(bench, order, kind, words):
    from sk6812 import Strip

    old = bench.lit([(1, 2, 3)])
    with pytest.raises(kind, match=words):
        Strip(2, 3, order=order)
    assert bench.wire(old) == b"\2\1\3"


@pytest.mark.parametrize("order", ["WCA", "RGBWC", [("GRB", 4)], [("GRB", 1)] * 4])
def test_lanes_and_drop_ins_say_that_they_take_only_plain_orders(bench, order):
    from sk6812.compat.pi_pico_neopixel import Neopixel
    from sk6812.parallel import Parallel

    with pytest.raises(ValueError, match="use a Strip for each pin"):
        Parallel(2, 2, 2, order=order)
    with pytest.raises(ValueError, match="use Strip"):
        Neopixel(4, 0, 2, order)


def test_a_plain_strip_loads_none_of_this(bench):
    import sys

    strip = bench.lit([(9, 9, 9, 9)], order="GRBW", white="exact", max_ma=100, dither=True)
    bench.wire(strip), strip.current_ma
    ours = {"orders", "mixed", "run", "run_limit", "whites", "dies"}
    assert "sk6812._output.limit" in sys.modules
    assert not ours & {name.split(".")[-1] for name in sys.modules if name.startswith("sk6812.")}
