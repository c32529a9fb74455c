import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sk6812_tools.capture import analyze, limits
from sk6812_tools.errors import InputError
from sk6812_tools.wire import decode
from support import captures, scopes
from support.signals import flips, sampled, signal

PIXEL = b"\x20\x10\xf3"
LINE = scopes.trace([PIXEL], 3.28)
LAYOUTS = scopes.layouts(LINE)
PLAIN = scopes.plain(LINE)


def assert_is_the_line(capture):
    edges = capture.edges
    assert edges.resolution_ns == pytest.approx(10)
    assert np.diff(edges.times_ns) == pytest.approx(np.diff(flips([PIXEL])), abs=10.01)
    assert (capture.volts.low_v, capture.volts.high_v) == pytest.approx((0, 3.28))


@pytest.mark.parametrize("maker", LAYOUTS)
def test_each_makers_layout_gives_the_channel_its_widths_and_its_volts(read, maker):
    name, text = LAYOUTS[maker]
    capture = read(text)
    assert_is_the_line(capture)
    assert capture.channel == name


@pytest.mark.parametrize("maker", sorted(set(LAYOUTS) - {"Owon", "DSView"}))
def test_times_count_from_the_trigger_where_the_file_has_it(read, maker):
    assert read(LAYOUTS[maker][1]).edges.times_ns[0] == pytest.approx(10, abs=0.01)


def semicolons(text):
    return re.sub(r"(\d)\.(\d)", r"\1,\2", text.replace(",", ";"))


SAVED = {
    "semicolons and decimal commas": semicolons,
    "tabs in UTF-16": lambda text: text.replace("\t", " ").replace(",", "\t").encode("utf-16"),
    "BOM and CRLF": lambda text: "\ufeff" + text.replace("\n", "\r\n"),
    "capitals": str.upper,
    "a title": lambda text: "Desk strip, take 2\n\n" + text,
    "quotes": lambda text: re.sub(r"(?m)^(?!; )(.+)$", r'"\1"', text.replace(",", '","')),
    "blank rows at the end": lambda text: text + "\n,,\n",
}


@pytest.mark.parametrize("form", SAVED)
@pytest.mark.parametrize("maker", sorted(set(LAYOUTS) - {"DSView"}))
def test_each_layout_as_people_save_it_gives_the_same_result(read, maker, form):
    assert_is_the_line(read(SAVED[form](LAYOUTS[maker][1])))


def test_volts_without_times_take_the_sample_rate_from_the_option(read):
    assert_is_the_line(read("Volts\n" + LINE.rows("{v:.2f}"), None, 100e6))


@pytest.mark.parametrize(("labels", "more"), [("DIN (V)", ""), ("CH1", ""), ("CH1,CH2", ",0")])
def test_volts_that_idle_at_exactly_zero_are_not_taken_for_logic(read, labels, more):
    clean = scopes.trace([PIXEL], 5, noise_v=0, tau_ns=0.01)
    assert read(f"Time,{labels}\n" + clean.rows("{t:.8e},{v:g}" + more)).volts.high_v == 5


@pytest.mark.parametrize("name", ["RECV", "DIN 5V", "LED_V", "DIN (V)", "Voltage"])
def test_a_logic_channel_is_not_taken_for_volts_by_its_name(read, name):
    text = captures.saleae_csv(sampled(signal([PIXEL]), 24e6)).decode()
    capture = read(text.replace(",1,", ",").replace("Channel 0,Channel 1", name))
    assert (capture.channel, capture.volts) == (name, None)


def test_beside_logic_the_volts_are_read_only_when_named(read):
    text = "Time (s),CH1 (V),D0\n" + "".join(
        f"{row},{int(volts > 1.6)}\n"
        for row, volts in zip(PLAIN.splitlines()[1:], LINE.volts, strict=True)
    )
    assert (read(text).channel, read(text).volts) == ("D0", None)
    assert_is_the_line(read(text, "ch1"))


@pytest.mark.parametrize(("rest_v", "noise_v"), [(0, 0.02), (5, 0.02), (0, 0.3)])
def test_a_second_channel_with_only_noise_is_passed_over(read, rest_v, noise_v):
    noise = np.random.default_rng(1).normal(rest_v, noise_v, LINE.volts.size)
    rows = zip(PLAIN.splitlines()[1:], noise, strict=True)
    assert_is_the_line(read("Time,CH1,CH2\n" + "".join(f"{row},{v:.3f}\n" for row, v in rows)))


