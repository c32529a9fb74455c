"""CircuitPython's own ulab gives what the simulator's does, on which the other tests rely."""

import pytest

from support.firmware import CIRCUITPYTHONS
from support.ports import emulated, simulated

OPERATORS = """
from ulab import numpy
for statement in (
    "words += low",
    "words *= signed",
    "low -= words",
    "words += 300",
    "words *= -3",
    "words += 40000",
    "words *= 0.5",
    "words += words[:2]",
    "words += low[1::2]",
    "part = words[2:]; part += words[:-2]",
    "part = words[1:]; part -= words[:-1]",
    "part = words[:-1]; part -= words[1:]",
    "words += words[::-1]",
    "words += numpy.frombuffer(memory, dtype=numpy.uint8)[1::2]",
):
    memory = bytearray(range(100, 250, 15))
    names = {
        "numpy": numpy,
        "memory": memory,
        "words": numpy.frombuffer(memory, dtype=numpy.uint16),
        "low": numpy.array([0, 1, 128, 200, 255], dtype=numpy.uint8),
        "signed": numpy.array([0, -1, 1, -128, 127], dtype=numpy.int8),
    }
    try:
        exec(statement, names)
        print(statement, list(names["words"]), list(names["low"]))
    except (TypeError, ValueError) as error:
        print(statement, type(error).__name__)
"""
# 260 pixels are a whole piece and a ragged one.
FRAMES = """
with Strip(2, 260, order="GRBW", gamma=2.2) as strip:
    strip.load(bytes(37 * i & 255 for i in range(260)) * 4)
    strip.show()
    strip.gamma, strip.brightness, strip.max_ma = 2.8, 0.7, 900
    strip.show()
    strip.wait()
"""


def results(board):
    probe = board.watch(2)
    printed = board.run(OPERATORS).splitlines()
    board.run(FRAMES)
    return printed, probe.frames[:2]


@pytest.mark.parametrize("name", CIRCUITPYTHONS)
def test_operators_in_place_gamma_and_the_limit_give_the_same_bytes(name, request):
    with simulated("circuitpython-rp2040") as board:
        printed, frames = results(board)
    assert len(printed) == 14 and len(frames) == 2
    with emulated(name, request.session, fresh=True) as board:
        assert results(board) == (printed, frames)
