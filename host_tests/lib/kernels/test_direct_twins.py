"""The viper and Thumb loops that go straight to lanes write what their plain twins do."""

import random

import pytest

from support.board import only

# Runs on CPython and on MicroPython. A guard word follows the wire.
RUNNER = """
from array import array
from binascii import crc32
from sk6812._output.lanes import group_lanes
from sk6812._output.lanes_micropython import Spreader

def run_case(loops, pins, lengths, order, pixels, words, stops):
    groups = group_lanes(pins, lengths, 4)
    spreader = Spreader(groups, order, None)
    table, runs = spreader.table_for(None), spreader.runs
    tables = array("H", (i * i * 7919 % 65281 for i in range(512)))
    wire = bytearray(b"G" * (4 + 4 * len(order) * sum(max(each.lengths) for each in groups)))
    job, work = array("i", words), runs + runs
    loops.add_up(pixels, tables, job, work)
    sums = list(job[12:16])
    for start, stop in zip([0] + stops, stops):
        loops.paint(wire, pixels, tables, job, work, table, order, runs, start, stop)
    assert list(job[12:16]) == sums
    painted = crc32(wire)
    loops.shrink(wire, job, runs)
    assert wire[-4:] == b"GGGG"
    return sums, painted, crc32(wire)

def run(name, cases):
    loops = __import__("sk6812._kernels." + name, None, None, ("",))
    return [run_case(loops, *case) for case in cases]
"""
# Makes the next import find no Thumb loops, as on a chip that is no Cortex-M.
HIDE_THUMB = """
sys.modules["sk6812._kernels.direct_thumb"] = sys
thumb = sys.modules.pop("sk6812._kernels.direct_viper").paint_line
"""


def case(rng, longest):
    pins = rng.sample(range(7), rng.randint(1, 6))
    lengths = [rng.choice((longest, rng.randint(1, longest))) for _ in pins]
    channels = rng.choice((3, 4))
    order = bytes(rng.sample(range(channels), channels))
    pixels = rng.randbytes(sum(lengths) * channels)
    words = [len(pixels), channels, rng.randrange(8, 256, 16), rng.choice((0, 112)), 0, 1, 2, 3]
    words += [*rng.choices((0, 256), k=4), 0, 0, 0, 0, rng.choice((2**22, rng.randrange(2**22)))]
    stops = sorted({rng.randint(1, longest), rng.randint(1, longest), longest})
    return pins, lengths, order, pixels, words, stops


def cases(rounds):
    rng = random.Random(rounds)
    return [case(rng, longest) for longest in (1, 5, 19) * rounds]


def plain_results(chosen):
    scope = {}
    exec(RUNNER, scope)
    return scope["run"]("direct", chosen)


def test_the_words_do_not_depend_on_where_the_painting_stops():
    chosen = cases(10)
    at_once = [(*each[:-1], each[-1][-1:]) for each in chosen]
    assert plain_results(chosen) == plain_results(at_once)


@pytest.mark.parametrize("name", ["direct", "direct_viper"])
def test_the_unix_port_agrees(each_unix_port, name):
    chosen = cases(20)
    printed = each_unix_port.run(f"{RUNNER}\nprint(run({name!r}, {chosen}))")
    assert printed == str(plain_results(chosen))


@only("mp1.28")
def test_thumb_and_viper_agree_on_firmware(board):
    chosen = cases(2)
    board.run(f"{RUNNER}\nchosen = {chosen}")
    assert board.value("run('direct_viper', chosen)") == plain_results(chosen)
    board.run(HIDE_THUMB)
    assert board.value("run('direct_viper', chosen[-2:])") == plain_results(chosen[-2:])
    board.run("viper = sys.modules.pop('sk6812._kernels.direct_viper').paint_line")
    board.run("del sys.modules['sk6812._kernels.direct_thumb']")
    assert board.value("type(thumb) is not type(viper)")
