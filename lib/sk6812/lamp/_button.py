"""Private. One button: press to switch, hold to dim, press twice for the next preset."""

from .. import _platform
from .._base.clock import WRAP, ticks_ms
from .._platform import const
from ._zone import DIMMEST

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_BOUNCE_MS = const(20)
_HOLD_MS = const(500)
_TWICE_MS = const(350)  # The longest pause between two presses that belong together.
_DIM_STEP_MS = const(100)
_DIM_STEP = 0.03  # From end to end in a little over 3 s.


def _reader(pin: "Any") -> "Any":
    """A function that gives the level of `pin`, which it pulls up."""
    pin = _platform.resolve_pin(pin)
    if _platform.implementation == "micropython":
        pin.init(pin.IN, pin.PULL_UP)
        return pin.value
    import digitalio

    line = digitalio.DigitalInOut(pin)
    line.switch_to_input(digitalio.Pull.UP)
    return lambda: line.value


class Button:
    """A control for a button between `pin` and ground."""

    def __init__(self, lamp: "Any", display: "Any", pin: "Any") -> None:
        self._lamp, self._display, self._read = lamp, display, _reader(pin)
        self._is_down = self._reads_down = False  # Once the bouncing has ended, and at present.
        self._edge_ms = self._dimmed_ms = ticks_ms()
        self._presses = 0  # Short presses in a row, which the next may yet join.
        self._switched_on = False  # The first of those has switched the lamp on.
        self._step = 0.0  # While the button is held, what each step adds to the brightness.
        self._last_step = _DIM_STEP

    def poll(self, now_ms: int) -> None:
        reads_down = not self._read()
        if reads_down != self._reads_down:
            self._reads_down, self._edge_ms = reads_down, now_ms
        steady_ms = now_ms - self._edge_ms & WRAP
        if reads_down != self._is_down:
            if steady_ms >= _BOUNCE_MS:
                self._is_down = reads_down
                if not reads_down:
                    self._release()
        elif reads_down:
            if steady_ms >= _HOLD_MS and now_ms - self._dimmed_ms & WRAP >= _DIM_STEP_MS:
                self._dimmed_ms = now_ms
                self._dim()
        elif self._presses and steady_ms >= _TWICE_MS:
            self._presses = 0
            if not self._switched_on:
                self._lamp.set(on=False)

    def _release(self) -> None:
        if self._step:
            self._last_step, self._step = self._step, 0
        elif self._presses:
            self._presses = 0
            self._lamp.next_preset()
        else:
            # Light is wanted at once. Only switching off waits to see if a second press follows.
            self._presses, self._switched_on = 1, not (self._lamp.on or self._display.is_lent)
            if self._switched_on:
                self._lamp.set(on=True)

    def _dim(self) -> None:
        lamp, self._presses = self._lamp, 0
        brightness = lamp.brightness if lamp.on else 0
        if not self._step:  # Each hold goes the other way, unless there is no more room that way.
            goes_up = brightness < 0.1 or (brightness < 0.9 and self._last_step < 0)
            self._step = _DIM_STEP if goes_up else -_DIM_STEP
        goal = min(max(brightness + self._step, DIMMEST), 1)
        if goal != brightness:
            lamp.set(on=True, brightness=goal, fade_ms=_DIM_STEP_MS)
