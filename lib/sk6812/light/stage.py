"""Private. The pass that needs more than one table of bytes. Each change builds a new one."""

from array import array

from .. import kernels

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from ..output import Output

loops = kernels.load("light")

# Sixteenths of a step in bit-reversed order, so that any few frames in a row average well.
_THRESHOLDS = b"\x08\x88\x48\xc8\x28\xa8\x68\xe8\x18\x98\x58\xd8\x38\xb8\x78\xf8"
_STAGGER = 7 * 16  # From one pixel's threshold to the next's. Any 16 in a row use them all.


def new_job(order: bytes) -> "array[int]":
    """The kernels' settings and results. kernels/light.py lists the words."""
    job = array("i", bytes(4 * 28))
    job[1], job[2] = len(order), 128
    for place in range(len(order)):
        job[4 + order[place]] = place
    return job


def _tables(curve: "array[int] | None", gains: "Sequence[float]") -> "array[int]":
    tables = array("H", bytearray(512 * len(gains)))
    for i in range(len(gains)):
        loops.make_table(tables, 256 * i, curve, round(min(gains[i], 63) * 65536))
    return tables


class Stage:
    def __init__(
        self,
        output: "Output",
        scale: float,
        curve: "array[int] | None",
        limit: "Any",
        frame: "list[int]",
    ) -> None:
        options, channels = output.options, len(output.order)
        self.limit = limit
        self.job = job = new_job(output.order)
        self._frame = frame if options["dither"] else None
        if self._frame:
            job[2], job[3] = _THRESHOLDS[frame[0]], _STAGGER
        gains, allows, replaces = [1.0] * 4, (), ()
        if options["correction"] or options["white_point"] or options["white"] != "none":
            from .tint import shares

            gains, allows, replaces = shares(options)
        gains = gains[:channels]
        if allows:
            columns = gains[3:] + list(allows) + gains[:3]
            self._convert: Any = kernels.load("white").convert
            for c in range(3):
                job[17 + c] = round(replaces[c] * 16384)
            # Undithered, W takes whole steps only, so that R, G and B can make up the rest.
            job[20] = 0xFFFF if self._frame else 0xFF00
        else:
            columns = sorted(set(gains))
            self._convert = loops.convert
            for c in range(channels):
                job[8 + c] = 256 * columns.index(gains[c])
        self._tables = _tables(curve, [scale * gain for gain in columns])
        job[21] = self._tables[255]
        self.lit: Any = None
        if options["keep_lit"] and scale * max(gains):
            self.lit = kernels.load("lit")
            root, most = 1 / options["gamma"], max(gains)
            for c in range(channels):
                job[22 + c] = max(int(4096 * (gains[c] / most) ** root), gains[c] > 0)
            job[26] = int(255 * 4096 / max(255 * scale * most, 0.9) ** root)
            job[27] = int(256 * 0.5**root)

    def convert(self, wire: "Any", pixels: "Any", job: "array[int]") -> None:
        """The frame before any limit, with each channel's sum in `job`."""
        job[0] = len(pixels)
        self._convert(wire, pixels, self._tables, job)
        if self.lit:
            self.lit.lift(wire, pixels, job)

    def render(self, wire: bytearray, pixels: bytearray) -> None:
        job, limit, frame = self.job, self.limit, self._frame
        if limit and limit.resend(wire, self):
            return
        if frame:
            frame[0] = frame[0] + 1 & 15
            job[2] = _THRESHOLDS[frame[0]]
        self.convert(wire, pixels, job)
        if limit:
            limit.apply(wire, self)

    def shrink(self, wire: bytearray) -> None:
        loops.shrink(wire, self.job)
