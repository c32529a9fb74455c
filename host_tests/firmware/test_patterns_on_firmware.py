"""Patterns compiled by real firmware, whose floats have 24 bits and whose viper has 32."""

import ast

import pytest

from sk6812_tools.paths import FIRMWARE
from support import float_patterns, random_patterns
from support.effort import THOROUGH
from support.firmware import boot, shared_pico
from support.pages import blocks
from support.pattern_pairs import float_picture, gaps, source

pytestmark = pytest.mark.firmware

YEAR_MS = 365 * 86_400_000
EXAMPLES = (FIRMWARE / "examples/patterns.py").read_text()
# Each image gets patterns of its own, so that more are tried in the same time.
SEEDS = {"mp1.28": range(4), "mp1.25": range(8, 10), "cp10": range(14, 16)}
if THOROUGH:
    SEEDS = {"mp1.28": range(100), "mp1.25": range(100, 130)}
    SEEDS |= {"cp10": range(130, 145), "cp9": range(145, 150)}

TYPED = source(
    """
    if p.x > 0.5 and LEVEL:
        return hsv(p.clock(p.speed) * 36 + p.x * 100, 1, max(0.2, sin(p.t * 0.5 + p.x)))
    return rgb(noise(p.x * 3, p.t / 4), min(LEVEL, p.x), p.t % 3 / 3)
    """,
    "speed=1.5",
).replace("@", "LEVEL = 0.25\n@")
AT_THE_REPL = f"""
import math
from sk6812._pixels import Pixels
strip = Pixels(6, 3)
effect = example(strip)
for speed in (1.5, -4):
    effect.speed = speed
    effect.draw({YEAR_MS + 1234})
    print(strip[:])
LEVEL = 0.5
for attempt in (
    lambda: effect.draw({YEAR_MS + 1234}),
    lambda: pattern(lambda p: math.sin(p.x))(strip),
    lambda: pattern(lambda p: 0.2 < p.x)(strip),
):
    try:
        attempt()
    except (RuntimeError, TypeError) as error:
        print(error)
"""
IN_LITTLE_RAM = """
import gc, patterns
from sk6812._pixels import Pixels
from sk6812.layout import Matrix
matrix = Matrix(Pixels(256, 3), 16, 16)
gc.collect()
ballast = [bytearray(1024) for _ in range((gc.mem_free() - 60_000) // 1040)]
gc.collect()
assert 55_000 < gc.mem_free() < 61_440
before = 0  # A new global may grow the table of globals, which would count as the frame's.
for name in %r:
    draw = getattr(patterns, name)(matrix).draw
    gc.collect()
    before = gc.mem_alloc()
    draw(1406)
    print((gc.mem_alloc() - before, matrix[0:256:15]))
    draw = None
"""


@pytest.mark.parametrize("image", SEEDS)
def test_random_patterns_match_floats_wild_ones_do_no_harm_and_the_repl_explains(image):
    """One test for each image, as CircuitPython takes the emulator a minute to import it all."""
    pico, seeds = shared_pico(image), SEEDS[image]
    pico.exec("import sk6812.pattern", timeout_s=900)
    tame = [random_patterns.make(seed) for seed in seeds]
    frames = [pico.exec(random_patterns.script([each]), timeout_s=900).strip() for each in tame]
    assert random_patterns.compare(tame, "\n".join(frames)) > 0.6
    for seed in seeds[: len(seeds) // 2]:  # The script itself checks the bytes round each buffer.
        wild = random_patterns.script([random_patterns.make(seed, is_wild=True)])
        assert len(ast.literal_eval(pico.exec(wild, timeout_s=900))) == 80

    first, second, *errors = pico.exec(TYPED + AT_THE_REPL, timeout_s=900).splitlines()
    expected = float_picture(TYPED, float_patterns.grid(6), YEAR_MS + 1234)
    # Past 7 digits, a board's `36 / 360` is another pace, so only the other half is the same.
    assert max(gaps(ast.literal_eval(first)[:3], expected[:3])) <= 1
    assert first == second  # A new speed made no jump.
    remedies = "@pattern(LEVEL=...)", "use sk6812.pattern's functions", "write x > 0.2"
    assert [remedy in error for remedy, error in zip(remedies, errors, strict=True)] == [True] * 3


@pytest.mark.parametrize("image", ["mp1.28", "mp1.25"] if THOROUGH else ["mp1.25"])
def test_examples_compile_with_60_kb_free_and_a_frame_allocates_nothing(image):
    names = [each.function.__name__ for each in float_patterns.load(EXAMPLES)["PATTERNS"]]
    names = names if THOROUGH else ["clouds", "blobs"]
    printed = boot(image, {"patterns.py": EXAMPLES}).exec(IN_LITTLE_RAM % names, timeout_s=900)
    for name, line in zip(names, printed.splitlines(), strict=True):
        allocated, colors = ast.literal_eval(line)
        expected = float_picture(EXAMPLES, float_patterns.grid(16, 16), 1406, name)[::15]
        assert allocated == 0 and max(gaps(colors, expected)) <= 3, name


def test_the_guides_pattern_and_matrix_fit_circuitpythons_heap():
    program = blocks("patterns.md", "python")[1].partition("player = ")[0]
    program = program.replace("from sk6812.player import Player", "")
    program += "matrix = Matrix(Strip(2, 256, brightness=0.1, gamma=2.2), 16, 16)\n"
    program += "mist(matrix, colors='heat').draw(0)\nmatrix.show()"
    pico = shared_pico("cp10")
    probe = pico.watch(2)
    pico.exec(program, timeout_s=900)
    pico.run_ms(10)  # The frame is sent in the background.
    assert len(probe.frames[0]) == 3 * 256 and any(probe.frames[0])


@pytest.mark.xfail(
    reason="with the player, compiling finds no run of heap long enough", strict=True
)
def test_the_guides_matrix_and_player_fit_circuitpythons_heap():
    program = blocks("patterns.md", "python")[1].replace("run(2000)", "step()")
    pico = shared_pico("cp10")
    probe = pico.watch(2)
    pico.exec(program, timeout_s=900)
    pico.run_ms(10)  # The frame is sent in the background.
    assert len(probe.frames[0]) == 3 * 256 and any(probe.frames[0])
