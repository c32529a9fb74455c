import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sk6812.variants import Variant
from sk6812_tools.wire import Checker, Edges, check
from support.datasheets import VARIANTS
from support.signals import INSIDE_ALL, MICROPYTHON_STOCK, OLDER_NOMINAL, flips, sampled, signal

PIXEL = b"\xa5\x0f\xf1"
widths = st.tuples(
    st.integers(120, 449), st.integers(700, 1100), st.integers(560, 1050), st.integers(180, 800)
)


def kinds(report):
    return [fault.kind for fault in report.violations]


def is_legal(name, t0h, t0l, t1h, t1l):
    promise = VARIANTS[name]
    return promise.margin(t0h, t0l, t1h, t1l) >= 0 and all(
        sheet.period[0] <= period <= sheet.period[1]
        for sheet in promise.sheets
        for period in (t0h + t0l, t1h + t1l)
    )


@pytest.mark.parametrize("name", VARIANTS)
def test_pulses_inside_all_sheets_pass_with_the_sheets_margin(name):
    report = check(signal([PIXEL * 4] * 2), name)
    assert (report.verdict, report.violations, report.frame_count) == ("pass", [], 2)
    assert report.margin_ns == VARIANTS[name].margin(*INSIDE_ALL)


def test_micropythons_stock_timing_fails_for_sk6812():
    report = check(signal([b"\0\0\0\0\x03\0"], MICROPYTHON_STOCK), "SK6812")
    (fault,) = report.violations
    assert (report.verdict, report.margin_ns) == ("fail", -50)
    assert (fault.kind, fault.count, fault.worst_ns, fault.limit_ns) == (
        "T1H too long",
        2,
        800,
        750,
    )
    assert (fault.first_ns, fault.frame, fault.pixel) == (300_000 + 38 * 1250, 0, 1)


def test_a_600_ns_one_suits_sk6812_and_fails_for_the_hv_part():
    edges = signal([PIXEL], OLDER_NOMINAL)
    assert check(edges, "SK6812").verdict == "pass"
    report = check(edges, "SK6812MINI-KA-HV")
    assert (kinds(report), report.margin_ns) == (["T1H too short"], -50)


def test_each_pulse_has_its_own_range_and_margin():
    report = check(signal([b"\x00\x00\xff"], pauses={3: 1000}), "SK6812")
    found = {
        name: (p.count, p.least_ns, p.most_ns, p.margin_ns) for name, p in report.pulses.items()
    }
    assert found == {
        "T0H": (16, 300, 300, 150),
        "T0L": (16, 950, 1000, 50),
        "T1H": (8, 700, 700, 50),
        "T1L": (7, 550, 550, 100),
        "period": (23, 1250, 1300, 550),
    }


@given(st.sampled_from(list(VARIANTS)), widths)
def test_the_verdict_and_margin_are_the_datasheets(name, widths):
    report = check(signal([PIXEL * 4], widths), name)
    assert report.verdict == ("pass" if is_legal(name, *widths) else "fail")
    assert report.margin_ns == VARIANTS[name].margin(*widths)


@given(st.sampled_from(list(VARIANTS)), widths, st.sampled_from([1, 2, 4, 8, 12, 24, 100, 500]))
def test_sampling_never_turns_a_verdict_into_its_opposite(name, widths, mhz):
    # Equal periods: the mean of unequal ones can hide that one of them is short.
    t0h, t0l, t1h, _ = widths
    widths = (t0h, t0l, t1h, max(t0h + t0l - t1h, 100))
    report = check(sampled(signal([PIXEL * 40] * 2, widths), mhz * 1e6), name)
    assert report.verdict != ("fail" if is_legal(name, *widths) else "pass")


@pytest.mark.parametrize(
    ("t1h_ns", "verdict"),
    [(740, "pass"), (741, "inconclusive"), (760, "inconclusive"), (761, "fail")],
)
def test_a_width_within_one_sample_of_a_limit_is_inconclusive(t1h_ns, verdict):
    edges = Edges(flips([PIXEL], (300, 950, t1h_ns, 500)), resolution_ns=10)
    assert check(edges, "SK6812").verdict == verdict


@pytest.mark.parametrize(
    ("period_ns", "verdict"), [(1200, "pass"), (1195, "inconclusive"), (1189, "fail")]
)
def test_a_sampled_period_is_judged_by_its_mean_and_its_outliers(period_ns, verdict):
    edges = Edges(flips([PIXEL], (300, period_ns - 300, 700, period_ns - 700)), resolution_ns=10)
    assert check(edges, "any").verdict == verdict


