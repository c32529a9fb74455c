"""Pulses of known lengths are played on a simulated pin, and `measure` must be right about them."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sk6812_tools.sim import Simulator
from sk6812_tools.sim.pins import Override
from sk6812_tools.wire import Edges, check
from support.datasheets import OLDER
from support.signals import INSIDE_ALL, flips

SAMPLE_NS = 16
DATA = b"\x55\x0f\xa3"


@pytest.fixture(scope="module", params=[False, True], ids=["plain", "inverted"])
def measured(request):
    """Gives the result for a line that flips at these times, as the LEDs see it."""
    with Simulator("rp2040") as sim:
        sim.pins[2].take(output=True)
        sim.pins[2].override(Override.INVERT if request.param else Override.NONE)
        found = {}
        sim.importer.script_builtins["found"] = found
        sim.exec("from sk6812 import Variant\nfrom sk6812.measure import measure")

        def measured(times_ns, arguments="'any'"):
            def send():
                widths = np.diff(times_ns, append=times_ns[-1] + 1)
                end_ns = sim.pins[2].play(widths[::2], widths[1::2])
                sim.clock.sleep(end_ns - sim.now_ns)

            found["send"] = send
            arguments += f", invert={request.param}"
            sim.exec(f"found['result'] = measure(2, found['send'], {arguments})")
            return found["result"]

        yield measured


def near(limits):
    """Lengths within three samples of a limit, or anywhere between the two."""
    least, most = limits
    return st.one_of(*(st.floats(at - 48, at + 48) for at in limits), st.floats(least, most))


@given(
    st.tuples(*map(near, (OLDER.t0h, OLDER.t0l, OLDER.t1h, OLDER.t1l))),
    st.lists(st.binary(min_size=3, max_size=3), min_size=1, max_size=2),
    st.one_of(st.floats(79_950, 80_050), st.floats(30_000, 900_000)),
)
def test_a_certain_verdict_is_that_of_the_exact_edges(measured, widths, frames, gap_ns):
    times = flips(frames, widths, gap_ns)
    result, exact = measured(times, "'SK6812'"), check(Edges(times), "SK6812")
    assert result.verdict in (exact.verdict, "inconclusive")
    assert result.bit_count == 24 * len(frames)


@given(
    st.lists(st.tuples(st.floats(40, 8000), st.floats(40, 19_000)), min_size=2, max_size=40),
)
def test_every_length_is_read_to_within_one_sample(measured, pulses):
    highs, lows = np.array(pulses).T
    result = measured(np.cumsum([0, *np.ravel(pulses)[:-1]]), "Variant('x', t0h_ns=(200, 400))")
    found = [pulse for name, pulse in result.pulses.items() if name.endswith("H")]
    assert sum(pulse.count for pulse in found) == len(pulses)
    assert abs(min(pulse.least_ns for pulse in found) - highs.min()) <= SAMPLE_NS
    assert abs(max(pulse.most_ns for pulse in found) - highs.max()) <= SAMPLE_NS
    period, periods = result.pulses["period"], (highs + lows)[:-1]
    assert abs(period.least_ns - periods.min()) <= SAMPLE_NS
    assert abs(period.most_ns - periods.max()) <= SAMPLE_NS
    assert abs(period.mean_ns - periods.mean()) * period.count <= SAMPLE_NS + 1e-6


@given(st.lists(st.binary(min_size=1, max_size=6), min_size=1, max_size=3))
def test_legal_frames_pass_and_come_back_as_their_bytes(measured, frames):
    result = measured(flips([*frames, DATA]))
    assert (result.verdict, result.frames) == ("pass", [*frames, DATA])


@pytest.mark.parametrize(("byte", "missing"), [(b"\0", "ones"), (b"\xff", "zeros")])
def test_a_frame_of_one_kind_of_bit_is_legal_but_proves_no_pass(measured, byte, missing):
    result = measured(flips([3 * byte]))
    assert (result.verdict, result.legal) == ("inconclusive", True)
    assert result.doubts == [f"no {missing} were seen: send a color with zeros and ones"]


@pytest.mark.parametrize("skip_bits", [8, 32, 1000, 1024, 33_824])
def test_any_number_of_bits_is_skipped_exactly(measured, skip_bits):
    times = flips([bytes(skip_bits // 8) + DATA])
    assert measured(times, f"skip_bits={skip_bits}").frames == [DATA]


@pytest.mark.parametrize(
    ("t1h_ns", "verdict", "legal", "reason"),
    [
        (720, "pass", True, None),
        (736, "inconclusive", True, "T1H may be too long: 736 ns against 750 ns"),
        (752, "inconclusive", False, "T1H may be too long: 752 ns against 750 ns"),
        (768, "fail", False, "T1H too long: 768 ns against 750 ns"),
        (640, "inconclusive", False, "T1H may be too short: 640 ns against 650 ns"),
        (624, "fail", False, "T1H too short: 624 ns against 650 ns"),
    ],
)
def test_a_pulse_within_a_sample_of_a_limit_is_a_doubt(measured, t1h_ns, verdict, legal, reason):
    result = measured(flips([DATA], (304, 944, t1h_ns, 592)))
    assert (result.verdict, result.legal) == (verdict, legal)
    assert result.violations + result.doubts == [reason] * bool(reason)
    assert verdict in repr(result) and str(result).startswith(verdict)
    assert str(result).endswith(reason or "not seen")


def test_one_bad_bit_among_many_fails_and_sets_the_margin(measured):
    result = measured(flips([bytes(30)], (304, 944, 0, 0), pauses={100: 3200}))
    assert result.violations[0] == "T0L too long: 3200 ns against 1050 ns"
    assert result.margin_ns == 1050 - 3200 and result.t0l_ns < 960


@pytest.mark.parametrize(("period_ns", "verdict"), [(1200, "pass"), (1196, "inconclusive")])
def test_a_period_on_its_limit_is_told_by_its_mean(measured, period_ns, verdict):
    result = measured(flips([DATA], (300, period_ns - 300, 700, period_ns - 700)))
    assert (result.verdict, result.legal) == (verdict, verdict == "pass")


def test_a_high_that_could_be_either_bit_proves_no_fault(measured):
    # The sheet allows a zero of 449 ns, and a one from 450 on. Samples read some as 464.
    result = measured(flips([bytes(3)], (449, 900, 0, 0)), "'SK6812'")
    assert result.verdict == "inconclusive" and "T1H" in result.pulses


def test_the_shortest_reset_is_the_one_that_counts(measured):
    first = flips([DATA, DATA], gap_ns=400_000)
    result = measured(np.append(first, flips([DATA], start_ns=first[-1] + 120_000)))
    assert result.reset_us == pytest.approx(120, abs=0.016)
    assert result.violations == ["reset too short: 120.0 us against 280.0 us"]


@pytest.mark.parametrize(("reset_us", "verdict"), [(280, "pass"), (30_000, "inconclusive")])
def test_a_pause_beyond_the_counter_is_only_known_to_be_that_long(measured, reset_us, verdict):
    result = measured(flips([DATA, DATA], gap_ns=50e6), f"Variant('x', reset_us={reset_us})")
    assert (result.verdict, result.frames) == (verdict, [DATA, DATA])
    assert result.reset_us == pytest.approx(2**20 * 0.016, abs=0.1)
    assert result.pulses["reset"].capped and "16777.2 us+" in str(result)


def test_a_high_beyond_the_counter_fails(measured):
    result = measured(flips([b"\x10"], (*INSIDE_ALL[:2], 100_000, 550)))
    assert result.frames == [b"\x10"]
    assert result.violations[0] == "T1H too long: 16400 ns or more against 750 ns"


def test_a_frame_that_ends_inside_a_byte_fails(measured):
    result = measured(flips([b"\xff\xff"])[: 2 * 11])
    assert (result.frames, result.legal) == ([b"\xff\xe0"], False)
    assert result.violations == ["partial byte: a frame ended after bit 11"]
