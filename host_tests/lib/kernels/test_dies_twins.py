"""The viper loops for white dies and runs give their plain twins' bytes, and stay in bounds."""

HARNESS = """
from array import array
from random import choice, getrandbits, randint, seed
from sk6812._kernels import dies as plain, dies_viper as fast
seed(6812)
def noise(size):
    return bytearray(choice((0, 255, getrandbits(8), getrandbits(8))) for _ in range(size))
shares, changed = noise(771), 0
for trial in range(300):
    count, width, stride = randint(0, 9), randint(1, 5), randint(3, 4)
    plan = array("H", (width, stride))
    for _ in range(width):
        plan.extend(array("H", (randint(0, stride - 1), randint(0, 256), randint(0, 255))))
    pixels, results = noise(4 * count), []
    for kernels in (plain, fast):
        moved, mixed = bytearray(b"U" * 50), bytearray(b"U" * 50)
        kernels.rearrange(moved, pixels, plan, count)
        kernels.mix_whites(mixed, pixels, shares, count)
        assert set(moved[width * count :] + mixed[3 * count :]) == {85}
        results.append((moved, mixed))
    assert results[0] == results[1], pixels
    changed += b"U" * 50 not in results[0]
print(changed)
"""


def test_the_twins_agree(each_unix_port):
    assert int(each_unix_port.run(HARNESS)) > 250
