"""Private. The lamp's frames: each zone's picture, its fades, and when the strips are shown."""

from .. import _kernels
from .._base.clock import WRAP, ticks_ms
from .._platform import const
from ._memory import is_short

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_bulk = _kernels.load("bulk")

_FRAME_MS = const(20)
_REFRESH_MS = const(1000)  # A still picture is sent this often, for LEDs that get their power late.
_RETURN_MS = const(500)
_FULL = const(256)
_BLACK = bytearray(4)


class Ramp:
    """A `value` from 0 to 256 that moves to its `goal` at a steady pace."""

    def __init__(self) -> None:
        self.value = self.goal = self._origin = self._done_ms = self._length_ms = 0

    def move(self, origin: int, goal: int, length_ms: int) -> None:
        self.value, self._origin, self.goal = origin, origin, goal
        self._done_ms, self._length_ms = 0, max(length_ms, 1)

    def head_for(self, goal: int, length_ms: int) -> None:
        """Moves from where it is, unless it is to be there sooner anyway."""
        if goal != self.goal or length_ms < self._length_ms - self._done_ms:
            self.move(self.value, goal, length_ms)

    def advance(self, elapsed_ms: int) -> bool:
        """True if it was still under way."""
        if self.value == self.goal:
            return False
        done_ms = self._done_ms = min(self._done_ms + elapsed_ms, self._length_ms)
        self.value = self._origin + (self.goal - self._origin) * done_ms // self._length_ms
        return True


class _Still:
    def draw(self, time_ms: int) -> None:
        pass


STILL = _Still()
"""Stands in for an effect whose heap is needed, and so keeps its last picture."""


class Painter:
    """Draws one zone: its `effect` or color, mixed with the picture before, and then dimmed.

    It dims the pixels and not the strip, because zones may share a strip. The strip's gamma then
    makes the steps look even. `failure` is what the effect has raised, if anything.
    """

    def __init__(self, pixels: "Any") -> None:
        self.pixels = pixels
        self.effect: "Any" = None
        self.failure: "Exception | None" = None
        self._pixel: "tuple[int, ...]" = ()
        self._size = len(pixels._buffer)
        self._drawn = bytearray(self._size)  # The last picture, before it was mixed and dimmed.
        self._before = bytearray(self._size)  # The still picture that a cross-fade leaves.
        self._leaving = Ramp()  # How much of that still shows.
        self._level = Ramp()
        self._age_ms = 0
        self._is_outdated = True

    @property
    def is_dark(self) -> bool:
        return not (self._level.value or self._level.goal)

    def paint(self, effect: "Any", pixel: "Any", has_new_options: bool, fade_ms: int) -> None:
        """Cross-fades to `effect`, or if that is None to the color `pixel`."""
        self.failure = None
        if effect is self.effect and not has_new_options and (effect or pixel == self._pixel):
            self._leaving.head_for(0, fade_ms)
            return
        _bulk.mix(self._before, self._drawn, self._size, _FULL - self._leaving.value)
        self._leaving.move(_FULL if self._level.value else 0, 0, fade_ms)
        if effect is not self.effect:
            self._age_ms = 0
        self.effect, self._pixel, self._is_outdated = effect, pixel, True

    def dim(self, brightness: float, fade_ms: int) -> None:
        """Fades to `brightness`. Any that is above 0 gives two of the LEDs' steps at least."""
        goal = 0
        if brightness:
            pixels = self.pixels
            least = min(2 / max(255 * pixels.brightness, 1), 1) ** (1 / pixels.gamma)
            goal = round(_FULL * (least + (1 - least) * brightness))
        self._level.head_for(goal, fade_ms)

    def let_go(self) -> None:
        """Frees the effect, if the heap is short. The lamp makes it again when it can."""
        if self.effect and is_short():
            self.effect = STILL

    def fade_in(self, fade_ms: int) -> None:
        self._level.move(0, self._level.goal, fade_ms)

    def advance(self, elapsed_ms: int) -> bool:
        """Lets time pass. True if the zone now looks different."""
        has_changed, self._is_outdated = self._is_outdated, False
        has_changed |= self._level.advance(elapsed_ms) | self._leaving.advance(elapsed_ms)
        if self.effect and self._level.value:
            self._age_ms += elapsed_ms
            return True
        return has_changed

    def draw(self) -> None:
        pixels, size = self.pixels, self._size
        buffer = pixels._buffer
        if not self.effect:
            pixels.fill(self._pixel or 0)
        elif self._level.value:
            _kernels.copy(buffer, 0, self._drawn, 0, size)  # A user's effect may draw over it.
            pixels._push()
            try:
                self.effect.draw(self._age_ms)
            except Exception as error:
                self.failure, self.effect = error, None  # It may hold all the heap there is.
        pixels._pull()
        _kernels.copy(self._drawn, 0, buffer, 0, size)
        if self._leaving.value:
            _bulk.mix(buffer, self._before, size, self._leaving.value)
        if self._level.value < _FULL:
            _bulk.fade(buffer, _BLACK, pixels._channels, size, _FULL - self._level.value)
        pixels._push()


