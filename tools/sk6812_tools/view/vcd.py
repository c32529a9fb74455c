"""A VCD file of data lines, for PulseView, sigrok-cli and `sk6812 check`."""

import heapq
import itertools
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import IO, Self

import numpy as np
from numpy.typing import ArrayLike
from vcd import VCDWriter

from ..output.files import cannot_write, writing
from ..wire import Edges, Listener
from .target import check_target

# Decoders find a frame by the reset on each side of it. This is longer than any part's.
_QUIET_NS = 500_000
_LONGEST_LOW_IN_FRAME_NS = 20_000
_CHUNK_BYTES = 1 << 16


def _begin(file: IO[str], sample_rate: str) -> VCDWriter:
    # Without the comment, `sk6812 check` would guess the rate from the edges.
    comment = f"sample rate: {sample_rate}"
    return VCDWriter(file, "1 ns", date="", comment=comment, check_values=False)


def write_recording(path: Path, channel: str, edges: Edges) -> None:
    """Writes the sampled `edges` with their rate. Unlike `VcdWriter`, it adds no quiet time."""
    with writing(path, "t", encoding="ascii", newline="\n") as file:
        writer = _begin(file, f"{1e9 / edges.resolution_ns:.6f} Hz")
        level = edges.first_level
        wire = writer.register_var("sk6812", channel, "wire", size=1, init=level)
        for time_ns in (edges.times_ns - edges.start_ns).tolist():
            level ^= 1
            writer.change(wire, round(time_ns), level)
        writer.close(round(edges.end_ns - edges.start_ns))


class _Track:
    """One pin's edges, in whole ns, kept on disk."""

    def __init__(self) -> None:
        self.spool = tempfile.TemporaryFile()  # noqa: SIM115 (`VcdWriter.close` closes it)
        self.first_ns: int | None = None
        self.last_ns = 0
        self.known_ns = -1.0
        self.failure: OSError | None = None

    def feed(self, times_ns: ArrayLike) -> None:
        times = np.rint(times_ns).astype(np.int64)
        if times.size:
            self.first_ns = int(times[0]) if self.first_ns is None else self.first_ns
            self.last_ns = int(times[-1])
            try:
                self.spool.write(times.tobytes())
                self.spool.flush()
            except OSError as error:  # Raised here, it would seem to be the script's.
                self.failure = error

    def advance(self, now_ns: float) -> None:
        self.known_ns = now_ns

    def changes(self, index: int, shift_ns: int) -> Iterator[tuple[int, int, int]]:
        self.spool.seek(0)
        levels = itertools.cycle((1, 0))
        while chunk := self.spool.read(_CHUNK_BYTES):
            times = (np.frombuffer(chunk, np.int64) + shift_ns).tolist()
            yield from zip(times, itertools.repeat(index), levels)


class VcdWriter:
    """Records pins in flat memory, and writes those that moved to `path` on `close`.

    Times are rounded to 1 ns. If the first edge comes within 0.5 ms of the start, all come that
    much later, so that a decoder sees a reset before it.
    """

    def __init__(self, path: str | Path) -> None:
        self.path = check_target(path, ".vcd")
        self.edge_count = 0
        self._tracks: dict[int, _Track] = {}

    def listener(self, pin: int) -> Listener:
        """The listener for `pin`, whose channel is called GPIO<pin>. Pins may join at any time."""
        if pin not in self._tracks:
            self._tracks[pin] = _Track()
        return self._tracks[pin]

    def close(self) -> None:
        """Writes the file, if any pin moved."""
        tracks, self._tracks = dict(sorted(self._tracks.items())), {}
        try:
            for track in tracks.values():
                if track.failure:
                    scratch = f"the edges for {self.path} to {tempfile.gettempdir()}"
                    raise cannot_write(scratch, track.failure)
            if moved := {pin: track for pin, track in tracks.items() if track.first_ns is not None}:
                self._write(moved)
        finally:
            for track in tracks.values():
                with suppress(OSError):  # It tries again to write what had failed.
                    track.spool.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _write(self, tracks: dict[int, _Track]) -> None:
        early = any((track.first_ns or 0) < _QUIET_NS for track in tracks.values())
        shift_ns = _QUIET_NS if early else 0
        last_ns = max(track.last_ns for track in tracks.values())
        end_ns = round(max(track.known_ns for track in tracks.values()))
        # Quiet after a frame that the end of the run cut short would make it look malformed.
        if not 0 <= end_ns - last_ns <= _LONGEST_LOW_IN_FRAME_NS:
            end_ns = max(end_ns, last_ns + _QUIET_NS)
        with writing(self.path, "t", encoding="ascii", newline="\n") as file:
            writer = _begin(file, "exact")
            wires = [
                writer.register_var("sk6812", f"GPIO{pin}", "wire", size=1, init=0)
                for pin in tracks
            ]
            streams = [track.changes(i, shift_ns) for i, track in enumerate(tracks.values())]
            for time_ns, index, level in heapq.merge(*streams):
                writer.change(wires[index], time_ns, level)
                self.edge_count += 1
            writer.close(end_ns + shift_ns)
