import json

import pytest
from PIL import Image

from sk6812_tools.wire import Edges
from support import captures
from support.signals import MICROPYTHON_STOCK, OLDER_NOMINAL, flips, sampled, signal

FRAME = bytes.fromhex("112233 ff0080")


@pytest.fixture
def check(cli, tmp_path):
    """Checks a recording as a 100 MHz analyzer saves it."""

    def run(edges, *options, rate_hz=100e6):
        path = tmp_path / "capture.vcd"
        comment = f"Acquisition with 1/8 channels at {rate_hz / 1e6:g} MHz"
        path.write_bytes(captures.vcd(sampled(edges, rate_hz), comment))
        return cli("check", path, *options)

    return run


def found(outcome):
    return json.loads(outcome.out)


def test_a_legal_signal_passes_and_shows_its_colors_and_frame_rate(check):
    frame_ns = 47 * 1250 + 300
    outcome = check(signal([FRAME] * 3, gap_ns=10**7 - frame_ns), "--variant", "sk6812")
    assert outcome.code == 0
    for text in ("3 frames of 2 pixels, 100.0 frames a second", "221133 00ff80", "PASS"):
        assert text in outcome.out


def test_json_has_the_verdict_the_wire_bytes_and_the_violations(check):
    outcome = check(signal([FRAME], MICROPYTHON_STOCK), "--variant", "SK6812", "--json")
    result = found(outcome)
    assert (outcome.code, result["verdict"], result["frames"]) == (1, "fail", ["112233ff0080"])
    (fault,) = result["violations"]
    assert (fault["kind"], fault["count"], fault["pixel"]) == ("T1H too long", 17, 0)
    assert fault["first_ns"] == pytest.approx(303_750, abs=10)


@pytest.mark.parametrize(
    ("widths", "settled"), [((310, 930, 690, 550), 0), ((310, 930, 785, 455), 1)]
)
def test_the_advised_sample_rate_settles_an_inconclusive_capture(check, widths, settled):
    edges = signal([FRAME * 20], widths)
    outcome = check(edges, "--variant", "SK6812", "--json", rate_hz=8e6)
    assert (outcome.code, found(outcome)["violations"]) == (3, [])
    rate_hz = found(outcome)["settling_rate_hz"]
    assert rate_hz <= 100e6
    assert f"{rate_hz / 1e6:g} MHz would" in check(edges, "--variant", "SK6812", rate_hz=8e6).out
    assert check(edges, "--variant", "SK6812", rate_hz=rate_hz).code == settled


def test_without_a_variant_it_lists_those_that_accept(check):
    outcome = check(signal([FRAME], OLDER_NOMINAL))
    assert outcome.code == 0
    assert "accepted by: SK6812, SK6812MINI, SK6812B-3535, SK6812W, SK6812WWA" in outcome.out
    assert check(signal([FRAME], (800, 1700, 1600, 900))).code == 1


def held_high():
    times = flips([FRAME] * 2)
    times[9:] += 9000
    return Edges(times, end_ns=times[-1] + 10**6)


def glitched():
    times = flips([FRAME])
    return Edges(sorted([*times, times[1] + 20, times[1] + 50]), end_ns=10**6)


@pytest.mark.parametrize(
    ("edges", "cause", "code"),
    [
        (signal([FRAME] * 3, gap_ns=50_000), "Short reset", 1),
        (signal([FRAME] * 3, pauses={60: 6000}), "Stall inside a frame", 1),
        (signal([FRAME] * 3, pauses={60: 200_000}), "Stall inside a frame", 1),
        (signal([FRAME] * 4, pauses={71: 40_000}), "Stall inside a frame", 1),
        (signal([FRAME] * 4, pauses={71: 200_000}), "Stall inside a frame", 0),
        (signal([FRAME], pauses={7: 200_000}), "Stall inside a frame", 0),
        (signal([FRAME] * 3).inverted(), "Inverted line", 1),
        (signal([FRAME]).inverted(), "Inverted line", 1),
        (signal([bytes(range(16))] * 2), "RGBW data on an RGB part", 0),
        (signal([bytes(range(5))] * 2), "Ragged frames", 0),
        (signal([FRAME], MICROPYTHON_STOCK), "WS2812 timing", 1),
        (signal([FRAME], (800, 1700, 1600, 900)), "Wrong bit rate", 1),
        (held_high(), "Line held high", 1),
        (glitched(), "Glitches", 1),
    ],
)
def test_a_fault_gets_its_own_cause_and_no_other(check, edges, cause, code):
    outcome = check(edges, "--variant", "SK6812", "--json")
    assert [line.split(":")[0] for line in found(outcome)["causes"]] == [cause]
    assert outcome.code == code


@pytest.mark.parametrize(
    ("widths", "rate_hz", "blurred"),
    [
        # 250 ns apart, a zero of 310 ns reads 250 or 500, and a one of 690 ns reads 500 or 750.
        ((310, 930, 690, 550), 4e6, True),
        ((310, 930, 810, 430), 4e6, False),
        ((310, 930, 690, 550), 12e6, False),
    ],
)
def test_too_few_samples_is_named_just_where_the_colors_come_out_wrong(
    check, widths, rate_hz, blurred
):
    sent = [FRAME * 4] * 2
    result = found(check(signal(sent, widths), "--variant", "SK6812", "--json", rate_hz=rate_hz))
    warnings = [cause for cause in result["causes"] if cause.startswith("Too few samples")]
    assert ["a high of 500 ns" in warning for warning in warnings] == [True] * blurred
    assert (result["frames"] != [frame.hex() for frame in sent]) == blurred


