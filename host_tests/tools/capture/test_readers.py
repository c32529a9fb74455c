import re
import tracemalloc
import zipfile

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sk6812_tools.capture import analyze, limits
from sk6812_tools.errors import InputError
from sk6812_tools.wire import decode
from support import captures, scopes
from support.signals import sampled, signal

FRAMES = [b"\x12\x34\x56", b"\xff\x00\x81"]
EXACT = signal(FRAMES)
AT_24_MHZ = sampled(signal(FRAMES, (310, 930, 690, 550)), 24e6)
DSL = captures.dsl_members(AT_24_MHZ, 12, ("CLK", "CS#", "DIN"))
FILES = {
    "sr": captures.session(AT_24_MHZ),
    "sr of 12 parts and 16 channels": captures.session(AT_24_MHZ, 11, 2, 12),
    "dsl": captures.zipped(captures.dsl_members(AT_24_MHZ)),
    "dsl of 12 blocks and 3 channels": captures.zipped(dict(sorted(DSL.items()))),
    "vcd": captures.vcd(AT_24_MHZ, "Acquisition with 1/8 channels at 24 MHz"),
    "vcd without a rate": captures.vcd(AT_24_MHZ, "", "100ps", 0.1),
    "sample csv": captures.sample_csv(AT_24_MHZ),
    "saleae": captures.saleae_csv(AT_24_MHZ, trigger_ns=310_000),
}
SALEAE = FILES["saleae"].decode()
VCD_HEAD = "$timescale 1ns $end $var wire 1 ! D0 $end $enddefinitions $end\n"


def assert_is_the_recording(capture):
    edges = capture.edges
    assert edges.resolution_ns == pytest.approx(1000 / 24)
    assert np.diff(edges.times_ns) == pytest.approx(np.diff(AT_24_MHZ.times_ns), abs=1e-3)
    assert [frame.data for frame in decode(edges)] == FRAMES


@pytest.mark.parametrize("kind", FILES)
def test_every_format_gives_the_recorded_widths_and_rate(read, kind):
    assert_is_the_recording(read(FILES[kind]))


def test_an_old_session_has_a_single_part(read):
    samples = captures.levels(AT_24_MHZ).astype(np.uint8).tobytes()
    members = {"metadata": captures.metadata(), "logic-1": samples}
    assert_is_the_recording(read(captures.zipped(members)))


def dsl(old="", new="", without=None):
    members = DSL | {"header": re.sub(old, new, DSL["header"])}
    return captures.zipped({name: data for name, data in members.items() if name != without})


def test_a_dsl_names_its_channel_and_ends_at_its_last_sample(read):
    capture = read(dsl())
    assert capture.channel == "DIN"
    assert capture.edges.end_ns == pytest.approx(captures.levels(AT_24_MHZ).size * 1000 / 24)


def test_a_dsl_saved_between_cursors_has_fewer_samples_than_its_header_says(read):
    assert_is_the_recording(read(dsl(r"total samples = \d+", "total samples = 100000000")))


@pytest.mark.parametrize("options", ["csv", "csv:time=true", "csv:label=channel", "vcd"])
def test_sigroks_own_exports_at_24_mhz_give_the_same_widths(read, tmp_path, options):
    (tmp_path / "in.sr").write_bytes(FILES["sr"])
    assert_is_the_recording(read(captures.sigrok_cli("-i", tmp_path / "in.sr", "-O", options)))


def semicolons(text):
    return text.replace(",", ";").replace(".", ",")


SAVED = {
    "semicolons and decimal commas": semicolons(SALEAE),
    "tabs in UTF-16": SALEAE.replace(",", "\t").encode("utf-16"),
    "BOM and CRLF": "\ufeff" + SALEAE.replace("\n", "\r\n"),
    "CR": SALEAE.replace("\n", "\r"),
    "title rows": "Küche, Test 3;;\n;;\n".encode("cp1252") + semicolons(SALEAE).encode(),
    "sep line": "sep=;\n" + semicolons(SALEAE),
    "quoted decimal commas": re.sub(r"(-?\d)\.(\d+)", r'"\1,\2"', SALEAE),
    "scientific": re.sub(r"-?\d\.\d+", lambda time: f"{float(time[0]):.6E}", SALEAE),
    "microseconds": re.sub(
        r"-?\d\.\d+", lambda time: f"{float(time[0]) * 1e6:.3f}", SALEAE.replace("[s]", "(µs)")
    ),
    "blank rows and columns": "".join(f",{row},,\n,,,,,\n" for row in SALEAE.splitlines()),
    "a row of units": SALEAE.replace("Time [s],Channel 0,Channel 1", "Time,A,B\ns,-,-"),
    "a title that holds a 1": "Run,Take\nDesk,1\n\n" + SALEAE,
    "a column of notes": "".join(f"{row},ok\n" for row in SALEAE.splitlines()),
    "time in the last column": re.sub(r"(?m)^([^,\n]*),(.*)$", r"\2,\1", SALEAE),
    "typographic minus": SALEAE.replace("-", "\N{MINUS SIGN}"),
    "capitals and spaces": SALEAE.upper().replace(",", ", "),
    "sigrok samples with semicolons": FILES["sample csv"].replace(b",", b";"),
}


