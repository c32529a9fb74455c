"""The viper and Thumb kernels of the core and the lanes write what their plain twins do."""

from shutil import copytree

from sk6812_tools.paths import LIBRARY

HARNESS = """
from array import array
from random import getrandbits, seed
seed(6812)

def noise(size):
    return bytearray(getrandbits(8) for _ in range(size))

def agree(name, size, *arguments):
    # Bytes past `size` catch a kernel that overruns.
    expected = noise(size + 16)
    found = bytearray(expected)
    getattr(plain, name)(expected, *arguments)
    getattr(fast, name)(found, *arguments)
    assert found == expected, (name, size, arguments)
    return 1
"""

CORE = """
from sk6812._kernels import core as plain, core_viper as fast
done = 0
levels = noise(256)
for count in COUNTS:
    for order in (b"\\1\\0\\2", b"\\3\\2\\0\\1"):
        size = count * len(order)
        done += agree("apply_levels", size, noise(size), levels, order, len(order), size)
        done += agree("repeat", size, len(order), size)
    for offset, start in ((0, 0), (4, 8), (1, 0), (2, 3), (3, 3)):
        done += agree("copy", offset + count, offset, noise(start + count), start, count)
curve = array("H", (min(65280, getrandbits(16)) for _ in range(256)))
for scale in SCALES:
    done += agree("scale_curve", 256, None, scale) + agree("scale_curve", 256, curve, scale)
print(done)
"""

LANES = """
from sk6812._kernels import lanes as plain, lanes_viper as fast
levels, table, other = noise(256), array("I", bytes(1024)), array("I", bytes(1024))
plain.make_table(table, levels)
fast.make_table(other, levels)
assert table == other
done = 0
for count in COUNTS:
    for order in (b"\\1\\0\\2", b"\\3\\2\\0\\1"):
        size, half = count * len(order), count // 2
        pixels = noise(4 * size)
        runs = array("i", [0] * 7 + [2])
        runs.extend(array("i", [0, half, 0, 15, 2 * size, 0, 3 * size, size]))
        runs.extend(array("i", [half, count, 0, 5, 2 * size, 2 * size, 3 * size, 2 * size]))
        for start, stop in ((0, count), (1, count - 1), (half, half)):
            done += agree("spread", 4 * size, pixels, table, order, len(order), runs, start, stop)
print(done, type(fast.row) is not type(fast.spread))
"""


def test_the_core_kernels_agree_on_the_unix_port(each_unix_port):
    sizes = "COUNTS, SCALES = range(70), (0, 1, 255, 256, 257, 32768, 65535, 65536)"
    assert each_unix_port.run(sizes + HARNESS + CORE) == str(70 * 9 + 8 * 2)


def test_the_lane_kernels_agree_on_the_unix_port(each_unix_port):
    assert each_unix_port.run("COUNTS = range(40)" + HARNESS + LANES) == f"{40 * 6} False"


def test_the_core_kernels_agree_on_firmware(micropython_pico):
    sizes = "COUNTS, SCALES = (0, 1, 9), (40000,)"
    assert micropython_pico.exec(sizes + HARNESS + CORE) == str(3 * 9 + 2)


def test_the_thumb_kernel_agrees_on_firmware(micropython_pico):
    assert micropython_pico.exec("COUNTS = (1, 5)" + HARNESS + LANES) == "12 True"


def test_the_plain_kernels_take_over_where_viper_does_not_compile(each_unix_port, tmp_path):
    copytree(LIBRARY, tmp_path / "sk6812")
    (tmp_path / "sk6812/_kernels/core_viper.py").write_text("@micropython.absent\ndef f(): pass")
    code = """
from sk6812 import _kernels, _pixels
pixels = _pixels.Pixels(2, 3)
pixels.fill(5)
for twin in (getattr(_kernels, "core_viper", None), getattr(_kernels, "core", None)):
    if twin and twin.set_pixel is _kernels.set_pixel:
        print(twin.__name__, pixels[1])"""
    assert each_unix_port.run(code, [tmp_path]) == "sk6812._kernels.core (0, 0, 5)"
    assert each_unix_port.run(code) == "sk6812._kernels.core_viper (0, 0, 5)"


def test_the_32_bit_port_has_a_boards_words(unix_port_32):
    code = "@micropython.viper\ndef grow(x: int) -> int:\n return x << 31\nprint(grow(3))"
    assert unix_port_32.run(code) == str(-(1 << 31))
