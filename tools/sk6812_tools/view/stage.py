"""Decides which LEDs are drawn together, and in what shape."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ..profiles.placement import Placement
from .light import Colors
from .scenes import Scene, chain_scene, layout_scene, rest_scene
from .wiring import Wiring


class _Layout:
    """A placement that is on the stage. It `has_shown` once one of its pins has had a frame."""

    def __init__(self, placement: Placement, name: str) -> None:
        self.leds = frozenset(placement.leds)
        self.scene = layout_scene(placement, name)
        self.has_shown = False
        # A ring ranks last, as it may be there only so that an index goes round.
        self.rank = (placement.kind != "ring", len(self.leds), placement.kind == "points")

    def yields_to(self, other: "_Layout") -> bool:
        return other.rank > self.rank or (other.rank == self.rank and not self.has_shown)


class Stage:
    """Has each LED in one of its `scenes`: that of a layout, or else that of its pin.

    Of layouts that share LEDs, the one of the highest rank is drawn. Among equals that is the last
    to be placed before a frame. From then on it stays, because real LEDs do not move.
    """

    def __init__(self, wiring: Wiring) -> None:
        self.scenes: list[Scene] = []
        self.frames: dict[int, Colors] = {}
        self._wiring = wiring
        self._layouts: list[_Layout] = []
        self._names: dict[Placement, str] = {}
        self._ever_lit: dict[int, NDArray[np.bool_]] = {}

    def place(self, placement: Placement) -> None:
        """Learns of a layout. One of a profile keeps its name when a script builds it again."""
        if placement.name:
            self._names.setdefault(placement, placement.name)
        new = _Layout(placement, self._names.get(placement, ""))
        rivals = [old for old in self._layouts if not old.leds.isdisjoint(new.leds)]
        if all(old.yields_to(new) for old in rivals):
            self._layouts = [old for old in self._layouts if old not in rivals] + [new]
            self._arrange()

    def update(self, pin: int, colors: Colors) -> None:
        """Takes a frame, which is no shorter than the last one on that `pin`."""
        self.frames[pin] = colors
        for layout in self._layouts:
            layout.has_shown |= pin in layout.scene.pins
        before, lit = self._ever_lit.get(pin, np.zeros(0, bool)), colors.max(axis=1) > 0
        lit[: len(before)] |= before
        self._ever_lit[pin] = lit
        if not np.array_equal(lit, before):
            self._arrange()

    def _arrange(self) -> None:
        scenes = [layout.scene for layout in self._layouts]
        live = [scene for scene in scenes if not self.frames.keys().isdisjoint(scene.pins)]
        self.scenes = sorted([*live, *self._pin_scenes()], key=lambda scene: scene.panel.pin)

    def _pin_scenes(self) -> Iterator[Scene]:
        pins = sorted(self.frames)
        if pins and self._wiring.led_count == sum(map(len, self.frames.values())):
            yield chain_scene(pins, self._wiring)  # It takes the LEDs of them all to fill it.
            return
        for pin in pins:
            placed = [led for each in self._layouts for at, led in each.leds if at == pin]
            if not placed:
                yield chain_scene([pin], self._wiring)
            elif not np.isin(np.flatnonzero(self._ever_lit[pin]), placed).all():
                yield rest_scene(pin, placed)