@pytest.mark.parametrize("form", SAVED)
def test_csv_as_a_spreadsheet_saves_it_gives_the_same_result(read, form):
    assert_is_the_recording(read(SAVED[form]))


def test_sigroks_whole_nanoseconds_may_have_thousands_separators(read):
    rows = "".join(f"{time:,.0f};{level}\n" for time, level in captures.changes(EXACT))
    capture = read("Time;D0\n" + rows.replace(",", "."))
    assert capture.edges.times_ns.tolist() == EXACT.times_ns.tolist()


def test_the_rate_comes_from_the_option_then_the_comment_then_the_intervals(read):
    commented = captures.vcd(EXACT, "Acquisition with 1/8 channels at 100 MHz")
    assert read(commented, None, 200e6).edges.resolution_ns == 5
    assert read(commented).edges.resolution_ns == 10
    assert read(captures.vcd(EXACT)).edges.resolution_ns == 50
    assert read(captures.vcd(EXACT, "sample rate: exact")).edges.resolution_ns == 0


def test_no_rate_is_finer_than_the_timescale(read):
    coarse = captures.vcd(EXACT, "sample rate: exact", "100 ns", 100)
    assert read(coarse).edges.resolution_ns == read(coarse, None, 1e9).edges.resolution_ns == 100


def test_a_simulators_vcd_with_scopes_vectors_and_unknowns_is_read(read):
    capture = read(
        "$timescale\n 1us\n$end $scope module a $end $var wire 1 # din $end $upscope $end\n"
        "$scope module b $end $var reg 1 $ din $end $var wire 8 1 bus [7:0] $end $upscope $end\n"
        "$enddefinitions $end #0 $dumpvars x# 0$ bxxxx 1 $end #5 b1 # b101 1 #7 0# 1$\n"
        "$comment #3 $end #8 1# 0# 0$ #9 z#\n",
        "a.din",
    )
    assert (capture.edges.times_ns.tolist(), capture.edges.end_ns) == ([5000, 7000], 9000)


TWO_BUSY = re.sub(r",1,(\d)", r",\1,\1", SALEAE)


@pytest.mark.parametrize("name", ["Channel 1", "channel_1", "1"])
def test_a_channel_is_named_loosely_or_by_number(read, name):
    assert read(TWO_BUSY, name).channel == "Channel 1"


def test_a_trigger_line_is_not_taken_for_data(read):
    rows = SALEAE.splitlines()
    rows[5] = rows[5].replace(",1,", ",0,")
    assert read("\n".join(rows)).channel == "Channel 1"


