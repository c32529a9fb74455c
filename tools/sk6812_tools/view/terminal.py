"""LEDs in the terminal, redrawn in place as they change."""

import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from rich.color import Color
from rich.console import Console, ConsoleOptions, RenderResult
from rich.live import Live
from rich.segment import Segment
from rich.style import Style
from rich.text import Text

from ..output import console as consoles
from ..wire.report import format_count
from .light import Colors, as_colors, compress, emitted, to_srgb
from .shapes import Panel, Shape
from .wiring import parse_shape

_REDRAW_S = 1 / 30
_STRENGTH_POWER = 0.5
_UNLIT_LIGHT = 0.018
_LISTED_LEDS = 8
_RING_SPACING = 1.45  # Over the diagonal of a cell, so that no two LEDs share one.
_EMPTY = -1

_StyleMaker = Callable[[int, int], Style]


@dataclass(frozen=True)
class _Frame:
    time_ns: float
    colors: Colors
    frame_count: int

    def title(self, label: str) -> str:
        leds = format_count(len(self.colors), f"{'RGBW'[: self.colors.shape[1]]} LED")
        return f"{label}: {leds}, frame {self.frame_count:,} at {self.time_ns / 1e9:.2f} s"


class TerminalView:
    """Inside a `with` block, draws what `show` is given, up to 30 times a second.

    Text that is printed meanwhile scrolls above the LEDs, and the last picture stays. Where the
    output is no color terminal, the last colors are listed as text when the block ends.
    """

    def __init__(self, shape: str | Shape = "strip", console: Console | None = None) -> None:
        self.console = console or consoles.Console()
        self._shape = parse_shape(shape)
        self._frames: dict[Panel, _Frame] = {}
        # A cache for each view, as a style keeps the codes of the first color depth it is drawn in.
        self._style = lru_cache(maxsize=4096)(_new_style)
        self._changed, self._closing = threading.Event(), threading.Event()
        self._live = Live(self, console=self.console, auto_refresh=False)
        self._drawer = threading.Thread(target=self._draw_changes, daemon=True)

    @property
    def is_live(self) -> bool:
        """Whether anyone can watch, and so whether it is worth running in real time."""
        console = self.console
        return console.is_terminal and not console.is_dumb_terminal and self._has_color

    @property
    def _has_color(self) -> bool:
        return self.console.color_system is not None and not self.console.no_color

    def show(
        self, pin: int | Panel, time_ns: float, colors: ArrayLike, number: int | None = None
    ) -> None:
        """From `time_ns` on, the LEDs on `pin` have `colors`: a row of R, G, B(, W) for each.

        `number` is that of the frame, by default the next.
        """
        panel = pin if isinstance(pin, Panel) else Panel(pin, f"GPIO {pin}", self._shape)
        frame = as_colors(colors)
        if len(frame):
            earlier = self._frames[panel].frame_count if panel in self._frames else 0
            self._frames[panel] = _Frame(time_ns, frame, number or earlier + 1)
            self._changed.set()

    def remove(self, panel: Panel) -> None:
        """Takes a panel out of the picture."""
        self._frames.pop(panel, None)
        self._changed.set()

    def __enter__(self) -> Self:
        if self.is_live:
            self._live.start()
            self._drawer.start()
        return self

    def __exit__(self, *_: object) -> None:
        if self._live.is_started:
            self._closing.set()
            self._changed.set()
            try:
                self._drawer.join()
            finally:
                self._live.stop()
        elif self._frames:
            self.console.print(self, crop=False)

    def _draw_changes(self) -> None:
        # A thread, so that the last of a burst of frames is drawn even if no other follows.
        while self._changed.wait() and not self._closing.is_set():
            self._changed.clear()
            self._live.refresh()
            if self._closing.wait(_REDRAW_S):
                return

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        panels = sorted(self._frames.copy().items(), key=lambda each: each[0].pin)
        blocks = not (options.ascii_only or options.legacy_windows)
        shapes = tuple((panel.shape, len(frame.colors)) for panel, frame in panels)
        heights = _share_rows(shapes, options.max_width, options.size.height - 1, blocks)
        for ((_, label, shape), frame), rows in zip(panels, heights, strict=True):
            if not self._has_color:
                yield Text(frame.title(label), no_wrap=True, overflow="ignore")
                yield Text(_listing(frame.colors), no_wrap=True, overflow="ignore")
                continue
            sent = len(frame.colors)
            cells, dense, drawn = _fit(shape, sent, options.max_width, rows, blocks)
            count = shape.count(sent)
            note = f" ({drawn:,} shown)" if drawn < max(count, sent) else ""
            yield Text(frame.title(label) + note, "dim", no_wrap=True, overflow="crop")
            light = compress(emitted(frame.colors, count), _STRENGTH_POWER)
            light[light.max(axis=1) == 0] = _UNLIT_LIGHT
            # The entry added at the end is what an empty cell's index of -1 finds.
            codes = np.append(to_srgb(light) @ np.array([1 << 16, 1 << 8, 1]), _EMPTY)[cells]
            if dense:
                yield from _dense_lines(codes, self._style)
            elif shape.kind == "matrix":
                yield from _solid_lines(codes[:, ::2], self._style, blocks)
            else:
                yield from _roomy_lines(codes, self._style, blocks)
        if panels and self._live.is_started:
            yield Segment.line()  # After a full row, an echoed ^C would wrap and shift the picture.


