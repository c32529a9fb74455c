"""The codes that turn one frame of a clip into the next. docs/formats.md defines them."""

from typing import NamedTuple

import numpy
from numpy.typing import NDArray

Pixels = NDArray[numpy.uint8]  # A row of bytes for each pixel.

PALETTE_SIZE = 192  # A code below this is one pixel, of that color of the palette.
KEEP, REPEAT, COLORS, PALETTE = 0xC0, 0xD0, 0xE0, 0xF0
_SHORT_COUNT = 15  # The most that fits beside the kind. A larger count takes two more bytes.


class Runs(NamedTuple):
    """A frame as stretches of one color. A run is `fresh` if any of its pixels has changed."""

    colors: NDArray[numpy.uint64]
    lengths: NDArray[numpy.intp]
    fresh: NDArray[numpy.bool_]

    @property
    def work(self) -> int:
        """The pixels that a decoder writes for this frame."""
        return int(self.lengths.sum(where=self.fresh))

    def as_key(self) -> "Runs":
        """The same frame, with nothing kept from the one before."""
        return self._replace(fresh=numpy.ones_like(self.fresh))


def pack(pixels: Pixels) -> NDArray[numpy.uint64]:
    """One number for each pixel, so that pixels compare and sort quickly."""
    padded = numpy.zeros((len(pixels), 8), numpy.uint8)
    for channel in range(pixels.shape[1]):  # Several times quicker than one copy of short rows.
        padded[:, channel] = pixels[:, channel]
    return padded.view(numpy.uint64).ravel()


def _unpack(colors: NDArray[numpy.uint64], depth: int) -> Pixels:
    return colors.view(numpy.uint8).reshape(-1, 8)[:, :depth]


def find_runs(packed: NDArray[numpy.uint64], changed: NDArray[numpy.bool_]) -> Runs:
    """The runs of a `packed` frame, of which the `changed` pixels differ from the frame before."""
    is_edge = numpy.ones(len(packed) + 1, bool)
    is_edge[1:-1] = packed[1:] != packed[:-1]
    edges = numpy.flatnonzero(is_edge)
    starts = edges[:-1]
    return Runs(packed[starts], edges[1:] - starts, numpy.logical_or.reduceat(changed, starts))


def encode_group(frames: list[Runs], depth: int) -> list[bytes]:
    """The codes of each of `frames`, whose pixels have `depth` bytes. They share one palette.

    It takes the runs of all the frames at once, because numpy is slow on many small arrays.
    """
    colors, lengths, fresh = (numpy.concatenate(field) for field in zip(*frames, strict=True))
    firsts = numpy.cumsum([0] + [len(frame.colors) for frame in frames[:-1]])
    palette, places = _choose_palette(colors[fresh])
    place = numpy.full(len(colors), PALETTE_SIZE, numpy.uint8)
    place[fresh] = places
    listed = place < PALETTE_SIZE
    spelled = fresh & ~listed

    # A run joins the code of the one before if both are kept, or if both are spelled out and no
    # REPEAT stands between them.
    joins = numpy.zeros(len(colors), bool)
    joins[1:] = ~(fresh[1:] | fresh[:-1]) | spelled[1:] & spelled[:-1] & (lengths[:-1] == 1)
    joins[firsts] = False
    leaders = numpy.flatnonzero(~joins)
    counts = numpy.add.reduceat(numpy.where(fresh, spelled, lengths), leaders)
    leaders, counts = leaders[counts > 0], counts[counts > 0]
    repeated = numpy.flatnonzero(fresh & (lengths > 1))

    # Each run gives up to three things: a code that it leads, its first pixel, and a REPEAT.
    sizes = numpy.zeros((len(colors), 3), numpy.intp)
    sizes[leaders, 0] = _code_size(counts)
    sizes[:, 1] = listed + spelled * depth
    sizes[repeated, 2] = _code_size(lengths[repeated] - 1)
    ends = sizes.cumsum().reshape(-1, 3)
    lead_at, pixel_at, repeat_at = (ends - sizes).T

    out = numpy.empty(ends[-1, -1], numpy.uint8)
    _put_codes(out, lead_at[leaders], numpy.where(fresh[leaders], COLORS, KEEP), counts)
    _put_codes(out, repeat_at[repeated], REPEAT, lengths[repeated] - 1)
    out[pixel_at[listed]] = place[listed]
    spelled_at = pixel_at[spelled]
    for channel, values in enumerate(_unpack(colors[spelled], depth).T):
        out[spelled_at + channel] = values

    codes = [part.tobytes() for part in numpy.split(out, lead_at[firsts[1:]])]
    if len(palette):
        long_form = bytes([PALETTE, len(palette), 0])
        codes[0] = long_form + _unpack(palette, depth).tobytes() + codes[0]
    return codes


def _choose_palette(colors: NDArray[numpy.uint64]) -> tuple[NDArray[numpy.uint64], Pixels]:
    """The commonest `colors` that occur twice, and each color's place there or `PALETTE_SIZE`."""
    distinct, which, uses = numpy.unique(colors, return_inverse=True, return_counts=True)
    common = numpy.flatnonzero(uses > 1)
    chosen = common[numpy.argsort(-uses[common], kind="stable")[:PALETTE_SIZE]]
    places = numpy.full(len(distinct), PALETTE_SIZE, numpy.uint8)
    places[chosen] = numpy.arange(len(chosen))
    return distinct[chosen], places[which]


def _code_size(counts: NDArray[numpy.intp]) -> NDArray[numpy.intp]:
    return numpy.where(counts > _SHORT_COUNT, 3, 1)


def _put_codes(
    out: Pixels,
    at: NDArray[numpy.intp],
    kinds: int | NDArray[numpy.intp],
    counts: NDArray[numpy.intp],
) -> None:
    long = counts > _SHORT_COUNT
    out[at] = kinds | numpy.where(long, 0, counts)
    out[at[long] + 1] = counts[long] & 255
    out[at[long] + 2] = counts[long] >> 8


def apply(codes: bytes, picture: bytearray, palette: bytearray, depth: int) -> bool:
    """Turns `picture` into the next frame, and tells whether the `codes` were sound."""
    at = done = 0
    while at < len(codes):
        code = codes[at]
        at += 1
        if code < PALETTE_SIZE:
            pixels = palette[code * depth : (code + 1) * depth]
        else:
            kind, count = code & 0xF0, code & 0x0F
            if not count:
                count = int.from_bytes(codes[at : at + 2], "little")
                at += 2
            size = count * depth
            if kind == KEEP:
                pixels = picture[done : done + size]
            elif kind == REPEAT:
                pixels = picture[done - depth : done] * count
            else:
                pixels = bytearray(codes[at : at + size])
                at += size
            if not size or len(pixels) != size or (kind == PALETTE and count > PALETTE_SIZE):
                return False
            if kind == PALETTE:
                palette[:size] = pixels
                continue
        if done + len(pixels) > len(picture):
            return False
        picture[done : done + len(pixels)] = pixels
        done += len(pixels)
    return at == len(codes) and done == len(picture)
