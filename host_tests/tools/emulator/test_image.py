import struct
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sk6812_tools.errors import InputError
from support.firmware import image_path

emulator = pytest.importorskip("sk6812_tools.emulator", exc_type=InputError)

# From the UF2 specification's list of families.
RP2040, RP2350_ARM, RP2350_RISCV, ESP32S3 = 0xE48BFF56, 0xE48BFF59, 0xE48BFF5A, 0xC47E5767
BANNER = b"MicroPython v1.99.0 on 2030-01-01; Raspberry Pi Pico with RP2040"


def uf2(content=BANNER, family=RP2040, address=0x10000000, blocks=2):
    data = bytearray()
    for number in range(blocks):
        fields = (0x2000, address + 256 * number, 256, number, blocks, family)
        payload = content[256 * number :][:256]
        data += struct.pack("<8I476sI", 0x0A324655, 0x9E5D5157, *fields, payload, 0x0AB16F30)
    return bytes(data)


def esp_bin(chip=5, length=100):
    """As esptool's documentation lays it out, with a partition table and an app of one segment."""
    header = struct.pack("<BB10xH10x", 0xE9, 1, chip)
    table = struct.pack("<2sBBII16sI", b"\xaa\x50", 0, 0, 0x10000, 0x1F0000, b"factory", 0)
    banner = b"MicroPython v1.99.0 on 2030-01-01; ESP32C3 module with ESP32C3".ljust(100, b"\0")
    app = header + struct.pack("<II", 0x3C000020, length) + banner
    return (header.ljust(0x8000, b"\xff") + table).ljust(0x10000, b"\xff") + app


@pytest.mark.parametrize(
    ("name", "implementation", "version", "board"),
    [
        ("mp1.25", "MicroPython", "1.25.0", "pico"),
        ("mp1.28", "MicroPython", "1.28.0", "pico"),
        ("cp9", "CircuitPython", "9.1.4", "pico"),
        ("cp10", "CircuitPython", "10.0.0", "pico"),
        ("mp1.23_w", "MicroPython", "1.23.0", "pico-w"),
        ("mp1.24_2", "MicroPython", "1.24.1", "pico-2"),
        ("mp1.26_2w", "MicroPython", "1.26.1", "pico-2-w"),
        ("mp1.22_c3", "MicroPython", "1.22.1", "esp32-c3-devkitm-1"),
        ("mp1.27_c3", "MicroPython", "1.27.0", "esp32-c3-devkitm-1"),
    ],
)
def test_an_image_is_known_by_its_content(tmp_path, name, implementation, version, board):
    (tmp_path / "download (1).bin").write_bytes(image_path(name).read_bytes())
    image = emulator.load_image(tmp_path / "download (1).bin")
    assert (image.implementation, image.version) == (implementation, version)
    assert image.model.name == board


WRONG = {
    "is empty": b"",
    "is a web page": b"\n<!DOCTYPE html><title>Not found</title>",
    "is not a UF2": b"\x7fELF" + bytes(600),
    "ends inside a block": uf2()[:700],
    "has 1 of its 2 blocks": uf2()[:512],
    "is damaged at byte 512": uf2()[:-1] + b"x",
    "RISC-V": uf2(family=RP2350_RISCV),
    "other than the RP2040": uf2(family=ESP32S3),
    "outside the Pico's 2 MB": uf2(address=0x20000000),
    "neither MicroPython nor CircuitPython": uf2(b"blink"),
    "is for Acme Gizmo": uf2(BANNER.replace(b"Raspberry Pi Pico", b"Acme Gizmo")),
    "only MicroPython runs": uf2(b"CircuitPython 9.0.0 on 2030; Raspberry Pi Pico W with rp2040"),
    "other than the ESP32-C3": esp_bin(chip=9),
    "ends before its app": esp_bin(length=101),
    "truncated": esp_bin()[:0x9000],
    "no partition table": esp_bin()[0x10000:] + bytes(0x10000),
    "larger than the board's 4 MB": esp_bin() + bytes(4 << 20),
    "too large": uf2(blocks=17_000),
}


