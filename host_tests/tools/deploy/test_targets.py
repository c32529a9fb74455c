"""Finding a board, opening its port, judging its firmware, and the CIRCUITPY drive."""

import errno
import os
import socket
import threading

import pytest
import serial
from serial.tools.list_ports_common import ListPortInfo

from sk6812_tools.deploy import connection, discovery, library, mpy
from sk6812_tools.deploy.imports import read_imports
from sk6812_tools.deploy.payload import Choices, build_payload
from sk6812_tools.deploy.target import Firmware, chip_of
from sk6812_tools.errors import InputError
from sk6812_tools.profiles import load_profile

BANNER = "Adafruit CircuitPython 10.0.0 on 2025-10-01; Raspberry Pi Pico with rp2040\r\n"
MINE = b"print('mine')\r\n"


@pytest.fixture
def drive(tmp_path):
    root = tmp_path / "CIRCUITPY"
    root.mkdir()
    (root / "boot_out.txt").write_text(BANNER + "Board ID:raspberry_pi_pico\r\n")
    (root / "code.py").write_bytes(MINE)
    return root


def usb_port(device, vendor=0x2E8A, product=5):
    port = ListPortInfo(device, skip_link_detection=True)
    port.vid, port.pid, port.serial_number = vendor, product, device.upper()
    return port


def test_with_several_boards_it_lists_them_and_stops(cli, profile, attached, drive):
    attached["ports"] += [usb_port("one"), usb_port("two"), usb_port("built in", None, None)]
    attached["mounts"].append(drive)
    result = cli("deploy", profile)
    assert result.code == 2
    assert [line.split()[:2] for line in result.err.splitlines()[1:]] == [
        ["--port", "one"],
        ["--port", "two"],
        ["--drive", str(drive)],
    ]


def test_an_empty_port_does_not_stand_for_the_only_board(cli, profile, attached, drive):
    attached["mounts"].append(drive)
    assert cli("deploy", profile, "--port", "").code == 2
    assert not (drive / "lib").exists()


def test_the_only_board_is_found(attached, drive):
    attached["ports"].append(usb_port("one"))
    assert discovery.find_board() == "one"
    attached.update(ports=[usb_port("console", 0x239A, 0x80F4)], mounts=[drive.parent, drive])
    assert discovery.find_board() == drive


def test_no_board_and_a_bare_bootloader_each_get_a_remedy(cli, profile, attached, tmp_path):
    assert "cable that carries data" in cli("deploy", profile).err
    (tmp_path / "INFO_UF2.TXT").touch()
    attached["mounts"].append(tmp_path)
    assert ".uf2" in cli("deploy", profile).err
    assert ".uf2" in cli("deploy", profile, "--drive", tmp_path).err


def test_mpremotes_short_names_for_a_port_are_understood(attached):
    attached["ports"].append(usb_port("one"))
    names = ["a1", "u0", "c3", "id:ONE", "port:a1"]
    devices = ["/dev/ttyACM1", "/dev/ttyUSB0", "COM3", "one", "a1"]
    assert [discovery.resolve_port(name) for name in names] == devices


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_a_port_that_another_program_holds_says_to_close_it(cli, profile):
    ends = os.openpty()
    with serial.Serial(os.ttyname(ends[1]), exclusive=True) as other:
        result = cli("deploy", profile, "--port", other.port)
    for end in ends:
        os.close(end)
    assert result.code == 1
    assert "is busy; close Thonny or the other program" in result.err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        # As pyserial's serialposix.py and serialwin32.py raise them.
        ((errno.EACCES, "could not open port"), "no permission to open X; "),
        (("could not open port 'X': PermissionError(13, 'Access is denied.')",), "close Thonny"),
        (("could not open port 'X': FileNotFoundError(2, 'The system')",), "there is no port X"),
    ],
)
def test_a_refused_port_gets_its_remedy(cli, profile, monkeypatch, arguments, words):
    def refuse(*_, **__):
        raise serial.SerialException(*arguments)

    monkeypatch.setattr(serial, "serial_for_url", refuse)
    assert words in cli("deploy", profile, "--port", "X").err


def test_a_missing_port_and_an_unknown_url_are_one_line(cli, profile, tmp_path):
    assert "there is no port" in cli("deploy", profile, "--port", tmp_path / "none").err
    assert cli("deploy", profile, "--port", "nonsense://x").code == 2


@pytest.mark.parametrize(("hangs_up", "words"), [(False, "no MicroPython"), (True, "hung up")])
def test_a_port_with_no_micropython_behind_it_says_so(cli, profile, monkeypatch, hangs_up, words):
    monkeypatch.setattr(connection, "_GREETING_S", 0.1)
    with socket.create_server(("127.0.0.1", 0)) as server:
        if hangs_up:
            threading.Thread(target=lambda: server.accept()[0].close(), daemon=True).start()
        result = cli("deploy", profile, "--port", f"socket://127.0.0.1:{server.getsockname()[1]}")
    assert result.code == 1
    assert words in result.err


