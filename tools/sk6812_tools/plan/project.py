"""The figures for a whole profile."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil, inf

from ..profiles import Profile, StripSpec
from ..profiles.glitches import at_risk, avoid_glitches, fits_spi
from ..wire.orders import format_order
from . import costs, power
from .power import Wiring
from .pulses import NoTimingError, Source

LOGIC_VOLTS = 3.3

_LONGEST_LINE = 65_535


@dataclass(frozen=True)
class StripPlan:
    """One strip's figures. `counts` and `feed_pixels` have an entry for each line.

    `work_us` is the CPU time that `show()` takes to make a frame. `worst_ma` is full white, and
    `load_ma` the same under the strip's `max_ma`, or that of its shared `supply`. For a wanted
    frame rate, `lines_needed` is None if no number of lines would do.
    """

    name: str
    variant: str
    order: str
    inverted: bool
    pins: tuple[int, ...]
    counts: tuple[int, ...]
    frame_us: float
    work_us: float
    most_fps: float
    blocks: bool
    pixels_per_line: int | None
    lines_needed: int | None
    ram_bytes: int
    idle_ma: float
    worst_ma: float
    load_ma: float
    supply: str | None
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
    """`supplies` maps volts to amps, for all strips together, and `most_fps` shows them all.

    `warnings` are about the profile, and `cautions` about a program or firmware it may meet.
    """

    board: str
    heap_bytes: int
    code_bytes: int
    layout_bytes: int
    ram_bytes: int
    wanted_fps: float | None
    most_fps: float | None
    supplies: dict[float, float]
    wiring: Wiring
    strips: list[StripPlan]
    warnings: list[str]
    cautions: list[str]


def make_plan(profile: Profile, fps: float | None = None, wiring: Wiring | None = None) -> Plan:
    """Plans each strip that the profile names."""
    if fps is not None and not 0.001 <= fps <= 1e6:
        raise ValueError(f"fps {fps:g} out of range; use 0.001 to 1000000, such as 60")
    wiring = wiring or Wiring()
    profile, advice = avoid_glitches(profile, "micropython")
    specs = profile.strips or profile.all_strips
    strips = [_plan_strip(spec, profile, fps, wiring) for spec in specs.values()]
    cpu_us = sum(strip.frame_us if strip.blocks else strip.work_us for strip in strips)
    frame_us = max([cpu_us, *(strip.frame_us for strip in strips)])
    blocks = any(strip.blocks for strip in strips)
    code_bytes = costs.code_bytes(specs.values(), profile.board, blocks)
    layout_bytes = costs.layout_bytes(profile)
    return Plan(
        board=profile.board.title,
        heap_bytes=profile.board.heap_bytes,
        code_bytes=code_bytes,
        layout_bytes=layout_bytes,
        ram_bytes=code_bytes + layout_bytes + sum(strip.ram_bytes for strip in strips),
        wanted_fps=fps,
        most_fps=1e6 / frame_us if strips else None,
        supplies=_supplies(strips, profile.supplies),
        wiring=wiring,
        strips=strips,
        warnings=profile.warnings + advice,
        cautions=list(_cautions(profile, warned=bool(advice))),
    )


def _cautions(profile: Profile, warned: bool) -> Iterator[str]:
    exposed = [strip for strip in profile.strips.values() if at_risk(strip, profile)]
    if exposed and profile.board.wifi and not warned:
        remedy = "use an ESP32, an ESP32-S3 or a Pico W"
        if len(exposed) == 1 and fits_spi(exposed[0], profile.board.chip):
            remedy = 'set backend = "spi"'
        yield f"Wi-Fi can corrupt frames on a chip with one core; if you turn it on, {remedy}"
    if profile.board.chip == "rp2350":
        yield (
            "on a board with PSRAM, CircuitPython 9 can corrupt frames; "
            "10 avoids that, but its show() then blocks"
        )


def _supplies(strips: list[StripPlan], budgets_ma: dict[str, float]) -> dict[float, float]:
    """Strips that share a budget draw no more than that together."""
    loads_ma: dict[float, dict[str | None, float]] = {}
    for strip in strips:
        shares = loads_ma.setdefault(strip.supply_volts, {})
        budget_ma = budgets_ma[strip.supply] if strip.supply else inf
        shares[strip.supply] = min(shares.get(strip.supply, 0) + strip.load_ma, budget_ma)
    return {volts: power.supply_amps(sum(loads_ma[volts].values())) for volts in sorted(loads_ma)}


def _plan_strip(strip: StripSpec, profile: Profile, fps: float | None, wiring: Wiring) -> StripPlan:
    board, variant = profile.board, strip.variant
    source = Source(board.chip, board.clock_hz, strip.pin, strip.options.get("backend"))
    try:
        timing = source.timing(variant)
    except NoTimingError as error:
        raise NoTimingError(f"strip {strip.name}: {error}") from None
    pixel_us = 8 * strip.wire_bytes / strip.count * timing.period_ns / 1000
    pixel_work_us = costs.cycles_per_pixel(strip, board) * 1e6 / board.clock_hz
    lag_us = costs.lag_us(strip, board, pixel_us)
    work_us = strip.count * pixel_work_us + lag_us

    def line_us(count: int) -> float:
        # Lanes are made while the last frame goes out, and a lone PIO strip during its reset.
        making_us = lag_us if strip.parallel else count * pixel_work_us
        pauses_us = (timing.reset_us, making_us)
        return count * pixel_us + (max(pauses_us) if source.uses_pio else sum(pauses_us))

    frame_us = max(line_us(max(strip.counts)), work_us)
    per_line = lines = None
    if fps is not None:
        per_line = bisect_right(range(1, _LONGEST_LINE + 1), 1e6 / fps, key=line_us)
        lines = ceil(strip.count / per_line) if per_line and work_us <= 1e6 / fps else None
    idle_ma = strip.count * variant.idle_ma
    color_ma = sum(count * power.pixel_ma(variant, dies) for dies, count in strip.runs)
    pixel_ma = max(power.pixel_ma(variant, dies) for dies, _ in strip.runs)
    supply = strip.options.get("supply")
    max_ma = profile.supplies[supply] if supply else strip.options.get("max_ma")
    load_ma = (
        idle_ma + color_ma if max_ma is None else max(min(idle_ma + color_ma, max_ma), idle_ma)
    )
    brightness = strip.options.get("brightness", 1.0)
    return StripPlan(
        name=strip.name,
        variant=variant.name,
        order=format_order(strip.order),
        inverted=strip.inverted,
        pins=strip.pins,
        counts=strip.counts,
        frame_us=frame_us,
        work_us=work_us,
        most_fps=1e6 / frame_us,
        blocks=not source.uses_pio,
        pixels_per_line=per_line,
        lines_needed=lines,
        ram_bytes=costs.strip_bytes(strip, board),
        idle_ma=idle_ma,
        worst_ma=idle_ma + color_ma,
        load_ma=load_ma,
        supply=supply,
        brightness=brightness,
        dimmed_ma=min(idle_ma + color_ma * brightness, load_ma),
        supply_volts=power.supply_volts(variant),
        supply_amps=power.supply_amps(load_ma),
        allowed_drop_volts=power.allowed_drop_volts(variant),
        feed_pixels=[
            power.feed_pixels(count, variant, pixel_ma, wiring, max_ma) for count in strip.counts
        ],
        vih_volts=variant.vih_v,
        needs_level_shifter=variant.vih_v > LOGIC_VOLTS,
    )
