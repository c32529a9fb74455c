"""`sk6812 verify`: its report agrees with the pins, and it leaves the board as it should."""

import re
import tarfile

import pytest

from sk6812 import __version__
from sk6812_tools.deploy import library
from sk6812_tools.instruments.lending import Lender
from sk6812_tools.instruments.session import attach
from sk6812_tools.sim import Simulator
from support.datasheets import VARIANTS
from support.effort import THOROUGH
from support.firmware import CIRCUITPYTHONS, boot, compile_mpy, serving
from support.inverted import assert_sent
from support.lines import Line
from support.pages import ROOT, blocks

DESK = "strips.desk = { pin = 2, count = 3 }"
UNITS_NS = {"ns": 1, "µs": 1e3, "ms": 1e6}
TIME = r" +([\d.]+) (ns|µs|ms)"


@pytest.fixture
def verify(cli, tmp_path):
    def verify(strips=DESK, board="pico", port="test", code=0):
        (tmp_path / "profile.toml").write_text(f'board = "{board}"\n{strips}\n')
        outcome = cli("verify", tmp_path / "profile.toml", "--port", port)
        assert outcome.code == code, outcome.out + outcome.err
        return outcome

    return verify


def line_to(simulator):
    """A lent `_platform` would find CPython, so it is given the one that the simulator has set."""
    line = Line(simulator)
    share = "borrowed['sk6812._platform'] = installed('sk6812._platform')"
    line.before["tell(rehearse("] = lambda: simulator.exec(share)
    return line


@pytest.fixture
def simulated(plug_in):
    with Simulator("rp2040") as board:
        yield plug_in(line_to(board))


def reported(out, pin):
    """The verdict on a pin, and the least and most of each kind of pulse."""
    verdict, rows = re.search(rf"^  GPIO {pin}: (\w+).*\n((?:    .*\n)*)", out, re.M).groups()
    return verdict, {
        name: (float(least) * UNITS_NS[unit], float(most) * UNITS_NS[other_unit])
        for name, least, unit, most, other_unit in re.findall(rf"(\w+) +\d+{TIME}{TIME}", rows)
    }


def assert_agrees(out, pin, probe, variant="any", sample_ns=16):
    """The report passes the pin, with the widths that the probe saw. The strip ends up dark."""
    verdict, pulses = reported(out, pin)
    truth = probe.check(variant)
    assert verdict == truth.verdict.upper() == "PASS"
    for name in ("T0H", "T0L", "T1H", "T1L", "period"):
        true = truth.pulses[name]
        assert pulses[name] == pytest.approx((true.least_ns, true.most_ns), abs=sample_ns), name
    frames = probe.decode()
    lit = [number for number, frame in enumerate(frames) if any(frame.data)]
    gap_ns = frames[lit[-1]].start_ns - frames[lit[-1] - 1].end_ns
    assert pulses["reset"][0] == pytest.approx(gap_ns, abs=sample_ns, rel=1e-3)
    assert not any(frames[-1].data) and not probe.level


@pytest.mark.parametrize(
    ("platform", "board", "sample_ns"),
    [("rp2040", "pico", 16), ("rp2350", "pico-2", 13.4), ("circuitpython-rp2040", "pico", 16)],
)
def test_each_strip_is_judged_against_its_own_variant(verify, plug_in, platform, board, sample_ns):
    strips = f'{DESK}\nstrips.shelf = {{ pin = 3, count = 70, variant = "SK6812RGBW" }}'
    with Simulator(platform) as simulator:
        line, desk, shelf = plug_in(line_to(simulator)), simulator.watch(2), simulator.watch(3)
        outcome = verify(strips, board)
        assert_agrees(outcome.out, 2, desk, "any", sample_ns)
        assert_agrees(outcome.out, 3, shelf, "SK6812RGBW", sample_ns)
        assert {len(frame) for frame in shelf.frames} == {70 * 4}
    least, most = VARIANTS["SK6812RGBW"].sheets[0].t1h
    assert f"{least}–{most} ns" in outcome.out.partition("'shelf'")[2]
    assert "Driver: the board's own" in outcome.out and outcome.out.endswith("its limits.\n")
    assert line.ending == "left" and "Ctrl-D" in outcome.err