@pytest.mark.parametrize(
    ("machine", "chip"),
    [
        ("Raspberry Pi Pico 2 W with RP2350", "rp2350"),
        ("Raspberry Pi Pico2 with RP2350-RISCV", "rp2350"),
        ("Raspberry Pi Pico 2 with rp2350a", "rp2350"),
        ("Generic ESP32 module with SPIRAM with ESP32", "esp32"),
        ("Generic ESP32S3 module with Octal-SPIRAM with ESP32S3", "esp32s3"),
        ("LOLIN_C3_MINI with ESP32-C3FH4", "esp32c3"),
        ("TinyPICO with ESP32-PICO-D4", "esp32"),
        ("ESP module with ESP8266", "esp8266"),
    ],
)
def test_the_chip_is_read_from_the_firmwares_description(machine, chip):
    assert chip_of(machine) == chip


@pytest.mark.parametrize(
    ("implementation", "version", "lines", "words"),
    [
        ("MicroPython", (1, 21, 0), "pin = 0", "needs 1.22 or later; flash"),
        ("CircuitPython", (8, 2, 0), "pin = 0", "needs 9.0 or later"),
        ("MicroPython", (1, 25, 0), f"pins = {list(range(0, 18, 2))}", "need 1.26 or later"),
        ("CircuitPython", (10, 0, 0), "pin = 0\nlanes = 17", "at most 16"),
        ("CircuitPython", (10, 0, 0), 'pin = 0\nbackend = "bitstream"', "CircuitPython lacks"),
    ],
)
def test_firmware_that_cannot_run_the_profile_is_refused(
    profile, implementation, version, lines, words
):
    profile.write_text(f'board = "pico-2"\n[strips.a]\ncount = 1\n{lines}')
    with pytest.raises(InputError, match=words):
        Firmware(implementation, version, "rp2350").check(load_profile(profile))


def test_machine_code_is_compiled_only_for_a_release_that_loads_it():
    paths = ["sk6812/_pio.py", "sk6812/_kernels/core_viper.py"]
    sources = {path: library.all_sources()[path] for path in paths}
    # sys.implementation._mpy on a Pico: version 6.3 from 1.23, and 6.2 in 1.22.
    now, old = (Firmware("MicroPython", (1,), "rp2040", 0x1006 | n << 8) for n in (3, 2))
    assert [path[-4:] for path in mpy.compile_all(sources, now)] == [".mpy", ".mpy"]
    assert list(mpy.compile_all(sources, old)) == ["sk6812/_pio.mpy", paths[1]]
    with pytest.raises(InputError, match="--no-mpy"):
        mpy.compile_all(sources, Firmware("MicroPython", (1,), "rp2040", 7))


@pytest.mark.parametrize(
    ("target", "there", "not_there"),
    [
        (("MicroPython", "rp2040"), "rp2_pio rp2_lanes core_viper", "circuitpython_pio"),
        (("MicroPython", "esp32"), "bitstream core_viper", "rp2_pio rp2_lanes adafruit_neopixel"),
        (("CircuitPython", "rp2040"), "circuitpython_pio core", "rp2_pio core_viper lanes_thumb"),
        (("CircuitPython", "esp32s3"), "neopixel_write", "circuitpython_pio bitstream"),
        (("MicroPython",), "bitstream spi", "board_pins neopixel_write circuitpython"),
        (("CircuitPython",), "board_pins", "lanes_micropython rp2_lanes"),
    ],
)
def test_modules_that_a_target_cannot_use_are_left_out(target, there, not_there):
    def names(sources):
        return {path.rpartition("/")[2][:-3] for path in sources}

    chosen = names(library.sources_for(*target))
    assert set(there.split()) <= chosen
    assert set(not_there.split()) <= names(library.all_sources()) - chosen


def test_a_minimal_deployment_can_reach_every_kernel_and_backend():
    sources = library.all_sources()
    loaded_by_name = ("sk6812/_kernels/", "sk6812/_backends/", "sk6812/effects/")
    imports = [library.module_name(path) for path in sources if not path.startswith(loaded_by_name)]
    script = f"import sk6812.effects, {', '.join(imports)}\nStrip(**settings)\n"
    script += "from sk6812.effects import Clip, Clock, Layers, Text"
    names = read_imports("main.py", script.encode()).names
    assert not sources.keys() - library.reached_by(names, sources, lanes=True).keys()


