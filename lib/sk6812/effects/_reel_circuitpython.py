"""Private. For CircuitPython, where copying 300 pixels takes as long as working out a few.

An effect whose picture only slides along is drawn once, and then copied to each new place.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from .._pixels import Pixels

    Paint = Callable[[bytearray, int, int], None]  # As `Effect._paint`.
    Copies = list[tuple[memoryview, memoryview]]  # Each is a target and its source.

_FEWEST_PIXELS = 4  # A shorter repeat is as quickly drawn as copied.
_MOST_PIXELS = 1024  # Bounds a reel's memory.


def painter(strip: "Pixels", draw: "Paint", length: int, reverse: int, steps: int) -> "Paint":
    """A quick `Effect._paint`, for a picture that slides by one repeat in each period.

    `draw` paints that repeat, which is the first `length` pixels. The picture moves in `steps` or
    more a period, each a pixel at most, and is within half a step of where `draw` would put it.
    If there is no room for a reel of that many steps, the repeat is drawn in every frame.
    """
    channels, rows = strip._channels, (steps + length - 1) // length
    copies = _doublings(strip._buffer, length * channels)
    if _FEWEST_PIXELS <= length <= strip._count and rows * length <= _MOST_PIXELS:
        try:
            return _Reel(draw, length, channels, reverse, rows, copies).paint
        except MemoryError:
            pass

    def paint(buffer: bytearray, cycle: int, phase: int) -> None:
        draw(buffer, cycle, phase)
        for target, source in copies:
            target[:] = source

    return paint


def _doublings(buffer: bytearray, done: int) -> "Copies":
    """The copies that repeat the first `done` bytes. Making the views is most of their cost."""
    view, copies = memoryview(buffer), []
    while done < len(view):
        target = view[done : 2 * done]
        copies.append((target, view[: len(target)]))
        done *= 2
    return copies


class _Reel:
    """One repeat, in `rows` pictures that are each 1 / `rows` of a pixel ahead of the last.

    Any other picture is one of those, turned by whole pixels. Each is drawn when it is first
    needed, so that an option which is set in every frame costs little more than drawing does.
    """

    def __init__(
        self, draw: "Paint", length: int, channels: int, reverse: int, rows: int, copies: "Copies"
    ) -> None:
        self._draw, self._copies = draw, copies
        self._size, self._steps = length * channels, rows * length
        self._stride = -channels if reverse else channels
        self._pictures = memoryview(bytearray(rows * self._size))
        self._rows, self._is_drawn = rows, bytearray(rows)

    def paint(self, buffer: bytearray, cycle: int, phase: int) -> None:
        view, size = memoryview(buffer), self._size
        pixels, row = divmod(phase * self._steps + 0x8000 >> 16, self._rows)
        picture = self._pictures[row * size : (row + 1) * size]
        if not self._is_drawn[row]:
            self._draw(buffer, 0, (row << 16) // self._steps)
            picture[:] = view[:size]
            self._is_drawn[row] = True
        seam = pixels * self._stride % size
        # Assign to whole views. Given a slice, CircuitPython would also move all bytes after it.
        view[seam:size][:] = picture[: size - seam]
        view[:seam][:] = picture[size - seam :]
        for target, source in self._copies:
            target[:] = source
