"""LEDs on a board's pins, with every view of them."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Protocol, Self

from sk6812.variants import Variant

from ..errors import InputError
from ..profiles import Profile
from ..profiles.placement import Placement, placements
from ..wire import Chain, Checker, Listener, Report
from ..wire.inverter import Inverter
from ..wire.orders import Framing, GivenOrder
from ..wire.report import format_count
from .gif import GifWriter
from .light import Colors, blend_whites
from .shapes import Panel
from .stage import Stage
from .terminal import TerminalView
from .vcd import VcdWriter
from .wiring import read_wiring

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

    `now_ns` returns the board's time, `shape` is as for `--shape`, and `gif_options` go to
    `GifWriter`. Without `in_terminal` the LEDs go only to the files and to added views.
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
        self._wiring = read_wiring(shape)
        self._stage = Stage(self._wiring)
        self.terminal = TerminalView(self._wiring.shape)
        self._gif = GifWriter(gif, self._wiring.shape, **gif_options) if gif else None
        self._vcd = VcdWriter(vcd) if vcd else None
        self._now_ns = now_ns
        self._in_terminal = in_terminal
        self._views: list[View] = [self.terminal] if in_terminal else []
        self._checkers: dict[int, Checker] = {}
        self._chains: dict[int, Chain] = {}
        self._panels: list[Panel] = []
        self._frame_times_ns: dict[int, float] = {}
        self._frame_counts: Counter[int] = Counter()
        self._closers = ExitStack()

    def add_view(self, view: View) -> None:
        """Draws each frame in `view` too."""
        self._views.append(view)

    def follow_maps(self, profile: Profile) -> None:
        """Places each of the profile's layouts."""
        for placement in placements(profile):
            self.place(placement)

    def place(self, placement: Placement) -> None:
        """Draws a layout's LEDs at their places, unless `Stage` prefers another layout for them."""
        self._stage.place(placement)
        self._draw()

    def attach(
        self,
        listen: Callable[[int, Listener], None],
        pin: int,
        variant: str | Variant = "any",
        order: GivenOrder | None = None,
        count: int | None = None,
        inverted: bool = False,
    ) -> None:
        """Puts LEDs on `pin`, through a board's `listen` method.

        If `inverted`, a transistor stands between, and the VCD file has the line after it.
        """
        self._checkers[pin] = Checker(variant, order)
        self._chains[pin] = Chain(count, variant, order, partial(self._show, pin))
        listeners: list[Listener] = [self._chains[pin], self._checkers[pin]]
        if self._vcd:
            listeners.append(self._vcd.listener(pin))
        for listener in listeners:
            listen(pin, Inverter(listener) if inverted else listener)

    def reports(self) -> dict[int, Report]:
        """The timing on each pin that carried a pixel, whether or not a reset ever lit it."""
        reports = {}
        for pin, chain in sorted(self._chains.items()):
            if pin in self._frame_counts or chain.holds_a_pixel:
                report = self._checkers[pin].report()
                period = report.pulses.get("period")
                if pin in self._frame_counts or (period and period.least_ns < _SLOWEST_BIT_NS):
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
            if pin not in self._frame_counts:
                yield (
                    f"  The LEDs never lit: they wait for a low of over {report.variant.reset_us} "
                    "µs after a frame's last bit has left the pin."
                )
        if not reports:
            yield "No pin carried a pixel."
        yield from (f"warning: {doubt}" for doubt in self._wiring.doubts)
        if self._gif and self._gif.frame_count:
            cut = ", and was full before the run ended" if self._gif.truncated else ""
            yield f"{self._gif.path} has {format_count(self._gif.frame_count, 'picture')}{cut}."
        if self._vcd and self._vcd.edge_count:
            yield f"{self._vcd.path} has {format_count(self._vcd.edge_count, 'edge')}."

    def __enter__(self) -> Self:
        if gif := self._gif:
            self._closers.callback(lambda: gif.close(self._now_ns(), self._stage.scenes))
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
        if colors.shape[1] > 4:
            chain = self._chains[pin]
            is_warm = Framing(chain.order).having("C", len(colors))
            colors = blend_whites(colors, chain.variant.white_k, is_warm)
        self._frame_counts[pin] += 1
        self._frame_times_ns[pin] = time_ns
        self._stage.update(pin, colors)
        self._draw(pin)
        if self._gif:
            self._gif.show(pin, time_ns, colors)

    def _draw(self, changed_pin: int | None = None) -> None:
        """Tells the views of each panel that is gone, is new, or has LEDs on `changed_pin`."""
        before, self._panels = self._panels, [scene.panel for scene in self._stage.scenes]
        for panel in before:
            if panel not in self._panels:
                for view in self._views:
                    view.remove(panel)
        for scene in self._stage.scenes:
            if changed_pin in scene.pins or scene.panel not in before:
                colors = scene.gather(self._stage.frames)
                time_ns = max(self._frame_times_ns.get(pin, 0) for pin in scene.pins)
                number = max(self._frame_counts[pin] for pin in scene.pins)
                for view in self._views:
                    view.show(scene.panel, time_ns, colors, number)
