"""Patterns on an ESP32, whose firmware never frees machine code."""

import pytest

from support import ports
from support.firmware import shared_pico

CYCLING = """
import esp32, gc
from sk6812 import Strip
from sk6812._pixels import Pixels
from sk6812.pattern import palette, pattern, sin

def room():
    return sum(region[1] for region in esp32.idf_heap_info(esp32.HEAP_EXEC))

def picture(effect):
    effect.draw(1234)
    return effect._strip[:]

@pattern(colors="heat")
def waves(p):
    return palette(p.colors, sin(p.x * 3 + p.t) / 2 + 0.5)
"""


@pytest.fixture(params=["mp1.27_c3"])
def c3(request):
    return shared_pico(request.param)


def test_a_pattern_made_again_takes_no_more_code_and_keeps_its_own_palette(c3):
    c3.exec(CYCLING + "first = waves(Pixels(5, 3))\nbefore = room()")
    pair = "second = waves(Pixels(5, 3), colors='ocean')\n"
    report = "print([picture(each) for each in (first, second, first)])"
    printed = c3.exec(pair + report)
    assert c3.exec("print(before - room())") == "0"
    assert printed == _under_cpython("first = waves(Pixels(5, 3))\n" + pair + report)


def test_with_no_room_for_code_patterns_run_as_bytecode_and_leave_the_rmt_its_memory(c3):
    c3.exec(CYCLING + "strip = Strip(4, 3)\nwaves(strip)")
    # Pieces of machine code that fill the rest.
    c3.exec("""
while room() > 8000:
    exec("@micropython.viper\\ndef f(x: int):\\n" + " x = x * 123457 + 7654321\\n" * 50)
before = room()
""")
    report = "print(picture(waves(Pixels(7, 3))))"
    assert c3.exec(report) == _under_cpython(report)
    assert c3.exec("print(before - room())") == "0"
    probe = c3.watch(4)
    c3.exec("strip.fill((1, 2, 3))\nstrip.show()")
    assert probe.frames == [b"\2\1\3" * 3] and probe.check("any").verdict == "pass"


def _under_cpython(code):
    with ports.simulated("esp32c3") as board:
        return board.run(CYCLING + code)
