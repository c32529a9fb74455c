"""Each viper kernel for patterns does what its plain twin does, with any words in its memory."""

import pytest

HARNESS = """
from array import array
from random import getrandbits, randint, seed
from sk6812._kernels import pattern as plain, pattern_viper as fast
seed(6812)
table, changed = bytearray(getrandbits(8) for _ in range(256)), 0
for trial in range(400):
    n, channels = randint(0, 8), randint(3, 4)
    before = array("i", [{word} for _ in range(48)])
    results = []
    for kernels in (plain, fast):
        m, out = before[:], bytearray(b"U" * 48)
        kernels.{kernel}(m, n, {arguments})
        assert m[:8] == before[:8] and m[8 + n :] == before[8 + n :]
        assert out[:channels] + out[(n + 1) * channels :] == b"U" * (48 - n * channels)
        results.append((m, out))
    assert results[0] == results[1], before
    changed += results[0] != (before, b"U" * 48)
print(changed)
"""
ANY, SHARE = "getrandbits(32) - (1 << 31) >> randint(0, 31)", "min(randint(0, 80000), 65536)"
KERNELS = {
    "hsv": (SHARE, "channels, 16, 24, 32, out, channels"),
    "rgb": (SHARE, "channels, 16, 24, 32, 40, out, channels"),
    "noise": (ANY, "8, 16, 24, 32, table"),
    "exp2": ("randint(0, 30 << 16)", "8, 16"),
    **dict.fromkeys(["scramble", "divide", "hypot", "atan"], (ANY, "8, 16, 24")),
    **dict.fromkeys(["sqrt", "log2"], (ANY, "8, 16")),
}


@pytest.mark.parametrize("kernel", KERNELS)
def test_the_twins_agree(kernel, each_unix_port):
    word, arguments = KERNELS[kernel]
    assert (
        int(each_unix_port.run(HARNESS.format(kernel=kernel, word=word, arguments=arguments))) > 300
    )