class Display:
    """Has the `painters` draw 50 frames a second, and shows the `strips` beneath them.

    While `is_lent`, a live stream has the pixels, and calls `show` itself. For that stream,
    `switched_on` tells how the lamp was last switched, until it is set to None again. While it
    `awaits_stream`, no effect that was let go is made again.
    """

    def __init__(self, painters: "list[Painter]") -> None:
        self.painters = painters
        self.strips: "list[Any]" = []
        for painter in painters:
            beneath = getattr(painter.pixels, "strips", (painter.pixels,))
            self.strips += [strip for strip in beneath if strip not in self.strips]
        self.is_lent = self.awaits_stream = False
        self.switched_on: "bool | None" = None
        self._dithers = any(strip.dither for strip in self.strips)
        self._switched = [strip for strip in self.strips if _has_power_pin(strip)]
        self._is_powered = True
        self._due_ms = ticks_ms()
        self._frame_ms = -1  # When the last frame was made, or -1 before the first.
        self._still_ms = 0

    def wait_ms(self) -> int:
        """The time until the next frame is due, or 0 if that has passed."""
        wait_ms = self._due_ms - ticks_ms() & WRAP
        return wait_ms if wait_ms <= _FRAME_MS else 0

    def show_if_due(self) -> int:
        """Makes a frame if one is due. Returns the time since the last one, or else 0."""
        if self.wait_ms():
            return 0
        now_ms = ticks_ms() & WRAP
        elapsed_ms = _FRAME_MS if self._frame_ms < 0 else now_ms - self._frame_ms & WRAP
        if now_ms - self._due_ms & WRAP >= _FRAME_MS:
            self._due_ms = now_ms  # Drop the missed frames, as catching up would show as a burst.
        self._frame_ms, self._due_ms = now_ms, self._due_ms + _FRAME_MS & WRAP

        self._still_ms += elapsed_ms
        is_needed, is_lit = self._dithers or self._still_ms >= _REFRESH_MS, False
        for painter in self.painters:
            is_needed |= painter.advance(elapsed_ms)
            is_lit |= not painter.is_dark
        if is_needed and not self.is_lent:
            self._still_ms = 0
            for painter in self.painters:
                painter.draw()
            self.show(is_lit)
        return elapsed_ms

    def take_back(self) -> None:
        """Ends `is_lent`. The lamp's own light fades in."""
        self.is_lent, self._still_ms = False, _REFRESH_MS
        for painter in self.painters:
            painter.fade_in(_RETURN_MS)

    def show(self, is_lit: bool) -> None:
        """Sends the pixels. Strips that have a power pin get no power while all is dark."""
        for strip in self.strips:
            strip.show()
        if is_lit != self._is_powered:
            self._is_powered = is_lit
            for strip in self._switched:
                (strip.on if is_lit else strip.off)()


def _has_power_pin(strip: "Any") -> bool:
    return hasattr(strip, "_frame_sender") and bool(strip._frame_sender.switch)