@pytest.mark.parametrize(
    ("script", "fire", "balls"),
    [
        (b"from sk6812 import Strip", False, False),
        (b"def f():\n from sk6812.effects import BouncingBalls", False, True),
        (b"from sk6812.effects import find", True, True),
        (b"from sk6812.effects import *", True, True),
        (b"from sk6812 import effects", True, True),
        (b"import sk6812.effects.fire\nsk6812.effects.BouncingBalls", True, True),
        (b"from lib.sk6812.effects.fire import Fire", True, False),
        (b"__import__('sk6812.effects', None, None, ['Rain'])", True, True),
        (b"loader.load('sk6812.effects.fire')", True, False),
    ],
)
def test_a_minimal_deployment_takes_the_effects_that_a_script_can_name(script, fire, balls):
    names = read_imports("main.py", script).names
    reached = library.reached_by(names, library.all_sources(), lanes=False)
    found = [f"sk6812/effects/{name}.py" in reached for name in ("fire", "bouncing_balls")]
    assert found == [fire, balls]


@pytest.mark.usefixtures("small_library")
def test_code_py_gets_the_care_that_main_py_gets(cli, profile, attached, drive):
    attached["mounts"].append(drive)
    assert cli("deploy", profile).code == 0
    assert (drive / "code.py").read_bytes() == MINE
    (drive / "code.txt").write_text("runs before code.py")
    assert cli("deploy", profile, "--app", "demo").code == 0
    assert (drive / "code.backup1.py").read_bytes() == MINE
    assert [path.name for path in drive.glob("code*.txt")] == ["code.backup1.txt"]
    assert "light show" in (drive / "code.py").read_text()
    assert (drive / "lib/sk6812/strip.py").exists()


@pytest.mark.usefixtures("small_library")
def test_the_shim_comes_on_request_stays_and_goes_on_request(cli, profile, drive):
    for flags, there in [
        ([], False),
        (["--neopixel-shim"], True),
        ([], True),
        (["--no-neopixel-shim"], False),
    ]:
        assert cli("deploy", profile, "--drive", drive, *flags).code == 0
        assert (drive / "neopixel.py").exists() == there


@pytest.mark.usefixtures("small_library")
def test_a_users_boot_py_gives_way_only_to_an_app(cli, profile, drive):
    profile.write_text(profile.read_text() + '[receiver]\nprotocol = "adalight"\n')
    (drive / "boot.py").write_bytes(MINE)
    assert "boot.py is left alone" in cli("deploy", profile, "--drive", drive).err
    assert (drive / "boot.py").read_bytes() == MINE
    assert "plug the board in" in cli("deploy", profile, "--drive", drive, "--app", "receiver").out
    assert (drive / "boot.backup1.py").read_bytes() == MINE
    assert "usb_cdc" in (drive / "boot.py").read_text()


def test_a_folder_that_is_no_circuitpy_drive_is_left_untouched(cli, profile, tmp_path):
    result = cli("deploy", profile, "--drive", tmp_path)
    assert (result.code, list(tmp_path.iterdir())) == (2, [profile])
    assert "boot_out.txt" in result.err


@pytest.mark.usefixtures("small_library")
@pytest.mark.parametrize(("number", "words"), [(errno.EROFS, "read-only"), (errno.ENOSPC, "full")])
def test_a_drive_that_refuses_a_write_says_why(cli, profile, drive, monkeypatch, number, words):
    def refuse(descriptor):
        raise OSError(number, os.strerror(number))

    monkeypatch.setattr(os, "fsync", refuse)
    assert words in cli("deploy", profile, "--drive", drive, "--app", "demo").err
    assert {path.name for path in drive.iterdir()} == {"boot_out.txt", "code.py"}


@pytest.mark.parametrize(
    ("chip", "architecture", "has_fallbacks"),
    [("rp2040", 4, False), ("rp2350", 7, False), ("rp2350", 11, True), ("esp32", 10, True)],
    ids=["armv6m", "armv7emsp", "rv32imc", "xtensawin"],
)
def test_fallbacks_are_left_out_only_on_an_arm_rp2(profile, chip, architecture, has_fallbacks):
    firmware = Firmware("MicroPython", (1, 28, 0), chip, 0x306 | architecture << 10)
    files = build_payload(load_profile(profile), firmware, Choices(compiled=False)).files
    assert "lib/sk6812/_kernels/core_viper.py" in files
    for name in ("_kernels/core", "_kernels/shades", "_kernels/light"):
        assert (f"lib/sk6812/{name}.py" in files) == has_fallbacks


def test_a_fallback_is_imported_only_after_its_twin_has_failed():
    sources = library.sources_for("MicroPython", "rp2040")
    kept = library.without_fallbacks(sources)
    spare = set(map(library.module_name, sources.keys() - kept.keys()))
    for path, source in kept.items():
        for name in spare & library.may_import(path, source):
            twin = name.replace("_loops_viper", "_thumb") if "_loops" in name else name + "_viper"
            assert twin in library.may_import(path, source), (path, name)
