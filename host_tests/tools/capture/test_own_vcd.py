"""The library's signal, from the simulated pin into our VCD, read by us and by sigrok."""

import json

import pytest

from sk6812_tools.sim import Simulator
from sk6812_tools.view.vcd import VcdWriter
from sk6812_tools.wire import Checker
from support import captures
from support.datasheets import VARIANTS
from support.signals import MICROPYTHON_STOCK, flips

# The first frame ends in a one and the second in a zero: sigrok reads a last bit by another rule.
PICTURES = [[(0x12, 0x34, 0x56), (0xFF, 0x00, 0x81)], [(0x00, 0x01, 0x80), (0xAA, 0x55, 0xFE)]]


def record(path, variant, clock_hz=125_000_000):
    checker = Checker(variant, "GRB")
    with Simulator(clock_hz=clock_hz) as sim, VcdWriter(path) as writer:
        from sk6812 import Strip

        sim.listen(2, writer.listener(2))
        sim.listen(2, checker)
        strip = Strip(2, 2, variant=variant, order="GRB")
        for picture in PICTURES:
            strip[:] = picture
            strip.show()
        strip.wait()
        sim.run_ms(1)
    return checker.report()


@pytest.mark.parametrize("clock_hz", [48_000_000, 125_000_000, 133_000_000, 150_000_000])
@pytest.mark.parametrize("variant", ["any", "SK6812", "SK6812RGBW", "SK6812MINI-KA-HV"])
def test_check_reads_our_vcd_back_and_passes_it(cli, tmp_path, variant, clock_hz):
    on_the_pin = record(tmp_path / "run.vcd", variant, clock_hz)
    outcome = cli("check", tmp_path / "run.vcd", "--variant", variant, "--order", "GRB", "--json")
    result = json.loads(outcome.out)
    assert (outcome.code, result["frames"]) == (0, ["34125600ff81", "01008055aafe"])
    widths = [result["pulses"][name]["least_ns"] for name in ("T0H", "T0L", "T1H", "T1L")]
    assert VARIANTS[variant].margin(*widths) == pytest.approx(on_the_pin.margin_ns, abs=1)


def test_our_vcd_of_a_bad_signal_fails(cli, tmp_path):
    with VcdWriter(tmp_path / "run.vcd") as writer:
        writer.listener(2).feed(flips([b"\xff\0\0"], MICROPYTHON_STOCK))
    assert cli("check", tmp_path / "run.vcd", "--variant", "SK6812").code == 1


@pytest.mark.parametrize("variant", ["any", "SK6812", "SK6812MINI-KA-HV"])
def test_sigroks_decoder_reads_the_right_colors_from_our_vcd(tmp_path, variant):
    record(tmp_path / "run.vcd", variant)
    decoder = ("-P", "rgb_led_ws281x:din=GPIO2", "-A", "rgb_led_ws281x=rgb")
    output = captures.sigrok_cli("-I", "vcd", "-i", tmp_path / "run.vcd", *decoder)
    assert [line[-6:] for line in output.splitlines()] == ["123456", "ff0081", "000180", "aa55fe"]
