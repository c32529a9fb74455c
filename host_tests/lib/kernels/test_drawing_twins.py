"""Each viper kernel for drawing writes what its plain twin does, and nothing outside its buffer."""

import pytest

HARNESS = """
from array import array
from random import choice, getrandbits, randint, seed
from sk6812._kernels import {module} as plain, {module}_viper as fast
seed(6812)

def noise(size):
    return bytearray(getrandbits(8) for _ in range(size))

def edgy(least, most):
    return choice((least, most, randint(least, most), randint(least, most)))

def places(count, *ends):
    return array("H", [edgy(0, end) for _ in range(count) for end in ends or (32736,) * 3])

table, random, GUARD = noise(1024), noise(512), noise(32)
changed = 0
for trial in range(400):
    channels, width, height = randint(3, 4), choice((1, 2, 7, 16, 61)), choice((1, 1, 2, 5, 8))
    if trial < {empty}:
        width = 0
    count = width * height
    size = count * channels
    arguments = {arguments}
    before = noise(size)
    expected, found = bytearray(before), GUARD + before + GUARD
    plain.{kernel}(expected, *arguments)
    fast.{kernel}(memoryview(found)[32:], *arguments)
    assert found == GUARD + expected + GUARD, [a for a in arguments if isinstance(a, int)]
    changed += expected != before
print(changed)
"""

KERNELS = {
    "bulk.fade": "noise(4), channels, size, edgy(0, 256)",
    "bulk.blur": """choice((
        (channels, height, width * channels, width, channels, edgy(0, 256)),
        (channels, width, channels, height, width * channels, edgy(0, 256))))""",
    "bulk.rotate": "size, edgy(0, max(size - 1, 0))",
    "points.burst": """random, table, edgy(0, 255), channels, width, height,
        randint(-600, 256 * width + 600), randint(-300, 256 * height), edgy(0, 900),
        edgy(0, 256), edgy(0, 255), randint(0, 24)""",
    "shades.colorize": """table, channels, width, height, randint(-500, 500),
        randint(-300 << 16, 300 << 16), randint(-50 << 16, 50 << 16)""",
    "scattered.colorize": """places(count), table, channels, count, randint(0, 1),
        randint(-500, 500), randint(-300 << 16, 300 << 16), edgy(-1 << 19, 1 << 19)""",
    "scattered.noise": """places(count), random, channels, count, edgy(0, 65535), edgy(0, 65535),
        edgy(0, 1024), edgy(0, 1024), edgy(0, 256)""",
    "scattered.polar": """places(count), places(1), channels, count, randint(1, 2), edgy(3, 8192),
        edgy(0, 16), edgy(0, 255)""",
    "scattered.sample": """(places(count, 128, 128, 0), noise(25 * channels), channels, count, 5,
        randint(0, 1)) + choice(((0, edgy(0, 4096)), (128, -edgy(0, 4096)))) + (edgy(0, 4096),)""",
    "scattered.waves": """places(count), random, channels, count, edgy(0, 65535), edgy(16, 32768),
        edgy(85, 256)""",
    "bulk.mix": "noise(size), size, edgy(0, 256)",
    "shades.noise": """random, channels, width, height, edgy(0, 65535), edgy(0, 65535),
        edgy(0, 1024), edgy(0, 1024), edgy(0, 256)""",
    "shades.polar": "channels, width, height, edgy(0, 16), edgy(1, 99), edgy(0, 16), edgy(0, 255)",
    "shades.rain": """(random, size) + choice((
        (width, channels, height, width * channels), (count // 12 + 1, 12 * channels, 12, channels)
        )) + (edgy(0, (1 << 26) - 1), edgy(0, 256))""",
    "gradient.ramp": "noise(8), channels, count // 3, randint(0, count - 1 - count // 3)",
    "streak.streak": """table, 4 * edgy(0, 255), channels, count, randint(-900, 400 * count),
        randint(1, 9000), randint(0, 1), choice((0, randint(1, 32767)))""",
    "gradient.sweep": "edgy(0, 0xFFFFFF), table, edgy(0, 1 << 24), channels, size",
    "gradient.tile": "channels * randint(1, max(count, 1)), size",
    "points.text": """noise(20), noise(height), table, channels, width, height,
        randint(-width, 20), 20, randint(1, 3)""",
    "points.twinkle": """random, table, noise(4), channels, count, edgy(0, (1 << 22) - 1),
        edgy(0, 256), edgy(1, 255)""",
    "shades.waves": """random, channels, width, height, edgy(0, 65535), edgy(16, 32768),
        edgy(85, 256)""",
}
NEEDS_A_PIXEL = ("bulk.blur", "gradient.ramp")


@pytest.mark.parametrize("name", KERNELS)
def test_the_twins_agree(each_unix_port, name):
    module, kernel = name.split(".")
    code = HARNESS.format(
        module=module,
        kernel=kernel,
        arguments=f"({KERNELS[name]})",
        empty=0 if name in NEEDS_A_PIXEL else 5,
    )
    assert int(each_unix_port.run(code)) > 120


def test_both_forms_of_neighbors_find_the_two_nearest_points(each_unix_port):
    printed = each_unix_port.run("""
from array import array
from random import choice, randint, seed
from sk6812._kernels import scattered, scattered_viper
seed(6812)
checked = 0
for count in list(range(1, 40)) * 3:
    points = [[choice((0, 16383, randint(0, 16383))) for _ in "xyz"] for _ in range(count)]
    squares = [sum((a - b) ** 2 for a, b in zip(point, points[0])) for point in points]
    expected = (sorted(filter(None, squares)) or [0])[:2]
    for module in (scattered, scattered_viper):
        found = array("H", (0, 0))
        module.neighbors(found, array("H", sum(points, [])), count, *points[0])
        assert [squares[i] for i in found] == [expected[0], expected[-1]], points
        checked += 1
print(checked)
""")
    assert printed == "234"
