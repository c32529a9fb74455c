"""Private to this project. All that its host tools use of the library, beyond the public API.

The tools check a profile by the library's own rules, so that each rule is written once. They ship
together with the library, so these names may change in any release. No board gets this module.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, Literal, Protocol

from ._backends.choice import NAMES as BACKENDS
from ._backends.inverted import backend_for as inverting_backend
from ._base.blackbody import linear_rgb as black_body
from ._base.orders import buffer_bytes, channels_of, runs_of, wire_size
from ._base.orders import checked as check_order
from ._colors import check_several as check_several_colors
from ._output import DEFAULTS as OPTION_DEFAULTS
from ._output.limit import check_budget
from ._output.options import check as check_option
from ._packed import FORMATS as PICTURE_FORMATS
from ._packed import Packed
from ._pixels import Pixels
from ._shapes import Shapes
from .effects import _MEDIA
from .effects._controls import Option
from .effects._font import columns as font_columns
from .effects._lettering import VALIGNS
from .effects.clock import CHARACTERS as CLOCK_CHARACTERS
from .font import ALIGNS
from .font import NAMES as FONT_NAMES
from .lamp._home_assistant import MOST_ZONES
from .lamp._mqtt import PASSWORD_FILE as MQTT_PASSWORD_FILE
from .layout._base import NOWHERE, Layout
from .layout._matrix import ORIGINS
from .layout._named import build as build_layout
from .layout._named import source_names
from .layout._points import Points, circle
from .layout._points import measure as measure_points
from .player._loop import LONGEST_MS
from .player._playlist import MOST_ENTRIES, TOUR, default_targets
from .stream._wifi import PASSWORD_FILE, PASSWORD_VARIABLE
from .stream.receiver import LIMITS as RECEIVER_LIMITS
from .stream.receiver import ON_LOSS, PROTOCOLS
from .timekeeper import NO_OFFSET
from .timekeeper import YEARS as RULE_YEARS
from .variants import Variant

__all__ = [
    "ALIGNS",
    "BACKENDS",
    "CLOCK_CHARACTERS",
    "FONT_NAMES",
    "LAYOUT_MODULE",
    "LONGEST_MS",
    "MEDIA_EFFECTS",
    "MOST_ENTRIES",
    "MOST_ZONES",
    "MQTT_PASSWORD_FILE",
    "NOWHERE",
    "NO_OFFSET",
    "ON_LOSS",
    "OPTION_DEFAULTS",
    "ORIGINS",
    "PASSWORD_FILE",
    "PASSWORD_VARIABLE",
    "PICTURE_FORMATS",
    "PROTOCOLS",
    "RECEIVER_LIMITS",
    "RULE_YEARS",
    "TOUR",
    "VALIGNS",
    "LedListener",
    "Option",
    "Packed",
    "Pixels",
    "Shapes",
    "attach_simulator",
    "black_body",
    "buffer_bytes",
    "build_layout",
    "channels_of",
    "check_budget",
    "check_effect_option",
    "check_option",
    "check_order",
    "check_several_colors",
    "default_targets",
    "font_columns",
    "front_view",
    "inverting_backend",
    "link_count",
    "linked_leds",
    "measure_points",
    "runs_of",
    "shape_of",
    "source_names",
    "spi_frame_bytes",
    "strip_lanes",
    "wire_size",
]

MEDIA_EFFECTS = tuple(_MEDIA.split())
"""The effects that `effects.find` knows beside `effects.names()`."""

LAYOUT_MODULE = Layout.__module__
"""Where `Layout` is defined. Each kind of layout calls its constructor last."""


class LedListener(Protocol):
    """Hears of each new strip. `stated` is false for a drop-in, which only assumes the part."""

    def __call__(
        self, pins: Sequence[Any], variant: Variant, order: Any, stated: bool, inverted: bool = ...
    ) -> object: ...


def check_effect_option(option: Option, pixels: Pixels, value: object) -> None:
    """Raises what an effect on `pixels` would for this `value` of its `option`."""
    option._check(pixels, value)


def front_view(layout: Any) -> list[tuple[float, float]] | None:
    """Each point's x and y as effects see it, with neighbors about 1 apart. None without points."""
    if not getattr(layout, "_is_scattered", False):
        return None
    from .effects._space import Space

    places = Space(layout)._places
    return [(places[at] / 32, places[at + 1] / 32) for at in range(0, len(places), 3)]


def link_count(pixels: Pixels) -> int:
    """How many runs of LEDs a layout is tied to. One that is built on it traces each of them."""
    return len(getattr(pixels, "_links", ()))


def linked_leds(layout: Any) -> Iterator[tuple[int, Pixels, int]]:
    """Each LED that a layout lights: the layout's pixel, the strip, and the pixel of that strip."""
    for strip, first, _, places, _ in layout._links:
        for pixel, place in enumerate(places, first):
            if place != NOWHERE:
                yield pixel, strip, place


def shape_of(
    layout: Any,
) -> tuple[Literal["ring", "matrix", "points"], list[tuple[float, ...]]] | None:
    """The kind of a layout, and the place of each pixel. None for one that is only a line.

    A simulated board has classes of its own, whose code takes its time. So this goes by
    attributes, and calls none of the layout's methods.
    """
    pixels = range(layout._count)
    if hasattr(layout, "_axes"):
        return "points", [Points._point_at(layout, pixel) for pixel in pixels]
    if hasattr(layout, "_painter"):
        return "matrix", [(pixel % layout.width, pixel // layout.width) for pixel in pixels]
    if hasattr(layout, "index_at"):
        return "ring", list(circle(layout._count))
    return None


def strip_lanes(strip: Any) -> list[tuple[Any, int]]:
    """The pin and the length of each line, in the order of the pixels. A canvas has none.

    A pin is a GPIO number, one of the platform's objects, or an SPI bus.
    """
    if hasattr(strip, "_groups"):
        lanes = [
            (start, group.gpio + lane, length)
            for group in strip._groups
            for lane, (start, length) in enumerate(zip(group.starts, group.lengths, strict=True))
        ]
        return [(gpio, length) for _, gpio, length in sorted(lanes)]
    if hasattr(strip, "_frame_sender"):
        return [(strip._frame_sender.backend.pins[0], strip._count)]
    return []


def spi_frame_bytes(variant: Variant, size: int, set_clock: Callable[[int], int]) -> int:
    """How much an SPI bus must send without a pause, for `size` bytes of color.

    `set_clock` gives the bus's clock for a request. Raises ValueError if no clock is legal.
    """
    from ._backends.spi import best_pattern

    pattern = best_pattern(variant, set_clock)
    return pattern.lead() + size * pattern.width


def attach_simulator(
    library: Any, implementation: str, chip: str, version: tuple[int, ...], on_leds: LedListener
) -> Callable[[], None]:
    """Tells `library` that it runs on that platform, with no pin in use.

    `library` is an imported `sk6812` package. A simulated board has a copy of its own, and a test
    may hold the host's as well. Returns a function that undoes this, and called again redoes it.
    """
    if not hasattr(library, "_platform"):
        return lambda: None  # Version 0.1.0, or a user's own module of that name.
    platform, backends = library._platform, library._backends
    spare = {
        (platform, "implementation"): implementation,
        (platform, "known_chip"): chip,
        (platform, "version"): version,
        (platform, "on_leds"): on_leds,
        (backends, "opened"): [],
    }

    def swap() -> None:
        for (module, name), value in spare.items():
            spare[module, name] = getattr(module, name)
            setattr(module, name, value)

    swap()
    return swap
