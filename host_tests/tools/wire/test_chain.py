import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sk6812_tools.wire import Chain
from support.datasheets import VARIANTS
from support.signals import flips


def shown(frames, chain, **options):
    chain.feed(flips(frames, **options))
    chain.advance(1e12)
    return chain.colors.tolist()


@pytest.mark.parametrize(
    ("variant", "order", "color"),
    [
        ("SK6812", None, [2, 1, 3]),
        ("SK6812MINI-KA-HV", None, [1, 2, 3]),
        ("SK6812RGBWP8-BW-A", None, [1, 2, 3, 4]),
        ("SK6812RGBW", None, [2, 1, 3, 4]),
        ("any", "wrgb", [2, 3, 4, 1]),
    ],
)
def test_a_pixel_reads_its_bytes_in_the_parts_order(variant, order, color):
    assert shown([b"\1\2\3\4"], Chain(1, variant, order)) == [color]


def test_bits_past_the_last_pixel_are_lost():
    assert shown([bytes(range(9))], Chain(2, order="RGB")) == [[0, 1, 2], [3, 4, 5]]


def test_pixels_that_get_no_whole_color_keep_the_old_one():
    frames = [b"\x09" * 9, b"\1\2\3\4\5"]
    assert shown(frames, Chain(3, order="RGB")) == [[1, 2, 3], [9, 9, 9], [9, 9, 9]]


def test_without_a_count_the_chain_grows_to_the_longest_frame():
    assert shown([b"\1" * 3, b"\2" * 6, b"\3" * 3], Chain()) == [[3, 3, 3], [2, 2, 2]]


@pytest.mark.parametrize("name", VARIANTS)
def test_nothing_shows_until_a_whole_reset_has_passed(name):
    latches = []
    chain = Chain(1, name, on_latch=lambda time_ns, colors: latches.append(time_ns))
    times = flips([b"\xff" * 4])
    done_ns = times[-1] + VARIANTS[name].reset_us * 1000
    chain.feed(times)
    chain.advance(done_ns)
    assert (latches, chain.colors.max()) == ([], 0)
    chain.advance(done_ns + 1)
    chain.advance(done_ns + 10**9)
    assert (latches, chain.colors.min()) == ([done_ns], 255)


def test_after_a_short_reset_the_next_frame_runs_on_down_the_chain():
    frames = [b"\1\1\1", b"\2\2\2"]
    assert shown(frames, Chain(2, "SK6812"), gap_ns=79_000) == [[1, 1, 1], [2, 2, 2]]
    assert shown(frames, Chain(2, "SK6812"), gap_ns=81_000) == [[2, 2, 2], [0, 0, 0]]


def test_a_line_held_high_does_not_latch():
    chain = Chain(1)
    chain.feed(flips([b"\xff" * 4])[:-1])
    chain.advance(1e9)
    assert chain.latch_count == 0


@given(
    st.lists(st.binary(min_size=6, max_size=6), min_size=1, max_size=4),
    st.lists(st.integers(0, 400), max_size=10),
)
def test_every_frame_latches_however_the_flips_are_batched(frames, cuts):
    latched = []
    chain = Chain(2, order="RGB", on_latch=lambda time_ns, colors: latched.append(colors))
    for batch in np.split(flips(frames), sorted(cuts)):
        chain.feed(batch)
    chain.advance(1e12)
    assert [colors.tobytes() for colors in latched] == frames


def test_a_frame_that_never_ends_takes_no_more_memory():
    chain = Chain(10)
    burst = flips([b"\xaa" * 900], start_ns=0)
    tracemalloc.start()
    for number in range(100):
        chain.feed(burst + number * 7200 * 1250)
    held, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert (chain.latch_count, held < 20_000) == (0, True)