def test_frames_of_changing_length_are_no_fault(check):
    outcome = check(signal([FRAME[:3], FRAME, FRAME + FRAME[:3]]), "--json")
    assert (outcome.code, found(outcome)["causes"]) == (0, [])


def test_a_reset_of_a_few_microseconds_is_named_as_one(check):
    assert "Short reset" in check(signal([FRAME] * 3, gap_ns=10_000), "--variant", "any").out


def test_invert_reads_an_inverted_line(check):
    outcome = check(signal([FRAME]).inverted(), "--invert", "--json")
    assert (outcome.code, found(outcome)["frames"]) == (0, [FRAME.hex()])


def test_cut_frames_are_reported_apart_and_are_no_violation(check):
    times = flips([FRAME] * 4)[10:-48]
    times -= times[0] - 100
    result = found(check(Edges(times, end_ns=times[-1] + 100), "--variant", "any", "--json"))
    assert (result["verdict"], result["frames"]) == ("pass", [FRAME.hex()] * 2)
    assert [(cut["by"], cut["bits"]) for cut in result["cut_frames"]] == [
        ("start", 43),
        ("end", 24),
    ]


def test_a_whole_frame_at_the_very_end_is_not_called_cut(check):
    result = found(check(Edges(flips([FRAME] * 2)), "--json"))
    assert (result["frames"], result["cut_frames"]) == ([FRAME.hex()] * 2, [])


def test_the_histogram_has_red_bars_only_for_a_failing_signal(check, tmp_path):
    def red_pixels(edges):
        check(edges, "--variant", "SK6812", "--plot", tmp_path / "plot.png")
        with Image.open(tmp_path / "plot.png") as image:
            above_legend = image.convert("RGB").crop((0, 0, image.width, image.height - 50))
        return sum(n for n, color in above_legend.getcolors(1 << 20) if color == (193, 39, 45))

    assert red_pixels(signal([FRAME])) == 0 < red_pixels(signal([FRAME], MICROPYTHON_STOCK))


def test_a_channels_name_stays_text(cli, tmp_path):
    (tmp_path / "a.vcd").write_bytes(captures.vcd(signal([FRAME])).replace(b"D0", b"[/b]\x1b:dog:"))
    assert "Channel [/b]:dog::" in cli("check", tmp_path / "a.vcd").out


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--variant", "SK9"), "unknown variant"),
        (("--order", "RG"), "must arrange"),
        (("--sample-rate", "24"), "24MHz"),
        (("--sample-rate", "nan"), "no sample rate"),
        (("--plot", "plot.exe"), ".png"),
        (("--channel", "D9"), "no channel"),
    ],
)
def test_a_bad_option_is_one_line_and_exit_code_2(check, options, message):
    outcome = check(signal([FRAME]), *options)
    assert (outcome.code, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert message in outcome.err


def test_a_missing_file_or_a_folder_is_bad_input(cli, tmp_path):
    assert cli("check", tmp_path / "none.sr").code == cli("check", tmp_path).code == 2


def test_the_real_24_mhz_capture_fails_the_sk6812_sheet(cli):
    path = captures.real("ws2812b_neopixel24_24mhz.sr")
    outcome = cli("check", path, "--channel", "DATA_IN", "--variant", "SK6812", "--json")
    result = found(outcome)
    assert (outcome.code, [fault["kind"] for fault in result["violations"]]) == (
        1,
        ["T1H too long"],
    )
    assert [len(frame) for frame in result["frames"]] == [24 * 6] * 857
    assert result["frames"][0].startswith("170000230000320000")
    assert [(cut["by"], cut["bits"]) for cut in result["cut_frames"]] == [("end", 367)]


@pytest.mark.parametrize("suffix", ["sr", "vcd", "edges.csv", "samples.csv"])
def test_the_real_rgbw_capture_decodes_exactly_and_proves_nothing(cli, suffix):
    path = captures.real(f"ws281x_RGBW_4MHz_snippet.{suffix}")
    outcome = cli("check", path, "--variant", "SK6812RGBW", "--json")
    ramps = [
        b"".join(bytes(level * (at == channel) for at in range(4)) for level in (0, 63, 127, 255))
        for channel in range(4)
    ]
    assert (outcome.code, found(outcome)["resolution_ns"]) == (3, 250)
    assert sorted(found(outcome)["frames"]) == sorted(ramp.hex() for ramp in ramps)


@pytest.mark.parametrize("suffix", ["sr", "vcd"])
def test_the_real_4_mhz_capture_gives_the_colors_that_sigrok_gives(cli, suffix):
    path = captures.real(f"ws2812b_neopixel24_4mhz_snippet.{suffix}")
    outcome = cli("check", path, "--variant", "SK6812", "--json")
    frames = found(outcome)["frames"]
    assert (outcome.code, [len(frame) for frame in frames]) == (3, [24 * 6] * 6)
    wire = "".join(frames)
    ours = [wire[i + 2 : i + 4] + wire[i : i + 2] + wire[i + 4 : i + 6] for i in range(0, 864, 6)]
    theirs = captures.sigrok_cli(
        "-i",
        path.with_suffix(".sr"),
        "-P",
        "rgb_led_ws281x:din=DATA_IN",
        "-A",
        "rgb_led_ws281x=rgb",
    )
    assert ours == [line[-6:] for line in theirs.splitlines()]