@pytest.mark.parametrize(
    ("content", "arguments", "message"),
    [
        (TWO_BUSY, (), r"several channels carry data \(Channel 0, Channel 1\).*--channel"),
        (SALEAE, ("DIN",), "no channel 'DIN'; use one of Channel 0, Channel 1"),
        (SALEAE, ("0",), "no pulse on Channel 0"),
        (b"", (), "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0", (), "no capture"),
        ("name,age\nAda,36\n", (), "no capture"),
        (b"<SALEAE>\0\0", (), "export the raw data as CSV"),
        (captures.zipped({"word/document.xml": ""}), (), "no sigrok session"),
        (captures.zipped({"metadata": "x"}), (), "metadata is damaged"),
        (captures.zipped({"metadata": captures.metadata(), "logic-1-2": "1"}), (), "part 1"),
        (captures.zipped({"metadata": captures.metadata(probes=9)}), (), "probe 9"),
        (captures.zipped({"metadata": ""}, zipfile.ZIP_BZIP2), (), "compression"),
        (dsl("mode = 0", "mode = 1"), (), "analog capture of DSView; export it"),
        (dsl(without="L-10/3"), (), "part L-10/3 of its samples is missing"),
        (dsl("probe5", "name5"), (), "names 2 channel.* samples of 3"),
        (dsl("total blocks", "blocks"), (), "no number for 'total blocks'"),
        (dsl(r"\[header\]", ""), (), "header is damaged"),
        (captures.zipped(DSL | {"L-0/0": b""}), (), "channels differ in length"),
        (captures.zipped({"header": DSL["header"], "data": b"0"}), (), "oldest format"),
        (FILES["sr"][:-30], (), "cut short"),
        (FILES["sr"], (None, 4e6), "sampled at 24 MHz"),
        (FILES["vcd"][:70], (), "cut short"),
        (FILES["vcd"][:-7], (), "cut short"),
        (VCD_HEAD.replace("1ns", "fast"), (), "no timescale"),
        (VCD_HEAD + "#0 0! #1 1! #2 0! #" + "9" * 19, (), "two days"),
        (SALEAE[:-4], (), "line 99 has too few columns"),
        (SALEAE.replace("0.0000", "oops", 1), (), "line .*'-?oops.*' is no time"),
        (SALEAE.replace("-0.000310000", "n/a"), (), "line 2: 'n/a' is no time"),
        (SALEAE.replace("-0.000310000", ""), (), "line 2: '' is no time"),
        (SALEAE.replace(",1,0", ",1,", 1), (), "line 2: Channel 1 is ''"),
        (re.sub(r"-([\d.]+)", r"(\1)", SALEAE), (), "line 2: .* is no time"),
        ("Time [s],Channel 0\n", (), "no rows"),
        (SALEAE + "1.0,1,7\n", (), "line 100: Channel 1 is '7'"),
        (re.sub(r"(\.\d{6})\d+", r"\1", SALEAE), (), "dropped digits"),
        (SALEAE.split("\n", 1)[1], (), "no header"),
        ("logic\n0\n1\n0\n", (), "--sample-rate"),
        ("0" * (1 << 21), (), "a line has over"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 40 else "",
)
def test_a_bad_file_gets_one_line_that_names_the_cause(read, content, arguments, message):
    with pytest.raises(InputError, match=message) as raised:
        read(content, *arguments)
    assert "\n" not in str(raised.value)


def test_a_zip_that_declares_more_than_the_limit_is_refused_unread(read):
    data = bytearray(FILES["sr"])
    entry = data.index(b"PK\x01\x02")
    data[entry + 24 : entry + 28] = (600 << 20).to_bytes(4, "little")
    with pytest.raises(InputError, match="expands to 600 MiB, past the limit of 512 MiB"):
        read(bytes(data))


def peak_bytes(action):
    tracemalloc.start()
    try:
        action()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_a_zip_that_understates_its_size_is_not_expanded(read):
    data = bytearray(captures.zipped({"logic-1": bytes(40 << 20), "metadata": captures.metadata()}))
    entry = data.index(b"PK\x01\x02")
    data[entry + 24 : entry + 28] = (1000).to_bytes(4, "little")

    def refuse():
        with pytest.raises(InputError, match="damaged"):
            read(bytes(data))

    assert peak_bytes(refuse) < 8 << 20


def test_memory_follows_the_edges_and_not_the_samples(read):
    samples = captures.levels(AT_24_MHZ).astype(np.uint8).tobytes() + bytes(40 << 20)
    data = captures.zipped({"metadata": captures.metadata(), "logic-1-1": samples})
    assert peak_bytes(lambda: assert_is_the_recording(read(data))) < 8 << 20


@pytest.mark.parametrize("kind", ["sr", "dsl", "vcd", "sample csv", "saleae"])
@pytest.mark.parametrize(("limit", "message"), [("MOST_EDGES", "edges"), ("MOST_BYTES", "MiB")])
def test_a_capture_past_a_limit_is_refused(read, monkeypatch, kind, limit, message):
    monkeypatch.setattr(limits, limit, 50)
    with pytest.raises(InputError, match=f"over .* {message}"):
        read(FILES[kind])


SHORT = sampled(signal([b"\x12\x34"], start_ns=1000), 4e6)
SEEDS = [FILES["sr"], FILES["vcd"], FILES["saleae"], captures.sample_csv(SHORT)]
SEEDS += [FILES["dsl"]]
SCOPE_SEEDS = scopes.layouts(scopes.trace([b"\x12"], step_ns=100))
SCRAPS = [
    b"",
    b"\n",
    b",",
    b";",
    b'"',
    b"#",
    b"$end ",
    b"-",
    b"9" * 30,
    b"e999",
    b"nan",
    b"0",
    b"\0",
]
edits = st.lists(
    st.tuples(st.floats(0, 1), st.integers(0, 12), st.sampled_from(SCRAPS) | st.binary(max_size=4)),
    min_size=1,
    max_size=4,
)


def mutate(data, edits):
    for place, length, scrap in edits:
        at = int(place**2 * len(data))
        data = data[:at] + scrap + data[at + length :]
    return data


def assert_judged_or_refused(read, data):
    try:
        capture = read(data)
    except InputError as error:
        assert str(error).isprintable()
    else:
        analysis = analyze(capture.edges, "any", volts=capture.volts)
        assert analysis.verdict in ("pass", "fail", "inconclusive")


@settings(max_examples=400)
@given(st.sampled_from(SEEDS), edits)
def test_a_damaged_file_is_judged_or_refused(read, seed, edits):
    assert_judged_or_refused(read, mutate(seed, edits))


@settings(max_examples=150)
@given(edits)
def test_damaged_metadata_is_judged_or_refused(read, edits):
    members = {"metadata": mutate(captures.metadata().encode(), edits), "logic-1": b"\0\1" * 40}
    assert_judged_or_refused(read, captures.zipped(members))


@settings(max_examples=400)
@given(st.sampled_from(sorted(SCOPE_SEEDS)), edits)
def test_an_oscilloscopes_damaged_file_is_judged_or_refused(read, maker, edits):
    assert_judged_or_refused(read, mutate(SCOPE_SEEDS[maker][1].encode(), edits))


@settings(max_examples=150)
@given(edits)
def test_a_damaged_header_of_a_dsl_is_judged_or_refused(read, edits):
    header = mutate(DSL["header"].encode(), edits)
    assert_judged_or_refused(read, captures.zipped(DSL | {"header": header}))
