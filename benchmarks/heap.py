"""The heap that `sk6812 run` expects a program to take, beside what emulated firmware takes."""

import contextlib
import io
import sys
import tempfile
from pathlib import Path

from sk6812_tools.cli._script_run import Options, ScriptRun
from sk6812_tools.sim.settings import Settings

from ._rig import print_table, run, start

_STRIP = "from sk6812 import Strip\nstrip = Strip(PIN, {})\n"
_MATRIX = _STRIP.format(1024) + "from sk6812.layout import Matrix\nmatrix = Matrix(strip, 32, 32)\n"
_PROGRAMS = {
    "a strip of 60": _STRIP.format(60),
    "a strip of 10,000": _STRIP.format(10_000),
    "1,000 RGBW, white, limit and dither": _STRIP.format(
        "1000, order='GRBW', white='exact', max_ma=2000, dither=True"
    ),
    "8 lanes of 1,000": "from sk6812.parallel import Parallel\nstrip = Parallel(PIN, 8, 1000)\n",
    "a matrix of 32 × 32": _MATRIX,
    "the matrix, two effects and a player": _MATRIX
    + """
from sk6812.effects import Fire, Plasma
from sk6812.player import Player
effects = Fire(matrix), Plasma(matrix)
effects[0].draw(0)
effects[1].draw(0)
""",
    "the matrix and a pattern": _MATRIX
    + """
from sk6812.pattern import hsv, pattern, sin
@pattern
def waves(p):
    return hsv(sin(p.x * 9 + p.t) * 90 + p.radius * 200)
effect = waves(matrix)
effect.draw(0)
""",
    "1,000 with an E1.31 decoder": _STRIP.format(1000)
    + "from sk6812.stream.e131 import Decoder\ndecoder = Decoder(strip)\n",
}
_PINS = {"mp1.28": "2", "cp10": "__import__('board').GP2"}


def _estimate(program: str, image: str) -> int:
    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(io.StringIO()):
        script = Path(folder, "main.py")
        script.write_text(program, encoding="utf-8")
        simulated = ScriptRun(Options(script=script, settings=Settings(firmware=image)))
        simulated.run()
    if failure := simulated.failure():
        sys.exit(failure)
    return simulated.heap.peak().total


def main(images: list[str]) -> None:
    for image in images or _PINS:
        pico, rows = start(image), []
        for title, text in _PROGRAMS.items():
            program = text.replace("PIN", _PINS[image]) + "strip.show()\nstrip.wait()\n"
            expected = _estimate(program, image)
            pico.soft_reset()
            free = run(pico, "import gc; gc.collect(); print(gc.mem_free())")
            run(pico, program)
            used = free - run(pico, "gc.collect(); print(gc.mem_free())")
            rows.append([title, f"{used:,} B", f"{expected:,} B", f"{expected / used - 1:+.0%}"])
        print_table([image, "on firmware", "estimate", "error"], rows)


if __name__ == "__main__":
    main(sys.argv[1:])
