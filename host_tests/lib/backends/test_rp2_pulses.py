"""Every variant's bytes, pulses and reset, on a simulated pin and on real firmware."""

import numpy as np
import pytest

from support.board import on_firmware, simulated
from support.datasheets import VARIANTS

PATTERN = (0xFF, 0x00, 0xA5, 0x3C)  # Ones and zeros meet at each kind of border.


def two_frames(board, variant, pin=2):
    """Two pixels from a new strip, shown twice at once."""
    wire = board.watch(pin)
    board.run(f"""
        strip = Strip({pin}, 2, variant={variant!r})
        strip.fill({PATTERN}[: strip.channels])
        strip.show()
        strip.show()
        strip.deinit()
    """)
    return wire.decode()


def widths_ns(frames):
    """T0H, T0L, T1H and T1L, each of which must be the same throughout."""
    found = []
    for bit in (False, True):
        highs = np.concatenate([frame.highs[frame.bits == bit] for frame in frames])
        lows = np.concatenate([frame.lows[frame.bits[:-1] == bit] for frame in frames])
        assert np.ptp(highs) < 0.01 and np.ptp(lows) < 0.01
        found += [round(highs[0], 2), round(lows[0], 2)]
    return found


def test_every_variant_gets_its_bytes_margin_and_reset(board):
    for variant, promise in VARIANTS.items():
        first, second = frames = two_frames(board, variant)
        pixel = bytes(PATTERN["RGBW".index(channel)] for channel in promise.order)
        assert first.data == second.data == pixel * 2, variant
        t0h, t0l, t1h, t1l = widths = widths_ns(frames)
        assert promise.margin(*widths) >= promise.margin_ns, variant
        assert t0h + t0l == pytest.approx(t1h + t1l, abs=0.03)
        assert 1199.9 < t0h + t0l <= 1250
        assert second.start_ns - first.end_ns > 1000 * promise.reset_us, variant


@on_firmware
def test_the_simulator_predicts_the_firmwares_pulses_to_the_cycle(board):
    for variant in ("any", "SK6812", "SK6812RGBW", "SK6812RGBWP8-BW-A", "SK6812MINI-KA-HV"):
        with simulated() as model:
            predicted = two_frames(model, variant)
        for expected, found in zip(predicted, two_frames(board, variant), strict=True):
            assert found.highs.tolist() == expected.highs.tolist()
            assert found.lows.tolist() == expected.lows.tolist()


def test_timing_reports_the_pulses_on_the_pin(board):
    widths = widths_ns(two_frames(board, "SK6812"))
    board.run("timing = Strip(2, 1, variant='SK6812').timing")
    reported = board.value("[timing.t0h_ns, timing.t0l_ns, timing.t1h_ns, timing.t1l_ns]")
    assert reported == pytest.approx(widths, abs=0.02)
    assert board.value("timing.margin_ns") == pytest.approx(
        VARIANTS["SK6812"].margin(*widths), abs=0.02
    )
    assert board.run("print(timing)").startswith(f"<Timing inside SK6812: zero {widths[0]:.0f}/")


@pytest.mark.parametrize("chip", ["rp2040", "rp2350"])
@pytest.mark.parametrize("mhz", [48, 49, 64, 100, 133, 150, 199, 200, 240, 250])
def test_pulses_are_legal_at_other_clocks(chip, mhz):
    with simulated(chip, clock_hz=mhz * 1_000_000) as board:
        for variant, least_ns in (("any", 30), ("SK6812", 82), ("SK6812MINI-KA-HV", 79)):
            assert VARIANTS[variant].margin(*widths_ns(two_frames(board, variant))) >= least_ns


def test_a_users_own_variant_sets_pulses_order_and_reset(board):
    wire = board.watch(2)
    board.run("""
        slow = Variant("WS2811 at 400 kHz", order="BRG", t0h_ns=(350, 650), t0l_ns=(1850, 2150),
                       t1h_ns=(1050, 1350), t1l_ns=(1150, 1450), period_ns=(2400, 2600),
                       reset_us=900)
        strip = Strip(2, 1, variant=slow)
        strip[0] = (1, 2, 3)
        strip.show()
        strip.show()
        strip.wait()
    """)
    first, second = frames = wire.decode()
    assert first.data == b"\3\1\2"
    assert widths_ns(frames) == pytest.approx([500, 2000, 1200, 1300], abs=40)
    assert second.start_ns - first.end_ns > 900_000
