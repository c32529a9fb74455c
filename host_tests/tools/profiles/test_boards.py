"""Board files. The expected pins are from the makers' pinouts and ESP-IDF's GPIO tables."""

import os
import subprocess
import sys

import pytest

from sk6812_tools.errors import InputError
from sk6812_tools.profiles import board_names, load_board, load_profile
from sk6812_tools.profiles.values import Where

PICO = {23, 24, 25, 29}
S3 = {19, 20, *range(22, 33), 43, 44}
# The chip, the on-board pixel's data and power pins, and pins that must be refused.
FACTS = {
    "pico": ("rp2040", None, None, PICO),
    "pico-w": ("rp2040", None, None, PICO),
    "pico-2": ("rp2350", None, None, PICO),
    "pico-2-w": ("rp2350", None, None, PICO),
    "rp2040-zero": ("rp2040", 16, None, {16}),
    "feather-rp2040": ("rp2040", 16, None, {4, 16}),
    "feather-rp2040-scorpio": ("rp2040", 4, None, {4, 7}),
    "qtpy-rp2040": ("rp2040", 12, 11, {11, 12, 21}),
    "plasma-2040": ("rp2040", None, None, {12, 13, 16, 17, 18, 23, 29}),
    "plasma-2350-w": ("rp2350", None, None, {12, 16, 17, 18, 22, *PICO}),
    "plasma-stick-2040-w": ("rp2040", None, None, PICO),
    "xiao-rp2040": ("rp2040", 12, 11, {11, 12, 16, 17, 25}),
    "esp32-devkitc": ("esp32", None, None, {1, 3, *range(6, 12), 20, 24, 28, *range(34, 40)}),
    "esp32-s3-devkitc-1": ("esp32s3", 48, None, S3),
    "esp32-s3-devkitc-1-v1.1": ("esp32s3", 38, None, S3),
    "esp32-c3-devkitm-1": ("esp32c3", 8, None, set(range(11, 23))),
}


@pytest.mark.parametrize("name", FACTS)
def test_a_board_has_its_makers_chip_pixel_and_forbidden_pins(name):
    chip, pixel, power, refused = FACTS[name]
    board = load_board(name)
    onboard = board.onboard or {}
    assert (board.chip, onboard.get("pin"), onboard.get("power_pin")) == (chip, pixel, power)
    assert not refused & set(board.pins)


@pytest.mark.parametrize(
    ("board", "label", "gpio"),
    [
        *(("feather-rp2040", f"D{n}", n + 2) for n in (4, 5, 6)),
        *(("qtpy-rp2040", f"a{n}", 29 - n) for n in range(4)),
        *(("xiao-rp2040", f"D{n}", 26 + n) for n in range(4)),
        ("feather-rp2040-scorpio", "NEOPIXEL7", 23),
        ("plasma-2040", "DAT", 15),
    ],
)
def test_a_printed_name_gives_its_gpio(board, label, gpio):
    assert load_board(board).output_pin(label, Where("test")) == gpio


@pytest.mark.parametrize("name", board_names())
def test_init_writes_a_profile_that_loads_without_a_warning(cli, tmp_path, name):
    path = tmp_path / "profile.toml"
    assert cli("init", path, "--board", name.upper(), "--count", 7).code == 0
    profile = load_profile(path)
    assert (profile.board.name, profile.strips["desk"].count, profile.warnings) == (name, 7, [])


def test_init_keeps_an_existing_file(cli, tmp_path):
    path = tmp_path / "profile.toml"
    path.write_text("mine")
    result = cli("init", path)
    assert (result.code, path.read_text()) == (2, "mine")
    assert "--force" in result.err


@pytest.mark.parametrize("variant", ["any", "sk6812rgbw"])
@pytest.mark.parametrize("count", [1, 399, 400, 2000, 65535])
def test_the_starters_budget_covers_the_idle_current(cli, tmp_path, count, variant):
    path = tmp_path / "profile.toml"
    assert cli("init", path, "--count", count, "--variant", variant).code == 0
    assert load_profile(path).strips["desk"].count == count


def test_init_refuses_a_reserved_pin_and_writes_nothing(cli, tmp_path):
    result = cli("init", tmp_path / "profile.toml", "--pin", 25)
    assert (result.code, list(tmp_path.iterdir())) == (2, [])
    assert "GPIO 25 is reserved" in result.err


def test_a_board_file_of_ones_own_needs_no_code(cli, tmp_path):
    board = tmp_path / "boards" / "lamp.toml"
    board.parent.mkdir()
    board.write_text('chip = "RP2040"\npins = ["3-4"]\n[names]\nOUT = 4\n[onboard]\npin = 9\n')
    assert cli("init", tmp_path / "p.toml", "--board", board, "--pin", "out").code == 0
    profile = load_profile(tmp_path / "p.toml")
    assert [strip.pin for strip in profile.all_strips.values()] == [4, 9]
    assert "OUT" in cli("boards", board).out


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("pins = [1]", "chip: missing"),
        ('chip = "rp2041"\npins = [1]', 'chip: unknown chip "rp2041"; did you mean "rp2040"'),
        ('chip = "rp2040"\npins = ["5-3"]', 'pins: "5-3" runs backward'),
        ('chip = "rp2040"\npins = []', "pins: no pin can drive"),
        ('version = 2\nchip = "rp2040"\nlater = 1', "version: .* upgrade"),
    ],
)
def test_a_bad_board_file_is_named_with_its_key(tmp_path, text, words):
    (tmp_path / "lamp.toml").write_text(text)
    with pytest.raises(InputError, match=f"lamp.toml: {words}"):
        load_board(tmp_path / "lamp.toml")


def test_boards_lists_every_board_and_a_boards_pins(cli):
    assert [line.split()[0] for line in cli("boards").out.splitlines()[1:]] == board_names()
    rows = {line.split()[0]: line for line in cli("boards", "ESP32 DevKitC").out.splitlines()}
    assert "input-only" in rows["34"]
    assert "strapping" in rows["12"]
    assert "reserved: belongs to the flash" in rows["6"]
    assert 'did you mean "pico"' in cli("boards", "picco").err


@pytest.mark.parametrize("errors", ["strict", "surrogateescape"])
def test_a_title_that_the_terminal_cannot_show_is_still_listed(tmp_path, errors):
    board = tmp_path / "lamp.toml"
    board.write_text('title = "Küche"\nchip = "rp2040"\npins = [1]', encoding="utf-8")
    command = [sys.executable, "-m", "sk6812_tools", "boards", board]
    printed = subprocess.check_output(
        command, env=os.environ | {"PYTHONIOENCODING": f"ascii:{errors}"}
    )
    assert b"K?che" in printed
