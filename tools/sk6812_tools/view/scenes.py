"""Gathers the colors of one panel, from however many pins its LEDs hang on."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..output.text import one_line
from ..profiles.placement import Placement
from .light import NO_COLORS, Colors
from .shapes import Panel, Shape
from .wiring import Wiring

Frames = Mapping[int, Colors]
"""The colors on each pin that has shown any."""


@dataclass(frozen=True)
class Scene:
    """`gather` picks the panel's colors from the frames, of which it needs only those of `pins`."""

    panel: Panel
    pins: tuple[int, ...]
    gather: Callable[[Frames], Colors]


def layout_scene(placement: Placement, name: str) -> Scene:
    """The LEDs of a layout. Without a `name`, the label describes it."""
    owners, numbers = np.array(placement.leds).T
    leds = {pin: numbers[owners == pin] for pin in np.unique(owners).tolist()}
    if not name:
        name = placement.kind
        if placement.kind == "matrix":
            name = "{}x{} matrix".format(*placement.size)
        if numbers[0]:
            name += f" from LED {numbers[0]}"

    def gather(frames: Frames) -> Colors:
        return _joined([_picked(frames.get(pin, NO_COLORS), leds[pin]) for pin in leds])

    return _scene(leds, name, Shape.of_placement(placement), gather)


def chain_scene(pins: Sequence[int], wiring: Wiring) -> Scene:
    """All LEDs on `pins`, one pin after another."""
    leds = np.array(wiring.leds) if wiring.leds else None

    def gather(frames: Frames) -> Colors:
        colors = _joined([frames.get(pin, NO_COLORS) for pin in pins])
        return colors if leds is None else _picked(colors, leds)

    return _scene(pins, "", wiring.shape, gather)


def rest_scene(pin: int, placed: Collection[int]) -> Scene:
    """As a strip, the LEDs on `pin` but for those that are `placed`."""
    numbers = np.array(list(placed))

    def gather(frames: Frames) -> Colors:
        colors = frames.get(pin, NO_COLORS)
        return np.delete(colors, numbers[numbers < len(colors)], axis=0)

    return _scene([pin], "the rest", Shape(), gather)


def _scene(
    pins: Collection[int], name: str, shape: Shape, gather: Callable[[Frames], Colors]
) -> Scene:
    label = f"GPIO {', '.join(map(str, pins))}" + (f" ({one_line(name)})" if name else "")
    return Scene(Panel(min(pins), label, shape), tuple(pins), gather)


def _picked(colors: Colors, leds: NDArray[np.int64]) -> Colors:
    """An LED that no color has reached is dark."""
    picked = np.zeros((len(leds), colors.shape[1]), np.uint8)
    sent = leds < len(colors)
    picked[sent] = colors[leds[sent]]
    return picked


def _joined(parts: Sequence[Colors]) -> Colors:
    """One after another, with a white channel if any has one."""
    if len({part.shape[1] for part in parts}) > 1:
        parts = [np.pad(part, ((0, 0), (0, 4 - part.shape[1]))) for part in parts]
    return np.concatenate(parts)
