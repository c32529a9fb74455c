"""A Pico as a logic analyzer: sets `on_board.recorder` up, and turns its stamps into edges."""

import base64
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..capture.timebase import format_hz
from ..deploy.target import MICROPYTHON
from ..errors import InputError, ToolError
from ..wire import Edges
from ..wire.frames import LONGEST_LOW_NS
from .session import Session, WrongBoardError

PINS = range(30)  # Those that every PIO block reaches, on both chips.
MOST_EDGES = 200_000  # More than the RAM of either chip holds.
# X counts 2**32 samples. At a system clock of 400 MHz, that is 21 s.
MOST_SECONDS = 20

_OLDEST = (1, 22)  # The first MicroPython with `rp2.DMA`.
_CYCLES_PER_SAMPLE = 2
_MOST_DIVIDER = 65_535
_PATIENCE_NS = 30e6  # About the high time of the longest frame that the RAM holds.
_AFTER_A_PAUSE = 0xFFFF_FFFF  # The first stamp, if the recording starts at a frame.
_WORDS_AT_ONCE = 384  # The board needs room for four copies of them as text.


@dataclass(frozen=True)
class Settings:
    """What to record. Without `rate_hz`, the board samples as fast as it can.

    With `invert` the line rests high, so a frame is known by the high before it.
    """

    pin: int
    seconds: float
    timeout_s: float
    most_edges: int = MOST_EDGES
    rate_hz: float | None = None
    invert: bool = False


@dataclass(frozen=True)
class Recording:
    """`is_full` says that the edges ran out before the time did."""

    edges: Edges
    is_full: bool


def to_edges(stamps: NDArray[np.uint32], step_ns: float, pause_samples: int) -> Edges:
    """The edges that the recorder's `stamps` stand for. They end with the last of them.

    Before the first edge comes as much as is known: the pause, or else one high sample.
    """
    after_a_pause = stamps[0] == _AFTER_A_PAUSE
    # X counts down at every sample but those that find an edge.
    samples = int(stamps[0]) - stamps.astype(np.int64) + np.arange(stamps.size)
    samples += pause_samples if after_a_pause else 1
    return Edges(samples * step_ns, int(not after_a_pause), resolution_ns=step_ns)


class Analyzer:
    """The board of `session`, ready to record. It holds `depth` edges, sampled at `rate_hz`."""

    def __init__(self, session: Session, settings: Settings) -> None:
        _check_board(session)
        self._session, self._settings = session, settings
        divider = _divider(session.clock_hz, settings.rate_hz)
        self.rate_hz = session.clock_hz / divider / _CYCLES_PER_SAMPLE
        self.step_ns = 1e9 / self.rate_hz
        self._pause_bits = self._bits_to_count(LONGEST_LOW_NS)
        program = f"assemble({self._pause_bits}, {self._bits_to_count(_PATIENCE_NS)})"
        session.load("recorder")
        options = f"{divider}, {settings.most_edges}, {settings.invert}"
        session.run(f"recorder = Recorder({settings.pin}, {program}, {options})")
        self.depth: int = session.value("recorder.depth")

    def _bits_to_count(self, duration_ns: float) -> int:
        """The least power of two of samples that lasts longer."""
        return max(1, int(duration_ns / self.step_ns).bit_length())

    def record(self) -> Recording:
        """Waits for the line to move, and records it."""
        settings = self._settings
        limits_ms = math.ceil(1000 * settings.timeout_s), math.ceil(1000 * settings.seconds)
        count, stalled, levels = self._session.value(f"recorder.record(*{limits_ms})")
        if not count:
            raise ToolError(_why_no_edge(settings, levels))
        if stalled:
            raise ToolError(
                "overrun: edges came faster than the board could store them, so their times are "
                f"wrong; give a --sample-rate below {format_hz(self.rate_hz)}"
            )
        edges = to_edges(self._read(count), self.step_ns, 1 << self._pause_bits)
        return self._cut(edges.inverted() if settings.invert else edges)

    def _read(self, count: int) -> NDArray[np.uint32]:
        data = bytearray()
        for first in range(0, count, _WORDS_AT_ONCE):
            words = min(_WORDS_AT_ONCE, count - first)
            data += base64.b64decode(self._session.value(f"recorder.read({first}, {words})"))
        if len(data) != 4 * count:
            raise ToolError("the recording was damaged on its way from the board; try again")
        return np.frombuffer(data, "<u4")

    def _cut(self, edges: Edges) -> Recording:
        """Ends `edges` on time, since the board's CPU stops the recording a little late."""
        times_ns = edges.times_ns
        end_ns = times_ns[0] + round(self._settings.seconds * self.rate_hz) * self.step_ns
        is_full = len(edges) == self.depth and bool(times_ns[-1] < end_ns)
        if is_full:  # What followed the last edge is unknown.
            end_ns = times_ns[-1] + self.step_ns
        kept = Edges(times_ns[times_ns <= end_ns], edges.first_level, 0, end_ns, self.step_ns)
        return Recording(kept, is_full)


def _check_board(session: Session) -> None:
    firmware = session.firmware
    if not session.has_pio:
        raise WrongBoardError(
            f"this board runs {firmware}, and recording takes the PIO of an RP2040 or RP2350; "
            "give the --port of a Pico whose pin is wired to the line"
        )
    if firmware.implementation != MICROPYTHON or firmware.version < _OLDEST:
        raise WrongBoardError(
            f"this board runs {firmware}, and recording takes the DMA of MicroPython "
            f"{_OLDEST[0]}.{_OLDEST[1]} or later; use a Pico with that, from "
            "micropython.org/download"
        )


def _divider(clock_hz: int, rate_hz: float | None) -> int:
    """The whole divider that comes nearest to `rate_hz`. A fraction would make samples jitter."""
    fastest_hz = clock_hz / _CYCLES_PER_SAMPLE
    if rate_hz is None:
        return 1
    if not fastest_hz / _MOST_DIVIDER <= rate_hz <= fastest_hz:
        raise InputError(
            f"this board cannot sample at {format_hz(rate_hz)}; "
            f"use {format_hz(fastest_hz / _MOST_DIVIDER)} to {format_hz(fastest_hz)}"
        )
    return round(fastest_hz / rate_hz)


def _why_no_edge(settings: Settings, levels: list[int]) -> str:
    pin, timeout = f"GPIO {settings.pin}", f"{settings.timeout_s:g} s"
    if len(levels) > 1:
        return f"{pin} moved, but no frame began within {timeout}; give a longer --timeout"
    level = "high" if (levels == [1]) != settings.invert else "low"
    return (
        f"{pin} stayed {level} for {timeout}; check the wire and the "
        "joined grounds, and have the other board send, or give a longer --timeout"
    )
