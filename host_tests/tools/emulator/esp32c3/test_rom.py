"""Finding the mask ROM. The ROMs and the ELF files here are made up."""

import random
import struct

import pytest

from sk6812_tools.errors import InputError

pytest.importorskip("unicorn", reason="the 'emulate-c3' extra is not installed")
rom = pytest.importorskip("sk6812_tools.emulator.esp32c3.rom", exc_type=InputError)

ELF_NAME = "esp32c3_rev3_rom.elf"
DATA = (bytes(0x1A374) + b"Feb  7 2021").ljust(0x20000, b"\0")
TEXT = random.Random(0).randbytes(0x59200) + struct.pack("<3I", 0x3FCDF000, 0x3FCDF004, 0x40059590)


def elf(segments, sections):
    """Both are lists of an address and its content."""
    body, tables = b"", []
    for pieces, layout in ((segments, "<II4xII12x"), (sections, "<4xI4xIII16x")):
        table = b""
        for address, content in pieces:
            places = (52 + len(body), address) if pieces is segments else (address, 52 + len(body))
            table += struct.pack(layout, 1, *places, len(content))
            body += content
        tables.append(table)
    first = 52 + len(body)
    counts = 52, 32, len(segments), 40, len(sections), 0
    header = struct.pack("<HHIIIII6H", 2, 243, 1, 0, first, first + len(tables[0]), 0, *counts)
    return b"\x7fELF\x01\x01\x01".ljust(16, b"\0") + header + body + b"".join(tables)


ELF = elf([(0x40000000, TEXT)], [(0x3FF00000, DATA), (0x3FCDF000, b"init"), (0, b"debug")])


def test_an_elf_file_gives_code_data_and_the_first_values_of_variables(tmp_path):
    (tmp_path / ELF_NAME).write_bytes(ELF)
    code = (TEXT.ljust(0x59590, b"\0") + b"init").ljust(0x60000, b"\0")
    assert rom.load_rom(tmp_path) == (code, DATA)


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({}, "needs the chip's ROM"),
        ({"esp32c3_rom.bin": bytes(0x60000)}, "needs the chip's ROM"),
        ({"esp32c3_rom.bin": DATA, "esp32c3_drom.bin": DATA}, "is not the ROM"),
        ({"esp32c3_rom.bin": bytes(0x60000), "esp32c3_drom.bin": bytes(0x20000)}, "is not the ROM"),
        ({ELF_NAME: b"<html>"}, "is not the ROM"),
        ({ELF_NAME: ELF[:100_000]}, "is not the ROM"),
        ({ELF_NAME: ELF.replace(b"Feb  7 2021", b"Sep 18 2020")}, "of revision 3"),
    ],
)
def test_a_missing_or_wrong_rom_is_told_where_to_get_the_right_one(tmp_path, files, cause):
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=cause) as error:
        rom.load_rom(tmp_path)
    assert "espressif/esp-rom-elfs" in str(error.value) and str(tmp_path) in str(error.value)


def test_damage_to_an_elf_files_tables_never_gives_a_traceback(tmp_path):
    rng, refused = random.Random(1), 0
    for _ in range(100):
        damaged = bytearray(ELF)
        for _ in range(4):
            damaged[rng.randrange(-152, 52)] = rng.randrange(256)
        (tmp_path / ELF_NAME).write_bytes(damaged)
        try:
            assert len(rom.load_rom(tmp_path).code) == 0x60000
        except InputError:
            refused += 1
    assert 0 < refused < 100
