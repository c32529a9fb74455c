"""Frame rates and bytes, read from the pins."""

import sys
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from sk6812._pixels import Pixels
from sk6812.effects import Rainbow
from sk6812_tools.emulator import Pico
from sk6812_tools.wire import Probe

from ._rig import run

BRIGHTNESS, GAMMA = 0.5, 2.2
FRAMES = 4
LAST_MS = 33 * (FRAMES - 1)


def rainbow_pixels(count: int) -> bytes:
    """R, G and B of the last frame that `animate` draws."""
    pixels = Pixels(count, 3)
    Rainbow(pixels).draw(LAST_MS)
    return bytes(value for color in pixels for value in color)


def exact_levels(pixels: bytes, gamma: float = GAMMA) -> np.ndarray:
    """The unrounded GRB wire bytes for R, G and B bytes."""
    values = np.frombuffer(pixels, np.uint8).reshape(-1, 3)[:, [1, 0, 2]].ravel()
    return 255 * BRIGHTNESS * (values / 255) ** gamma


def require_bytes(found: bytes, expected: ArrayLike, tolerance: float = 1.01) -> None:
    values = np.frombuffer(found, np.uint8)
    if (
        values.size != np.size(expected)
        or np.abs(values - np.array(expected, float)).max() > tolerance
    ):
        sys.exit("The bytes on the wire are wrong, so the figures mean nothing.")


def animate(pico: Pico, pins: Sequence[int], frame: str) -> list[Probe]:
    """Runs the statement `frame` for each `time_ms` of a few frames, and records `pins`."""
    program = f"""
        def animate():
            for time_ms in range(0, {LAST_MS + 1}, 33):
                {frame}
        gc.collect()
        animate()
        """
    return record(pico, pins, program)[0]


def record(pico: Pico, pins: Sequence[int], program: str) -> tuple[list[Probe], object]:
    """What `pins` carry while `program` runs, and the value that it prints."""
    pico.drop_listeners()
    wires = [pico.watch(pin) for pin in pins]
    value = run(pico, program)
    last = None
    while last != (last := sum(wire.edges.times_ns.size for wire in wires)):
        pico.run_ms(4)
    pico.drop_listeners()
    return wires, value


def frame_rate(wires: Sequence[Probe]) -> float:
    """Frames a second on the slowest pin, from the second frame on, when the pipeline is full."""
    rates = []
    for wire in wires:
        starts_ns = [frame.start_ns for frame in wire.decode()]
        if len(starts_ns) != FRAMES:
            sys.exit(f"{len(starts_ns)} frames reached a pin, not {FRAMES}.")
        rates.append((FRAMES - 2) * 1e9 / (starts_ns[-1] - starts_ns[1]))
    return min(rates)


def require_legal(wires: Sequence[Probe]) -> None:
    for wire in wires:
        if (report := wire.check("any")).verdict != "pass":
            sys.exit(f"The pulses are not legal: {report}")