def test_a_frame_is_found_in_a_record_that_idles_and_has_a_spike(read):
    idle = np.random.default_rng(2).normal(0, 0.03, 150_000)
    idle[1000:1005] = -12
    volts = np.concatenate([idle, LINE.volts])
    assert_is_the_line(read(scopes.plain(LINE.with_volts((volts / 0.04).round() * 0.04))))


def test_overshoot_does_not_lift_3_3_volts_over_the_threshold(read):
    volts = LINE.volts.copy()
    rises = np.flatnonzero((volts[1:] > 3) & (volts[:-1] <= 3)) + 1
    volts[rises], volts[rises + 1] = 4.6, 2.4
    capture = read(scopes.plain(LINE.with_volts(volts)))
    assert_is_the_line(capture)
    assert analyze(capture.edges, "SK6812", volts=capture.volts).verdict == "fail"


@pytest.mark.parametrize("tau_ns", [100, 200, 280])
def test_the_weakest_pulse_is_what_a_slow_zero_holds_for_half_its_width(read, tau_ns):
    line = scopes.trace([b"\0\xff\xff"], tau_ns=tau_ns, noise_v=0)
    volts = read(scopes.plain(line)).volts
    # The first zero, by the law of an RC circuit, in steps of 1 ns.
    rising = 5 * (1 - np.exp(-np.arange(300) / tau_ns))
    pulse = np.concatenate([rising, rising[-1] * np.exp(-np.arange(900) / tau_ns)])
    held_v = np.median(pulse[pulse > volts.low_v + 0.4 * (volts.high_v - volts.low_v)])
    assert volts.weakest_v == pytest.approx(held_v, abs=0.1)


@pytest.mark.parametrize(("weak_v", "overshoot_v"), [(2.75, 0), (3.2, 1)])
def test_a_weak_frame_among_good_ones_fails(read, weak_v, overshoot_v):
    good = scopes.trace([PIXEL * 2], tau_ns=0.01).volts
    weak = scopes.trace([PIXEL], weak_v, tau_ns=0.01).volts
    weak[1:] += overshoot_v * (np.diff(weak) > 2)
    capture = read(scopes.plain(LINE.with_volts(np.concatenate([good, np.zeros(9000), weak]))))
    assert capture.volts.weakest_v == pytest.approx(weak_v, abs=0.05)
    assert analyze(capture.edges, "SK6812", volts=capture.volts).verdict == "fail"


def test_a_pulse_that_the_end_cuts_short_is_not_the_weakest(read):
    cut_short = np.concatenate([LINE.volts, np.full(20, 2.2)])
    volts = read(scopes.plain(LINE.with_volts(cut_short))).volts
    assert volts.weakest_v == pytest.approx(3.28, abs=0.05)


@pytest.mark.parametrize("maker", ["Tektronix MSO", "Rigol DS1000B", "Rigol DS1000D"])
def test_times_printed_more_coarsely_than_the_samples_still_give_the_rate(read, maker):
    capture = read(scopes.layouts(scopes.trace([PIXEL * 4], step_ns=4))[maker][1])
    assert capture.edges.resolution_ns == pytest.approx(4, rel=1e-3)


def test_sigroks_whole_nanoseconds_are_corrected_from_its_rate(read):
    volts = scopes.trace([PIXEL], step_ns=2.5).volts
    rows = "".join(f"{2 * i},{v:g}\n" for i, v in enumerate(volts, 1))
    assert read(f"; Samplerate: 400 MHz\nnanoseconds,V DC\n{rows}").edges.resolution_ns == 2.5


@pytest.mark.parametrize(
    ("head", "row"),
    [
        ("Time (usec),CH1 mV", "{us:.3f},{mv:.0f}"),
        ("t/us,CH1/mV", "{us:.3f},{mv:.0f}"),
        ("Time (s),CH1 (V)\n,V", "{t:e},{v:.2f}"),
        ("Vertical Units,A,V\nTIME,CH2,CH1", "{t:e},{v:.2f},{v:.2f}"),
        ("x-axis,CH1,2,D0-D7\nsecond,Volt,Volt,\n-4.01e-6,0.0,,0", "{t:e},{v:.2f},0.02,48"),
    ],
)
def test_other_ways_to_label_the_columns_are_read(read, head, row):
    capture = read(f"{head}\n{LINE.rows(row)}")
    assert_is_the_line(capture)
    assert capture.channel == "CH1"


