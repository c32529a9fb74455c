"""The figures for a whole profile."""

from dataclasses import dataclass
from math import ceil

from ..profiles import Board, Profile, StripSpec
from . import memory, power
from .power import Wiring
from .pulses import NoTimingError, Source

LOGIC_VOLTS = 3.3


@dataclass(frozen=True)
class StripPlan:
    """One strip's figures. `counts` and `feed_pixels` have an entry for each line.

    `worst_ma` is full white, and `load_ma` the same under the profile's `max_ma`. For a wanted
    frame rate, `lines_needed` is None if even one pixel is too slow.
    """

    name: str
    variant: str
    order: str
    pins: tuple[int, ...]
    counts: tuple[int, ...]
    frame_us: float
    most_fps: float
    blocks: bool
    pixels_per_line: int | None
    lines_needed: int | None
    ram_bytes: int
    idle_ma: float
    worst_ma: float
    load_ma: float
    brightness: float
    dimmed_ma: float
    supply_volts: float
    supply_amps: float
    allowed_drop_volts: float
    feed_pixels: list[list[int]]
    vih_volts: float
    needs_level_shifter: bool


@dataclass(frozen=True)
class Plan:
    """`supplies` maps volts to amps, for all strips together, and `most_fps` shows them all."""

    board: str
    heap_bytes: int
    ram_bytes: int
    wanted_fps: float | None
    most_fps: float | None
    supplies: dict[float, float]
    wiring: Wiring
    strips: list[StripPlan]
    warnings: list[str]


def make_plan(profile: Profile, fps: float | None = None, wiring: Wiring | None = None) -> Plan:
    """Plans each strip that the profile names."""
    if fps is not None and not 0.001 <= fps <= 1e6:
        raise ValueError(f"fps {fps:g} out of range; use 0.001 to 1000000, such as 60")
    wiring = wiring or Wiring()
    specs = profile.strips or profile.all_strips
    strips = [_plan_strip(spec, profile.board, fps, wiring) for spec in specs.values()]
    blocking_us = sum(strip.frame_us for strip in strips if strip.blocks)
    frame_us = max([blocking_us, *(strip.frame_us for strip in strips)])
    return Plan(
        board=profile.board.title,
        heap_bytes=profile.board.heap_bytes,
        ram_bytes=memory.LIBRARY_BYTES + sum(strip.ram_bytes for strip in strips),
        wanted_fps=fps,
        most_fps=1e6 / frame_us if strips else None,
        supplies={
            volts: power.supply_amps(sum(s.load_ma for s in strips if s.supply_volts == volts))
            for volts in sorted({strip.supply_volts for strip in strips})
        },
        wiring=wiring,
        strips=strips,
        warnings=profile.warnings,
    )


def _plan_strip(strip: StripSpec, board: Board, fps: float | None, wiring: Wiring) -> StripPlan:
    variant, channels = strip.variant, len(strip.order)
    source = Source(board.chip, board.clock_hz, strip.pin, strip.options.get("backend"))
    try:
        timing = source.timing(variant)
    except NoTimingError as error:
        raise NoTimingError(f"strip {strip.name}: {error}") from None
    pixel_us = 8 * channels * timing.period_ns / 1000
    frame_us = max(strip.counts) * pixel_us + timing.reset_us
    per_line = None if fps is None else max(int((1e6 / fps - timing.reset_us) / pixel_us), 0)
    idle_ma = strip.count * variant.idle_ma
    color_ma = strip.count * sum(variant.channel_ma[:channels])
    max_ma = strip.options.get("max_ma")
    load_ma = (
        idle_ma + color_ma if max_ma is None else max(min(idle_ma + color_ma, max_ma), idle_ma)
    )
    brightness = strip.options.get("brightness", 1.0)
    return StripPlan(
        name=strip.name,
        variant=variant.name,
        order=strip.order,
        pins=strip.pins,
        counts=strip.counts,
        frame_us=frame_us,
        most_fps=1e6 / frame_us,
        blocks=not source.uses_pio,
        pixels_per_line=per_line,
        lines_needed=ceil(strip.count / per_line) if per_line else None,
        ram_bytes=memory.strip_bytes(strip),
        idle_ma=idle_ma,
        worst_ma=idle_ma + color_ma,
        load_ma=load_ma,
        brightness=brightness,
        dimmed_ma=min(idle_ma + color_ma * brightness, load_ma),
        supply_volts=power.supply_volts(variant),
        supply_amps=power.supply_amps(load_ma),
        allowed_drop_volts=power.allowed_drop_volts(variant),
        feed_pixels=[
            power.feed_pixels(count, variant, channels, wiring, max_ma) for count in strip.counts
        ],
        vih_volts=variant.vih_v,
        needs_level_shifter=variant.vih_v > LOGIC_VOLTS,
    )
