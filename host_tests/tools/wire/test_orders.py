"""`Framing` finds the pixels of a frame, beside a walk through it byte by byte."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sk6812_tools.wire.orders import Framing, format_order, read_order

KINDS = st.sampled_from(["RGB", "RGBW", "RGBWC", "W", "WCA"]).flatmap(st.permutations).map("".join)
RUNS = st.lists(st.tuples(KINDS, st.integers(1, 4)), min_size=1, max_size=4)


@given(runs=RUNS, data=st.binary(max_size=90))
def test_each_byte_reaches_its_pixel_and_die(runs, data):
    kinds = [dies for dies, count in runs for _ in range(count)] + [runs[-1][0]] * len(data)
    framing, pixels, rest = Framing(runs), [], data
    for dies in kinds:
        if len(rest) < len(dies):
            break
        levels, rest = dict(zip(dies, rest, strict=False)), rest[len(dies) :]
        pixels.append([levels.get(die, 0) for die in framing.columns])
    assert framing.to_colors(data).tolist() == pixels
    assert framing.is_whole(8 * len(data)) == (not rest)
    assert framing.bits(len(pixels)) == 8 * (len(data) - len(rest))
    assert read_order(format_order(framing.order)) == tuple(runs)


def test_three_dies_of_one_white_count_as_their_mean():
    assert Framing("WWW").to_colors(b"\xff\0\0\x09\x09\x09").tolist() == [
        [0, 0, 0, 85],
        [0, 0, 0, 9],
    ]


@pytest.mark.parametrize("text", ["GRB:", "GRB:1,GRBW", "GRB:1;RGB:2", "GRB:-1", ":"])
def test_runs_that_cannot_be_read_get_an_example(text):
    with pytest.raises(ValueError, match="write runs as GRB:1,GRBW:29"):
        read_order(text)
