import pytest
from hypothesis import given
from hypothesis import strategies as st

from sk6812_tools.wire import Edges, Probe, decode
from support.signals import INSIDE_ALL, MICROPYTHON_STOCK, OLDER_NOMINAL, flips, sampled, signal

HALF_RATE = (800, 1700, 1600, 900)


def data(edges):
    return [frame.data for frame in decode(edges)]


@given(
    st.lists(st.binary(min_size=1, max_size=9), min_size=1, max_size=4),
    st.sampled_from([INSIDE_ALL, MICROPYTHON_STOCK, OLDER_NOMINAL]),
)
def test_any_bytes_decode_exactly_or_at_24_mhz(frames, widths):
    assert data(signal(frames, widths)) == frames
    assert data(sampled(signal(frames, widths), 24e6)) == frames


def test_a_frames_last_bit_has_no_low():
    (frame,) = decode(signal([b"\x41"], start_ns=1000))
    assert (frame.start_ns, frame.end_ns, frame.bit_count) == (1000, 1000 + 7 * 1250 + 700, 8)
    assert frame.highs.tolist() == [300, 700, 300, 300, 300, 300, 300, 700]
    assert frame.lows.tolist() == [950, 550, 950, 950, 950, 950, 950]


def test_half_rate_data_decodes_by_its_clusters():
    assert data(signal([b"\x12\x00"], HALF_RATE)) == [b"\x12\x00"]


@pytest.mark.parametrize("frame", [b"\0" * 9, b"\xff" * 9, b"\0" * 8 + b"\1", b"\xa5" * 9])
def test_at_4_mhz_a_zero_that_reads_500_ns_is_a_zero(frame):
    assert data(sampled(signal([frame], (370, 900, 820, 450)), 4e6)) == [frame]


def test_one_stretched_pulse_does_not_turn_the_ones_into_zeros():
    times = flips([b"\xff\xff"])
    times[5:] += 1200
    assert data(Edges(times)) == [b"\xff\xff"]


def test_pairs_that_repeat_the_level_are_no_edges():
    edges = Edges.from_pairs([(0, 0), (10, 1), (15, 1), (20, 0), (90, 0)])
    assert (edges.times_ns.tolist(), edges.first_level, edges.end_ns) == ([10, 20], 0, 90)
    assert decode(Edges.from_pairs([])) == []


@pytest.mark.parametrize("times", [[2, 1], [0, float("nan")], [float("inf")], [(1, 1), (2, 0)]])
def test_times_that_are_no_rising_sequence_are_refused(times):
    with pytest.raises(ValueError, match="times"):
        Edges(times)


def test_a_probe_joins_batches_and_copies_them():
    probe = Probe(lambda: 0)
    times = flips([b"\x12", b"\x34"])
    probe.feed(times[:5])
    assert probe.level == 1
    probe.feed(times[5:])
    times[:] = 0
    assert (probe.frames, probe.level) == ([b"\x12", b"\x34"], 0)
    assert probe.check("any").verdict == "pass"


def test_a_probe_cleared_during_a_pulse_keeps_its_polarity():
    now = [0]
    probe = Probe(lambda: now[0])
    probe.feed([100])
    now[0] = 200
    probe.clear()
    probe.feed([400, *flips([b"\x12"])])
    assert (probe.frames, probe.edges.start_ns) == ([b"\x12"], 200)