def _listing(colors: Colors) -> str:
    listed = " ".join(color.tobytes().hex() for color in colors[:_LISTED_LEDS])
    rest = len(colors) - _LISTED_LEDS
    return f"  {listed}" + (f" and {rest:,} more" if rest > 0 else "")


@lru_cache(maxsize=8)
def _share_rows(
    shapes: tuple[tuple[Shape, int], ...], width: int, rows: int, blocks: bool
) -> list[int]:
    """The rows below each title. What a small panel does not need goes to the larger ones."""

    def needed(index: int, most: int) -> int:
        cells, dense, _ = _fit(*shapes[index], width, most, blocks)
        return -(-len(cells) // (2 if dense else 1))

    shares, rows = [0] * len(shapes), rows - len(shapes)
    by_size = sorted(range(len(shapes)), key=lambda index: needed(index, max(1, rows)))
    for done, index in enumerate(by_size):
        shares[index] = max(1, rows // (len(shapes) - done))
        rows -= needed(index, shares[index])
    return shares


@lru_cache(maxsize=64)
def _fit(
    shape: Shape, sent: int, width: int, rows: int, blocks: bool
) -> tuple[NDArray[np.int64], bool, int]:
    """The LED in each cell, whether cells are half characters, and how many LEDs have a cell."""
    if shape.kind == "points":
        return _fit_points(shape.place(sent, width), width, rows, blocks)
    choices = [(shape, False), (shape, True)]
    if shape.kind == "ring":
        choices += [(Shape(), False), (Shape(), True)]
    for choice, dense in choices:
        if dense and not blocks:
            continue
        points = choice.place(sent, max(1, width if dense else width // 2))
        points *= (1 if dense else 2, 1)  # A character is half as wide as it is high.
        if choice.kind == "ring":
            points = _round_about_middle(points * _RING_SPACING)
        column, row = np.rint(points).astype(np.int64).T
        inside = (column < width - (not dense)) & (row < rows * (2 if dense else 1))
        is_dense = dense
        if inside.all():
            break
    index = np.flatnonzero(inside)
    cells = np.full((row[index].max(initial=0) + 1, column[index].max(initial=0) + 1), _EMPTY)
    cells[row[index], column[index]] = index
    return cells, is_dense, len(index)


def _round_about_middle(points: NDArray[np.float64]) -> NDArray[np.float64]:
    """Whole numbers from 0. Rounding from a corner instead would make a circle lopsided."""
    cells = np.rint(points - points.mean(axis=0))
    return cells - cells.min(axis=0)


def _fit_points(
    points: NDArray[np.float64], width: int, rows: int, blocks: bool
) -> tuple[NDArray[np.int64], bool, int]:
    """As `_fit`. A shape that is too large shrinks, and of LEDs in one cell the last is shown."""
    extent = points.max(axis=0)
    dense = blocks and bool((extent * (2, 1) > (width - 2, rows - 1)).any())
    room = np.array((width - 1, 2 * rows - 1) if dense else ((width - 2) / 2, rows - 1))
    scale = np.clip((room / np.maximum(extent, 1)).min(), 0, 1)
    column, row = np.rint(points * scale * (1 if dense else 2, 1)).astype(np.int64).T
    cells = np.full((row.max() + 1, column.max() + 1), _EMPTY)
    cells[row, column] = np.arange(len(points))
    return cells, dense, int((cells != _EMPTY).sum())


def _new_style(front: int, back: int) -> Style:
    color, background = (
        None if code == _EMPTY else Color.from_rgb(*code.to_bytes(3)) for code in (front, back)
    )
    return Style.from_color(color, background)


def _roomy_lines(codes: NDArray[np.int64], style: _StyleMaker, blocks: bool) -> Iterator[Segment]:
    for line in codes.tolist():
        for code in line:
            if code == _EMPTY:
                yield Segment(" ")
            elif blocks:
                yield Segment("●", style(code, _EMPTY))
            else:
                yield Segment(" ", style(_EMPTY, code))
        yield Segment.line()


def _solid_lines(codes: NDArray[np.int64], style: _StyleMaker, blocks: bool) -> Iterator[Segment]:
    """Two characters make a square. Their background fills the gaps that a font leaves."""
    for line in codes.tolist():
        for code in line:
            yield Segment("██" if blocks and code != _EMPTY else "  ", style(code, code))
        yield Segment.line()


def _dense_lines(codes: NDArray[np.int64], style: _StyleMaker) -> Iterator[Segment]:
    lines = [*codes.tolist(), [_EMPTY] * codes.shape[1]]
    for upper_line, lower_line in zip(lines[::2], lines[1::2], strict=False):
        for upper, lower in zip(upper_line, lower_line, strict=True):
            if upper != _EMPTY:
                yield Segment("▀", style(upper, lower))
            elif lower != _EMPTY:
                yield Segment("▄", style(lower, _EMPTY))
            else:
                yield Segment(" ")
        yield Segment.line()
