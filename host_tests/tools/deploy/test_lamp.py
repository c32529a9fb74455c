"""What a deployment brings for a lamp, and what it leaves alone."""

from importlib import metadata

import pytest

from support.littlefs_board import PICO_W_BLOCKS, image_kb
from support.socket_board import socket_board

STRIP = 'board = "pico-w"\nstrips.desk = { pin = 2, count = 300, variant = "SK6812RGBW" }\n'
WIFI = STRIP + '[lamp]\nwifi = "home"\nopen_network = true\n'
LOGIN = WIFI + 'mqtt = "192.0.2.5"\nmqtt_user = "lamp"\n'
STATE = {"sk6812_lamp.json": b'{"version": 1}'}
on_a_drive = pytest.mark.parametrize("board", ["drive"], indirect=True)


def has(board, folder):
    return any(path.startswith(f"lib/{folder}/") for path in board.files())


def test_a_pico_w_gets_a_compiled_lamp_and_keeps_its_state_and_150_kb(cli, profile, unix_port):
    profile.write_text(WIFI)
    with socket_board(unix_port, STATE, PICO_W_BLOCKS) as (board, url):
        result = cli("deploy", profile, "--port", url)
        assert (result.code, result.err) == (0, "")
        files = board.files()
    assert b"open_lamp().run()" in files["main.py"] and files.items() >= STATE.items()
    assert {"lib/microdot/microdot.mpy", "lib/sk6812/lamp/page.js"} <= files.keys()
    assert 4 * PICO_W_BLOCKS - image_kb(files) >= 150


@on_a_drive
@pytest.mark.parametrize(
    "more",
    ["", "strips.shelf = { pin = 3, count = 9 }", 'layouts.back = { kind = "reversed" }'],
)
def test_a_minimal_lamp_gets_layouts_only_to_open_them_or_to_join_rgb_and_rgbw(
    board, profile, more
):
    profile.write_text(WIFI.replace("[lamp]", f"{more}\n[lamp]"))
    board.deploy("--minimal")
    assert has(board, "sk6812/layout") == bool(more)


def test_source_is_refused_where_the_board_could_not_compile_it(cli, profile, unix_port):
    profile.write_text(WIFI)
    with socket_board(unix_port, {}, PICO_W_BLOCKS) as (board, url):
        result = cli("deploy", profile, "--port", url, "--no-mpy")
        assert (result.code, board.files()) == (2, {}) and "mpy-cross" in result.err


@on_a_drive
def test_microdot_and_the_passwords_come_and_go_with_the_profile(board, profile, monkeypatch):
    monkeypatch.setenv("SK6812_MQTT_PASSWORD", "sesame")
    board.put(STATE)
    profile.write_text(LOGIN)
    assert "has no MQTT" in board.deploy().err
    files = board.files()
    installed = metadata.distribution("microdot").locate_file("microdot/microdot.py").read_bytes()
    assert (files["lib/microdot/microdot.py"], files["sk6812_mqtt.txt"]) == (installed, b"sesame")
    assert b"MIT License" in files["lib/microdot/LICENSE"]

    profile.write_text(STRIP + "[lamp]\nbutton = 14\n")
    board.deploy()
    assert has(board, "sk6812/lamp") and not has(board, "microdot")
    assert "sk6812_mqtt.txt" not in board.files()

    profile.write_text(STRIP)
    board.deploy("--app", "demo")
    assert not has(board, "sk6812/lamp") and board.files().items() >= STATE.items()


@on_a_drive
def test_a_program_that_imports_the_lamp_gets_it_and_keeps_it(board, profile, tmp_path):
    (tmp_path / "mine.py").write_text("from sk6812.lamp import Lamp\n")
    board.deploy("--app", tmp_path / "mine.py")
    board.deploy()
    assert has(board, "sk6812/lamp")
