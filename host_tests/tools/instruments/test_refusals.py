"""What `capture` and `verify` say to bad options, to no board and to the wrong one."""

from types import SimpleNamespace

import pytest

from sk6812_tools.sim import Simulator
from support.lines import Line


@pytest.fixture
def out(tmp_path):
    path = tmp_path / "line.vcd"
    path.write_text("an earlier recording")
    yield path
    assert path.read_text() == "an earlier recording"


@pytest.fixture
def profile(tmp_path):
    def profile(board="pico", strips="strips.desk = { pin = 2, count = 3 }"):
        (tmp_path / "profile.toml").write_text(f'board = "{board}"\n{strips}\n')
        return tmp_path / "profile.toml"

    return profile


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        (("--pin", 30), "use a GPIO from 0 to 29"),
        (("--pin", -1), "use a GPIO from 0 to 29"),
        (("--seconds", 0), "--seconds 0 is out of range"),
        (("--seconds", 21), "up to 20"),
        (("--seconds", "nan"), "--seconds nan is out of range"),
        (("--timeout", "inf"), "--timeout inf is out of range"),
        (("--edges", 1), "use 2 to 200000"),
        (("--sample-rate", "fast"), "'fast' is no sample rate"),
        (("--port", ""), "--port is empty"),
        (("--out", "no/such/folder.vcd"), "there is no folder"),
        (("--out", __file__), "will not overwrite"),
    ],
)
def test_capture_checks_its_options_before_it_looks_for_a_board(cli, out, options, complaint):
    outcome = cli("capture", "--pin", 2, "--out", out, *options)
    assert outcome.code == 2 and complaint in outcome.err


def test_the_help_of_capture_warns_of_the_voltage_and_the_grounds(cli):
    assert "takes 3.3 V only, and the grounds" in cli("capture", "--help").out


@pytest.mark.parametrize(
    ("platform", "version", "complaint"),
    [
        ("esp32", None, "takes the PIO of an RP2040 or RP2350"),
        ("circuitpython-rp2040", None, "takes the DMA of MicroPython 1.22 or later"),
    ],
)
def test_capture_starts_the_program_of_a_board_that_cannot_record_again(
    cli, plug_in, out, platform, version, complaint
):
    with Simulator(platform, version) as board:
        line = plug_in(Line(board))
        outcome = cli("capture", "--pin", 2, "--out", out, "--port", "test")
    assert outcome.code == 2 and complaint in outcome.err
    assert line.ending == "restarted"


@pytest.mark.parametrize(("chip", "fastest"), [("rp2040", "62.5 MHz"), ("rp2350", "75 MHz")])
def test_capture_names_the_rates_that_a_board_can_make(cli, plug_in, out, chip, fastest):
    with Simulator(chip) as board:
        plug_in(Line(board))
        outcome = cli("capture", "--pin", 2, "--out", out, "--port", "x", "--sample-rate", "100M")
    assert outcome.code == 2 and outcome.err.endswith(f" to {fastest}\n")


def test_with_no_board_verify_does_not_exit_as_for_a_failed_signal(cli, profile, out):
    verified, captured = cli("verify", profile()), cli("capture", "--pin", 2, "--out", out)
    assert (verified.code, captured.code) == (2, 1)
    for outcome in (verified, captured):
        assert "no board found" in outcome.err and "--drive" not in outcome.err


def test_a_port_that_is_not_there_is_named(cli, profile, tmp_path):
    outcome = cli("verify", profile(), "--port", tmp_path / "ttyACM9")
    assert outcome.code == 2 and "there is no port" in outcome.err


class Port(SimpleNamespace):
    def __lt__(self, other):
        return self.device < other.device


def test_of_several_boards_none_is_chosen(cli, ports, out):
    ports += [Port(device=name, vid=1, description="A board") for name in ("one", "two")]
    outcome = cli("capture", "--pin", 2, "--out", out)
    assert outcome.code == 2 and "--port one" in outcome.err and "--port two" in outcome.err


def test_verify_points_an_esp32s_profile_to_capture(cli, profile):
    outcome = cli("verify", profile("esp32-devkitc", "strips.desk = { pin = 4, count = 3 }"))
    assert outcome.code == 2 and "`sk6812 capture`" in outcome.err


def test_verify_needs_a_strip(cli, profile):
    outcome = cli("verify", profile(strips=""))
    assert outcome.code == 2 and "there is no strip" in outcome.err


@pytest.mark.parametrize(
    ("platform", "complaint"),
    [("esp32", "`sk6812 capture`"), ("rp2350", "change the board in the profile")],
)
def test_verify_moves_no_pin_of_the_only_board_if_it_is_the_wrong_one(
    cli, plug_in, ports, profile, platform, complaint
):
    ports.append(Port(device="one", vid=1))
    with Simulator(platform) as board:
        line, pin = plug_in(Line(board)), board.watch(2)
        outcome = cli("verify", profile())
        assert not len(pin.edges)
    assert outcome.code == 2 and complaint in outcome.err
    assert line.ending == "restarted"
