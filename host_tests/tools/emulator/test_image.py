import struct

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sk6812_tools.errors import InputError
from support.firmware import image_path

emulator = pytest.importorskip("sk6812_tools.emulator", exc_type=InputError)

# From the UF2 specification's list of families.
RP2040, RP2350_RISCV, ESP32S3 = 0xE48BFF56, 0xE48BFF5A, 0xC47E5767
BANNER = b"MicroPython v1.99.0 on 2030-01-01; Raspberry Pi Pico with RP2040"


def uf2(content=BANNER, family=RP2040, address=0x10000000, blocks=2):
    data = bytearray()
    for number in range(blocks):
        fields = (0x2000, address + 256 * number, 256, number, blocks, family)
        payload = content[256 * number :][:256]
        data += struct.pack("<8I476sI", 0x0A324655, 0x9E5D5157, *fields, payload, 0x0AB16F30)
    return bytes(data)


@pytest.mark.parametrize(
    ("name", "implementation", "version"),
    [
        ("mp1.25", "MicroPython", "1.25.0"),
        ("mp1.28", "MicroPython", "1.28.0"),
        ("cp9", "CircuitPython", "9.1.4"),
        ("cp10", "CircuitPython", "10.0.0"),
    ],
)
def test_an_image_is_known_by_its_content(tmp_path, name, implementation, version):
    (tmp_path / "download (1).bin").write_bytes(image_path(name).read_bytes())
    image = emulator.load_image(tmp_path / "download (1).bin")
    assert (image.implementation, image.version) == (implementation, version)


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
    "too large": uf2(blocks=17_000),
}


@pytest.mark.parametrize("cause", WRONG)
def test_a_wrong_image_is_explained_with_where_to_get_one(cli, tmp_path, cause):
    (tmp_path / "a.uf2").write_bytes(WRONG[cause])
    outcome = cli("emulate", tmp_path / "a.uf2")
    assert (outcome.code, outcome.err.count("\n")) == (2, 1)
    assert cause in outcome.err
    assert "micropython.org/download/RPI_PICO" in outcome.err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [((), "give a firmware"), (("no.uf2",), "not exist"), ((".",), "folder")],
)
def test_a_missing_image_is_explained_with_where_to_get_one(cli, arguments, cause):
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