@pytest.mark.parametrize("cause", WRONG)
def test_a_wrong_image_is_explained_with_where_to_get_one(cli, tmp_path, cause):
    (tmp_path / "a.uf2").write_bytes(WRONG[cause])
    outcome = cli("emulate", tmp_path / "a.uf2")
    assert (outcome.code, outcome.err.count("\n")) == (2, 1)
    assert cause in outcome.err
    assert "micropython.org/download/RPI_PICO" in outcome.err


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("SK6812_IMAGES", str(tmp_path))
    return tmp_path


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [((), "give a firmware"), (("no.uf2",), "not exist"), ((".",), "folder")],
)
def test_a_missing_image_is_explained_with_where_to_get_one(cli, cache, arguments, cause):
    outcome = cli("emulate", *arguments)
    assert (outcome.code, cause in outcome.err) == (2, True)
    assert "circuitpython.org/board/raspberry_pi_pico" in outcome.err


@given(st.dictionaries(st.integers(0, 99) | st.integers(508, 544), st.integers(0, 255), max_size=3))
def test_a_damaged_image_loads_or_is_refused_in_one_line(tmp_path_factory, damage):
    data = bytearray(uf2())
    for place, value in damage.items():
        data[place] = value
    path = tmp_path_factory.getbasetemp() / "damaged.uf2"
    path.write_bytes(data)
    try:
        assert len(emulator.load_image(path).flash) == 2 << 20
    except InputError as error:
        assert "\n" not in str(error)


@given(st.dictionaries(st.sampled_from([0, 0x8000, 0x10000]), st.binary(max_size=32), max_size=2))
def test_a_damaged_esp32_image_loads_or_is_refused_in_one_line(tmp_path_factory, damage):
    data = bytearray(esp_bin())
    for place, junk in damage.items():
        data[place + 1 : place + 1 + len(junk)] = junk
    path = tmp_path_factory.getbasetemp() / "damaged.bin"
    path.write_bytes(data)
    try:
        assert len(emulator.load_image(path).flash) == 4 << 20
    except InputError as error:
        assert "\n" not in str(error)


PICO_2 = uf2(BANNER.replace(b"Pico with RP2040", b"Pico2 with RP2350"), RP2350_ARM)


def test_an_image_for_the_pico_2_is_sent_to_the_simulator(cli, tmp_path):
    (tmp_path / "a.uf2").write_bytes(PICO_2)
    outcome = cli("emulate", tmp_path / "a.uf2")
    assert outcome.code == 2 and "`sk6812 run --board pico-2` simulates it" in outcome.err


def test_a_board_refuses_the_image_of_another(tmp_path):
    (tmp_path / "a.bin").write_bytes(esp_bin())
    with pytest.raises(InputError, match="is for the ESP32-C3, and not for the Pico"):
        emulator.Pico(tmp_path / "a.bin")


@pytest.fixture
def filled_cache(cache):
    files = {"My Pico.UF2": uf2(), "old.uf2": uf2(BANNER.replace(b"1.99", b"1.98"))}
    files |= {"pico2.uf2": PICO_2, "rom.bin": bytes(99), "cut.uf2": uf2()[:512], "notes.txt": b""}
    for name, data in files.items():
        (cache / name).write_bytes(data)
    return cache


def test_without_a_terminal_the_images_that_can_run_are_offered_as_commands(cli, filled_cache):
    outcome = cli("emulate")
    assert outcome.code == 2 and "one of those above" in outcome.err
    refusal, *offers = outcome.out.splitlines()
    assert refusal.startswith("Not offered: pico2.uf2: this image is for the Pico 2")
    assert offers == [
        "MicroPython 1.99.0 for the Pico:",
        f"  sk6812 emulate '{filled_cache}/My Pico.UF2'",
        "MicroPython 1.98.0 for the Pico:",
        f"  sk6812 emulate {filled_cache}/old.uf2",
    ]


def test_an_image_that_lacks_its_extra_is_not_passed_over_in_silence(cli, cache, monkeypatch):
    (cache / "c3.bin").write_bytes(esp_bin())
    monkeypatch.setitem(sys.modules, "unicorn", None)
    assert "c3.bin: this needs unicorn, from the 'emulate-c3' extra" in cli("emulate").out


@pytest.mark.parametrize(("typed", "name"), [([""], "My Pico.UF2"), (["3", "x", " 2"], "old.uf2")])
def test_a_terminal_is_asked_until_it_names_an_image(filled_cache, monkeypatch, typed, name):
    from sk6812_tools.cli._images import choose_image

    answers = iter(typed)
    monkeypatch.setattr("builtins.input", lambda _prompt: next(answers))
    for stream in (sys.stdin, sys.stdout):
        monkeypatch.setattr(stream, "isatty", lambda: True)
    assert choose_image() == filled_cache / name
