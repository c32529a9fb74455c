"""How fast `sk6812 run` previews 300 pixels, and whether its memory stays flat.

Each run is a process of its own, with the terminal view on and writing to nowhere. The figures are
CPU time, so other load on the machine matters little. Start-up is left out.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from ._rig import print_table

PIXELS = 300
_COLORS = f"""
import random
colors = [tuple(random.getrandbits(8) for _ in "RGB") for _ in range({PIXELS} + 97)]
"""
_SCRIPTS = {
    "`Strip` and `Rainbow`": f"""
import time
from sk6812 import Strip
from sk6812.effects import Rainbow
strip = Strip(2, {PIXELS})
rainbow = Rainbow(strip)
for frame in range(FRAMES):
    rainbow.draw(time.ticks_ms())
    strip.show()
    mark(frame)
""",
    "`Strip`, pixel by pixel": f"""{_COLORS}
from sk6812 import Strip
strip = Strip(2, {PIXELS})
for frame in range(FRAMES):
    for i in range({PIXELS}):
        strip[i] = colors[i + frame % 97]
    strip.show()
    mark(frame)
""",
    "`Strip`, three sines for each pixel": f"""
from math import sin
from sk6812 import Strip
strip = Strip(2, {PIXELS})
for frame in range(FRAMES):
    for i in range({PIXELS}):
        t = i * 0.1 + frame * 0.07
        strip[i] = int(60 + 60 * sin(t)), int(60 + 60 * sin(t * 1.3)), int(60 + 60 * sin(t + 2))
    strip.show()
    mark(frame)
""",
    "stock `neopixel`": f"""{_COLORS}
import machine, neopixel
strip = neopixel.NeoPixel(machine.Pin(2), {PIXELS})
for frame in range(FRAMES):
    for i in range({PIXELS}):
        strip[i] = colors[i + frame % 97]
    strip.write()
    mark(frame)
""",
}
_OWN_PROGRAM = f"""
import array, random, rp2, time
from machine import Pin

@rp2.asm_pio(sideset_init=2, out_init=2, autopull=True, pull_thresh=24)
def pulses():
    out(x, 1).side(0)[4]
    nop().side(1)[2]
    mov(pins, x)[3]

machine = rp2.StateMachine(0, pulses, 10_000_000, sideset_base=Pin(2), out_base=Pin(2))
machine.active(1)
for frame in range(FRAMES):
    words = array.array("I", [random.getrandbits(24) for _ in range({PIXELS})])
    PUT
    time.sleep_ms(1)
    mark(frame)
"""
_SCRIPTS["own PIO program, one `put`"] = _OWN_PROGRAM.replace("PUT", "machine.put(words, 8)")
_SCRIPTS["own PIO program, a `put` for each pixel"] = _OWN_PROGRAM.replace(
    "PUT", "for word in words: machine.put(word, 8)"
)


def _child(script: str, report: str, stepping: str, cpu: str) -> None:
    import builtins
    import resource

    from sk6812_tools.cli import main
    from sk6812_tools.sim.chip.responses import Responses

    marks = {}

    def mark(frame: int) -> None:
        if frame % 100 == 2 or frame < 30:
            peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
            marks[frame] = time.process_time(), peak / (1e6 if sys.platform == "darwin" else 1e3)

    builtins.mark = mark
    if stepping:
        Responses.replay = lambda *_: None
    try:
        main(["run", script, "--fast", "--cpu", cpu])
    finally:
        Path(report).write_text(json.dumps(list(marks.items())))


def measure(
    source: str, frames: int, stepping: bool = False, cpu: str = "board"
) -> tuple[float, dict[int, float]]:
    """Frames for each second of CPU time, and the peak memory in MB at every hundredth frame."""
    with tempfile.TemporaryDirectory() as folder:
        script, report = Path(folder, "main.py"), Path(folder, "marks.json")
        script.write_text(source.replace("FRAMES", str(frames + 3)))
        subprocess.run(
            [sys.executable, "-m", __spec__.name, script, report, "yes" * stepping, cpu],
            env={**os.environ, "FORCE_COLOR": "1", "COLORTERM": "truecolor", "TERM": "xterm"},
            stdout=subprocess.DEVNULL,
            check=True,
        )
        marks = dict(json.loads(report.read_text()))
    rate = frames / (marks[frames + 2][0] - marks[2][0])
    return rate, {frame - 2: memory for frame, (_, memory) in marks.items()}


def main() -> None:
    rows = []
    for name, source in _SCRIPTS.items():
        rate = measure(source, 200)[0]
        instant = measure(source, 200, cpu="instant")[0]
        stepped = "" if "stock" in name else f"{measure(source, 10, stepping=True)[0]:.1f}"
        rows.append((name, f"{rate:.0f}", f"{instant:.0f}", stepped))
    print_table((f"{PIXELS} pixels", "frames/s", "with `--cpu instant`", "without replay"), rows)
    memory = measure(next(iter(_SCRIPTS.values())), 3000)[1]
    print_table(
        ("frames", "peak memory, MB"), [(at, f"{memory[at]:.1f}") for at in (300, 1000, 3000)]
    )


if __name__ == "__main__":
    _child(*sys.argv[1:]) if sys.argv[1:] else main()
