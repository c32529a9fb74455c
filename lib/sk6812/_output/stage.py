"""Private. The pass for options that need more than one table of bytes."""

from array import array

from .. import _kernels
from .._kernels import job as word

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

loops = _kernels.load("light")

# Sixteenths of a step in bit-reversed order, so that any few frames in a row average well.
_THRESHOLDS = b"\x08\x88\x48\xc8\x28\xa8\x68\xe8\x18\x98\x58\xd8\x38\xb8\x78\xf8"
_STAGGER = 7 * 16  # From one pixel's threshold to the next's. Any 16 in a row use them all.
_FAINT = 1 / 32  # A channel with less of the strongest one's gain is no part of a dim gray.
UNTINTED = [1.0] * 4, None, None  # The shares, as in `tint.shares_of`, that change no color.


class Dither:
    """Which threshold the first pixel has. It outlasts a pass, so that a fade does not reset it."""

    def __init__(self) -> None:
        self.frame = 0


def _tables(curve: "array[int] | None", gains: "Sequence[float]") -> "array[int]":
    """For each gain in turn, the light of the 256 pixel values."""
    tables = array("H", bytearray(512 * len(gains)))
    for i in range(len(gains)):
        loops.make_table(tables, 256 * i, curve, round(min(gains[i], 63) * 65536))
    return tables


class Stage:
    """Converts with 16-bit tables, and sums each channel on the way, for the power limit."""

    bytewise = False
    kernels = loops  # The limit finds `shrink` here.

    def __init__(
        self,
        options: "dict[str, Any]",
        order: bytes,
        scale: float,
        curve: "array[int] | None",
        shares: "tuple[list[float], Any, Any]",
        limit: "Any",
        dither: "Dither | None",
    ) -> None:
        self.limit, self._dither = limit, dither
        self.job = job = word.new_job(order)
        self.lit: Any = None  # The kernels of `keep_lit`, while that is on.
        if dither:
            job[word.THRESHOLD], job[word.THRESHOLD_RISE] = _THRESHOLDS[dither.frame], _STAGGER
        gains, allows, replaces = shares
        gains = gains[: len(order)]
        self.mixes_channels = bool(allows or options["keep_lit"])  # Else a byte needs no other.
        factors = self._plan_white(gains, allows, replaces) if allows else self._plan_tint(gains)
        self.tables = _tables(curve, [scale * factor for factor in factors])
        job[word.WHITE_MOST] = self.tables[255]
        if min(gains[:3]) < max(gains[:3]):
            self._keep_grays(gains[:3], allows)
        if options["keep_lit"] and scale * max(gains):
            self._plan_keep_lit(gains, scale, options["gamma"])

    def _plan_tint(self, gains: "list[float]") -> "list[float]":
        """Returns each table's factor. Channels with the same gain share a table."""
        self._convert: Any = loops.convert
        factors = sorted(set(gains))
        for channel in range(len(gains)):
            self.job[word.TABLE_STARTS + channel] = 256 * factors.index(gains[channel])
        return factors

    def _plan_white(
        self, gains: "list[float]", allows: "Sequence[float]", replaces: "Sequence[float]"
    ) -> "list[float]":
        """Returns the factors of the seven tables that white extraction reads."""
        self._convert = loops.convert_white
        for channel in range(3):
            self.job[word.TABLE_STARTS + channel] = 256 * (4 + channel)
            self.job[word.WHITE_REPLACES + channel] = round(replaces[channel] * (1 << 14))
        # W takes only what it can show exactly, so that R, G and B can make up the rest.
        self.job[word.WHITE_MASK] = 0xFFF0 if self._dither else 0xFF00
        return gains[3:] + list(allows) + gains[:3]

    def _keep_grays(self, gains: "list[float]", allows: "Sequence[float] | None") -> None:
        """Rounded apart, a dim gray would light its strongest channel alone: pure red, say."""
        most, bits = max(gains), 4 if self._dither else 8
        white, lit = 0, 1 << 16
        if allows:  # Once W is lit, its light holds all three. `convert_white` explains the 2.
            white, lit = 256 * (1 + allows.index(min(allows))), (1 << bits) - 2
        starts = self.job[word.TABLE_STARTS : word.TABLE_STARTS + 3]
        follow, lead = _kernels.load("gray").follow, starts[gains.index(most)]
        for start, gain in zip(starts, gains):
            if _FAINT * most < gain < most:
                follow(self.tables, start, lead, round(256 * gain / most), bits, white, lit)

    def _plan_keep_lit(self, gains: "list[float]", scale: float, gamma: float) -> None:
        """The kernel compares pixel values, so each amount of light goes back through the gamma."""
        self.lit = loops
        job, root, most = self.job, 1 / gamma, max(gains)
        strongest = max(gains[:3])
        for channel, gain in enumerate(gains):
            if channel < 3 and gain > _FAINT * strongest:
                gain = strongest  # So that a gray lights all three.
            job[word.LIT_WEIGHTS + channel] = max(int(4096 * (gain / most) ** root), gain > 0)
        job[word.LIT_ONE_STEP] = int(255 * 4096 / max(255 * scale * most, 0.9) ** root)
        job[word.LIT_SHARE] = int(256 * 0.5**root)

    def convert(self, wire: "Any", pixels: "Any", job: "array[int]") -> None:
        """Makes the frame as it is before any limit, and leaves each channel's sum in `job`."""
        job[word.SIZE] = len(pixels)
        self._convert(wire, pixels, self.tables, job)
        if self.lit:
            self.lit.lift(wire, pixels, job)

    def next_frame(self) -> None:
        """Moves the dithering on."""
        dither = self._dither
        if dither:
            dither.frame = dither.frame + 1 & 15
            self.job[word.THRESHOLD] = _THRESHOLDS[dither.frame]

    def render(self, wire: bytearray, pixels: bytearray) -> None:
        if self._dither:
            self.next_frame()
        self.convert(wire, pixels, self.job)
        if self.limit:
            self.limit.apply(wire, self)

    def dim(self, wire: bytearray, share: int) -> None:
        """Dims the last frame, which `wire` still holds, to a load of `share`."""
        limit, claim = self.limit, self.limit.claim
        if share < claim:
            self.job[word.SIZE] = len(wire)
            limit.shrink(wire, self, claim, share)
            limit.last_claim, limit.claim = max(limit.last_claim, limit.claim), share
