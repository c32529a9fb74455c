"""Attaches LEDs to the pins that carry pixels."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from sk6812 import variants

from .._library import host_library
from ..profiles import StripSpec
from ..wire import Chain, Listener
from ..wire.frames import LONGEST_LOW_NS
from ..wire.orders import Colors, Order, read_order
from .clock import ACCESS_NS, Stop
from .pins import Line, Times
from .settings import Settings, pin_number
from .simulator import Simulator

# A pin carries pixels once it has made this many quick pulses in a row, as no button or lamp does.
_BURST_PULSES = 8
_SLOWEST_BIT_NS = 50_000
# How long the other pins have to catch up, once one has sent the last frame.
_GRACE_MS = 250
_BATCH_NS = 5_000_000
LONGEST_FRAME_S = 3
"""Longer than 65,535 RGBW pixels take."""


@dataclass(frozen=True)
class Part:
    """The LEDs on a pin. `stated` is false where nobody has said what they are.

    If `inverted`, a transistor stands between the pin and them.
    """

    variant: variants.Variant
    order: Order
    count: int | None = None
    stated: bool = True
    inverted: bool = False


class Tap:
    """One chain of LEDs. Its `listeners` hear the pin up to the latch of the last frame wanted."""

    def __init__(
        self,
        pin: int,
        part: Part,
        most_frames: int | None,
        on_frame: Callable[["Tap"], None],
        on_endless_frame: Callable[["Tap"], None],
    ) -> None:
        self.pin, self.part = pin, part
        self.listeners: list[Listener] = []
        self.frame_count = 0
        self.last_edge_ns = 0.0
        self._most_frames, self._on_frame = most_frames, on_frame
        self._on_endless_frame = on_endless_frame
        self._frame_start_ns = np.inf
        self._chain = Chain(part.count, part.variant, part.order, self._latch)
        self._end_ns = np.inf
        self._waiting: list[Times] = []
        self._due_ns = 0.0

    @property
    def full(self) -> bool:
        return self.frame_count == self._most_frames

    def _latch(self, time_ns: float, colors: Colors) -> None:
        self._frame_start_ns = np.inf
        if len(colors) and not self.full:
            self.frame_count += 1
            if self.full:
                self._end_ns = time_ns
            self._on_frame(self)

    def feed(self, times_ns: Times) -> None:
        self._waiting.append(times_ns)
        self.last_edge_ns = float(times_ns[-1])

    def flush(self) -> None:
        """Passes on the edges that have waited. One large batch costs far less than many small."""
        if not self._waiting:
            return
        times, self._waiting = np.concatenate(self._waiting), []
        self._chain.feed(times)
        if self.full:
            times = times[times <= self._end_ns]
        if len(times):
            for listener in self.listeners:
                listener.feed(times)

    def advance(self, now_ns: float) -> None:
        if now_ns - self.last_edge_ns < LONGEST_LOW_NS and now_ns < self._due_ns:
            return
        self._due_ns = now_ns + _BATCH_NS
        self.flush()
        self._chain.advance(now_ns)
        if self._chain.holds_a_pixel:
            self._frame_start_ns = min(self._frame_start_ns, now_ns)
            if self.last_edge_ns - self._frame_start_ns > LONGEST_FRAME_S * 1e9:
                self._on_endless_frame(self)
        for listener in self.listeners:
            listener.advance(min(now_ns, self._end_ns + 1))


class _Lookout:
    """Listens to a pin until it carries pixels, and from then on passes all to a `Tap`."""

    def __init__(
        self, line: Line, is_inverted: Callable[[int], bool], attach: Callable[[int], Tap]
    ) -> None:
        self._line, self._is_inverted, self._attach = line, is_inverted, attach
        self._recent: Times = np.empty(0)  # Starts with a rise.
        self._tap: Tap | None = None

    def feed(self, times_ns: Times) -> None:
        if self._tap is None:
            times = np.concatenate((self._recent, times_ns))
            start = self._find_burst(times)
            if start is None:
                self._recent = times[max(0, len(times) - 2 * _BURST_PULSES - 2) & ~1 :]
                return
            self._tap, times_ns = self._attach(self._line.number), times[start:]
        self._tap.feed(times_ns)

    def _find_burst(self, times: Times) -> int | None:
        """The index of the flip that begins the first pulse at the LEDs."""
        if len(times) < 2 * _BURST_PULSES:
            return None
        first = int(self._is_inverted(self._line.number))
        rises, falls = times[first:-1:2], times[first + 1 :: 2]
        # While the CPU drives the pin, a pulse counts only if it is shorter than one access, which
        # a script that toggles the pin cannot achieve.
        quick = falls - rises < (_SLOWEST_BIT_NS if self._line.owner else ACCESS_NS - 1)
        linked = quick[:-1] & quick[1:] & (np.diff(rises) < _SLOWEST_BIT_NS)
        runs = np.convolve(linked, np.ones(_BURST_PULSES - 1, int), "valid")
        found = np.flatnonzero(runs == _BURST_PULSES - 1)
        return first + 2 * int(found[0]) if len(found) else None

    def advance(self, now_ns: float) -> None:
        if self._tap:
            self._tap.advance(now_ns)


class Leds:
    """Calls `on_tap` for each pin that has LEDs, and halts the board after the last frame.

    What the LEDs are comes from the settings, else the profile, else what the script declares.
    """

    def __init__(self, sim: Simulator, settings: Settings, on_tap: Callable[[Tap], object]) -> None:
        self.taps: dict[int, Tap] = {}
        self.last_frame_ns = 0
        self.endless_pin: int | None = None
        """The pin whose frame without an end stopped a run that was counting frames."""
        self._sim, self._settings, self._on_tap = sim, settings, on_tap
        self._only = {pin_number(sim, pin, "--pin") for pin in settings.pins}
        self._declared: dict[int | None, Part] = {}
        sim.importer.on_leds = self._note
        sim.pins.on_first_edge = self._look_at

    def _look_at(self, line: Line) -> None:
        if line.number in self._only or not self._only:
            line.listeners.append(_Lookout(line, self._is_inverted, self._attach))

    def _attach(self, pin: int) -> Tap:
        part, frames = self._part(pin), self._settings.frames
        tap = self.taps[pin] = Tap(pin, part, frames, self._count, self._give_up)
        if part.inverted:  # The pull-up that keeps the transistor on while the pin floats.
            self._sim.pins[pin].outside = 1
        self._on_tap(tap)
        return tap

    def _spec(self, pin: int) -> StripSpec | None:
        profile = self._settings.profile
        specs = profile.all_strips.values() if profile else ()
        return next((spec for spec in specs if pin in spec.pins), None)

    def _is_inverted(self, pin: int) -> bool:
        if self._settings.invert is not None:
            return self._settings.invert
        return any(each and each.inverted for each in (self._spec(pin), self._declared.get(pin)))

    @host_library()  # Or the board would import the datasheets, in the middle of a frame.
    def _part(self, pin: int) -> Part:
        settings = self._settings
        part = self._declared.get(pin) or self._declared.get(None)
        part = part or Part(variants.get("any"), "GRB", stated=False)
        if spec := self._spec(pin):
            part = Part(spec.variant, spec.order, spec.counts[spec.pins.index(pin)])
        if settings.variant is not None:
            variant = variants.get(settings.variant)
            part = replace(part, variant=variant, order=variant.order, stated=True)
        return replace(
            part,
            order=read_order(settings.order or part.order),
            count=settings.count or part.count,
            inverted=self._is_inverted(pin),
        )

    def _count(self, tap: Tap) -> None:
        self.last_frame_ns = self._sim.now_ns
        if tap.full:
            self._sim.after_ms(0, self._halt_if_all_are_full)
            self._sim.after_ms(_GRACE_MS, self._sim.clock.halt)

    def _give_up(self, tap: Tap) -> None:
        if self._settings.frames is not None and self._settings.seconds is None:
            self.endless_pin = tap.pin
            self._sim.after_ms(0, self._sim.clock.halt)

    def _halt_if_all_are_full(self) -> None:
        if all(tap.full for tap in self.taps.values()):
            self._sim.clock.halt(Stop)

    def _note(
        self,
        pins: Sequence[Any],
        variant: variants.Variant,
        order: Any,
        stated: bool,
        inverted: bool = False,
    ) -> None:
        """Remembers what a program has said of the LEDs on `pins`."""
        # Stock drivers take other orders too.
        if not stated and sorted(order) not in (list("BGR"), list("BGRW")):
            order = "GRBW" if len(order) == 4 else "GRB"
        part = Part(variant, order, stated=stated, inverted=bool(inverted))
        for pin in pins:
            try:
                self._declared[self._sim.platform.pin_number(pin)] = part
            except (TypeError, ValueError):
                self._declared[None] = part  # A bus, or an object that keeps its pin to itself.