def test_every_lane_is_measured_even_one_that_is_padded_to_its_neighbor(verify, simulated):
    probes = {pin: simulated.board.watch(pin) for pin in (2, 3, 9)}
    out = verify("strips.wall = { pins = [2, 3, 9], count = [1, 100, 50] }").out
    for pin, probe in probes.items():
        assert_agrees(out, pin, probe)


@pytest.mark.parametrize("pins", ["pin = 2", "pins = [2, 3]"])
def test_an_inverted_strip_passes_and_its_pin_is_never_left_low(verify, simulated, pins):
    probe = simulated.board.watch(2)
    out = verify(f"strips.desk = {{ {pins}, count = 1, invert = true, power_pin = 6 }}").out
    verdict, pulses = reported(out, 2)
    assert verdict == "PASS" and "backend pio, inverted" in out
    assert 200 < pulses["T0H"][1] < 400 and 650 < pulses["T1H"][1] < 750
    lit, dark = [b"\3\3\3"] * 2, [bytes(3)]
    assert_sent(probe, *dark, *lit, *dark * (1 + 2 * pins.startswith("pins")))


@pytest.mark.parametrize(
    ("order", "size", "named"),
    [
        ('"W"', 150, "W"),
        ('"WWW"', 450, "WWW"),
        ('"WCA"', 450, "WCA"),
        ('"RGBWC"', 750, "RGBWC"),
        ('[["GRB", 1], ["GRBW", 149]]', 599, "GRB:1,GRBW:149"),
    ],
)
def test_the_reset_is_found_whatever_the_bytes_of_a_pixel(verify, simulated, order, size, named):
    probe = simulated.board.watch(2)
    out = verify(f"strips.desk = {{ pin = 2, count = 150, order = {order} }}").out
    assert_agrees(out, 2, probe)
    assert {len(frame) for frame in probe.frames} == {size} and f"150 pixels, {named}, " in out


def test_the_profiles_backend_is_the_one_that_is_measured(verify, simulated):
    probe = simulated.board.watch(2)
    # The timed loop's ones come within a sample of their limit, which the PIO's do not.
    out = verify('strips.desk = { pin = 2, count = 2, backend = "bitstream" }', code=3).out
    ones = probe.check("any").pulses["T1H"]
    assert reported(out, 2)[1]["T1H"] == pytest.approx((ones.least_ns, ones.most_ns), abs=16)
    assert "backend bitstream" in out and "T1H may be too long" in out


def test_the_frames_are_dim_whatever_the_profiles_colors(verify, simulated):
    probe = simulated.board.watch(2)
    options = "brightness = 0.01, gamma = 2.8, max_ma = 500"
    assert_agrees(verify(f"strips.desk = {{ pin = 2, count = 200, {options} }}").out, 2, probe)
    assert max(map(sum, probe.frames)) / 255 * 20 < 3  # In mA, at 20 for a channel.


@pytest.mark.parametrize("active_high", [True, False])
def test_data_flows_only_while_the_power_pin_is_on_and_it_ends_off(verify, simulated, active_high):
    simulated.board.drive(6, not active_high)  # The resistor that keeps the switch open.
    data, power = simulated.board.watch(2), simulated.board.watch(6)
    options = f"power_pin = 6, power_active_high = {str(active_high).lower()}"
    verify(f"strips.desk = {{ pin = 2, count = 3, {options} }}")
    on_ns, off_ns = power.edges.times_ns[-2:]
    assert on_ns < data.edges.times_ns[0] and data.edges.times_ns[-1] < off_ns
    assert power.level != active_high


def test_a_driver_that_breaks_the_limits_fails_and_the_next_strip_is_still_tried(verify, simulated):
    # The board's own release believes in another T1H than this computer's datasheet.
    simulated.board.exec("from sk6812 import variants\nvariants._ANY['t1h_ns'] = (790, 850)")
    simulated.board.exec("variants._ANY['t1l_ns'] = (380, 500)")
    out = verify(f'{DESK}\nstrips.b = {{ pin = 3, count = 1, variant = "SK6812" }}', code=1).out
    assert (reported(out, 2)[0], reported(out, 3)[0]) == ("FAIL", "PASS")
    assert "T1H too long" in out and out.splitlines()[-1].startswith("FAIL")


