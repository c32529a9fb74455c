"""LEDs on a board's pins, with every view of them."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Protocol, Self

import numpy as np

from sk6812.variants import Variant

from ..errors import InputError
from ..output.text import one_line
from ..profiles import Profile
from ..profiles.placement import placed_leds
from ..wire import Chain, Checker, Listener, Report
from ..wire.report import format_count
from .gif import GifWriter
from .light import Colors
from .scenes import Scene
from .shapes import Panel, panel_of, parse_shape
from .terminal import TerminalView
from .vcd import VcdWriter

# Tells pixels that never latch from the PWM of a dimmed light.
_SLOWEST_BIT_NS = 5_000


class View(Protocol):
    """What `Display.add_view` takes."""

    def show(self, panel: Panel, time_ns: float, colors: Colors, number: int) -> None:
        """From `time_ns` on, the panel's LEDs have `colors`, which are its frame `number`."""

    def remove(self, panel: Panel) -> None:
        """The panel's LEDs are drawn in another from now on."""


class Display:
    """Inside a `with` block, draws the LEDs that are attached. The files are written at its end.

    `now_ns` returns the board's time, and `gif_options` go to `GifWriter`. Without `in_terminal`
    the LEDs go only to the files and to the views that are added.
    """

    def __init__(
        self,
        now_ns: Callable[[], float],
        shape: str = "strip",
        gif: Path | None = None,
        vcd: Path | None = None,
        *,
        in_terminal: bool = True,
        **gif_options: int,
    ) -> None:
        if gif and vcd and gif.resolve() == vcd.resolve():
            raise InputError(f"{gif} is used twice; give each output a file of its own")
        self.terminal = TerminalView(shape)
        self._gif = GifWriter(gif, shape, **gif_options) if gif else None
        self._vcd = VcdWriter(vcd) if vcd else None
        self._now_ns = now_ns
        self._shape = parse_shape(shape)
        self._in_terminal = in_terminal
        self._views: list[View] = [self.terminal] if in_terminal else []
        self._checkers: dict[int, Checker] = {}
        self._chains: dict[int, Chain] = {}
        self._lit_pins: set[int] = set()
        self._scenes: list[Scene] = []
        self._drawn_pins: set[int] = set()
        self._frame_counts: Counter[int] = Counter()
        self._closers = ExitStack()

    def add_view(self, view: View) -> None:
        """Draws each frame in `view` too."""
        self._views.append(view)

    def follow_maps(self, profile: Profile) -> None:
        """Draws the LEDs of each of the profile's maps at their points."""
        maps = placed_leds(profile).items()
        self._scenes = [Scene(one_line(name), placed) for name, placed in maps if placed]

    def attach(
        self,
        listen: Callable[[int, Listener], None],
        pin: int,
        variant: str | Variant = "any",
        order: str | None = None,
        count: int | None = None,
    ) -> None:
        """Puts LEDs on `pin`, through a board's `listen` method."""
        self._checkers[pin] = Checker(variant, order)
        self._chains[pin] = Chain(count, variant, order, partial(self._show, pin))
        listen(pin, self._chains[pin])
        listen(pin, self._checkers[pin])
        if self._vcd:
            listen(pin, self._vcd.listener(pin))

    def reports(self) -> dict[int, Report]:
        """The timing on each pin that carried a pixel, whether or not a reset ever lit it."""
        reports = {}
        for pin, chain in sorted(self._chains.items()):
            if pin in self._lit_pins or chain.holds_a_pixel:
                report = self._checkers[pin].report()
                period = report.pulses.get("period")
                if pin in self._lit_pins or (period and period.least_ns < _SLOWEST_BIT_NS):
                    reports[pin] = report
        return reports

    def summary(self) -> Iterator[str]:
        """Once the block has ended: each pin's verdict, and what became of the files."""
        reports = self.reports()
        for pin, report in reports.items():
            frames = format_count(report.frame_count, "frame")
            yield (
                f"GPIO {pin}: {frames}, {'OUTSIDE' if report.violations else 'inside'} the limits "
                f"of variant {report.variant.name!r}, margin {report.margin_ns:.0f} ns."
            )
            yield from (f"  {violation}" for violation in report.violations)
            if pin not in self._lit_pins:
                yield (
                    f"  The LEDs never lit: they wait for a low of over {report.variant.reset_us} "
                    "µs after a frame's last bit has left the pin."
                )
        if not reports:
            yield "No pin carried a pixel."
        if self._gif and self._gif.frame_count:
            cut = ", and was full before the run ended" if self._gif.truncated else ""
            yield f"{self._gif.path} has {format_count(self._gif.frame_count, 'picture')}{cut}."
        if self._vcd and self._vcd.edge_count:
            yield f"{self._vcd.path} has {format_count(self._vcd.edge_count, 'edge')}."

    def __enter__(self) -> Self:
        if gif := self._gif:
            self._closers.callback(lambda: gif.close(self._now_ns()))
        if self._vcd:
            self._closers.enter_context(self._vcd)
        if self._in_terminal:
            self._closers.enter_context(self.terminal)
        return self

    def __exit__(self, *_: object) -> None:
        self._closers.close()

    def _show(self, pin: int, time_ns: float, colors: Colors) -> None:
        if not len(colors):
            return
        self._lit_pins.add(pin)
        self._frame_counts[pin] += 1
        scenes = [scene for scene in self._scenes if pin in scene.leds]
        for scene in scenes:
            scene.update(pin, time_ns, colors)
            number = max(self._frame_counts[each] for each in scene.leds)
            self._draw(scene.panel, scene.time_ns, scene.colors, number)
        # A pin with a map is also drawn by itself, once it lights an LED outside every map.
        if scenes and pin not in self._drawn_pins:
            mapped = np.concatenate([scene.leds[pin] for scene in scenes])
            if np.isin(np.flatnonzero(colors.any(axis=1)), mapped).all():
                return
        self._drawn_pins.add(pin)
        self._draw(panel_of(pin, self._shape), time_ns, colors, self._frame_counts[pin])

    def _draw(self, panel: Panel, time_ns: float, colors: Colors, number: int) -> None:
        for view in self._views:
            view.show(panel, time_ns, colors, number)
        if self._gif:
            self._gif.show(panel, time_ns, colors)
