"""One contract for every virtual board, judged at the pin.

The same program runs on real firmware and under CPython, in the simulator. The backends' own
contract, in lib/backends/test_contract.py, runs on these boards too.
"""

import ast

import pytest

from sk6812 import effects
from sk6812_tools.sim import Simulator
from support import random_patterns
from support.board import EmulatedBoard, SimulatedBoard
from support.calls import micropython_calls, play
from support.datasheets import SLOW, SLOW_NAME, VARIANTS
from support.effort import THOROUGH
from support.firmware import ESP32_C3S, PICO_2S, boot, shared_pico

PIN = 4
# The plain Pico has longer tests of each topic, and the Pico W has its chip.
BOARDS = [*ESP32_C3S, *PICO_2S, "mp1.23_w", "mp1.28"] if THOROUGH else [*ESP32_C3S, PICO_2S[0]]
PIXEL = (0xFF, 0x00, 0xA5, 0x3C)  # Ones and zeros meet at each kind of border.

EFFECTS = f"""
import gc
from sk6812 import Strip, effects
from sk6812.layout import Matrix
strip = Strip({PIN}, 12, order="GRBW")
matrix = Matrix(strip, 4, 3, serpentine=True)
for name in %r:
    for pixels, time_ms in ((strip, 1234), (matrix, (1 << 30) - 4321)):
        gc.collect()
        effects.find(name)(pixels).draw(time_ms)
        pixels.show()
strip.wait()
"""
# Each line of options adds to those before it.
OPTIONS = f"""
from sk6812 import Strip
strip = Strip({PIN}, 8, variant="SK6812RGBWP8-BW-A")
strip[:] = [(36 * i, 255 - 31 * i, 200, 9 * i) for i in range(8)]
for options in (
    dict(brightness=0.5),
    dict(gamma=2.2),
    dict(correction=0xFFB0F0),
    dict(white="exact"),
    dict(max_ma=30),
    dict(level=0.25, keep_lit=True),
    dict(dither=True),
):
    for name, value in options.items():
        setattr(strip, name, value)
    strip.show()
    strip.show()
strip.wait()
"""


@pytest.fixture(params=BOARDS)
def board(request):
    return EmulatedBoard(shared_pico(request.param))


def also_on(*names):
    return pytest.mark.parametrize("board", list(dict.fromkeys([*BOARDS, *names])), indirect=True)


def frames_of(board, program):
    wire = board.watch(PIN)
    board.run(program)
    return wire.frames


def frames_under_cpython(program):
    with Simulator("rp2040") as simulator:
        return frames_of(SimulatedBoard(simulator), program)


@also_on(*PICO_2S, "mp1.23_w")
def test_every_variant_gets_its_bytes_pulses_and_reset(board):
    board.run("from sk6812 import Strip")
    for variant, promise in (VARIANTS | {SLOW_NAME: SLOW}).items():
        wire = board.watch(PIN)
        board.run(f"""
            with Strip({PIN}, 3, variant={variant!r}) as strip:
                strip.fill({PIXEL}[: strip.channels])
                strip.show()
                strip.show()
        """)
        first, second = frames = wire.decode()
        pixel = bytes(PIXEL["RGBW".index(channel)] for channel in promise.order)
        assert first.data == second.data == pixel * 3, variant
        for frame in frames:
            widths = [
                lengths[frame.bits[: len(lengths)] == bit]
                for bit in (False, True)
                for lengths in (frame.highs, frame.lows)
            ]
            for extreme in (min, max):
                assert promise.margin(*map(extreme, widths)) >= promise.margin_ns - 0.01, variant
        assert second.start_ns - first.end_ns > 1000 * promise.reset_us, variant


def test_every_effect_sends_what_it_does_under_cpython(board):
    program = EFFECTS % (effects.names(),)
    expected = frames_under_cpython(program)
    assert len(expected) == 2 * len(effects.names())
    assert frames_of(board, program) == expected


@pytest.mark.skipif(not THOROUGH, reason="compiles every effect; set SK6812_THOROUGH=1")
@pytest.mark.parametrize("name", [*ESP32_C3S, "mp1.26_2w"])
def test_effects_send_the_same_when_the_board_compiles_them(name):
    """The other tests take mpy-cross's machine code, which hides a fault of the firmware's."""
    program = EFFECTS % (effects.names(),)
    board = EmulatedBoard(boot(name, library="source"))
    assert frames_of(board, program) == frames_under_cpython(program)


def test_output_options_send_what_they_do_under_cpython(board):
    expected = frames_under_cpython(OPTIONS)
    assert len(set(expected)) == 8  # Each line changes the frame, and dithering does so twice.
    assert frames_of(board, OPTIONS) == expected


# Viper has had faults of its own in each release, so both of the Pico 2's take part.
@also_on(*PICO_2S)
def test_patterns_match_cpythons_floats_and_wild_ones_do_no_harm(board):
    tame = [random_patterns.make(seed) for seed in range(220, 240 if THOROUGH else 222)]
    assert "wave(" in "".join(tame)
    frames = [board.run(random_patterns.script([each])) for each in tame]
    assert random_patterns.compare(tame, "\n".join(frames)) > 0.6
    wild = random_patterns.script([random_patterns.make(220, is_wild=True)])
    assert len(ast.literal_eval(board.run(wild))) == 80  # The script checks round each buffer.


def test_the_drop_in_answers_random_calls_as_the_firmwares_own_neopixel_does(board):
    board.run("import machine, neopixel\nfrom sk6812.compat import micropython_neopixel as ours")
    calls = micropython_calls(4, 5, 60)
    results, frames = theirs = play(board, 3, "neopixel.NeoPixel(machine.Pin(3), 5, 4)", calls)
    assert {"TypeError", "IndexError"} <= set(results) and len(frames) > 3
    wire = board.watch(PIN)
    assert play(board, PIN, f"ours.NeoPixel(machine.Pin({PIN}), 5, 4)", calls) == theirs
    assert wire.check("any").verdict == "pass"
