"""Private. The output pass on CircuitPython, which has no viper, from the C helpers it has.

ulab reorders the channels, and bitmaptools or ulab scales them. A scaled byte is within one of
a `TablePass`'s. circuitpython_gamma.py has the pass for a gamma.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_CHUNK_PIXELS = 1024  # Bounds the scratch memory, however long the strip.
_FEWEST_PIXELS = 12  # Below this, calling the helpers takes longer than a loop.
_FEWEST_CURVED = 48  # The same with a gamma.
_LEAST_GAMMA = 1.1  # A lower one bends too sharply near black for a `CurvePass`.


def create(order: bytes, count: int) -> "UlabPass | None":
    """The pass for `count` pixels, or None where the plain kernel is as good."""
    if count < _FEWEST_PIXELS:
        return None
    try:
        from ulab import numpy
    except ImportError:
        return None
    return UlabPass(numpy, order, count)


class _Dimmer:
    """Scales bytes by blending them, as a gray picture, with nothing."""

    def __init__(self, size: int) -> None:
        from bitmaptools import alphablend
        from displayio import Bitmap, Colorspace

        self._blend, self._gray = alphablend, Colorspace.L8
        self._picture, self._nothing = Bitmap(size, 1, 256), Bitmap(size, 1, 256)
        self._bytes = memoryview(self._picture)

    def scale(self, data: memoryview, factor: float) -> None:
        picture, scratch = self._picture, self._bytes[: len(data)]
        scratch[:] = data
        self._blend(picture, picture, self._nothing, self._gray, factor, 0, skip_source2_index=0)
        data[:] = scratch


class UlabPass:
    """Reorders and scales. A strip keeps one, as its views of the buffers are slow to make."""

    bytewise = True
    limit = None

    def __init__(self, numpy: "Any", order: bytes, count: int) -> None:
        self._numpy, self._order, self._count = numpy, order, count
        self._chunk = min(count, _CHUNK_PIXELS) * len(order)
        # A plain copy is far quicker than ulab's. Shifted by the commonest distance, it puts most
        # channels in their places, and leaves only the strays to ulab.
        shifts = [channel - place for place, channel in enumerate(order)]
        self._shift = max(shifts, key=shifts.count)
        self._strays = [place for place, shift in enumerate(shifts) if shift != self._shift]
        self._wire: "Any" = None
        self._pixels: "Any" = None
        self._copy: "Any" = None  # A target and its source, as is each of the moves.
        self._moves: "list[tuple[Any, Any]]" = []
        self._dimmer: "_Dimmer | None" = None
        self._steps = 256

    def pass_for(self, scale: float, gamma: float, curve: "Any", table_pass: "Any") -> "Any":
        """This pass without a gamma. With one, a `DeferredPass` or a `table_pass`."""
        if gamma == 1:
            self._set_scale(scale)
            return self
        self._dimmer = None
        if gamma < _LEAST_GAMMA or self._count < _FEWEST_CURVED:
            return table_pass(self._order, scale, curve)
        from .circuitpython_deferred import DeferredPass

        order = self._order
        return DeferredPass(
            order, self._count, scale, gamma, lambda: table_pass(order, scale, curve)
        )

    def _set_scale(self, scale: float) -> None:
        self._steps = 256 - int(256 - 256 * scale)  # Rounded up, as the helpers round down.
        if self._steps < 256 and not self._dimmer:
            try:
                self._dimmer = _Dimmer(self._chunk)
            except (ImportError, MemoryError):
                pass  # ulab scales instead.

    def render(self, wire: "Any", pixels: "Any") -> None:
        """Fills the first `len(pixels)` bytes of `wire`. Either may be a memoryview."""
        size = len(pixels)
        if wire is not self._wire or pixels is not self._pixels:
            self._plan_moves(wire, pixels)
        target, source = self._copy
        target[:] = source
        for target, source in self._moves:  # An assignment would allocate, and take far longer.
            target -= target
            target += source
        if self._steps < 256:
            view, chunk = memoryview(wire), self._chunk
            for start in range(0, size, chunk):
                self._scale(view[start : min(start + chunk, size)])

    def _plan_moves(self, wire: "Any", pixels: "Any") -> None:
        numpy, size, step = self._numpy, len(pixels), len(self._order)
        ahead, behind = max(self._shift, 0), max(-self._shift, 0)
        copy = memoryview(wire)[behind : size - ahead], memoryview(pixels)[ahead : size - behind]
        moves = []
        if self._strays:
            target = numpy.frombuffer(wire, dtype=numpy.uint8)
            source = numpy.frombuffer(pixels, dtype=numpy.uint8)
            for place in self._strays:
                moves.append((target[place:size:step], source[self._order[place] :: step]))
        self._copy, self._moves, self._wire, self._pixels = copy, moves, wire, pixels

    def _scale(self, data: memoryview) -> None:
        if self._dimmer:
            self._dimmer.scale(data, self._steps / 256)
            return
        numpy = self._numpy
        values = numpy.frombuffer(data, dtype=numpy.uint8)
        products = values * numpy.full(1, self._steps, dtype=numpy.uint16)
        values -= values
        values += numpy.frombuffer(products, dtype=numpy.uint8)[1::2]  # The high bytes.
