"""The simulator's estimate of a script's frame time, beside the emulated firmware's.

Usage: python -m benchmarks.estimates [FILE ...]

The scripts in `loops/` are a check of the simulator's costs, so never fit those to them. Each FILE
is measured after them. It must send frames forever, and runs on CircuitPython if it imports
`board`. One called main.py or code.py brings the other files of its folder.
"""

import ast
import contextlib
import io
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from sk6812_tools import source
from sk6812_tools.emulator import read_tree
from sk6812_tools.emulator.models import PICO
from sk6812_tools.sim.testing import Bench
from sk6812_tools.wire import Chain
from support.firmware import boot

from ._rig import print_table, require_image

LOOPS = sorted(Path(__file__).with_name("loops").glob("*.py"))

# These frames may still hold imports and first uses.
_SKIPPED_FRAMES = 3
_FEWEST_FRAMES = 6
# In this time a loop of floats fills the heap, so that its garbage collections count.
_SPAN_MS = 500
_LONGEST_RUN_S = 20
_MAIN_FILES = {"mp1.28": "main.py", "cp10": "code.py"}
_SIMULATED_FIRMWARES = {"mp1.28": "micropython-1.28", "cp10": "circuitpython-10.0"}


class ScriptError(Exception):
    """A script failed on the firmware, or sent too few frames."""


@dataclass(frozen=True)
class Measurement:
    """On the firmware `image`, `pin` carried so many `frames`, with `frame_ms` between them."""

    image: str
    pin: int
    frames: int
    frame_ms: float


@dataclass(frozen=True)
class Comparison:
    """A script's frame times. An estimate is None where the simulated LEDs got too few frames."""

    name: str
    measured: Measurement
    board_ms: float | None
    instant_ms: float | None

    @property
    def ratio(self) -> float | None:
        """The estimate with `cpu="board"`, over the firmware's time."""
        return self.board_ms and self.board_ms / self.measured.frame_ms

    def is_within(self, factor: float) -> bool:
        """Whether the estimate is neither too long nor too short by more than `factor`."""
        return self.ratio is not None and 1 / factor <= self.ratio <= factor


def measure(script: Path, span_ms: float = _SPAN_MS) -> Measurement:
    """Runs `script` on the emulated Pico until the frames that count have lasted for `span_ms`."""
    image = _image_for(script)
    pico = boot(image, _drive(script, image), repl=False)
    latches_ms: dict[int, list[float]] = {}

    def attach_leds(pin: int) -> None:
        def note(time_ns: float, colors: Sequence[object]) -> None:
            if len(colors):
                latches_ms.setdefault(pin, []).append(time_ns / 1e6)

        pico.listen(pin, Chain(on_latch=note))

    for pin in range(PICO.pin_count):
        attach_leds(pin)
    while b"Traceback" not in pico.received and pico.now_ns < _LONGEST_RUN_S * 1e9:
        pico.step()
        for pin, times_ms in latches_ms.items():
            counted = times_ms[_SKIPPED_FRAMES:]
            if len(counted) > _FEWEST_FRAMES and counted[-1] - counted[0] >= span_ms:
                return Measurement(image, pin, len(times_ms), _mean_gap_ms(times_ms))
    pico.run_ms(50)  # For the rest of a traceback.
    output = pico.read().decode(errors="replace")
    raise ScriptError(
        f"{script} sent too few frames on {image}; its last output: {output[-400:]!r}"
    )


def estimate_ms(script: Path, measured: Measurement, cpu: str) -> float | None:
    """The simulator's time between the frames that were `measured`, or None if they never come."""
    with Bench() as bench, contextlib.redirect_stdout(io.StringIO()):
        firmware = _SIMULATED_FIRMWARES[measured.image]
        run = bench.run(script, firmware=firmware, frames=measured.frames, cpu=cpu)
    times_ms = run.pins[measured.pin].times_ms if measured.pin in run.pins else []
    return _mean_gap_ms(times_ms) if len(times_ms) == measured.frames else None


def compare(script: Path, measured: Measurement) -> Comparison:
    """Runs `script` in the simulator, with and without the time for computing."""
    name = script.resolve().parent.name if script.name in _MAIN_FILES.values() else script.stem
    board_ms, instant_ms = (estimate_ms(script, measured, cpu) for cpu in ("board", "instant"))
    return Comparison(name, measured, board_ms, instant_ms)


def print_comparisons(comparisons: Sequence[Comparison]) -> None:
    """Prints a row for each script, and then how many of the estimates are close."""

    def cell(value: float | None) -> str:
        return "no frames" if value is None else f"{value:.2f}"

    rows = []
    for each in comparisons:
        figures = each.measured.frame_ms, each.board_ms, each.instant_ms, each.ratio
        rows.append((each.name, each.measured.image, *map(cell, figures)))
    header = "script", "firmware", "firmware ms", '`cpu="board"` ms', '`cpu="instant"` ms', "ratio"
    print_table(header, rows)
    for factor in (1.5, 2):
        count = sum(each.is_within(factor) for each in comparisons)
        print(f"{count} of {len(comparisons)} estimates are within a factor of {factor}.")


def _mean_gap_ms(times_ms: Sequence[float]) -> float:
    counted = times_ms[_SKIPPED_FRAMES:]
    return (counted[-1] - counted[0]) / (len(counted) - 1)


def _image_for(script: Path) -> str:
    for node in ast.walk(source.parse(source.decode(script.read_bytes()))):
        match node:
            case ast.alias(name="board") | ast.ImportFrom(module="board"):
                return "cp10"
    return "mp1.28"


def _drive(script: Path, image: str) -> dict[str, bytes]:
    """The files that a user would copy to the board, beside this library."""
    files = {}
    if image == "cp10":
        animations = Path(find_spec("adafruit_led_animation").origin).parent
        files |= read_tree(animations, f"lib/{animations.name}")
        files["lib/neopixel.py"] = Path(find_spec("neopixel").origin).read_bytes()
    if script.name in _MAIN_FILES.values():
        files |= read_tree(script.parent)
    return files | {_MAIN_FILES[image]: source.encode(source.decode(script.read_bytes()))}


def main(paths: list[str]) -> None:
    for path in paths:
        if not Path(path).is_file():
            sys.exit(f"There is no file {path!r}; name a script.")
    for image in _MAIN_FILES:
        require_image(image)
    try:
        comparisons = [compare(script, measure(script)) for script in [*LOOPS, *map(Path, paths)]]
    except ScriptError as error:
        sys.exit(str(error))
    print_comparisons(comparisons)


if __name__ == "__main__":
    main(sys.argv[1:])
