"""The viper kernels of clips do what their plain twins do, and stay in bounds on any codes."""

HARNESS = """
from random import choice, getrandbits, randint, seed
from sk6812._kernels import clip as plain, clip_viper as fast
seed(6812)

def noise(size):
    return bytearray(getrandbits(8) for _ in range(size))

GUARD = noise(64)

def guarded(data):
    whole = GUARD + data + GUARD
    return whole, memoryview(whole)[len(GUARD) :]
"""

DECODING = """
def code(kind, count):
    return bytes((kind | count,) if 0 < count < 16 else (kind, count & 255, count >> 8))

def sound_codes(count, depth):
    codes, done = bytearray(), 0
    while done < count:
        kind, some = choice((0, 0xC0, 0xD0, 0xE0, 0xF0)), randint(1, min(count - done, 20))
        if not kind:
            codes.append(choice((0, 191, randint(0, 191))))
            done += 1
        elif kind == 0xF0:
            some = choice((some, some, 192))
            codes += code(kind, some) + STOCK[: some * depth]
        elif done or kind != 0xD0:
            codes += code(kind, some) + (noise(some * depth) if kind == 0xE0 else b"")
            done += some
    return codes

def damaged(codes, depth):
    at, how = randint(0, len(codes) - 1), randint(0, 4)
    if how == 0:
        return codes[:at]
    if how == 1:
        codes[at] = getrandbits(8)
        return codes
    count = choice((0, 1, 192, 193, 65535))
    more = code(choice((0xC0, 0xD0, 0xE0, 0xF0)), count) + STOCK[: choice((0, count * depth))]
    return (codes + more, more + codes, codes + noise(1))[how - 2]

STOCK, accepted = noise(1000), 0
for trial in range(4000):
    count, depth, is_sound = choice((1, 2, 16, 40)), randint(3, 5), trial % 4 == 0
    codes = sound_codes(count, depth)
    if not is_sound:
        codes = damaged(codes, depth)
    picture, palette, end = STOCK[7 : 7 + count * depth], STOCK[9 : 9 + 192 * depth], len(codes)
    # The plain one has nothing past the end to read, and would raise. The fast one has noise.
    (pictures, picture_view), (palettes, palette_view) = guarded(picture), guarded(palette)
    found = fast.decode(picture_view, len(picture), palette_view, codes + noise(8), end, depth)
    assert found is plain.decode(picture, count * depth, palette, codes, end, depth), codes
    assert found or not is_sound, codes
    assert (len(picture), len(palette)) == (count * depth, 192 * depth), codes
    assert (pictures, palettes) == (GUARD + picture + GUARD, GUARD + palette + GUARD), codes
    accepted += found
print(accepted)
"""

PLACING = """
def compare(channels, picture, start, colors, depth, count, to, room):
    target, coverage = noise(room * channels), noise(room)
    (targets, target_view), (coverages, coverage_view) = guarded(target), guarded(coverage)
    plain.place(target, coverage, to, channels, picture, start, colors, depth, count)
    fast.place(target_view, coverage_view, to, channels, picture, start, colors, depth, count)
    assert (targets, coverages) == (GUARD + target + GUARD, GUARD + coverage + GUARD)
    return target

for trial in range(300):
    colors, count, to, start = randint(3, 4), randint(0, 9), randint(0, 3), randint(0, 3)
    depth = colors + randint(0, 1)
    picture = bytearray(choice((0, 255, byte)) for byte in noise((start + count) * depth))
    compare(randint(colors, 4), picture, start, colors, depth, count, to, to + count)

for alpha in range(256):
    picture = bytearray(b"".join(bytes((i, i + 1, i + 2, i + 3, alpha)) for i in range(0, 256, 4)))
    expected = bytes(round(value * alpha / 255) for value in range(256))
    assert compare(4, picture, 0, 4, 5, 64, 0, 64) == expected
print("equal")
"""


def test_any_codes_give_the_same_bytes_and_verdict_and_leave_the_guards(each_unix_port):
    assert 1000 <= int(each_unix_port.run(HARNESS + DECODING)) < 2000


def test_placing_gives_the_same_bytes_and_rounds_every_product_with_alpha(each_unix_port):
    assert each_unix_port.run(HARNESS + PLACING) == "equal"