@settings(max_examples=40)
@given(
    st.binary(min_size=3, max_size=3),
    st.floats(1.8, 12),
    st.sampled_from([4, 10, 40]),
    st.floats(1, 40),
    st.floats(0, 0.04),
    st.integers(0, 99),
)
def test_any_noisy_slow_line_gives_its_bytes(read, data, high_v, step_ns, tau_ns, noise, seed):
    line = scopes.trace(
        [data], high_v, step_ns=step_ns, tau_ns=tau_ns, noise_v=noise * high_v, seed=seed
    )
    capture = read(scopes.plain(line))
    assert [frame.data for frame in decode(capture.edges)] == [data]
    assert capture.volts.high_v == pytest.approx(high_v, rel=0.05)


# Two seconds after the trigger, with a bit's worth of rows missing.
GAPPED = [f"{2 + i * 1e-8:.9f},{v:.2f}\n" for i, v in enumerate(LINE.volts) if not 900 < i <= 1025]
BAD_LOGIC = [f"{i / 100},{7 if i == 500 else int(v > 1.6)}\n" for i, v in enumerate(LINE.volts)]


def with_row(number, row):
    rows = PLAIN.splitlines()
    rows[number - 1] = row
    return "\n".join(rows)


@pytest.mark.parametrize(
    ("content", "arguments", "message"),
    [
        ("Time,A,B\n" + LINE.rows("{t:e},{v:.2f},{v:.2f}"), (), r"several channels.*\(A, B\)"),
        (PLAIN, ("CH4",), "no channel 'CH4'; use one of CH1"),
        (PLAIN, (None, 24e6), "sampled at 100 MHz"),
        ("Volts\n" + LINE.rows("{v:.2f}"), (), "give --sample-rate"),
        (scopes.plain(LINE.with_volts(LINE.volts[:300])), (), "no pulse on CH1"),
        (LINE.rows("{t:e},{v:.2f}"), (), "no label; put a line such as"),
        (PLAIN.replace(".", ","), (), "no label"),
        (with_row(2, "-4e-6,oops"), (), "line 2: 'oops' is no voltage"),
        (with_row(3000, "2.598e-5,∞"), (), "line 3000: '∞' is no voltage; keep the trace"),
        (with_row(3000, "2.598e-5,9.9e37"), (), "line 3000: '9.9e37' is no voltage"),
        (with_row(3000, "nan,0"), (), "line 3000: 'nan' is no time"),
        (PLAIN[:-12], (), "too few columns, or is cut short"),
        ("Time (s),CH1 (V)\n" + LINE.rows("{t:.2E},{v:.2f}"), (), "not evenly spaced"),
        ("in s,C1 in V\n" + LINE.rows("{t:e},{v:.2f}\n{t:e},{v:.2f}"), (), "peak detection"),
        ("Time (s),A (V)\n" + "".join(GAPPED), (), "not evenly spaced"),
        (scopes.plain(scopes.trace([PIXEL] * 2, step_ns=400)), (), "4e-07 s apart.*12 MHz"),
        (PLAIN.replace("(V)", "(A)"), (), "no column of volts"),
        ("Time (us),D0\n" + "".join(BAD_LOGIC), (), "line 502: D0 is '7', not 0 or 1"),
        (PLAIN + PLAIN.split("\n", 1)[1], (), "one segment"),
        ("Time,CH1\n" + LINE.rows("{us:.2f},{v:.2f}"), (), "0.01 s apart.*label the times"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 50 else "",
)
def test_a_bad_file_gets_one_line_that_names_the_cause(read, content, arguments, message):
    with pytest.raises(InputError, match=message) as raised:
        read(content, *arguments)
    assert str(raised.value).isprintable()


def test_a_record_past_the_limit_is_refused(read, monkeypatch):
    monkeypatch.setattr(limits, "MOST_SCOPE_NUMBERS", 1000)
    with pytest.raises(InputError, match="over 1,000 times and voltages"):
        read(PLAIN)