@pytest.mark.parametrize("name", VARIANTS)
def test_a_reset_must_last_longer_than_the_sheets_figure_from_the_last_fall(name):
    reset_ns = VARIANTS[name].reset_us * 1000
    assert check(signal([PIXEL * 4] * 2, gap_ns=reset_ns + 1), name).verdict == "pass"
    assert kinds(check(signal([PIXEL * 4] * 2, gap_ns=reset_ns), name)) == ["reset too short"]


@pytest.mark.parametrize("tail_ns", [0, 10, 5000, 50_000])
def test_a_recording_may_end_less_than_a_reset_after_its_last_bit(tail_ns):
    times = flips([PIXEL], start_ns=0)
    assert check(Edges(times, end_ns=times[-1] + tail_ns), "any").verdict == "pass"


def test_frames_cut_by_either_end_are_no_violation():
    times = flips([PIXEL * 2] * 3)[11:-12]
    report = check(Edges(times[:-1], 1, times[0] - 50, times[-2] + 50), "any")
    assert (report.verdict, report.ragged_frames) == ("pass", 0)
    assert [frame.bit_count for frame in report.frames] == [42, 48, 41]


@pytest.mark.parametrize("pause_ns", [5000, 30_000])
def test_a_stall_is_placed_at_its_pixel_and_leaves_the_frame_whole(pause_ns):
    report = check(signal([PIXEL * 3] * 2, pauses={72 + 55: pause_ns}), "SK6812")
    assert [(f.kind, f.frame, f.pixel, f.worst_ns) for f in report.violations] == [
        ("stall", 1, 2, pause_ns)
    ]
    assert [frame.data for frame in report.frames] == [PIXEL * 3] * 2


def test_the_newer_sheets_allow_a_pause_of_under_20_us():
    assert check(signal([PIXEL], pauses={5: 19_000}), "SK6812MINI-KA-HV").verdict == "pass"
    assert kinds(check(signal([PIXEL], pauses={5: 21_000}), "SK6812MINI-KA-HV")) == ["stall"]


def test_a_reset_inside_a_byte_fails():
    assert kinds(check(signal([PIXEL], pauses={4: 500_000}), "any")) == ["partial byte"]


def test_a_frame_that_ends_inside_a_pixel_is_counted_but_breaks_no_limit():
    edges = signal([b"\1\2\3\4"] * 2)
    assert (check(edges, "any").verdict, check(edges, "any").ragged_frames) == ("pass", 2)
    assert check(edges, "any", "GRBW").ragged_frames == 0


def test_a_line_left_high_fails():
    times = flips([PIXEL])[:-1]
    assert kinds(check(Edges(times, end_ns=times[-1] + 10**6), "any")) == ["T1H too long"]


def test_a_silent_line_does_not_pass():
    assert check(Edges([], end_ns=10**6), "any").verdict == "inconclusive"


def test_a_users_variant_sets_the_limits():
    slow = Variant(
        "slow", t0h_ns=(350, 650), t0l_ns=(1850, 2150), t1h_ns=(1050, 1350), t1l_ns=(1150, 1450)
    )
    assert check(signal([PIXEL], (500, 2000, 1200, 1300)), slow).margin_ns == 150
    assert check(signal([PIXEL]), slow).verdict == "fail"


def rounded(report):
    pulses = {name: replace(p, mean_ns=round(p.mean_ns, 3)) for name, p in report.pulses.items()}
    return replace(report, variant=None, frames=[], pulses=pulses)


@given(
    st.lists(st.binary(min_size=1, max_size=7), min_size=1, max_size=4),
    st.dictionaries(st.integers(0, 99), st.sampled_from([100, 3000, 30_000, 400_000]), max_size=3),
    st.lists(st.integers(0, 450), max_size=8),
    st.integers(1, 40),
)
def test_streaming_in_any_batches_gives_the_same_report(frames, pauses, cuts, batch_bits):
    edges = signal(frames, pauses=pauses)
    whole = check(edges, "SK6812")
    checker = Checker("SK6812")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("sk6812_tools.wire.checker._BATCH_BITS", batch_bits)
        for batch in np.split(edges.times_ns, sorted(cuts)):
            checker.feed(batch)
            checker.report()
        checker.advance(edges.end_ns)
        assert rounded(checker.report()) == rounded(whole)


def test_streaming_holds_no_more_after_many_frames_than_after_few():
    frame = flips([PIXEL * 300], MICROPYTHON_STOCK)
    checker = Checker("SK6812")
    tracemalloc.start()
    for number in range(200):
        checker.feed(frame + number * 1e7)
    held, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert held < 10 * frame.nbytes
    assert checker.report().violations[0].count == 200 * 300 * 13