@pytest.mark.parametrize(("level", "cause"), [(0, "to ground"), (1, "to a supply")])
def test_a_shorted_pin_fails_with_its_cause(verify, simulated, level, cause):
    simulated.board.pins[2].short = level
    assert re.search(rf"GPIO 2: FAIL.*\n.*shorted {cause}", verify(code=1).out)


def test_ctrl_c_leaves_the_strip_dark_and_switched_off(verify, simulated):
    board = simulated.board
    data, power = board.watch(2), board.watch(6)

    def press_once_lit():
        if any(map(any, data.frames)):
            raise KeyboardInterrupt
        board.after_ms(0.2, press_once_lit)

    simulated.before["tell(examine("] = press_once_lit
    verify("strips.desk = { pin = 2, count = 30, power_pin = 6 }", code=130)
    assert data.frames[-1] == bytes(90) and len(power.edges) == 2
    assert simulated.ending == "left"


def test_a_pulse_within_a_sample_of_its_limit_is_inconclusive(verify, simulated):
    limits = "t0h_ns = [284, 300], t0l_ns = [800, 1050], t1h_ns = [650, 750], t1l_ns = [450, 750]"
    out = verify(f"strips.desk = {{ pin = 2, count = 1, variant = {{ {limits} }} }}", code=3).out
    assert reported(out, 2)[0] == "INCONCLUSIVE" and "T0H may be too" in out


def test_a_strip_that_cannot_be_measured_is_no_pass(verify, simulated):
    simulated.board.exec("import rp2\nheld = [rp2.DMA() for _ in range(11)]")
    out = verify(code=3).out
    assert "not measured" in out and "DMA channel" in out


def test_a_first_strip_that_is_out_of_reach_does_not_stop_the_others(verify, plug_in, tmp_path):
    (tmp_path / "wide.toml").write_text('chip = "rp2350"\npins = ["0-47"]\n')
    with Simulator("rp2350b", "1.26") as simulator:  # Its PIO cannot drive a pin above 31.
        plug_in(line_to(simulator))
        out = verify(f"strips.far = {{ pin = 40, count = 1 }}\n{DESK}", "wide.toml", code=3).out
    assert "not measured" in out and reported(out, 2)[0] == "PASS"


def test_a_profile_without_strips_means_the_boards_own_pixel(verify, simulated):
    probe = simulated.board.watch(16)
    assert_agrees(verify("", "rp2040-zero").out, 16, probe)


def test_names_and_the_boards_words_stay_text(verify, simulated):
    name = r"');raise SystemExit#\nPASS\u001b[2J"
    limits = "t0h_ns = [200, 400], t0l_ns = [800, 1050], t1h_ns = [650, 750], t1l_ns = [450, 750]"
    simulated.board.exec(r"import sk6812; sk6812.__version__ = '9\nPASS\x1b[2J'")
    variant = f'{{ name = "{name}", {limits} }}'
    out = verify(f'strips."{name}" = {{ pin = 2, count = 1, variant = {variant} }}').out
    assert (
        "\x1b" not in out and out.lower().count(r"\npass\x1b[2j") == 3 and out.count("\nPASS") == 1
    )


# Real firmware

slow = pytest.mark.skipif(not THOROUGH, reason="it takes a minute; set SK6812_THOROUGH=1")


def released_drive():
    """What 0.1.0, which had no `measure`, deployed. Its main.py lights three pixels on GPIO 5."""
    with tarfile.open(ROOT / "host_tests/release/0.1.0/drives.tar.xz") as archive:
        return {
            member.name.removeprefix("micropython/"): archive.extractfile(member).read()
            for member in archive
            if member.name.startswith("micropython/")
        }


@pytest.mark.parametrize("name", ["mp1.28"])
def test_an_older_release_is_stopped_measured_and_left_unchanged(name, verify):
    files = released_drive()
    files["main.py"] += b"\nwhile True: strip.show()\n"
    pico = boot(name, files, library=False, repl=False)
    probe = pico.watch(5)
    pico.run_until(lambda: len(probe.edges))
    flash = bytes(pico.mcu.flash)
    with serving(pico) as url:
        out = verify('strips.desk = { pin = 5, count = 3, variant = "SK6812RGBW" }', port=url).out
    assert_agrees(out, 5, probe, "SK6812RGBW")
    assert bytes(pico.mcu.flash) == flash
    # A reading depends on where the samples fall, so the manual's report may have other figures.
    page = blocks("verify.md", "text")[0]
    assert re.sub(r"[\d. ]+", " ", out) == re.sub(r"[\d. ]+", " ", page)
    assert f"0.1.0 on the board, in /lib/sk6812/__init__.mpy; {__version__} on this" in out

    probe.clear()
    pico.write(b"\x04")  # As the command advises.
    pico.run_until(lambda: any(map(any, probe.frames)))


