"""The viper and Thumb loops of the output stage and of layouts give their plain twins' bytes."""

import random

import pytest

from sk6812._kernels import light
from support.board import only

# Runs on CPython and on MicroPython. A guard byte follows each buffer that a loop writes.
RUNNER = """
from array import array
from binascii import crc32

CURVE = array("H", [i * i for i in range(256)])

def load(names):
    found = {}
    for name in names:
        module = __import__("sk6812._kernels." + name, None, None, ("",))
        for loop in dir(module):
            found[name.split("_")[0] + "." + loop] = getattr(module, loop)
    return found

def run_light(loops, pixels, words, gains, curved):
    tables, job = array("H", bytearray(7 * 512)), array("i", words)
    for i in range(7):
        loops["light.make_table"](tables, 256 * i, CURVE if curved else None, gains[i])
    for bits in (4, 8):
        loops["gray.follow"](tables, 1280, 1024, gains[0] & 255, bits, 256, gains[1])
    job[21] = tables[255]
    wire = bytearray(len(pixels)) + b"G"
    results = [crc32(tables), loops["light.portion"](*gains[7:])]
    def note():
        results.append(crc32(job, crc32(wire)))
    for name in ("light.convert", "light.convert_white")[: job[1] - 2]:
        loops[name](wire, pixels, tables, job)
        note()
        loops["light.lift"](wire, pixels, job)
        note()
    for name in ("light.count_lit", "light.shrink_lit", "light.shrink", "light.add_up"):
        loops[name](wire, job)
        note()
    return results

def run_layout(loops, data, places, channels, wide, skip, spans):
    own, strip = bytearray(data[: 12 * channels]) + b"G", bytearray(data[48:])
    places, count = array("H", places), len(places) - skip
    bits = bytearray(byte & 1 for byte in data)
    image = bytearray(b"\\xff\\xff\\0\\0" + data)
    results = []
    for name, arguments in (
        ("layout.gather", (places, strip, 2, skip, count, channels, wide)),
        ("drawing.stamp", (bits, strip, channels, count)),
        ("layout.scatter", (places, strip, 1, skip, count, channels, wide)),
        ("drawing.expand", (image, 0xFFFF * (skip & 1), channels, count)),
        ("drawing.move", spans),
        ("drawing.paste", (channels, channels, data, skip, wide, count, data[skip:], 0)),
        ("drawing.paste", (0, channels, bits, 0, wide, count, bits[wide:], 1)),
    ):
        loops[name](own, *arguments)
        results.append(crc32(own, crc32(strip)))
    return results

def run(names, light_cases, layout_cases):
    loops = load(names)
    results = [run_light(loops, *case) for case in light_cases]
    return results + [run_layout(loops, *case) for case in layout_cases]
"""
PLAIN = ("light", "gray", "layout", "drawing")
VIPER = ("light_viper", "gray_viper", "layout_viper", "drawing_viper")
# Makes the next import find no Thumb loops, as on a chip that is no Cortex-M.
HIDE_THUMB = """
import sys
sys.modules["sk6812._kernels.light_thumb"] = sys
del sys.modules["sk6812._kernels.light_viper"]
"""


def light_case(rng, count, channels):
    pixels = bytes(rng.choice((0, 1, 255, rng.randrange(256))) for _ in range(count * channels))
    places = [*rng.sample(range(channels), channels), 0][:4]
    starts = [rng.choice((0, 1024, 1280, 1536)) for _ in range(4)]
    words = [len(pixels), channels, rng.randrange(8, 256, 16), rng.choice((0, 112))]
    words += [
        *places,
        *starts,
        0,
        0,
        0,
        0,
        rng.choice((0, 2**22 - 1, *rng.sample(range(2**22), 4))),
    ]
    words += [*rng.sample(range(16_000), 3), rng.choice((0xFF00, 0xFFFF)), 0]
    words += [*rng.sample(range(4097), 4), rng.randrange(2**20), rng.randrange(256)]
    top = rng.choice((300, 65536))
    gains = [rng.choice((top, rng.randrange(top))) for _ in range(7)]
    gains[2] *= 63
    whole = rng.choice((2, 2**30 - 1, rng.randrange(1, 2**30)))
    gains += [rng.randrange(2**30), rng.choice((whole - 1, rng.randrange(whole))), whole]
    return pixels, words, gains, count == 17


def layout_case(rng, count):
    channels = rng.choice((3, 4))
    places = [rng.choice((0xFFFF, *range(10))) for _ in range(count + 2)]
    spans = rng.randrange(18), rng.randrange(18), rng.randrange(19)
    return rng.randbytes(92), places, channels, rng.randint(channels, 4), rng.randint(1, 2), spans


def cases(rounds):
    rng = random.Random(rounds)
    sizes = [(count, channels) for count in (0, 1, 17, 35) for channels in (3, 4)]
    lights = [light_case(rng, *size) for size in sizes * rounds]
    return lights, [layout_case(rng, count) for count in (0, 1, 5, 9) * rounds]


def plain_results(chosen):
    scope = {}
    exec(RUNNER, scope)
    return scope["run"](PLAIN, *chosen)


def test_portion_is_exact():
    for *_, gains, _ in cases(30)[0]:
        amount, part, whole = gains[7:]
        assert light.portion(amount, part, whole) == amount * part // whole


@pytest.mark.parametrize("names", [PLAIN, VIPER], ids=["plain", "viper"])
def test_the_unix_port_agrees(each_unix_port, names):
    chosen = cases(20)
    printed = each_unix_port.run(
        f"{RUNNER}\nprint(run({names}, *{chosen}) == {plain_results(chosen)})"
    )
    assert printed == "True"


@only("mp1.28")
def test_thumb_and_viper_agree_on_firmware(board):
    chosen = cases(1)
    board.run(f"{RUNNER}\nchosen = {chosen}\nfound = run({VIPER}, *chosen)")
    assert board.value("found") == plain_results(chosen)
    board.run(f"fastest = load({VIPER}){HIDE_THUMB}viper = load({VIPER})")
    assert board.value(f"run({VIPER}, chosen[0][-2:], ()) == found[6:8]")
    loops = ("light.convert", "light.shrink", "light.convert_white", "light.lift")
    assert not board.value(f"any(fastest[name] is viper[name] for name in {loops})")
