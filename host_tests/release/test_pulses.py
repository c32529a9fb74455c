"""Each variant of 0.1.0 gets the pulses that the release's own code finds, where they are legal."""

import json
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest

from sk6812_tools.paths import LIBRARY
from support.datasheets import EVERY_VARIANT, ONCE_ANY

NAMES = [*ONCE_ANY, "any", "SK6812", "SK6812RGBW", "SK6812RGBWP8-BW-A", "SK6812MINI-KA-HV"]
# Prints each solver's pulses and reset, for many clocks. Its first lines suit one version.
RELEASED = """
from sk6812.backends import bitstream, bitstream_rp2040
from sk6812.backends.spi_pattern import solve as best_pattern
"""
TODAY = """
from sk6812._backends import bitstream, bitstream_rp2040
from sk6812._backends.spi import best_pattern
"""
SOLVE = """
from sk6812 import variants
from sk6812.timing import Timing, solve

def spi(part, mhz):
    source_hz = mhz * 10**6
    return best_pattern(part, lambda hz: source_hz // -(-source_hz // hz)).timing

SOLVERS = {
    "pio": (lambda part, mhz: solve(part, mhz * 10**6), range(48, 251)),
    "bitstream": (
        lambda part, mhz: Timing(part, *bitstream._solve(part, 1000 / mhz)),
        (16, 20, 40, 48, 80, 133, 150, 160, 240),
    ),
    "rp2040 loop": (
        lambda part, mhz: bitstream_rp2040.plan(part, mhz * 10**6, None)[1], range(48, 251)
    ),
    "spi": (spi, (24, 40, 48, 62, 80, 125, 150, 200, 250)),
}
found = {}
for name in sys.argv[1:]:
    for kind, (solver, clocks) in SOLVERS.items():
        for mhz in clocks:
            t = solver(variants.get(name), mhz)
            found[f"{name}/{kind}/{mhz}"] = t.t0h_ns, t.t0l_ns, t.t1h_ns, t.t1l_ns, t.reset_us
print(json.dumps(found))
"""
BYTE_PAUSE_CYCLES = 32  # What the RP2040's loop adds to a low between bytes.


def solved(folder, imports):
    prelude = "import json, sys\nsys.modules['machine'] = type(sys)('machine')\n"
    command = [sys.executable, "-S", "-c", prelude + imports + SOLVE, *NAMES]
    return json.loads(
        subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, check=True).stdout
    )


@pytest.fixture(scope="module")
def released_and_today(tmp_path_factory):
    folder = tmp_path_factory.mktemp("released")
    with tarfile.open(Path(__file__).with_name("0.1.0") / "mip.tar.xz") as archive:
        archive.extractall(folder, filter="data")
    return solved(folder / "lib", RELEASED), solved(LIBRARY.parent, TODAY)


def is_legal(case, t0h, t0l, t1h, t1l):
    name, kind, mhz = case.split("/")
    pause = BYTE_PAUSE_CYCLES * 1000 / int(mhz) if kind == "rp2040 loop" else 0
    allows = EVERY_VARIANT[name].allows
    return allows(t0h, t0l, t1h, t1l) and allows(t0h, t0l + pause, t1h, t1l + pause)


def test_only_pulses_outside_a_parts_own_sheet_have_changed(released_and_today):
    released, today = released_and_today
    assert released.keys() == today.keys()
    for case, (*widths, reset_us) in released.items():
        if case.partition("/")[0] not in ONCE_ANY or is_legal(case, *widths):
            assert today[case][:4] == widths, case
        assert today[case][4] == reset_us, case


def test_those_are_now_inside_it(released_and_today):
    released, today = released_and_today
    # The RP2040's loop is too coarse to meet every sheet at every clock.
    cases = [case for case in released if case.partition("/")[0] in ONCE_ANY and "loop" not in case]
    mended = [case for case in cases if not is_legal(case, *released[case][:4])]
    assert {case.split("/")[1] for case in mended} >= {"pio", "spi"}
    assert [case for case in cases if not is_legal(case, *today[case][:4])] == []