@slow
@pytest.mark.parametrize("name", ["mp1.28"])
def test_what_an_older_release_cannot_drive_gets_this_computers_driver(name, verify, plug_in):
    pico = boot(name, released_drive(), library=False)
    plug_in(Line(pico))
    probe = pico.watch(2)
    settings = "invert = true", 'order = [["GRB", 1]]', 'order = "W"', 'variant = "WS2813"'
    strips = [
        f"strips.s{pin} = {{ pin = {pin}, count = 1, {setting} }}"
        for pin, setting in zip((2, 3, 4, 6), settings, strict=True)
    ]
    out = verify("\n".join(strips)).out
    assert out.count("this computer's, run from RAM") == 4
    assert_sent(probe, bytes(3), b"\3\3\3", b"\3\3\3", bytes(3))


@slow
@pytest.mark.parametrize("name", ["mp1.25", "mp1.23_w"])
def test_a_blank_board_gets_this_computers_driver_and_shorts_are_found(name, verify, plug_in):
    pico = boot(name, library=False)
    plug_in(Line(pico))
    probe, flash = pico.watch(2), bytes(pico.mcu.flash)
    pico.short(3, True)
    pico.short(4, False)
    others = "".join(f"\nstrips.s{pin} = {{ pin = {pin}, count = 1 }}" for pin in (3, 4))
    out = verify(DESK + others, code=1).out
    assert_agrees(out, 2, probe)
    assert "none on the board" in out and out.count("this computer's, run from RAM") == 3
    assert re.search(r"GPIO 3: FAIL.*\n.*shorted to a supply", out)
    assert re.search(r"GPIO 4: FAIL.*\n.*shorted to ground", out)
    assert bytes(pico.mcu.flash) == flash


@pytest.mark.parametrize("name", ["mp1.24_2"])
def test_a_minimal_library_runs_the_strips_that_it_can(name, verify, plug_in):
    sources = library.reached_by([], library.sources_for("MicroPython", "rp2350"), lanes=False)
    files = {
        f"lib/{path.removesuffix('.py')}.mpy": compile_mpy(path, library.compact(source))
        for path, source in sources.items()
    }
    pico = boot(name, files, library=False)
    plug_in(Line(pico))
    probes = {pin: pico.watch(pin) for pin in (2, 4, 5)}
    out = verify(f"{DESK}\nstrips.wall = {{ pin = 4, lanes = 2, count = 2 }}", "pico-2").out
    for pin, probe in probes.items():
        assert_agrees(out, pin, probe, sample_ns=13.4)
    own, lent = re.findall("Driver: .*", out)
    assert "the board's own" in own and "from RAM" in lent and "sk6812.parallel" in lent
    assert "150 MHz" in out


def running_circuitpython(name, installed):
    program = "import time\nwhile True: print('running'); time.sleep(0.1)"
    pico = boot(name, {"code.py": program}, library=installed, repl=False)
    pico.run_until(lambda: b"running" in pico.received, 30)
    return pico


@pytest.mark.parametrize("name", CIRCUITPYTHONS)
def test_circuitpython_is_stopped_and_runs_a_lent_module(name):
    with serving(running_circuitpython(name, installed=False)) as url, attach(url) as session:
        assert session.firmware.implementation == "CircuitPython"
        assert Lender(session).value("borrow('sk6812._base.checks').flag('a', True)") is True


@slow
@pytest.mark.parametrize(("name", "installed"), [("cp9", False), ("cp10", True)])
def test_circuitpython_is_measured_and_left_unchanged(name, installed, verify):
    pico = running_circuitpython(name, installed)
    probe, flash = pico.watch(2), bytes(pico.mcu.flash)
    with serving(pico) as url:
        out = verify(port=url).out
    assert_agrees(out, 2, probe)
    assert "CircuitPython" in out and ("the board's own" in out) == installed
    assert bytes(pico.mcu.flash) == flash
